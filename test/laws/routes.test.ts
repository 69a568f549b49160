/** Where two features meet: other spellings of what once went wrong between a step and a command. */
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { diffTables, joinTables, parseTable, readTable, stringifyTable, writeTable } from "../../src/index.js";
import { mergeTables, queryTables, resampleTable, sortTable } from "../../src/sql.js";
import { fortable, newFile, newFolder, sample, samplePath } from "../support/files.js";
import { ICARTT } from "../support/headers.js";
import { runs } from "../support/seed.js";
import { collect, lines } from "../support/tables.js";

const table = (...texts) => parseTable(lines(...texts));
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

async function outcome(reading) {
  const reader = await reading;
  const rows = (await collect(reader.maps())).map((row) => [...row.values()]);
  return { rows, codes: codesOf(reader), names: reader.columns.map(({ name }) => name) };
}
const query = (sql, tables) => outcome(queryTables(sql, { tables }));

test("roles come from what a file declares, from names and from values, and are stored", async () => {
  const names = "stamp,wdir,WindDirection,wd_std,oblon,long_wave,qcflag,co2,co2_error,x_2019,x_error_2019";
  const own = table(names, "2024-06-15 10:00,1,2,3,4,5,6,7,8,9,10");
  const rolesOf = ({ columns }) => columns.map(({ role, errorOf }) => errorOf ?? role ?? "").join();
  expect(rolesOf(own)).toBe("time,direction,direction,,longitude,,flag,,co2,,x_2019");
  for (const to of ["parquet", "arrow", "netcdf"]) {
    const path = newFile("t");
    await writeTable(
      path,
      await joinTables([own], { columns: ["wdir", "co2", "co2_error"], rename: { wdir: "a", co2: "b" } }),
      { to },
    );
    expect(rolesOf(await readTable(path))).toBe("direction,,b");
  }
  expect(fortable(["info", samplePath("site.vav")]).stdout).toMatch(/xco2_error .* error of xco2\n/);
});

const spelled = fc.record({
  minute: fc.integer({ min: 0, max: 3000 }),
  hours: fc.constantFrom(0, 2, -6),
  joint: fc.constantFrom("T", " "),
  seconds: fc.constantFrom("", ":00", ":00.000"),
});

function isoOf({ minute, hours, joint, seconds }) {
  const shown = new Date(Date.UTC(2024, 5, 15, hours, minute)).toISOString();
  const zone = hours === 0 ? (joint === "T" ? "Z" : "") : `${hours < 0 ? "-" : "+"}0${Math.abs(hours)}:00`;
  return shown.slice(0, 10) + joint + shown.slice(11, 16) + seconds + zone;
}

test("ISO text in any spelling is ordered, compared and matched as its time", async () => {
  const stamps = fc.uniqueArray(spelled, { minLength: 3, maxLength: 8, selector: ({ minute }) => minute });
  const holds = async (all, bound) => {
    const t = table("stamp,n", ...all.map((one) => `${isoOf(one)},${one.minute}`));
    const u = table("stamp,m", ...all.map((one) => `${isoOf({ ...bound, minute: one.minute })},${one.minute}`));
    const minutes = all.map(({ minute }) => minute).sort((a, b) => a - b);
    const listed = (numbers) => ({ rows: numbers.map((number) => [number]), codes: [] });
    expect(await outcome(sortTable(t, { by: "stamp", columns: ["n"] }))).toMatchObject(listed(minutes));
    expect(await outcome(mergeTables(t, u, { on: "stamp", columns: ["m"] }))).toMatchObject(
      listed(all.map(({ minute }) => minute)),
    );
    const later = await query(`select n from t where t.stamp >= '${isoOf(bound)}' order by stamp`, { t });
    expect(later).toMatchObject(listed(minutes.filter((minute) => minute >= bound.minute)));
    const last = await query("select max(t.stamp), count(*) from t join u on t.stamp = u.stamp", { t, u });
    expect(last.rows).toEqual([[isoOf(all.find(({ minute }) => minute === minutes.at(-1))), all.length]]);
  };
  await fc.assert(fc.asyncProperty(stamps, spelled, holds), { numRuns: runs(15) });
});

const STAMPS = table(
  "stamp,x",
  "2024-06-15T09:00:00.000100Z,1",
  "2024-06-15T09:00:00.000050Z,2",
  "2024-06-15 11:00+02:00,3",
);

test("times that differ by less than a millisecond stay apart", async () => {
  expect((await outcome(sortTable(STAMPS, { by: "stamp", unique: "stamp", columns: ["x"] }))).rows).toEqual([
    [3],
    [2],
    [1],
  ]);
});

