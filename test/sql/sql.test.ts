import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { parseTable } from "../../src/index.js";
import { mergeTables, queryTables, resampleTable, sortTable } from "../../src/sql.js";
import { COMMAND, fortable, newFile, newFolder, sample, samplePath } from "../support/files.js";
import { collect, lines } from "../support/tables.js";

const records = async (reader) => collect((await reader).records());
const table = (...texts) => parseTable(lines(...texts));
const VAV = samplePath("site.vav");

test("a file is a table, with our nulls and its time", async () => {
  const query = `select min(time) as first, count(*) as n, count(site.xco2) as filled, 0.1 as d from '${VAV}' where time > '2024-06-15T17:00:00+02:00'`;
  expect(await records(queryTables(query))).toEqual([{ first: "2024-06-15T15:41:15.000Z", n: 6, filled: 5, d: 0.1 }]);
});

test("patterns, lists and odd paths are tables, and other text stays text", async () => {
  const folder = newFolder();
  for (const [name, value] of [
    ["a.csv", 1],
    ["A.csv", 2],
    ["it's; --.csv", 4],
  ])
    writeFileSync(join(folder, name), `x\n${value}\n`);
  const sum = async (from) =>
    (await records(queryTables(`select sum(x) as s, '${folder}/a.csv' as f from ${from};`)))[0];
  expect(await sum(`'${folder}/*.csv'`)).toEqual({ s: 7, f: `${folder}/a.csv` });
  expect((await sum(`['${folder}/A.csv', '${folder}/it''s; --.csv']`)).s).toBe(6);
  expect((await sum(`(from '${folder}/a.csv' union all from '${folder}/A.csv')`)).s).toBe(3);
});

test("names that differ only in case stay apart, and odd names stay text", async () => {
  const t = table('MM,mm,"a""; drop",count', "1,30,5,7", "2,15,6,7");
  expect(await records(queryTables("select mm, MM + 0 as m from t order by mm", { tables: { t } }))).toEqual([
    { mm: 15, m: 2 },
    { mm: 30, m: 1 },
  ]);
  expect(await records(sortTable(t, { by: "mm" }))).toEqual(t.toRecords().reverse());
  expect((await records(mergeTables(t, t, { on: "mm", columns: ["MM_2", 'a"; drop_2'] })))[0]).toEqual({
    MM_2: 1,
    'a"; drop_2': 5,
  });
});

test("only a column that passes through keeps its unit", async () => {
  const t = table("   p    t", " hPa    K", "900. 280.");
  const unitsOf = async (list) => {
    const reader = await queryTables(`select ${list} from air`, { tables: { air: t } });
    await reader.close();
    return reader.columns.map(({ unit }) => unit);
  };
  expect([await unitsOf("*"), await unitsOf("p * 100 as p, air.t"), await unitsOf("p * 100 p")]).toEqual([
    ["hPa", "K"],
    [undefined, "K"],
    [undefined],
  ]);
});

test.each([
  ["selec 1", "BAD_OPTION", "syntax error"],
  [`select xco3 from '${VAV}'`, "BAD_OPTION", "xco3"],
  ["select * from 'absent.vav'", "IO", "no such file"],
  ["create table t as select 1", "BAD_OPTION", '"create" is none'],
  ["select 1; select 2", "BAD_OPTION", "one query"],
  [`select * from read_text('${VAV}')`, "BAD_OPTION", "own files"],
  ["select 'x'::int", "BAD_VALUE", "convert"],
])("%s is refused", async (query, code, words) => {
  await expect(queryTables(query)).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
});

