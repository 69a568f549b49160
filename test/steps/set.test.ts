import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseTable, readTable, stringifyTable } from "../../src/index.js";
import { fortable, newFile, newFolder, sample, samplePath } from "../support/files.js";
import { ICARTT } from "../support/headers.js";
import { errorOf, lines, longVav, namesOf } from "../support/tables.js";

const TEXT = lines("a,b,s", "1.5,2,x", ",-4,y", "NaN,0.1,z");
const valuesOf = (value) => parseTable(TEXT, { set: `v = ${value}` }).toColumns().v;

test.each([
  ["a * b", [3, null, Number.NaN]],
  ["b + 0.2", [2.2, -3.8, 0.3]],
  ["sqrt(b)", [Math.SQRT2, Number.NaN, Math.sqrt(0.1)]],
  ["round(-a) + round(2.675, 2)", [-2 + 2.68, null, Number.NaN]],
  ["round(b * 625, -2)", [1300, -2500, 100]],
  ["max(a, b, 0) - min(b, 1)", [1, null, Number.NaN]],
  ["log(exp(0)) * b ** 0", [0, 0, 0]],
  ["if(a is null, 0, a)", [1.5, 0, Number.NaN]],
  ["if(a > 1, 'high', 'low')", ["high", null, "low"]],
  ["if(b .lt. 0 .or. a.GT.1., null, s)", [null, null, "z"]],
  ["a is nan", [false, false, true]],
  ["a > 1 and b > 0", [true, false, false]],
  ["a > 1 and b < 0", [false, null, false]],
  ["s", ["x", "y", "z"]],
  ["'.lt.'", [".lt.", ".lt.", ".lt."]],
  ["null", [null, null, null]],
])("%s", (value, wanted) => {
  expect(valuesOf(value)).toEqual(wanted);
});

test.each([
  [{ set: "a == 1" }, "a name, = and a value"],
  [{ set: "v = s + 1" }, "in the value to set, s is text"],
  [{ set: "v = min(a)" }, "two values or more"],
  [{ set: "v = if(a > 1, s, 2)" }, "must be text"],
  [{ drop: ["c"] }, 'no column "c"'],
  [{ columns: ["z*"] }, 'no column matches "z*"'],
  [{ rename: { a: "b" } }, "another column"],
])("%j is refused", (options, words) => {
  expect(errorOf(() => parseTable(TEXT, options)).message).toContain(words);
});

test("a thousand levels of a condition are read", () => {
  const wheres = [Array(1000).fill("b > 1").join(" or "), `${"(".repeat(1000)}b > 1${")".repeat(1000)}`];
  expect(wheres.map((where) => parseTable(TEXT, { where }).numRows)).toEqual([1, 1]);
});

test("names swap, an exact name is no pattern, and a copy is a column of its own", () => {
  expect(parseTable(TEXT, { rename: { a: "b", b: "a" }, where: "b == 2", drop: ["s"] }).toRecords()).toEqual([
    { b: 1.5, a: 2 },
  ]);
  expect(namesOf(parseTable("T*,T1,T2\n1,2,3\n", { columns: ["T2", "T*"] }))).toEqual(["T2", "T*"]);
  expect(parseTable(TEXT, { set: ["c = b", "d = +b"], where: "b < 1", columns: ["b", "c", "d"] }).toColumns()).toEqual({
    b: [-4, 0.1],
    c: [-4, 0.1],
    d: [-4, 0.1],
  });
});

test("a unit stays only under an offset, and a line of units follows", () => {
  const text = lines("   p    t", " hPa    K", "900. 280.");
  const table = parseTable(text, { set: ["p = p * 100", "t = t - 0.5", "q = t"], unit: { q: "degC" } });
  expect(table.columns.map(({ unit }) => unit)).toEqual([undefined, "K", "degC"]);
  const codes = [];
  const written = stringifyTable(parseTable(text, { set: "p = p / 10" }), {
    onWarning: ({ code }) => codes.push(code),
  });
  expect([written.split("\n")[1].trim().split(/ +/), codes]).toEqual([["-", "K"], []]);
});

