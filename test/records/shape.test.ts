import { Readable } from "node:stream";
import * as v from "valibot";
import { describe, expect, expectTypeOf, test } from "vitest";
import { z } from "zod";
import {
  bigint,
  convert,
  createTableParser,
  list,
  logical,
  number,
  oneOf,
  openTable,
  optional,
  parseFormat,
  parseTable,
  readRecords,
  required,
  rest,
  type Shape,
  stringifyTable,
  template,
  text,
  type Value,
} from "../../src/index.js";
import { sample, samplePath } from "../support/files.js";
import { collect, errorOf, ggg } from "../support/tables.js";

const FILE = ggg(
  ["format:(a6,a5,i2,l2,4f5.1)", "site sky mode ok a a_err b b_err"],
  ["pa;oc clear 1 T  1.5  0.1  2.5  0.2", "db    cloud 2 F  3.5*****  4.5  0.4"],
);
const like = parseTable(FILE);
const first = <const S extends Shape>(shape: S) => parseTable(FILE, { shape }).toRecords()[0];

/** Reads the file through a shape, and expects to write the same bytes through it. */
function bothWays<const S extends Shape>(shape: S) {
  const records = parseTable(FILE, { shape }).toRecords();
  expect(stringifyTable(records as unknown[], { shape: shape as Shape, like })).toBe(FILE);
  return records;
}

describe("in both directions", () => {
  test("nested objects, tuples, positions and the rest", () => {
    const [record] = bothWays({ pair: ["b", 4], where: { site: "site" }, others: rest() });
    expect(record).toEqual({
      pair: [2.5, 1.5],
      where: { site: "pa;oc" },
      others: { sky: "clear", mode: 1, ok: true, a_err: 0.1, b_err: 0.2 },
    });
    expectTypeOf(record).toEqualTypeOf<{
      pair: [Value, Value];
      where: { site: Value };
      others: Record<string, Value>;
    }>();
  });

  test("typed leaves, and the rest as a Map", () => {
    const [record] = bothWays({
      others: rest("map"),
      site: required(text("site")),
      ok: logical("ok"),
      mode: bigint("mode"),
      a: number("a"),
    });
    expect(record).toMatchObject({ site: "pa;oc", ok: true, mode: 1n, a: 1.5 });
    expect([...record.others.keys()]).toEqual(["sky", "a_err", "b", "b_err"]);
    expectTypeOf(record).toEqualTypeOf<{
      others: Map<string, Value>;
      site: string;
      ok: boolean | null;
      mode: bigint | null;
      a: number | null;
    }>();
  });

  test("lists of values and of shapes", () => {
    const records = bothWays({
      head: list(0, { length: 4 }),
      gases: list("a", { of: { value: required(number(0)), error: number(1) } }),
    });
    expect(records[1]).toEqual({
      head: ["db", "cloud", 2, false],
      gases: [
        { value: 3.5, error: null },
        { value: 4.5, error: 0.4 },
      ],
    });
    expectTypeOf(records[1]).toEqualTypeOf<{ head: Value[]; gases: { value: number; error: number | null }[] }>();
  });

  test("enums by name and by index, conversions and optional columns", () => {
    const [record] = bothWays({
      sky: oneOf("sky", ["clear", "cloud"]),
      mode: required(oneOf("mode", ["sun", "moon"], { first: 1 })),
      sites: convert(text("site"), { parse: (joined) => joined.split(";"), format: (sites) => sites.join(";") }),
      wind: optional(number("wind"), 0),
      note: optional(text("note")),
      others: rest(),
    });
    expect(record).toMatchObject({ sky: "clear", mode: "sun", sites: ["pa", "oc"], wind: 0, note: undefined });
    expectTypeOf(record).toEqualTypeOf<{
      sky: "clear" | "cloud" | null;
      mode: "sun" | "moon";
      sites: string[] | null;
      wind: number;
      note: string | undefined;
      others: Record<string, Value>;
    }>();
  });

  test("a template as a conversion", () => {
    const shape = {
      name: required(convert("spectrum", template("{site:a2}{date:i8}{code}.{run:i3.3}"))),
      others: rest(),
    };
    const records = parseTable(sample("site.vav"), { shape }).toRecords();
    expect(records[0].name).toEqual({ site: "xx", date: 20240615, code: "saaaaa", run: 10 });
    expectTypeOf(records[0].name).toEqualTypeOf<{ site: string; date: number; code: string; run: number }>();
    expect(stringifyTable(records, { shape, like: parseTable(sample("site.vav")) })).toBe(sample("site.vav"));
  });

  test("with no header, the shape names the columns", () => {
    const shape = { id: "site", met: { p: "pres" }, more: rest() } as const;
    const written = stringifyTable([{ id: "pa", met: { p: 950.5 }, more: { t: 20 } }], { shape });
    expect(parseTable(written).toRecords()).toEqual([{ site: "pa", pres: 950.5, t: 20 }]);
  });

  test("on one record of a format", () => {
    const [format, shape] = [
      parseFormat("(a3,i2,9f4.1)"),
      { id: text(0), mode: oneOf(1, ["sun", "moon"]), levels: list(2, { of: number(0) }) },
    ];
    const record = format.read("pa  1 1.5 2.5", { shape });
    expect(record).toEqual({ id: "pa", mode: "moon", levels: [1.5, 2.5] });
    expectTypeOf(record.levels).toEqualTypeOf<(number | null)[]>();
    expect(format.write(record, { shape })).toBe(" pa 1 1.5 2.5");
    expect(format.read("pa  1", { shape: { n: "mode" }, names: ["id", "mode"] })).toEqual({ n: 1 });
  });
});