test("weights, groups, and rows with no time", async () => {
  const t = table(
    "time,site,x,x_error",
    "2024-01-31T10:00Z,a,1,1",
    "2024-01-01T10:00Z,a,6,0.5",
    "2024-01-02T10:00Z,a,9,0",
    ",a,1,1",
    "2024-02-01T00:00Z,b,3,1",
  );
  const reader = await resampleTable(t, { every: "1mo", weighted: true, by: "site", columns: ["x"] });
  expect(await records(reader)).toEqual([
    { time: "2024-01-01T00:00:00.000Z", site: "a", count: 3, x: 5 },
    { time: "2024-02-01T00:00:00.000Z", site: "b", count: 1, x: 3 },
  ]);
  expect(reader.warnings).toMatchObject([{ code: "FIGURE_DOUBT" }, { code: "LEFT_OUT" }]);
  await expect(resampleTable(t, { every: "1m" })).rejects.toThrow("10min");
});

test("merge counts its matches, and refuses a key that repeats", async () => {
  const [a, b] = [table("id,x", "p,1", "q,2", ",3"), table("id,x", "q,5", ",6", ",7")];
  const reader = await mergeTables(a, b, { on: "id", inner: true, set: "d = x_2 - x" });
  expect([reader.matched, reader.total, await records(reader)]).toEqual([1, 3, [{ id: "q", x: 2, x_2: 5, d: 3 }]]);
  await expect(mergeTables(a, table("id,y", "q,1", "q,2"), { on: "id" })).rejects.toThrow(
    '2 rows of the second table have id "q"',
  );
});

test("a key may have another name in the second table", async () => {
  const options = { on: "spectrum=Spectrum_File_Name", columns: ["pout_2"] };
  const rows = await records(mergeTables(VAV, samplePath("site.grl"), options));
  expect(rows.map((row) => row.pout_2)).toEqual([962.25, 962, 961.75, null, 961.25, 961, 960.75, 960.5]);
  await expect(mergeTables(VAV, samplePath("site.grl"), { on: "spectrum" })).rejects.toThrow(
    'the nearest name is "Spectrum_File_Name"',
  );
});

test.each(["site.vav", "site.grl"])("%s, shuffled and doubled, is sorted back into the same lines", (name) => {
  const all = sample(name).trimEnd().split("\n");
  const header = all.slice(0, parseTable(sample(name)).header.lines.length);
  const live = all.slice(header.length).filter((line) => line[0] !== ":");
  const [path, out] = [newFile(name, lines(...header, ...live.toReversed())), newFile(name)];
  const key = name === "site.vav" ? "spectrum" : "Spectrum_File_Name";
  expect(fortable(["sort", path, path, "--by", "time", "--unique", key, "-o", out])).toMatchObject({
    status: 0,
    stderr: "",
  });
  expect(readFileSync(out, "utf8")).toBe(lines(...header, ...live));
});

test.each([
  [["resample", VAV, VAV, "--every", "2h", "--columns", "xco2", "--stat", "min,count"]],
  [["merge", VAV, samplePath("site.grl"), "--nearest", "1h"]],
  [["sort", samplePath("site.grl"), "--by", "pout", "--descending"]],
])("--show-sql gives a query with the same result: %j", (args) => {
  const { stdout } = fortable(args);
  expect([fortable(["sql", fortable([...args, "--show-sql"]).stdout]).stdout, stdout.split("\n").length > 3]).toEqual([
    stdout,
    true,
  ]);
});

test("a summary does not replace its input", () => {
  const path = newFile("site.csv", "time,x\n2024-01-01T00:00Z,1\n");
  expect(fortable(["resample", path, "--every", "1d", "-o", path]).stderr).toContain("--force");
});

test("temporary files go at the end, and on Ctrl-C", async () => {
  const folder = newFolder();
  const start = (query) =>
    spawn(process.execPath, [COMMAND, "sql", query], { env: { ...process.env, TMPDIR: folder }, stdio: "ignore" });
  await once(start(`select * from '${VAV}'`), "exit");
  expect(readdirSync(folder)).toEqual([]);
  const child = start(`select sum(hour * range) from '${VAV}', range(100000000000)`);
  while (readdirSync(folder, { recursive: true }).length < 2) await setTimeout(20);
  child.kill("SIGINT");
  expect([await once(child, "exit"), readdirSync(folder)]).toEqual([[null, "SIGINT"], []]);
});