test("an ICARTT header follows a column that is rescaled, and asks for a unit that is not stated", () => {
  const { name, unit } = parseTable(ICARTT).columns[1];
  for (const [given, written] of [
    [{ [name]: "furlong" }, "furlong"],
    [undefined, "none"],
  ]) {
    const codes = [];
    const table = parseTable(ICARTT, { set: `${name} = ${name} * 2`, unit: given });
    const copy = parseTable(stringifyTable(table, { to: "icartt", onWarning: ({ code }) => codes.push(code) }));
    expect([copy.columns[1].unit ?? "none", codes]).toEqual([written, given ? [] : ["UNIT_DOUBT"]]);
    expect(written).not.toBe(unit);
  }
});

test("an integer column stays one while its values must be whole", () => {
  const typeOf = (set) => parseTable(" 12\n", { header: false, format: "(i3)", names: ["n"], set }).columns[0].type;
  expect(["n = 2 * n + 1", "n = round(n / 5)", "n = n / 5"].map(typeOf)).toEqual(["integer", "integer", "real"]);
});

test("an offset in a runlog changes those bytes and no others", () => {
  const path = newFile("site.grl", sample("site.grl"));
  expect(fortable(["convert", path, "--set", "pout = pout + 0.5", "-o", path])).toMatchObject({
    status: 0,
    stderr: "",
  });
  const moved = parseTable(sample("site.grl"))
    .toColumns()
    .pout.map((value) => (value + 0.5).toFixed(2));
  const [before, after] = [sample("site.grl"), readFileSync(path, "utf8")].map((text) => text.split(/( +|\n)/));
  expect(after.filter((word, at) => word !== before[at])).toEqual(moved);
});

test("threads give the same bytes", async () => {
  const path = newFile("long.vav", longVav(2000));
  const options = { set: ["ppm = xco2 * 1e6"], where: "ppm > 421.3", drop: ["*_error"], rename: { hour: "h" } };
  const shared = await readTable(path, { ...options, threads: 2, sharing: { leastBytes: 1, rangeBytes: 50_000 } });
  expect(stringifyTable(shared, { to: "csv" })).toBe(stringifyTable(parseTable(longVav(2000), options), { to: "csv" }));
});

describe("many files", () => {
  function archive() {
    const cwd = newFolder();
    mkdirSync(join(cwd, "in/2024"), { recursive: true });
    for (const name of ["a.vav", "2024/b.vav", ".hidden"]) copyFileSync(samplePath("site.vav"), join(cwd, "in", name));
    return cwd;
  }

  test("a folder is its files, for stats and tail too", () => {
    const cwd = archive();
    expect(JSON.parse(fortable(["stats", "in", "in/a.vav", "--json"], { cwd }).stdout).numRows).toBe(24);
    expect(
      fortable(["tail", "in", "-n", "2", "--columns", "hour"], { cwd }).stdout.split(/\s+/).filter(Boolean),
    ).toEqual(["hour", "18.9375", "19.75"]);
  });

  test("--out-dir goes on past a bad file, and lists it", () => {
    const cwd = archive();
    writeFileSync(join(cwd, "in/0.vav"), sample("site.vav").replace("167.61979", "16x.61979"));
    const { status, stderr } = fortable(["convert", "in", "--to", "parquet", "--out-dir", "out"], { cwd });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/16x.*1 of 3 files could not be converted:\n {2}in\/0.vav\n$/s),
    ]);
    expect(readdirSync(join(cwd, "out"), { recursive: true }).sort()).toEqual(["2024", "2024/b.parquet", "a.parquet"]);
    expect(fortable(["diff", "out/a.parquet", "in/a.vav"], { cwd }).status).toBe(0);
  });

  test("--out-dir never gives two inputs one name", () => {
    const cwd = newFolder();
    fortable(["convert", samplePath("site.vav"), samplePath("site.grl"), "--out-dir", "."], { cwd });
    expect(readdirSync(cwd)).toEqual(["site.grl.csv", "site.vav.csv"]);
    expect(
      fortable(["convert", samplePath("site.vav"), samplePath("site.vav"), "--out-dir", "x"], { cwd }).status,
    ).toBe(2);
  });
});