test.each([
  ["select substr(stamp, 1, 4), length(stamp) from t where stamp like '%+02%'", [["2024", 22]], []],
  ["select hour(stamp) from t where stamp < now() and x = 3", [[9]], []],
  ["select count(*) from t where stamp between '2024-06-15' and '2024-06-15 09:00'", [[1]], []],
  ["select count(distinct stamp) from t", [[3]], ["TIME_DOUBT"]],
  ["with t as (select x + 1 as x from t) select max(x) from t", [[4]], []],
  ["select count(*) from (pivot t on x using count(*))", [[3]], []],
  ["select x from (select stamp as s, x from t) where s > '2024-06-15 09:00:00.00007'", [[1]], []],
  ["select y from t d(s, y) where s <= '2024-06-15 09:00'", [[3]], []],
  ["select stamp::timestamp from t where x = 3", [["2024-06-15T09:00:00.000Z"]], []],
  ["select count(*) from t where coalesce(stamp, '') < '2025-01-01'", [[3]], ["TIME_DOUBT"]],
  ["select count(arg) from (select arg_min(x, stamp) as arg from t)", [[1]], ["TIME_DOUBT"]],
  ["select count(*) from (describe t)", [[2]], []],
  ["select $$from 'a.csv'$$, e'\\'' from t limit 1", [["from 'a.csv'", "'"]], []],
])("%s", async (sql, rows, codes) => {
  expect(await query(sql, { t: STAMPS })).toMatchObject({ rows, codes });
});

test("a keyword or a function stays one beside columns of its name", async () => {
  const t = table("Day,day,Count,count", "1,2,3,4");
  const sql =
    "select day, Day, count(count) as n, day(date '2024-06-15' + interval 1 day) as d from t group by all order by 1";
  expect((await query(sql, { t })).rows).toEqual([[2, 1, 1, 16]]);
});

test("SQL's calendar does not follow the locale", () => {
  const env = { LC_ALL: "th_TH.UTF-8", LANG: "th_TH.UTF-8" };
  expect(fortable(["sql", `select min(year(time)) as y from '${samplePath("site.vav")}'`], { env }).stdout).toBe(
    "y\n2024\n",
  );
});

test("three rows of thousands of columns are sorted and resampled", async () => {
  const length = runs(10_000);
  const row = (hour) => [`2024-06-15T0${hour}:00Z`, ...Array.from({ length }, (_, at) => at + hour)].join();
  const t = table(["time", ...Array.from({ length }, (_, at) => `c${at}`)].join(), row(3), row(1), row(2));
  const { rows } = await outcome(sortTable(t, { by: `c${length - 1}` }));
  expect(rows.map((values) => values.at(-1))).toEqual([length, length + 1, length + 2]);
  const [means] = (await outcome(resampleTable(t, { every: "1d" }))).rows;
  expect(means.slice(1)).toEqual([3, ...Array.from({ length }, (_, at) => at + 2)]);
});

test("rows that do not fit in memory keep their text and comments", async () => {
  const count = 30_000;
  const rowOf = (n) =>
    `${n % 999 === 500 ? `:${n} is doubtful\n` : ""}${String(n).padStart(6)} ${n % 2 ? "1.0e1" : "10.00"} ${"x".repeat(600)}\n`;
  const textOf = (order) => `2 3\nn y note\n${Array.from({ length: count }, (_, at) => rowOf(order(at))).join("")}`;
  const out = newFile("sorted");
  await writeTable(out, await sortTable(Buffer.from(textOf((at) => (at * 7919) % count)), { by: "n" }));
  expect(stringifyTable(await readTable(out, { keepText: true })) === textOf((at) => at)).toBe(true);
});

test("a runlog that is sorted together with itself has its commented row once", async () => {
  const path = samplePath("site.grl");
  const out = newFile("out.grl");
  await writeTable(out, await sortTable([path, path], { by: "time", unique: "Spectrum_File_Name" }));
  expect(stringifyTable(await readTable(out))).toBe(sample("site.grl"));
});

test("a change to a commented row that was read as a row is written", () => {
  const changed = parseTable(sample("site.grl"), { markers: true, set: "pout = 900" });
  expect(new Set(parseTable(stringifyTable(changed), { markers: true }).toColumns().pout)).toEqual(new Set([900]));
});

test.each([
  ["GGG", sample("site.vav")],
  ["ICARTT", ICARTT],
  ["a name", "Time (UTC),x\n2024-06-15 10:00,1\n"],
])("a zone does not move what is UTC by %s", (_, text) => {
  const zoned = parseTable(text, { timeZone: "-06:00" });
  expect([zoned.toColumns().time, codesOf(zoned)]).toEqual([
    parseTable(text, { time: true }).toColumns().time,
    ["ZONE_UNUSED"],
  ]);
});

