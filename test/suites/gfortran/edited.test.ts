/** Edited files, read by a Fortran program that follows GGG's rules. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseTable, stringifyTable } from "../../../src/index.js";
import { fortable, newFile } from "../../support/files.js";
import { GGG_FILES } from "../../support/ggg-files.js";
import { CORPUS, expectedOf } from "../../support/shared.js";

const program = newFile("as-ggg");
execFileSync("gfortran", ["-o", program, fileURLToPath(new URL("as-ggg.f90", import.meta.url))]);
function readAs(kind, text) {
  const printed = execFileSync(program, [kind, newFile("file", text)], { encoding: "utf8" });
  return printed
    .trim()
    .split("\n")
    .map((line) =>
      line
        .trim()
        .split(/\s+/)
        .map((word) => (/^[-\d]/.test(word) ? Number(word) : word)),
    );
}

const MISSING = 9.8765e35;
const path = join(CORPUS, "files", "pa_ggg_benchmark.vsw");
const table = parseTable(readFileSync(path));
const { names, rows } = expectedOf(CORPUS, "pa_ggg_benchmark.vsw");
const records = rows.map((row) => Object.fromEntries(names.map((name, index) => [name, row[index]])));
const auxiliary = names.slice(0, 25);
const windows = names.slice(25).filter((_, index) => index % 2 === 0);
const sf = /^sf=(.*)$/m.exec(readFileSync(path, "utf8"))[1].trim().split(/\s+/).map(Number);
const columnsOf = (kept, others = auxiliary) => [...others, ...kept.flatMap((name) => [name, `${name}_error`])];

function expectGggReads(
  text,
  kept,
  { from = records, others = auxiliary, factorOf = (name) => sf[windows.indexOf(name)] } = {},
) {
  const wanted = from.flatMap((record, row) => [
    ...others.slice(1).map((name) => [row + 1, name, record[name] ?? MISSING]),
    ...kept.map((name) => [row + 1, name, record[name] ?? MISSING, record[`${name}_error`] ?? MISSING, factorOf(name)]),
  ]);
  expect(readAs("postproc", text)).toEqual([[0, "missing", MISSING], ...wanted]);
}

/** Dropping a column that the airmass correction needs, or parting a gas's windows, is warned of. GGG still reads the rest right. */
const asExpected = {
  onWarning: ({ places }) =>
    places.map(({ message }) =>
      expect(message).toMatch(
        /airmass|other windows of its gas|by position|later programs|this early|only window|first one's gas/,
      ),
    ),
};
const quietly = { onWarning: ({ message }) => expect.unreachable(message) };

test.each(windows)("without %s, every other window has its value and its factor", (dropped) => {
  const kept = windows.filter((name) => name !== dropped);
  expectGggReads(stringifyTable(table, { names: columnsOf(kept), ...asExpected }), kept);
});

test("so it has in any subset and order, from a table or from records", () => {
  const subsets = fc.tuple(
    fc.shuffledSubarray(windows, { minLength: 1 }),
    fc.shuffledSubarray(auxiliary.slice(2)),
    fc.boolean(),
  );
  fc.assert(
    fc.property(subsets, ([kept, some, fromRecords]) => {
      const others = ["spectrum", "year", ...some];
      const options = { names: columnsOf(kept, others), ...asExpected };
      expectGggReads(
        fromRecords ? stringifyTable(records, { ...options, like: table }) : stringifyTable(table, options),
        kept,
        { others },
      );
    }),
    { numRuns: 60 },
  );
});

test("and through the command, by way of Parquet", () => {
  const parquet = newFile("a.parquet");
  fortable(["convert", path, "-o", parquet]);
  const kept = windows.slice(3).reverse();
  expectGggReads(fortable(["convert", parquet, "--to", "fixed", "--columns", columnsOf(kept).join()]).stdout, kept);
});

test("an added window has the factor 1, and an added auxiliary keeps its size", () => {
  const from = records.map((record) => ({
    ...record,
    tiny: 1.25e-9,

    ch4_1234: 3.5e19,
    ch4_1234_error: 1e17,
  }));
  const [kept, others, told] = [
    windows.toSpliced(windows.indexOf("ch4_6002"), 0, "ch4_1234"),
    [...auxiliary.slice(0, -1), "tiny"],
    [],
  ];
  const text = stringifyTable(from, {
    like: table,
    names: columnsOf(kept, others),
    onWarning: (warning) => told.push(warning),
  });
  expectGggReads(text, kept, { from, others, factorOf: (name) => sf[windows.indexOf(name)] ?? 1 });
  expect(told).toMatchObject([{ code: "GGG_RULE", message: expect.stringContaining("ch4_1234") }]);
});

