import { createReadStream } from "node:fs";
import { Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { setTimeout } from "node:timers/promises";
import { createGzip } from "node:zlib";
import { expect, test } from "vitest";
import { createTableParser, createTableWriter, parseTable } from "../../src/index.js";
import { sample, samplePath } from "../support/files.js";
import { collect, editLine, FIRST_VAV_ROW, longVav } from "../support/tables.js";

test("the parser gives its header and then records, from gzip too", async () => {
  const parser = createTableParser();
  const seen = [];
  parser.on("header", (header) => seen.push(header.counts.rows));
  await pipeline(createReadStream(samplePath("site.vav")), createGzip(), parser, async (records) =>
    seen.push(...(await collect(records))),
  );
  expect(seen.slice(0, 2)).toEqual([8, FIRST_VAV_ROW]);
  expect(seen).toHaveLength(9);
});

test("parser into writer gives the file back", async () => {
  const like = parseTable(sample("site.vav"));
  expect(
    await pipeline(Readable.from(sample("site.vav")), createTableParser(), createTableWriter({ like }), text),
  ).toBe(sample("site.vav"));
});

test("errors come through pipeline", async () => {
  const damaged = editLine(longVav(50), 300, (line) => line.slice(0, 80));
  await expect(pipeline(Readable.from(damaged), createTableParser(), collect)).rejects.toMatchObject({
    code: "SHORT_ROW",
    line: 300,
  });
  await expect(pipeline(Readable.from([]), createTableParser(), collect)).rejects.toMatchObject({ code: "EMPTY" });
  await expect(
    pipeline(Readable.from([{ a: 1000 }]), createTableWriter({ format: "(i2)" }), collect),
  ).rejects.toMatchObject({ row: 1 });
});

test.each([
  ["parser", createTableParser, (index) => (index === 0 ? longVav(1) : longVav(1).split("\n").slice(6).join("\n"))],
  ["writer", () => createTableWriter({ format: "(a200)", header: false }), () => ["x"]],
])("the %s stops taking input while nothing is read", async (_, create, item) => {
  let taken = 0;
  function* source() {
    while (taken < 100_000) yield item(taken++);
  }
  const stuck = new Writable({ objectMode: true, write() {} });
  const done = pipeline(Readable.from(source()), create(), stuck).catch((error) => error.message);
  await setTimeout(200);
  expect(taken).toBeLessThan(25_000);
  stuck.destroy(new Error("enough"));
  expect(await done).toBe("enough");
});
