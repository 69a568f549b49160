/** The schema crosses a pipeline, and streams are taken as people have them. */
import { once } from "node:events";
import { createReadStream, createWriteStream, readFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { createInterface } from "node:readline";
import { PassThrough, Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { expect, test } from "vitest";
import {
  createTableParser,
  createTableWriter,
  openTable,
  readRecords,
  readTable,
  stringifyTable,
  TableParserStream,
  TableWriterStream,
  writeTable,
} from "../../src/index.js";
import { newFile, sample, samplePath } from "../support/files.js";
import { ICARTT } from "../support/headers.js";
import { collect, lines, longVav } from "../support/tables.js";

const HEADER = lines("4 3", "format:(i5,2f7.2)", "    m     nm     nm", "  alt    870    440");
const AEROSOL = `${HEADER}  100   0.25   0.50\n  200   0.20   0.40\n`;
const detailsOf = ({ columns }) =>
  columns.map(({ name, type, unit, isTime }) => [name, isTime ? "time" : type, unit].join(" ").trim());

async function throughParquet(input, ...stages) {
  const path = newFile("out.parquet");
  await pipeline(
    [input],
    createTableParser(),
    ...stages,
    createTableWriter({ to: "parquet" }),
    createWriteStream(path),
  );
  return readTable(path);
}

const each = (change) =>
  async function* (rows) {
    for await (const row of rows) yield change(row);
  };

test("order, types and units cross a pipeline, also with no rows", async () => {
  const wanted = ["alt integer m", "870 real nm", "440 real nm"];
  for (const table of [
    throughParquet(AEROSOL),
    throughParquet(HEADER),
    throughParquet(
      AEROSOL,
      each((row) => row),
    ),
  ])
    expect(detailsOf(await table)).toEqual(wanted);
  const viaWeb = new Blob([HEADER])
    .stream()
    .pipeThrough(new TableParserStream())
    .pipeThrough(new TableWriterStream({ to: "csv" }));
  expect(await new Response(viaWeb).text()).toBe("alt,870,440\n");
});

test("a column that a stage has changed loses its unit, and takes the type of its new values", async () => {
  const table = await throughParquet(
    AEROSOL,
    each((row) => Object.assign(row, { alt: row.alt / 1000 })),
  );
  expect([detailsOf(table), table.toColumns().alt]).toEqual([
    ["alt real", "870 real nm", "440 real nm"],
    [0.1, 0.2],
  ]);
});

test("an order that only integer keys give is warned of, unless the columns are stated", () => {
  const rows = [{ alt: 100, 870: 0.25 }];
  expect(() => stringifyTable(rows, { to: "csv", strict: true })).toThrow('puts the keys "870" first');
  expect(stringifyTable(rows, { to: "csv", strict: true, columns: [{ name: "alt" }, { name: "870" }] })).toBe(
    "alt,870\n100,0.25\n",
  );
});

test("a program's own records take their columns' details, and a Date is a time", async () => {
  const columns = [
    { name: "when" },
    { name: "n", type: "integer" },
    { name: "p", type: "real", unit: "hPa", descriptor: "f7.1" },
  ];
  const rows = [{ p: 962.34, n: 3, when: new Date("2024-06-15T12:00Z") }];
  const path = newFile("own.arrow");
  await writeTable(path, rows, { to: "arrow", columns });
  expect(detailsOf(await readTable(path))).toEqual(["when time", "n integer", "p real hPa"]);
  expect(stringifyTable(rows, { columns, header: false })).toBe(" 2024-06-15T12:00:00.000Z 3   962.3\n");
  expect(stringifyTable([], { to: "csv", columns })).toBe("when,n,p\n");
  expect(() => stringifyTable([{ ...rows[0], n: 1.5 }], { columns })).toThrow('row 1: column "n" holds');
  expect(() => stringifyTable([{ when: new Date(Number.NaN) }])).toThrow("an invalid Date");
});

test("a readline interface is read as lines, and other strings with no line ends are warned of", async () => {
  const rows = await readRecords(createInterface({ input: Readable.from(["1.5 2\n3 4", ".5\n"]) }), { strict: true });
  expect(rows.map(Object.values)).toEqual([
    [1.5, 2],
    [3, 4.5],
  ]);
  expect(await readRecords(createInterface({ input: Readable.from([longVav(400)]) }))).toHaveLength(3200);
  await expect(readRecords(["1.5 2", "3 4.5"], { strict: true })).rejects.toMatchObject({
    cause: { code: "NO_LINE_ENDS" },
  });
});

test("a Request and a FileHandle are sources", async () => {
  const wanted = await readRecords(samplePath("site.vav"));
  const handle = await open(samplePath("site.vav"));
  expect(await readRecords(handle)).toEqual(wanted);
  await handle.stat().finally(() => handle.close());
  expect(await readRecords(new Request("http://localhost/", { method: "POST", body: sample("site.vav") }))).toEqual(
    wanted,
  );
});

test.each([
  ["NDJSON", {}, "", (x) => `{"x":${x}}\n`],
  ["a format", { format: "(f5.1)", names: ["x"], header: false }, "", (x) => `  ${x}.0\n`],
  ["CSV with types", { types: { x: "real", y: "text" } }, "x,y\n", (x) => `${x},a\n`],
  ["ICARTT", { rename: { UTC: "x" } }, ICARTT.replace(/86399.*/s, ""), (x) => `${x}, 410.5, 3\n`],
])("on a live feed of %s, each row comes out when its line is complete", async (_, options, header, lineOf) => {
  const parser = createTableParser(options);
  const rows = parser[Symbol.asyncIterator]();
  parser.write(header);
  for (const x of [1, 2, 3]) {
    parser.write(lineOf(x));
    expect((await rows.next()).value.x).toBe(x);
  }
  parser.end();
  expect((await rows.next()).done).toBe(true);
});

test("and a writer passes it on", async () => {
  const writer = createTableWriter({ to: "ndjson" });
  writer.write({ x: 1 });
  expect(String(await once(writer, "data"))).toBe('{"x":1}\n');
});

test("an abort gets in while a large Buffer is read", async () => {
  const stop = new AbortController();
  const reader = await openTable(Buffer.from(longVav(12_000)), { signal: stop.signal });
  setImmediate(() => stop.abort());
  await expect(collect(reader)).rejects.toMatchObject({ name: "AbortError" });
});

test("an error or an abort reaches both ends of a web stream", async () => {
  const bad = new TableParserStream();
  const source = new PassThrough();
  source.write(`${longVav(100)}oops\n${longVav(100)}`);
  await expect(collect(Readable.toWeb(source).pipeThrough(bad))).rejects.toMatchObject({ code: "SHORT_ROW" });
  if (!source.destroyed) await once(source, "error");
  const stop = new AbortController();
  const writer = new TableWriterStream({ signal: stop.signal });
  stop.abort();
  await expect(writer.writable.getWriter().write({ x: 1 })).rejects.toMatchObject({ name: "AbortError" });
  expect(bad).toBeInstanceOf(TransformStream);
});

test.each(["site.grl", "site.vav", "site.mod"])(
  "%s, piped straight to a writer with its own header, keeps its bytes",
  async (name) => {
    const path = samplePath(name);
    const writer = createTableWriter({ like: await readTable(path) });
    const chunks = await createReadStream(path, { highWaterMark: 300 })
      .pipe(createTableParser())
      .pipe(writer)
      .toArray();
    expect(chunks.join("")).toBe(readFileSync(path, "utf8"));
  },
);

test.each(["parquet", "arrow", "fixed", "csv"])(
  "many chunks that are piped straight to %s all keep their values",
  async (to) => {
    const values = Array.from({ length: 40_000 }, (_, row) => row / 4);
    const path = newFile("long.csv", `x,s\n${values.map((x) => `${x},s${x}\n`).join("")}`);
    const chunks = await createReadStream(path).pipe(createTableParser()).pipe(createTableWriter({ to })).toArray();
    expect((await readTable(chunks)).toColumns()).toEqual({ x: values, s: values.map((x) => `s${x}`) });
  },
);

test("markers go from a parser straight to a writer with a model", async () => {
  const path = samplePath("site.grl");
  const writer = createTableWriter({ like: await readTable(path) });
  const chunks = await createReadStream(path)
    .pipe(createTableParser({ markers: true }))
    .pipe(writer)
    .toArray();
  expect(chunks.join("")).toBe(sample("site.grl"));
});
