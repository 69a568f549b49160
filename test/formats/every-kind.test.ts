/** Every kind, in and out, through each of the library's doors and through the command. */
import { createReadStream, readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { fromArrow, readArrow } from "../../src/arrow.js";
import * as library from "../../src/index.js";
import { converted, fortable, newFile, samplePath } from "../support/files.js";

const { createTableParser, createTableWriter, openTable, parseTable, readRecords, readTable, writeTable } = library;

const KINDS = [
  { to: "fixed", extension: "vav", isText: true },
  { to: "csv", extension: "csv", isText: true },
  { to: "tsv", extension: "tsv", isText: true },
  { to: "json", extension: "json", isText: true },
  { to: "ndjson", extension: "jsonl", isText: true },
  { to: "arrow", extension: "feather" },
  { to: "parquet", extension: "pq" },
  { to: "netcdf", extension: "nc" },
];

const SOURCE = samplePath("site.vav");
const table = await readTable(SOURCE);
const records = table.toRecords();
const columns = table.header.names;

describe.each(KINDS)("$to", ({ to, extension, isText }) => {
  const path = newFile(`out.${extension}`);
  fortable(["convert", SOURCE, "-o", path]);
  const bytes = readFileSync(path);

  test("the library writes the command's bytes", async () => {
    const [fromTable, fromReader] = [newFile("a"), newFile("b")];
    await writeTable(fromTable, table, { to });
    await writeTable(fromReader, await openTable(SOURCE), { to });
    // HDF5 notes when each object was made.
    const content = (file) => (to === "netcdf" ? readRecords(file) : readFileSync(file, "latin1"));
    for (const file of [fromTable, fromReader]) expect(await content(file)).toEqual(await content(path));
    if (isText) expect(library.stringifyTable(table, { to })).toBe(String(bytes));
    else expect(() => library.stringifyTable(table, { to })).toThrow("writeTable writes it");
  });

  test("records are written, also as a stream", async () => {
    const streamed = await buffer(Readable.from(records).pipe(createTableWriter({ to, like: table })));
    expect(await readRecords(streamed, { columns })).toEqual(records);
  });

  test("every way in gives the same rows", async () => {
    const options = { columns };
    const reader = await openTable(new Blob([bytes]), options);
    const ways = {
      readRecords: await readRecords(path, options),
      gzip: await readRecords(gzipSync(bytes), options),
      readTable: (await readTable(bytes, options)).toRecords(),
      openTable: await Readable.from(reader.records()).toArray(),
      readArrow: fromArrow(await readArrow(path, options)).toRecords(),
      parser: await createReadStream(path, { highWaterMark: 99 }).pipe(createTableParser(options)).toArray(),
      command: converted(["-", "--columns", columns.join()], { input: bytes }),
    };
    for (const [way, rows] of Object.entries(ways)) expect(rows, way).toEqual(records);
    if (isText) expect(parseTable(bytes).toRecords()).toEqual(records);
    else expect(() => parseTable(bytes)).toThrow("readTable");
  });

  test("it is joined, summarized and compared", async () => {
    const joined = await library.joinTables([SOURCE, path], { sourceColumn: "file", columns: ["xco2"] });
    expect(await Readable.from(joined.records()).toArray()).toEqual(
      [SOURCE, path].flatMap((file) => records.map(({ xco2 }) => ({ xco2, file }))),
    );
    const summary = await library.summarize(path);
    expect(JSON.parse(fortable(["stats", path, "--json"]).stdout)).toMatchObject(summary);
    expect(summary.columns.find(({ name }) => name === "hour")).toMatchObject({ count: 8, min: 14.0625, max: 19.75 });
    expect(await library.diffTables(SOURCE, path, { columns })).toMatchObject({ equal: true, numRows: 8 });
  });
});

test("the library writes fixed-width whatever the path ends in", async () => {
  const path = newFile("a.csv");
  await writeTable(path, table);
  expect(readFileSync(path)).toEqual(readFileSync(SOURCE));
});

test("a difference is given as data", async () => {
  const [a, b] = ["id,x\np,1\nq,2\nr,3\n", "id,x,y\nq,2.5,0\np,1,0\n"].map((text) => parseTable(text));
  expect(await library.diffTables(a, b, { key: "id" })).toMatchObject({
    equal: false,
    onlyInA: { numRows: 1, rows: ["r"] },
    onlyInB: { columns: ["y"] },
    differences: [{ name: "x", count: 1, largest: 0.5, at: "q", a: 2, b: 2.5 }],
  });
});

test.each(["xlsx", "xls", "h5", "hdf", "zip"])("-o x.%s is refused unless --to says what it holds", (extension) => {
  const args = ["convert", SOURCE, "-o", newFile(`x.${extension}`)];
  expect(fortable(args)).toMatchObject({ status: 2, stderr: expect.stringContaining("--to") });
  if (extension === "zip") expect(fortable([...args, "--to", "csv"]).status).toBe(0);
});

test("rows with no columns are valid JSON", () => {
  expect(converted(["-"], { input: "[{},{}]" })).toEqual([{}, {}]);
});
