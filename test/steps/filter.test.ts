import { readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { filterTable, parseTable } from "../../src/index.js";
import { fortable, newFile, sample, samplePath } from "../support/files.js";
import { lines, longVav } from "../support/tables.js";

async function filtered(input, where, options?) {
  const chunks = [];
  await filterTable(Buffer.from(input), { write: (chunk) => chunks.push(chunk) > 0 }, { where, ...options });
  return Buffer.concat(chunks);
}

const BEFORE = lines(
  " 3 2 12 ! counts",
  "Über: all",
  "a  b",
  ...[1, 2, 3, 4, 5, 6].map((n) => `${n}  1.5`),
  ":7 1.5",
  "",
  ...[8, 9, 10, 11, 12, 13].map((n) => `${n} 2.5 `),
);
const AFTER = lines(" 3 2  3 ! counts", "Über: all", "a  b", "1  1.5", "6  1.5", ":7 1.5", "", "13 2.5 ");

test.each([
  ["plain", (text) => text],
  ["CR LF", (text) => text.replaceAll("\n", "\r\n")],
  ["CR", (text) => text.replaceAll("\n", "\r")],
  ["a mark and no last line end", (text) => `\ufeff${text.slice(0, -1)}`],
  ["Latin-1", (text) => Buffer.from(text, "latin1")],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["big-endian UTF-16", (text) => Buffer.from(text, "utf16le").swap16()],
])("only rows and their count change in a file saved with %s", async (_, save) => {
  expect(await filtered(save(BEFORE), "a in (1, 6, 13)")).toEqual(Buffer.from(save(AFTER)));
  expect(await filtered(save(BEFORE), "true")).toEqual(Buffer.from(save(BEFORE)));
});

test("a row of several lines goes whole", async () => {
  expect(String(await filtered('a,b\n1,"x\ny"\n2,"\nz"\n3,w\n', "a != 2"))).toBe('a,b\n1,"x\ny"\n3,w\n');
  const options = { format: "(i2/i2)", names: ["a", "b"], header: false };
  expect(String(await filtered(" 1\n 2\n 3\n 4\n", "b > 2", options))).toBe(" 3\n 4\n");
});

test("blocks keep their headers, and one with no rows left goes", async () => {
  const block = (name, ...heights) =>
    lines(
      `Next Spectrum:${name}`,
      ` 3 2 ${heights.length}`,
      `about ${name}`,
      "Height Temp",
      ...heights.map((height) => ` ${height}.0 250.0`),
    );
  const mav = ` GSETUP\n${block("a", 1, 2)}${block("b", 1, 5, 6)}${block("c", 2)}`;
  expect(String(await filtered(mav, "Height > 4"))).toBe(` GSETUP\n${block("b", 5, 6)}`);
  expect(String(await filtered(mav, 'Height < 2 or spectrum == "c"'))).toBe(
    ` GSETUP\n${block("a", 1)}${block("b", 1)}${block("c", 2)}`,
  );
  expect(parseTable(await filtered(mav, "false"))).toMatchObject({ numRows: 0, warnings: [] });
});

test("so do the blocks of NASA Ames", async () => {
  const header = lines(
    "20 2110",
    "PI",
    "Lab",
    "Probe",
    "Mission",
    "1 1",
    "2024 06 01 2024 07 01",
    "0 0",
    "Latitude",
    "Altitude",
    "1",
    "1",
    "999",
    "Wind",
    "1",
    "1",
    "999",
    "Count",
    "0",
    "0",
  );
  expect(
    String(await filtered(header + lines("0 2", "10 1.5", "20 2.5", "5 3", "10 3.5", "20 0.5", "30 4.5"), "Wind > 3")),
  ).toBe(header + lines("5 2", "10 3.5", "30 4.5"));
});

test("bad rows stop it, or go as --on-error says", async () => {
  const bad = sample("site.vav").replace("167.61979", "16x.61979");
  await expect(filtered(bad, "day > 0")).rejects.toMatchObject({ code: "BAD_VALUE", line: 8 });
  expect(parseTable(await filtered(bad, "day > 0", { onError: "skip" }))).toMatchObject({ numRows: 7, warnings: [] });
});

test("over many chunks, it keeps the rows that a read keeps", async () => {
  const text = longVav(2000);
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 14, max: 20 }), async (hour) => {
      const where = `hour > ${hour} or xco2 is null`;
      expect(
        parseTable(await filtered(text, where))
          .toColumns()
          .hour.join(),
      ).toBe(parseTable(text, { where }).toColumns().hour.join());
    }),
    { numRuns: 3 },
  );
});

test("the command's output may be its input, gzipped too", () => {
  const path = newFile("a.txt.gz", gzipSync(BEFORE));
  expect(fortable(["filter", path, "--where", "a in (1, 6, 13)", "-o", path])).toMatchObject({ status: 0, stderr: "" });
  expect(String(gunzipSync(readFileSync(path)))).toBe(AFTER);
});

test.each([
  [[], "--where"],
  [["--where", "true", "-o", "x.parquet"], "use convert"],
  [["--where", "true", "--columns", "hour"], "own columns"],
])("filter %j is wrong usage", (args, words) => {
  expect(fortable(["filter", samplePath("site.vav"), ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(words),
  });
});

test("other kinds are sent to convert", () => expect(filtered('[{"a":1}]', "a > 0")).rejects.toThrow("convert"));
