import { readFileSync } from "node:fs";
import { DuckDBInstance } from "@duckdb/node-api";
import { expect, test } from "vitest";
import { parseTable } from "../../src/index.js";
import { converted, fortable, newFile, sample, samplePath } from "../support/files.js";
import { ggg, longVav } from "../support/tables.js";

const duckdb = await (await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" })).connect();
const query = async (sql) => (await duckdb.runAndReadAll(sql)).getRowObjectsJS();

function parquetOf(text) {
  const path = newFile("out.parquet");
  expect(fortable(["convert", newFile("in", text), "-o", path]).status).toBe(0);
  return path;
}

test("DuckDB reads the same values and nulls", async () => {
  const text = ggg(
    ["format:(a3,i3,i18,l2,f5.1)", "id n.1 big ok x"],
    ["é   1 20140906123456721 T -0.0", "   *** ***************** F  NaN", "c    3                 4  *****"],
  );
  expect(await query(`from '${parquetOf(text)}'`)).toEqual([
    { id: "é", "n.1": 1, big: 20140906123456721n, ok: true, x: -0 },
    { id: "", "n.1": null, big: null, ok: false, x: Number.NaN },
    { id: "c", "n.1": 3, big: 4n, ok: null, x: null },
  ]);
  expect(fortable(["convert", parquetOf(text), "--to", "fixed"]).stdout).toContain("20140906123456721 T -0.0");
  expect(await query(`from '${parquetOf(longVav(0))}'`)).toEqual([]);
});

test("a long table goes out and comes in a row group at a time", async () => {
  const text = longVav(12_000);
  const path = parquetOf(text);
  expect(await query(`select count(distinct row_group_id)::int as n from parquet_metadata('${path}')`)).toEqual([
    { n: 2 },
  ]);
  expect(await query(`from '${path}' offset 95992`)).toEqual(parseTable(sample("site.vav")).toRecords());
  expect(fortable(["convert", path, "--to", "fixed"]).stdout === text).toBe(true);
});

test.each(["snappy", "zstd", "gzip"])("we read what DuckDB wrote with %s", async (codec) => {
  const path = newFile("duck.parquet");
  const rows =
    "('a', 1::tinyint, 1.1, 0.5::float, 9007199254740993, true, date '2004-07-21'), (null, null, null, null, null, null, null)";
  await query(`copy (from (values ${rows}) t(id, n, dec, x, big, ok, day)) to '${path}' (compression ${codec})`);
  expect(fortable(["convert", "-"], { input: readFileSync(path) }).stdout).toBe(
    'id,n,dec,x,big,ok,day\na,1,1.1,0.5,9007199254740993,true,2004-07-21\n"",,,,,,\n',
  );
});

test("a cut file is refused", () => {
  const bytes = readFileSync(parquetOf(sample("site.vav")));
  expect(fortable(["head", newFile("cut", bytes.subarray(0, 500))])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("damaged or cut short"),
  });
  expect(converted([newFile("whole", bytes), "--columns", "hour"])).toEqual(
    converted([samplePath("site.vav"), "--columns", "hour"]),
  );
});