test("as makes a post-processing file from records or CSV, with no factors", () => {
  expectGggReads(stringifyTable(records, { as: "postproc" }), windows, { factorOf: () => -1 });
  const input = fortable(["convert", path]).stdout;
  expectGggReads(fortable(["convert", "-", "--as", "postproc"], { input }).stdout, windows, { factorOf: () => -1 });
  expectGggReads(stringifyTable(table, { as: "postproc", ...quietly }), windows);
});

test("as makes a runlog, and a sunrun with the bytes of GGG's own", () => {
  const through = (name, kind) =>
    fortable(["convert", "-", "--as", kind], { input: fortable(["convert", join(CORPUS, "files", name)]).stdout })
      .stdout;
  expect(readAs("runlog", through("oc20110208.lrl", "runlog"))).toEqual(expectedOf(CORPUS, "oc20110208.lrl").rows);
  const rowsIn = (text) => text.split("\n").slice(3);
  expect(rowsIn(through("oc20110208.lop", "sunrun"))).toEqual(
    rowsIn(readFileSync(join(CORPUS, "files", "oc20110208.lop"), "utf8")),
  );
});

/** The file as its model has it, with each record changed, and the changed rows by the corpus. */
function changed(name, change) {
  const like = parseTable(readFileSync(join(CORPUS, "files", name)));
  const own = like.columns.map((column) => column.name);
  const all = expectedOf(CORPUS, name).rows.map((row) => change(own.map((_, index) => row[index] ?? null)));
  return { text: stringifyTable(all, { like, ...quietly }), rows: all };
}

test.each([
  ["mod", "FPIT_2004072121Z_46N_090W.mod", 6],
  ["mod", "jplsummr.mod", 3],
  ["vmr", "JL1_2004072121Z_46N_090W.vmr", 80],
])("a %s whose values have 17 digits is read within GGG's line limit (%s)", (kind, name, count) => {
  const factor = (index) => (kind === "mod" || index < 10 ? 4 / 3 : 1);
  const { text, rows: wanted } = changed(name, (row) => row.map((value, index) => value * factor(index)));
  const found = readAs(kind, text);
  expect(found.length).toBe(wanted.length);
  for (const [row, values] of wanted.entries())
    for (let index = 0; index < count; index++)
      expect(Math.abs(found[row][index] - values[index])).toBeLessThanOrEqual(2 ** -23 * Math.abs(values[index]));
});

test("a qc.dat with other limits is cut in the right places", () => {
  const { text, rows: wanted } = changed("pa_qc.dat", (row) => row.with(5, row[5] - 1000).with(6, row[6] * 2));
  expect(readAs("qc", text)).toEqual(wanted.map((row) => [row[0], row[2], row[5], row[6]]));
});

test("windows keep their names, and levels get no header", () => {
  const like = parseTable(GGG_FILES.gnd);
  const moved = like.toRecords().map((record, row) => ({ ...record, Center: 5675 + row }));
  expect(readAs("windows", stringifyTable(moved, { like, ...quietly }))).toEqual([["co2_5675"], ["hf_5676"]]);
  const levels = [
    [0, 28.964],
    [70.125, 28.9],
  ];
  expect(readAs("levels", stringifyTable(levels, { like: parseTable(GGG_FILES.levels), ...quietly }))).toEqual(levels);
});

test("after any scaling, a list-directed READ gets each value to its descriptor's digits, or a warning has said why not", () => {
  const text = readFileSync(path);
  const edits = fc.tuple(fc.constantFrom(...names.slice(4)), fc.double({ min: -2000, max: 2000, noNaN: true }));
  let quiet = 0;
  fc.assert(
    fc.property(edits, ([name, factor]) => {
      const codes = [];
      const onWarning = ({ code }) => codes.push(code);
      const written = stringifyTable(parseTable(text, { set: `${name} = ${name} * (${factor})` }), { onWarning });
      if (codes.length > 0) return;
      quiet++;
      for (const [row, values] of readAs("aia", written).entries()) {
        const wanted = records[row][name] === null ? MISSING : records[row][name] * factor;
        expect(Math.abs(values[names.indexOf(name)] - wanted)).toBeLessThanOrEqual(
          6e-6 * Math.max(Math.abs(wanted), 1),
        );
      }
    }),
    { numRuns: 60 },
  );
  expect(quiet).toBeGreaterThan(20);
});

test("rows in the wrong order, at which that READ stops, are warned of", () => {
  const messages = [];
  const written = stringifyTable(records.toReversed(), {
    like: table,
    onWarning: ({ message }) => messages.push(message),
  });
  expect(() => readAs("aia", written)).toThrow("the time goes back");
  expect(messages.join()).toContain("order of their times");
});
