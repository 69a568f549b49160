import { execFileSync } from "node:child_process";
import { DuckDBInstance } from "@duckdb/node-api";
import fc from "fast-check";
import { expect, test } from "vitest";
import { diffTables, parseTable, summarize } from "../../src/index.js";
import { fortable, ROOT, sample, samplePath } from "../support/files.js";
import { errorOf, lines } from "../support/tables.js";

const TEXT = lines(
  "id,x,n,ok,lat(deg),long",
  "pa1,1.5,1,true,45,20140906123456721",
  "pa2,,2,false,-10,20140906123456722",
  "o'c,-3,,,0,3",
);
const idsWhere = (where) =>
  parseTable(TEXT, { where, columns: ["id"] })
    .toColumns()
    .id.join();

test.each([
  ["x > 0", "pa1"],
  ["x != 1.5", "o'c"],
  ["not x > 0", "pa2,o'c"],
  ["x is null or n IS NULL", "pa2,o'c"],
  ["x + n is not null", "pa1"],
  ["n = 1 or n == 2 and x < 0", "pa1"],
  ["!(n == 1) && `lat(deg)` <= 0", "pa2,o'c"],
  ["abs(x) * 2 - 1 == 5", "o'c"],
  ["n in (2, 7)", "pa2"],
  ["n not in [2]", "pa1"],
  ["id in ('o''c', \"pa1\")", "pa1,o'c"],
  ["id startswith 'pa'", "pa1,pa2"],
  ["id like '_a%' and id not like '%2'", "pa1"],
  ["id matches '^\\w+\\d$'", "pa1,pa2"],
  ["id > 'p'", "pa1,pa2"],
  ["ok", "pa1"],
  ["ok == false", "pa2"],
  ["long == 20140906123456721", "pa1"],
  ["true", "pa1,pa2,o'c"],
])("%s keeps %s", (where, ids) => expect(idsWhere(where)).toBe(ids));

test.each([
  ["x > 1 and nn < 2", "UNKNOWN_COLUMN", "nn", 'nearest name is "n"'],
  ["id > 3", "BAD_OPTION", "3", "must be text"],
  ["x + id > 3", "BAD_OPTION", "id", "must be a number"],
  ["x", "BAD_OPTION", "x", "must be a comparison"],
  ["0 < x < 2", "BAD_OPTION", "0 < x", "with `and`"],
  ["x == null", "BAD_OPTION", "null", "is null"],
  ["lat(deg) > 0", "BAD_OPTION", "lat(deg)", "backticks"],
  ["x > 1 n > 1", "BAD_OPTION", "n > 1", "expected an operator"],
  ["id matches '('", "BAD_OPTION", "'('", "pattern is wrong"],
  ["id == 'pa", "BAD_OPTION", "'", "never closed"],
  ["-x ** 2 > 1", "BAD_OPTION", "-x", "brackets"],
  ["process.exit(1)", "BAD_OPTION", "process.exit(1)", "not understood"],
  ["constructor > 1", "UNKNOWN_COLUMN", "constructor", "no column"],
])("%s is refused before any row is read", (where, code, at, words) => {
  const error = errorOf(() => parseTable(`${TEXT}${"a,1,1,true,1,1\n".repeat(20_000)}a,bad\n`, { where }));
  expect(error).toMatchObject({ code, excerpt: { at }, reason: expect.stringContaining(words) });
  expect(error.message).toMatch(/\n +\^+$/);
});

test("arithmetic never rounds a long integer", () => {
  expect(() => idsWhere("long % 2 == 1")).toThrow("beyond 2^53");
});

test("any text is a condition or one of our errors", () => {
  const word = fc.constantFrom(
    ..."x n id ok not and or in is null like ( ) [ ] , . ? : ; ' ` 1 - ** < == abs ! ~ this".split(" "),
  );
  fc.assert(
    fc.property(fc.array(word, { maxLength: 7 }), (words) => {
      try {
        idsWhere(words.join(" "));
      } catch (error) {
        expect(error.name, error.stack).toBe("FortableError");
      }
    }),
    { numRuns: 600 },
  );
  expect(() => idsWhere(`${"(".repeat(50_000)}x`)).toThrow("nested too deeply");
});

test("conditions keep the rows that DuckDB keeps", async () => {
  const duckdb = await (await DuckDBInstance.create(":memory:")).connect();
  const rows = [-2, 0, 1, 3, null].flatMap((a) => [-1, 1, 2.5, null].map((b) => [a, b])).map((row, id) => [id, ...row]);
  await duckdb.run(`create table t as from (values ${rows.map((row) => `(${row.map(String)})`)}) v(id, a, b)`);
  const text = lines("id,a,b", ...rows.map((row) => row.join()));
  const value = fc.constantFrom("a", "b", "1", "2.5", "-a");
  const sum = fc
    .tuple(value, fc.constantFrom("+", "-", "*"), value, fc.constantFrom("+", "*"), value)
    .map((parts) => parts.join(" "));
  const comparison = fc
    .tuple(fc.oneof(value, sum), fc.constantFrom("< b", ">= 1", "= a", "!= b", "in (1, b)", "not in (1, 3)", "is null"))
    .map((parts) => parts.join(" "));
  const clause = fc.tuple(fc.constantFrom("and", "or"), fc.constantFrom("", "not"), comparison);
  await fc.assert(
    fc.asyncProperty(fc.array(clause, { minLength: 1, maxLength: 4 }), async (clauses) => {
      const spell = (wrap) =>
        clauses
          .flatMap(([joint, not, test]) => [joint, not, wrap(test)])
          .slice(1)
          .join(" ");
      const found = await duckdb.runAndReadAll(
        `select id from t where ${spell((test) => `coalesce(${test}, false)`)} order by id`,
      );
      expect(parseTable(text, { where: spell(String) }).toColumns().id).toEqual(found.getRowsJS().flat());
    }),
  );
});

test("time needs no option, and is compared as an instant", () => {
  const where = 'time >= "2024-06-15T19:00+01:00" and time < "2024-06-16"';
  expect(parseTable(sample("site.vav"), { where, columns: ["hour"] }).toColumns()).toEqual({
    hour: [18.125, 18.9375, 19.75],
  });
  expect(() => parseTable(sample("site.vav"), { where: 'time > "June"' })).toThrow("is no time");
});

test("it applies to every way of reading, and leaves a table in memory alone", async () => {
  const [table, where] = [parseTable(sample("site.vav")), "hour > 15"];
  expect((await summarize(table, { where })).numRows).toBe(6);
  expect(await diffTables(table, samplePath("site.vav"), { where })).toMatchObject({ equal: true, numRows: 6 });
  expect(table.toRecords()).toEqual(parseTable(sample("site.vav")).toRecords());
  expect(fortable(["convert", samplePath("site.vav"), "--where", where, "--to", "fixed"]).stdout).toMatch(
    /^ 6 {3}12 {6}6 /,
  );
});

test("a program's own jsep learns none of our operators", () => {
  // Only the built package has a copy of its own.
  const script = `import jsep from "jsep"; import { parseTable } from "fortable";
    console.log(parseTable("x,n\\n1,1\\n", { where: "x > 0 and n > 0" }).numRows, "and" in jsep.binary_ops);`;
  expect(execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: ROOT, encoding: "utf8" })).toBe(
    "1 false\n",
  );
});
