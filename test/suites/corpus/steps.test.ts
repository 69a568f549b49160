import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { filterTable, readRecords, readTable } from "../../../src/index.js";
import { newFile } from "../../support/files.js";
import { CORPUS, OTHERS } from "../../support/shared.js";

const pathOf = (name) => join(CORPUS, "files", name);

test("a .vav and its .oof agree on each spectrum's time", async () => {
  const [vav, oof] = await Promise.all(
    ["vav", "vav.ada.aia.oof"].map((end) => readRecords(pathOf(`pa_ggg_benchmark.${end}`), { time: true })),
  );
  expect(oof.map(({ spectrum }) => spectrum)).toEqual(vav.map(({ spectrum }) => spectrum));
  for (const [row, { spectrum, time }] of vav.entries()) {
    expect(time.slice(0, 10).replaceAll("-", "")).toBe(spectrum.slice(2, 10));
    // The .oof has three decimals of an hour.
    expect(Math.abs(Date.parse(time) - Date.parse(oof[row].time))).toBeLessThanOrEqual(1800);
  }
});

const FILES = [
  ...readdirSync(join(CORPUS, "files")).map(pathOf),
  ...["ames-2110.na", "ames-2160.na", "icartt-merge.ict", "gistemp.txt"].map((name) => join(OTHERS, "files", name)),
];

test.each(FILES)("filter gives %s back whole, or with the rows that a read keeps", async (path) => {
  const copy = newFile("copy");
  await filterTable(path, copy, { where: "1 == 1" });
  expect(readFileSync(copy).equals(readFileSync(path))).toBe(true);

  const table = await readTable(path);
  const { name } = table.columns.find(({ type }) => type !== "text");
  const where = `\`${name}\` != ${table.toColumns()[name][0]}`;
  await filterTable(path, copy, { where });
  const [after, wanted] = [await readTable(copy), await readTable(path, { where })];
  expect(after.toColumns()[name].map(Number)).toEqual(wanted.toColumns()[name].map(Number));
  expect(after.warnings.filter(({ code }) => code === "ROW_COUNT")).toEqual([]);
});
