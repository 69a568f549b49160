import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { parseTable, readRecords, readTable, stringifyTable, summarize, writeTable } from "../../src/index.js";
import { newFile, samplePath } from "../support/files.js";
import { errorOf } from "../support/tables.js";
import { userFolder } from "../support/user.js";

async function warningsOf(work) {
  const warnings = [];
  await work((warning) => warnings.push(`${warning.code} ${warning.message}`));
  return warnings;
}
const VAV = samplePath("site.vav");

test.each([
  [(onWarning) => readRecords(VAV, { wher: "hour > 15", onWarning }), /^UNKNOWN_OPTION .*"wher".*"where"/],
  [(onWarning) => summarize(VAV, { Columns: ["hour"], onWarning }), /"Columns".*"columns"/],
  [(onWarning) => stringifyTable([{ x: 1 }], { where: "x > 1", onWarning }), /"where".*another function/],
  [(onWarning) => writeTable(newFile("x.parquet"), [{ x: 1 }], { onWarning }), /^WRONG_EXTENSION .*`to: "parquet"`/],
])("a slip gets one warning (%#)", async (work, message) => {
  expect(await warningsOf(work)).toEqual([expect.stringMatching(message)]);
});

test("a sound call gets none, and a table lists its own", async () => {
  const write = (name, to) => (onWarning) => writeTable(newFile(name), [{ x: 1 }], { to, fil: undefined, onWarning });
  expect([await warningsOf(write("x.csv", "fixed")), await warningsOf(write("x.dat"))]).toEqual([[], []]);
  expect((await readTable(VAV, { wher: "", onWarning() {} })).warnings).toMatchObject([{ code: "UNKNOWN_OPTION" }]);
});

test("a program that takes no warnings is shown a slip, and runs on", () => {
  const script =
    'import { readRecords } from "fortable"; console.log((await readRecords("sample-data/site.vav", { wher: "" })).length)';
  expect(spawnSync(process.execPath, ["--input-type=module", "-e", script], userFolder())).toMatchObject({
    stdout: "8\n",
    stderr: expect.stringContaining('the nearest is "where"'),
  });
});

test("advice names options in the library, and flags where that is asked for", () => {
  const touching = "  n     x\n  1  1.50\n  2  2.50\n  3100.50\n";
  expect(parseTable(touching).warnings[0].message).toMatch(/give `widths: \[3,6\]`$/);
  expect(parseTable(touching, { hintsAs: "flags" }).warnings[0].message).toMatch(/give --widths 3,6$/);
  expect(errorOf(() => parseTable("2 2\na b\n1.5 2.5\n3.5 4.x\n5.5 6.5\n"))).toMatchObject({
    message: expect.stringContaining('`onError: "skip"`'),
    hint: expect.stringContaining("--on-error skip"),
  });
});

test.each([3, 1023, 1024, 1025, 2048])(
  "a column's type is that of all its values, after %i rows too",
  async (count) => {
    const typeOf = async (first, last, to) => {
      const path = newFile("out");
      await writeTable(path, [...Array(count).fill({ x: first }), { x: last }], { to });
      const table = await readTable(path);
      return [table.columns[0].type, table.toColumns().x[0], table.toColumns().x[count]];
    };
    for (const to of ["arrow", "fixed"]) {
      expect(await typeOf(1.5, 5n, to)).toEqual(["real", 1.5, 5]);
      expect(await typeOf(5n, 1.5, to)).toEqual(["real", 5, 1.5]);
      expect(await typeOf(1, 2n ** 60n + 1n, to)).toEqual(["integer", 1, 2n ** 60n + 1n]);
      await expect(typeOf(1.5, 2n ** 60n + 1n, to)).rejects.toMatchObject({ code: "BAD_TYPE", row: count + 1 });
    }
  },
);
