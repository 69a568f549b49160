/** netCDF both ways, against the netCDF library's Python module and xarray. */
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { openTable, parseTable, readTable, stringifyTable, writeTable } from "../../../src/index.js";
import { fortable, newFile } from "../../support/files.js";
import { SEED } from "../../support/seed.js";
import { CORPUS, expectedOf, OTHERS } from "../../support/shared.js";
import { longVav } from "../../support/tables.js";

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const TCCON = join(OTHERS, "files/tccon-public.nc");

function python(...tables) {
  const input = tables.map(([path, dimension, group = ""]) => `${JSON.stringify([path, group, dimension])}\n`).join("");
  const output = execFileSync(process.env.PYTHON ?? "/usr/bin/python3", [beside("read.py")], {
    input,
    maxBuffer: 2 ** 28,
  });
  return String(output)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

function generated(cdl, kind) {
  const path = newFile("made.nc");
  execFileSync("ncgen", ["-k", kind, "-o", path, newFile("made.cdl", cdl)]);
  return path;
}

/** As read.py spells them. */
const spelled = (value) =>
  typeof value === "bigint" ? String(value) : Number.isNaN(value) ? null : typeof value === "boolean" ? +value : value;
const columnsOf = (table) =>
  Object.fromEntries(Object.entries(table.toColumns()).map(([name, values]) => [name, values.map(spelled)]));

function expectAgreement(table, { netcdf4, xarray }) {
  const ours = columnsOf(table);
  expect(Object.entries(ours)).toEqual(Object.entries(netcdf4));
  // xarray knows no default fill.
  const unfilled = Object.entries(xarray).map(([name, values]) => [
    name,
    values.map((value) => (Math.fround(value) === 9.969209968386869e36 ? null : value)),
  ]);
  expect(Object.entries(ours)).toEqual(unfilled);
}

test.each([
  ["tccon-public.nc", "time"],
  ["ginput.map.nc", "altitude"],
])("every value of %s", async (name, dimension) => {
  const path = join(OTHERS, "files", name);
  const table = await readTable(path);
  expectAgreement(table, python([path, dimension])[0]);
  expect(table.warnings).toMatchObject([{ code: "LEFT_OUT", count: 1 }]);
});

test.each(
  ["classic", "64-bit offset", "netCDF-4"].flatMap((kind) => ["3", "UNLIMITED"].map((length) => [kind, length])),
)("every value of a %s file whose dimension is %s", async (kind, length) => {
  const path = generated(readFileSync(beside("made.cdl"), "utf8").replace("LENGTH", length), kind);
  const [rows, levels] = python([path, "obs"], [path, "level"]);
  const table = await readTable(path);
  expectAgreement(table, rows);
  expectAgreement(await readTable(readFileSync(path), { dimension: "level" }), levels);
  expect(table.columns.at(-2)).toEqual({ name: "xco2", type: "real", unit: "µmol/mol", description: "dry-air CO₂" });
  expect(table.header.entries).toEqual({ title: "Made up", span: "1.1, 2" });
});

test("strings, long integers, big-endian chunks and groups", async () => {
  const path = generated(readFileSync(beside("groups.cdl"), "utf8"), "netCDF-4");
  const [root, extra] = python([path, "time"], [path, "time", "extra"]);
  expectAgreement(await readTable(path), root);
  expect(columnsOf(await readTable(path, { dimension: "extra/time" }))).toEqual({
    time: root.netcdf4.time,
    ...extra.netcdf4,
  });
  expect(fortable(["info", path]).stdout).toContain(
    "others   extra/time (3 rows, 2 columns)\ngroups   extra\nleft out extra/xch4\n",
  );
});

test("a lone record variable, default fills, and calendars that are not ours", async () => {
  const cdl = (variables, data) => `netcdf x { dimensions: n = UNLIMITED ; variables: ${variables} data: ${data} }`;
  const lone = generated(cdl("short a(n) ;", "a = 1, _, 3 ;"), "classic");
  const old = generated(cdl('double t(n) ; t:units = "hours since 1-1-1 00:00:0.0" ;', "t = 17067072 ;"), "classic");
  const model = generated(
    cdl('int t(n) ; t:units = "days since 2000-01-01" ; t:calendar = "360_day" ;', "t = 59 ;"),
    "classic",
  );
  expect(columnsOf(await readTable(lone))).toEqual({ a: [1, null, 3] });
  expect(columnsOf(await readTable(old))).toEqual(python([old, "n"])[0].netcdf4);
  expect((await readTable(model)).columns).toMatchObject([{ type: "integer", unit: "days since 2000-01-01" }]);
  await expect(readTable(generated(cdl("short a(n) ;", "a = 1 ;"), "cdf5"))).rejects.toThrow("CDF-5");
});

test.each(["classic", "netCDF-4"])(
  "any 32-bit real has numpy's shortest digits, over many slices of %s",
  async (kind) => {
    const values = fc
      .sample(fc.float({ noNaN: true, min: -(2 ** 120), max: 2 ** 120 }), { numRuns: 70_000, seed: SEED })
      .map((value) => value || 0);
    const chunks = kind === "classic" ? "" : "x:_ChunkSizes = 40000 ; x:_DeflateLevel = 1 ;";
    const path = generated(
      `netcdf x { dimensions: n = UNLIMITED ; variables: int i(n) ; float x(n) ; ${chunks} data: i = ${[...values.keys()]} ; x = ${values.map((value) => value.toExponential())} ; }`,
      kind,
    );
    expect(columnsOf(await readTable(path))).toEqual(python([path, "n"])[0].netcdf4);
  },
);

const NAMES = readdirSync(join(CORPUS, "files"));

test("they open our output with the same values, nulls and times", async () => {
  const sources = [
    ...NAMES.map((name) => join(CORPUS, "files", name)),
    TCCON,
    join(OTHERS, "files/icartt-merge.ict"),
    newFile("long.vav", longVav(2500)),
  ];
  const written = [];
  for (const source of sources) {
    const path = newFile("out.nc");
    await writeTable(path, await openTable(source), { to: "netcdf" });
    const hasTime = (await readTable(path)).columns.some(({ isTime }) => isTime);
    const table = await readTable(source, { time: hasTime });
    written.push({ path, table, dimension: (await openTable(path)).contents.dimension });
  }
  expect(written.filter(({ dimension }) => dimension === "time").length).toBeGreaterThan(5);
  for (const [index, { netcdf4, xarray, attributes }] of python(
    ...written.map(({ path, dimension }) => [path, dimension]),
  ).entries()) {
    const { table } = written[index];
    const wanted = Object.values(columnsOf(table)).map((values, at) =>
      table.columns[at].type === "text" ? values.map((text) => text ?? "") : values,
    );
    expect([Object.values(netcdf4), Object.values(xarray)], sources[index]).toEqual([wanted, wanted]);
    expect(
      Object.entries(attributes).map(([name, { fortable_name, long_name }]) => [fortable_name ?? name, long_name]),
    ).toEqual(table.columns.map(({ name, description }) => [name, description]));
  }
});

test("and one with no rows, odd names, logicals, long integers and fill values as data", async () => {
  const [empty, odd] = [newFile("empty.nc"), newFile("odd.nc")];
  await writeTable(empty, parseTable(longVav(0)), { to: "netcdf" });
  const rows = [
    { "a/b": 9.969209968386869e36, a_b: true, "-n ": -9223372036854775806n, row: "é" },
    { "a/b": null, a_b: null, "-n ": 2n ** 60n, row: "" },
  ];
  await writeTable(odd, rows, { to: "netcdf" });
  const [none, some] = python([empty, "time"], [odd, "row_2"]);
  expect(none.xarray.xco2).toEqual([]);
  expect(some.netcdf4).toEqual({
    a_b_2: [9.969209968386869e36, null],
    a_b: [1, null],
    "_-n_": ["-9223372036854775806", String(2n ** 60n)],
    row: ["é", ""],
  });
});

test.each(NAMES.filter((name) => expectedOf(CORPUS, name).rewritesExactly))(
  "%s comes back from netCDF byte for byte",
  async (name) => {
    const [source, path] = [join(CORPUS, "files", name), newFile("out.nc")];
    expect(fortable(["convert", source, "-o", path])).toMatchObject({ status: 0, stderr: "" });
    expect(fortable(["convert", path, "--to", "fixed"]).bytes.equals(readFileSync(source))).toBe(true);
    expect(stringifyTable(await readTable(path))).toBe(readFileSync(source, "utf8"));
  },
);

test("a month's good xco2 comes from a public file in one command", () => {
  const { time, xco2, xco2_error } = python([TCCON, "time"])[0].netcdf4;
  const month = time[0].slice(0, 7);
  const rows = time.flatMap((instant, row) =>
    instant.startsWith(month) && xco2_error[row] < 1.3 ? [`${instant},${xco2[row]}\n`] : [],
  );
  const { stdout, stderr } = fortable([
    "convert",
    TCCON,
    "--columns",
    "time,xco2",
    "--where",
    `time startswith "${month}" and xco2_error < 1.3`,
  ]);
  expect([stdout, stderr, rows.length > 0]).toEqual([`time,xco2\n${rows.join("")}`, "", true]);
});

test.each([
  ["netCDF-4", () => TCCON],
  ["classic", () => generated(readFileSync(beside("made.cdl"), "utf8").replace("LENGTH", "UNLIMITED"), "classic")],
])("a cut %s file gets one line", (_, source) => {
  const bytes = readFileSync(source());
  for (const length of [9, 300, bytes.length - 9]) {
    const { status, stdout, stderr } = fortable(["convert", newFile("cut.nc", bytes.subarray(0, length))]);
    expect([status, stdout, stderr]).toEqual([1, "", expect.stringMatching(/^.*damaged or cut short.*\n$/)]);
  }
});