test("seconds from two dates differ as units do", async () => {
  const [a, b] = [ICARTT, ICARTT.replace("2024, 2, 29", "2024, 2, 28")].map((text) => parseTable(text));
  expect((await diffTables(a, b)).equal).toBe(false);
  expect((await query("select a.CO2 from a join b using (UTC)", { a, b })).codes).toEqual(["UNITS_DIFFER"]);
  expect((await outcome(joinTables([a, b], { time: true }))).codes).toEqual([]);
});

test("a time that was made from a changed column says so, also after a trip through a file", async () => {
  const path = newFile("t.parquet");
  await writeTable(path, await readTable(samplePath("site.vav"), { time: true }), { to: "parquet" });
  expect(codesOf(await readTable(path, { set: "hour = hour + 1" }))).toEqual(["TIME_DOUBT"]);
  expect(codesOf(await readTable(path, { set: "pout = pout + 1" }))).toEqual([]);
});

test("a hint for one table of a merge says where to put its flags", () => {
  const b = newFile("b.csv", "Date,p\n05/06/2024 10:00,950\n");
  const args = ["merge", newFile("a.csv", "time,x\n2024-06-05T10:00Z,1\n"), b, "--nearest", "5min", "--columns", "x,p"];
  const [, flags] = /give (.*?), or .*--b-options/s.exec(fortable(args).stderr);
  expect(fortable([...args, "--b-options", flags]).stdout).toBe("x,p\n1,950\n");
  expect(fortable([...args, "--b-options", "--colums p"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--colums"),
  });
  expect(fortable([...args, "--b-options", flags, "--types", "q=text"]).stderr).toContain('no column "q"');
});

test("a folder's backups, READMEs and links are named as left out, and a pattern may have backslashes", () => {
  const cwd = newFolder();
  mkdirSync(join(cwd, "data"));
  for (const name of ["a.csv", "a.csv~", "a.bak", "README.txt"]) writeFileSync(join(cwd, "data", name), "x\n1\n");
  symlinkSync(cwd, join(cwd, "data/up"));
  symlinkSync("absent", join(cwd, "data/broken"));
  const { stdout, stderr } = fortable(["convert", "data"], { cwd });
  expect([stdout, stderr.match(/(?<=data\/)[^:]+/g)]).toEqual([
    "x\n1\n",
    ["README.txt", "a.bak", "a.csv~", "broken", "up"],
  ]);
  for (const command of ["convert", "info", "check", "head", "stats"])
    expect(fortable([command, "data\\*.csv"], { cwd })).toMatchObject({ status: 0, stderr: "" });
});

test("a table's own missing values add to those for both", async () => {
  const merged = mergeTables(table("k,x", "1,999", "2,5"), table("k,y", "1,999", "2,-1"), {
    on: "k",
    missing: 999,
    bOptions: { missing: -1 },
  });
  expect((await outcome(merged)).rows).toEqual([
    [1, null, null],
    [2, 5, null],
  ]);
});

test("a pattern that takes in the output keeps its rows", () => {
  const cwd = newFolder();
  writeFileSync(join(cwd, "all.csv"), "x\n1\n");
  writeFileSync(join(cwd, "new.csv"), "x\n2\n");
  fortable(["convert", "*.csv", "-o", "all.csv"], { cwd });
  expect(fortable(["convert", "all.csv"], { cwd }).stdout).toBe("x\n1\n2\n");
});

test("text that is compared without its zone, or as letters where it is numerals, is warned of", () => {
  expect(
    codesOf(parseTable("stamp,x\n2024-06-15 08:00,1\n", { timeZone: "-06:00", where: "stamp > '2024-06-15'" })),
  ).toEqual(["TIME_DOUBT"]);
  expect(codesOf(parseTable("level,x\n050,1\n1000,2\n", { where: "level > '200'" }))).toEqual(["COMPARED_AS_TEXT"]);
});

test("diff takes two spellings of a time for the same", async () => {
  const [a, b] = ["2024-06-15T09:00:00Z", "2024-06-15 11:00+02:00"].map((time) => table("time,x", `${time},1`));
  expect((await diffTables(a, b, { key: "time" })).equal).toBe(true);
});

test("another file's ICARTT flags stay under a model, and in NASA Ames are missing values", () => {
  const like = parseTable(ICARTT.replace("No one", "Someone"));
  expect(stringifyTable(parseTable(ICARTT), { to: "icartt", like })).toContain("-9999, -8888");
  const ames = stringifyTable(parseTable(ICARTT), { to: "ames" });
  expect([ames.includes("-8888"), parseTable(ames).toRecords()]).toEqual([false, parseTable(ICARTT).toRecords()]);
});
