import { expect, expectTypeOf, test } from "vitest";
import {
  createCursor,
  createTableParser,
  number,
  openTable,
  parseTable,
  type Row,
  readRecords,
  required,
  TableParserStream,
} from "../../src/index.js";

const CSV = Buffer.from("site,ppm\nmlo,421\n");
type Site = { site: string };

test("a caller can state a row's type", async () => {
  expectTypeOf(await readRecords<Site>(CSV)).toEqualTypeOf<Site[]>();
  expectTypeOf(parseTable<Site>(CSV, { columns: ["site"] }).toRecords()).toEqualTypeOf<Site[]>();
  expectTypeOf(await readRecords(CSV)).toEqualTypeOf<Row[]>();
  for await (const row of await openTable<Site>(CSV)) expect(row.site.toUpperCase()).toBe("MLO");
});

test("a shape types a parser's records", async () => {
  const shape = { ppm: required(number("ppm")) };
  const parser = createTableParser({ shape });
  parser.end(CSV);
  for await (const row of parser) expectTypeOf(row).toEqualTypeOf<{ ppm: number }>();
  createTableParser({ shape }).on("data", (row) => expectTypeOf(row).toEqualTypeOf<{ ppm: number }>());
  expectTypeOf(new TableParserStream({ shape }).readable).toEqualTypeOf<ReadableStream<{ ppm: number }>>();
  expect(createCursor("421\n").read("(i3)", { shape, names: ["ppm"] }).ppm + 1).toBe(422);
});