describe("checks", () => {
  test("types and names are checked before any row", async () => {
    await expect(openTable(Buffer.from(FILE), { shape: { x: number("site") } })).rejects.toMatchObject({
      code: "BAD_TYPE",
      field: "site",
    });
    expect(errorOf(() => first({ x: "a_er" })).message).toContain('the nearest name is "a_err"');
    expect(errorOf(() => first(list("a_err", { of: [0, 1] }))).message).toContain("whole items of 2");
  });

  test("only the columns in use are decoded", () => {
    expect(parseTable(FILE.replace("2.5", "2x5"), { shape: { a: "a" } }).toRecords()).toEqual([{ a: 1.5 }, { a: 3.5 }]);
  });

  test("a bad value has its line and column, and obeys onError", () => {
    for (const shape of [{ x: required("a_err") }, { x: oneOf("sky", ["clear"]) }]) {
      expect(errorOf(() => parseTable(FILE, { shape }).toRecords())).toMatchObject({
        code: "INVALID_RECORD",
        line: 5,
        field: expect.stringMatching(/a_err|sky/),
      });
      expect(parseTable(FILE, { shape, onError: "skip" }).toRecords()).toHaveLength(1);
    }
    expect(parseTable(FILE, { shape: [oneOf("sky", ["clear"])], onError: "null" }).toRecords()).toEqual([
      ["clear"],
      [null],
    ]);
  });

  test("writing refuses what a shape cannot place", () => {
    expect(errorOf(() => stringifyTable([{ a: 1 }], { shape: { a: "a" }, like })).message).toContain(
      'no value for column "site"',
    );
    expect(errorOf(() => stringifyTable([[1, 2, 3]], { shape: list(0, { length: 2 }) }))).toMatchObject({
      code: "INVALID_RECORD",
      row: 1,
    });
  });
});

describe("a schema", () => {
  const path = samplePath("site.vav");
  const shape = { gas: { co2: "xco2" } } as const;
  const schemas = {
    zod: z.object({ gas: z.object({ co2: z.number() }) }).transform(({ gas }) => ({ ppm: gas.co2 * 1e6 })),
    valibot: v.pipe(
      v.object({ gas: v.object({ co2: v.number() }) }),
      v.transform(({ gas }) => ({ ppm: gas.co2 * 1e6 })),
    ),
  };

  test.each(Object.values(schemas))(
    "runs after the shape, and blames the file's line and column (%#)",
    async (schema) => {
      await expect(readRecords(path, { shape, schema })).rejects.toMatchObject({
        code: "INVALID_RECORD",
        source: path,
        line: 9,
        field: "xco2",
      });
      const told: unknown[] = [];
      const records = await readRecords(path, {
        shape,
        schema,
        onError: "skip",
        onWarning: (warning) => told.push(warning),
      });
      expect([records.length, records[0].ppm]).toEqual([7, 4.21125e-4 * 1e6]);
      expect(told).toMatchObject([{ code: "ROWS_SKIPPED", line: 9 }]);
      expect(
        await collect(Readable.from(sample("site.vav")).pipe(createTableParser({ shape, schema, onError: "skip" }))),
      ).toEqual(records);
    },
  );

  test("gives the record its output type", async () => {
    const options = { shape, onError: "skip" } as const;
    expectTypeOf(await readRecords(path, { ...options, schema: schemas.zod })).toEqualTypeOf<{ ppm: number }[]>();
    expectTypeOf(await readRecords(path, { ...options, schema: schemas.valibot })).toEqualTypeOf<{ ppm: number }[]>();
    expectTypeOf(await readRecords(path)).toEqualTypeOf<Record<string, Value>[]>();
  });

  test("can have the refused cell made null", async () => {
    const records = await readRecords(path, {
      schema: z.object({ solzen: z.number().max(60).nullable() }),
      onError: "null",
    });
    expect(records.slice(0, 2)).toEqual([{ solzen: null }, { solzen: 55.01758 }]);
  });

  test("may be asynchronous, except in a synchronous call", async () => {
    const schema = z.object({ hour: z.number().refine(async (hour) => hour < 15) });
    expect(await readRecords(path, { schema, onError: "skip" })).toEqual([{ hour: 14.0625 }, { hour: 14.875 }]);
    expect(errorOf(() => parseTable(sample("site.vav"), { schema }).toRecords()).message).toContain("asynchronous");
  });
});

test("a format follows a shape that is changed between two records", () => {
  const format = parseFormat("(3i2)");
  const options = { shape: { a: 0, list: [1, 2] } };
  expect(format.read(" 1 2 3", options)).toEqual({ a: 1, list: [2, 3] });
  options.shape.list.reverse();
  expect(format.read(" 1 2 3", options)).toEqual({ a: 1, list: [3, 2] });
  expect(format.read(" 1 2 3", { shape: { b: 0, list: [2, 1] } })).toEqual({ b: 1, list: [3, 2] });
  expect(format.read(" 1 2 3", { shape: { b: 0, list: { 0: 2, 1: 1 } } })).toEqual({ b: 1, list: { 0: 3, 1: 2 } });
});
