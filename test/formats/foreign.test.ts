/** Other writers' Arrow and Parquet. The files in foreign/ were written by pyarrow, from made-up values. */
import { readFileSync } from "node:fs";
import { DuckDBInstance } from "@duckdb/node-api";
import * as f from "@uwdata/flechette";
import lz4 from "lz4js";
import { expect, test } from "vitest";
import { readRecords, readTable } from "../../src/index.js";
import { newFile } from "../support/files.js";

const fileOf = (name) => new URL(`foreign/${name}`, import.meta.url);
const REFUSED = { code: "BAD_TYPE", message: expect.not.stringContaining("damaged") };

test.each(Object.entries(JSON.parse(readFileSync(fileOf("expected.json"), "utf8"))))("%s", async (name, rows) => {
  if (rows === "refused") await expect(readRecords(fileOf(name))).rejects.toMatchObject(REFUSED);
  else expect(await readRecords(fileOf(name))).toEqual(rows);
});

const NOON = Date.UTC(2024, 5, 15, 12);
const arrowOf = (type, value, format = "file") =>
  f.tableToIPC(f.tableFromArrays({ x: [value, null] }, { types: { x: type } }), { format });

test.each([
  ["int8", f.int8(), -128],
  ["uint16", f.uint16(), 65535],
  ["uint32", f.uint32(), 2 ** 32 - 1],
  ["int64", f.int64(), -(2n ** 63n)],
  ["uint64", f.uint64(), 2n ** 63n - 1n],
  ["float16", f.float16(), -1.5],
  ["float32", f.float32(), 0.25],
  ["bool", f.bool(), true],
  ["null", f.nullType(), null],
  ["large text", f.largeUtf8(), "é"],
  ["dictionary", f.dictionary(f.utf8()), "a"],
  ["decimal128", f.decimal128(30, 3), -1000.125],
  ["date in days", f.dateDay(), new Date(NOON), "2024-06-15"],
  ["date in milliseconds", f.dateMillisecond(), new Date("1969-12-31"), "1969-12-31"],
  ["time in seconds", f.timeSecond(), 3661, "01:01:01.000"],
  ["time in nanoseconds", f.timeNanosecond(), 1_999_999_999n, "00:00:01.999"],
  ["timestamp with a zone", f.timestamp(f.TimeUnit.SECOND, "Asia/Tokyo"), NOON, "2024-06-15T12:00:00.000Z"],
  ["timestamp without", f.timestamp(f.TimeUnit.NANOSECOND), NOON, "2024-06-15T12:00:00.000"],
])("Arrow's %s is read", async (_, type, value, ...expected) => {
  expect((await readTable(arrowOf(type, value))).toColumns().x).toEqual([expected[0] ?? value, null]);
});

test.each([
  [/Binary/, f.binary(), Uint8Array.of(1)],
  [/LargeBinary/, f.largeBinary(), Uint8Array.of(1)],
  [/FixedSizeBinary/, f.fixedSizeBinary(1), Uint8Array.of(1)],
  [/List/, f.list(f.int32()), [1]],
  [/LargeList/, f.largeList(f.int32()), [1]],
  [/Struct/, f.struct({ a: f.int32() }), { a: 1 }],
  [/Duration/, f.duration(), 1n],
  [/Interval/, f.interval(f.IntervalUnit.YEAR_MONTH), 1],
  [/RunEndEncoded/, f.runEndEncoded(f.int32(), f.utf8()), "a"],
  [/64-bit integers/, f.uint64(), 2n ** 64n - 1n],
])("Arrow's %s is refused by its name", async (name, type, value) => {
  await expect(readTable(arrowOf(type, value))).rejects.toMatchObject({
    ...REFUSED,
    reason: expect.stringMatching(name),
  });
});

test("big-endian Arrow is refused", async () => {
  // A Message whose Schema has only its endianness, as a flatbuffer: each table follows the list of its fields' places.
  const message = [16, 0, 10, 12, 4, 6, 8, 0, 12, 0, 4, 1, 12, 0, 6, 8, 4, 0, 8, 0, 1, 0, 0, 0];
  const stream = Uint16Array.of(0xffff, 0xffff, 2 * message.length, 0, ...message);
  await expect(readTable(stream)).rejects.toThrow("big-endian");
});

test("Arrow that is compressed with LZ4 is unpacked", async () => {
  f.setCompressionCodec(f.CompressionType.LZ4_FRAME, { encode: lz4.compress, decode: lz4.decompress });
  const x = Array.from({ length: 100_000 }, (_, row) => row % 7);
  const packed = f.tableToIPC(f.tableFromArrays({ x: Float64Array.from(x) }), { codec: f.CompressionType.LZ4_FRAME });
  expect(packed.length).toBeLessThan(x.length);
  expect((await readTable(packed)).toColumns()).toEqual({ x });
});

const duckdb = await (await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" })).connect();

async function parquetOf(sql, version = "v1") {
  const path = newFile("duck.parquet");
  await duckdb.run(`copy (from (values (${sql}), (null)) t(x)) to '${path}' (parquet_version ${version})`);
  return path;
}

test.each([
  ["255::utinyint", 255],
  ["4294967295::uinteger", 4294967295],
  ["9223372036854775807::ubigint", 2n ** 63n - 1n],
  ["-7::smallint", -7],
  ["0.1::double", 0.1],
  ["-1.25::decimal(4,2)", -1.25],
  ["-1000.07::decimal(18,5)", -1000.07],
  ["-1000.07::decimal(38,20)", -1000.07],
  ["date '1600-02-29'", "1600-02-29"],
  ["time '23:59:59.9999'", "23:59:59.999"],
  ["timestamp_ns '1969-12-31 23:59:59.9999999'", "1969-12-31T23:59:59.999"],
  ["timestamptz '2024-06-15 12:00:00+02'", "2024-06-15T10:00:00.000Z"],
  ["uuid '00112233-4455-6677-8899-aabbccddeeff'", "00112233-4455-6677-8899-aabbccddeeff"],
  ["'b'::enum('a', 'b')", "b"],
])("Parquet's %s is read", async (sql, value) => {
  for (const version of ["v1", "v2"]) {
    expect((await readTable(await parquetOf(sql, version))).toColumns().x).toEqual([value, null]);
  }
});

test.each([
  ["[1]", "list"],
  ["{a: 1}", "struct"],
  ["map {1: 2}", "map"],
  ["interval 1 day", "interval"],
  ["'\\x00\\xff'::blob", "binary"],
])("Parquet's %s is refused by its name", async (sql, name) => {
  await expect(readTable(await parquetOf(sql))).rejects.toMatchObject({
    ...REFUSED,
    reason: expect.stringContaining(name),
  });
});

test("integers of every size survive each of DuckDB's encodings", async () => {
  const path = newFile("duck.parquet");
  const columns =
    "(h >> 32)::uinteger u, ((h >> 32)::bigint - 2147483648)::int i, (h::hugeint - 9223372036854775808)::bigint b";
  for (const version of ["v1", "v2"]) {
    const rows = `select ${columns}, (h % 3)::int few, (h % 9999) / 7 x from (select if(range % 11 = 0, null, hash(range)) h from range(5000))`;
    await duckdb.run(`copy (${rows}) to '${path}' (parquet_version ${version})`);
    const spelled = (records) => records.map((record) => Object.values(record).join());
    expect(spelled(await readRecords(path))).toEqual(spelled((await duckdb.runAndReadAll(rows)).getRowObjectsJS()));
  }
});
