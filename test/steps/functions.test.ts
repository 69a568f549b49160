import { expect, test } from "vitest";
import { concatTables, diffTables, parseTable, readTable, summarize, writeTable } from "../../src/index.js";
import { mergeTables, queryTables, resampleTable } from "../../src/sql.js";
import { fortable, newFile } from "../support/files.js";
import { collect } from "../support/tables.js";

const TEXT =
  "time,name,x\n2024-02-29T13:05:09.250Z,héllo,0.5\n1969-01-05T00:00:00Z,ab,-0.25\n,,\n2024-01-01T00:00:00Z,x,1\n";
const recordsOf = async (reader) => collect((await reader).records());

test.each([
  ..."sin cos tan asin acos atan radians degrees".split(" ").map((name) => `${name}(x)`),
  "atan2(x, 2) * pi()",
  "epoch(time)",
  "strftime(time, '%Y %y %m %-d %j %H %I%p %M %S.%g %f %a %A %b %B %w %u %% %T')",
  "strftime(to_timestamp(x * 1e6), '%Y-%m-%d %T')",
  ...["2", "2, 2", "-2", "-2, 1", "0, 2", "4, -2", "9, 1"].map((places) => `substr(name, ${places})`),
])("%s gives what DuckDB gives", async (value) => {
  const table = parseTable(TEXT, { time: true });
  const wanted = await recordsOf(queryTables(`select ${value} as y from t`, { tables: { t: table } }));
  const found = parseTable(TEXT, { time: true, set: `y = ${value}` }).toColumns().y;
  expect([...found]).toEqual(wanted.map(({ y }) => (typeof y === "number" ? expect.closeTo(y, 12) : y)));
});

test.each([
  ["y = number(name)", 'cannot read "héllo"'],
  ["y = strftime(time, '%Q')", "%Q is none of"],
  ["y = epoch(x)", "must be a time"],
  ["y = pi(1)", "takes no value"],
  ["y = header('Site')", 'no entry "Site"'],
])("%s is refused", (set, words) => expect(() => parseTable(TEXT, { set })).toThrow(words));

test("now() is this moment", () => {
  const [y] = parseTable("x\n1\n", { set: "y = epoch(now())" }).toColumns().y;
  expect(Math.abs(y * 1000 - Date.now())).toBeLessThan(60_000);
});

const prior = (height) => Buffer.from(` 3 2\n ZTROP: ${height}\nz x\n 0.5 1.5\n`);

test("an entry that differs between files is each row's own, and is refused once the files are one", async () => {
  const set = 'top = number(header("ZTROP"))';
  expect((await recordsOf(concatTables([prior(9), prior(14)], { set }))).map(({ top }) => top)).toEqual([9, 14]);
  const path = newFile("all.parquet");
  await writeTable(path, await concatTables([prior(9), prior(14)]), { to: "parquet" });
  await expect(readTable(path, { set })).rejects.toThrow("several files");
});

test("headers that differ make tables unequal only on request", async () => {
  expect(await diffTables(prior(9), prior(14))).toMatchObject({
    equal: true,
    entries: [{ key: "ZTROP", a: "9", b: "14" }],
  });
  expect((await diffTables(prior(9), prior(14), { headers: true })).equal).toBe(false);
});

test("each group has its own figures, with null last", async () => {
  const { groups } = await summarize(Buffer.from("flag,x\n10,1\n,7\n9,10\n10,3\n"), { by: "flag", columns: ["x"] });
  expect(groups.map(({ key, columns }) => [key, columns.map(({ mean }) => mean)])).toEqual([
    [[9], [10]],
    [[10], [2]],
    [[null], [7]],
  ]);
});

test("angles go round in every figure", async () => {
  const text = Buffer.from(
    "time,wd,lon\n2024-01-01T01:00Z,350,179\n2024-01-01T02:00Z,10,-179\n2024-01-01T03:00Z,30,-177\n",
  );
  const [row] = await recordsOf(resampleTable(text, { every: "1d", stat: "mean,median,std" }));
  expect(row).toMatchObject({ wd_mean: 10, wd_median: 10, wd_std: 20, lon_mean: -179, lon_median: -179, lon_std: 2 });
});

const LEVELS = "z,n\n-1,1\n1,2\n3,3\n4,4\n";
const PROFILE = "h,t,flag,note,lon\n4,8,2,d,-177\n0,0,0,a,179\n2.5,,1,,\n";

test("each column passes over its own nulls, and text and flags take the nearest row", async () => {
  const merged = await mergeTables(Buffer.from(LEVELS), Buffer.from(PROFILE), {
    interpolate: true,
    along: "z=h",
    drop: ["z", "n"],
  });
  expect((await recordsOf(merged)).map(Object.values)).toEqual([
    [null, null, null, null],
    [2, 0, "a", -180],
    [6, 1, "d", -178],
    [8, 2, "d", -177],
  ]);
  expect(merged.matched).toBe(3);
});

test.each([[["--interpolate", "--inner"]], [["--nearest", "0.5"]]])(
  "the SQL that is shown for %j along a number gives the same",
  (flags) => {
    const args = ["merge", newFile("a.csv", LEVELS), newFile("b.csv", PROFILE), "--along", "z=h", ...flags];
    const { stdout } = fortable(args);
    expect(stdout).toContain("4,4,");
    expect(fortable(["sql", fortable([...args, "--show-sql"]).stdout]).stdout).toBe(stdout);
  },
);
