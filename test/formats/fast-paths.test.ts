import { DuckDBInstance } from "@duckdb/node-api";
import fc from "fast-check";
import { expect, test } from "vitest";
import { openTable, parseTable, readTable, stringifyTable, writeTable } from "../../src/index.js";
import { newFile } from "../support/files.js";
import { runs } from "../support/seed.js";
import { lines, rowsOf } from "../support/tables.js";

const digits = (most) => fc.noBias(fc.stringMatching(new RegExp(`^\\d{1,${most}}$`)));
const decimal = (wholes, decimals) =>
  fc
    .tuple(fc.constantFrom("", "", "-"), digits(wholes), digits(decimals))
    .map(([sign, whole, part]) => `${sign}${Number(whole)}.${part}`);
const inFull = fc
  .noBias(fc.tuple(fc.double({ min: 1, max: 10, noNaN: true }), fc.integer({ min: -7, max: 16 })))
  .map(([value, power]) => value * 10 ** power);

function outcomeOf(work) {
  try {
    const table = work();
    return [table.columns, rowsOf(table), table.warnings];
  } catch (error) {
    return error.message;
  }
}

/** A block for each chunk, so that the kernel meets again the words that an earlier block has taught it. */
async function outcomesOf(chunks, options) {
  const read = async (kernel) => {
    const reader = await openTable(chunks, { ...options, kernel });
    const rows = [];
    for await (const record of reader) rows.push(record);
    return [reader.columns, rows, reader.warnings];
  };
  return [await read(true).catch(String), await read(false).catch(String)];
}

test("values of any width, with several missing ones, read as they do without the kernel", () => {
  const cell = fc.oneof(
    { weight: 12, arbitrary: fc.oneof(decimal(3, 4), decimal(8, 9), decimal(4, 15), digits(6), inFull.map(String)) },
    fc.constantFrom("-999", "-999.0", "-888", "-900", "999", "900.5", "nan", "1.", ".5", "-0", "1e5", "+3"),
  );
  const odd = fc.constantFrom("", "-", ".", "1.2.3", "1-2", "-.", "1 ", '"1"', "1.5", "1.200,5");
  const tables = fc.tuple(
    fc.array(fc.array(cell, { minLength: 3, maxLength: 3 }), { minLength: 40, maxLength: 60 }),
    fc.constantFrom(" ", ",", ",  ", " , ", ";"),
    fc.option(odd, { freq: 2 }),
  );
  fc.assert(
    fc.property(tables, ([rows, separator, last]) => {
      const decimalComma = separator === ";";
      const spelled = rows.map((row) => row.map((text) => (decimalComma ? text.replace(".", ",") : text)));
      const text = lines(
        ...[...spelled, ...(last === null ? [] : [["1", last, "2"]])].map((row) => row.join(separator)),
      );
      const options = {
        header: false,
        missing: [-999, -888],
        types: ["real", "real", "real"],
        separator: separator.includes(",") ? ", " : separator,
        decimalComma,
        onError: "null",
      };
      const [quick, plain] = [true, false].map((kernel) => outcomeOf(() => parseTable(text, { ...options, kernel })));
      expect(quick).toEqual(plain);
    }),
    { numRuns: runs(150) },
  );
});

const WORDS = ["nan", "NaN", "NA", "-inf", "", '""', '"NA"', '"1.5"', '"""1"""', '" 2"', "n/a", "***", "x"];

test("quotes, accents and words among numbers read as they do without the kernel", async () => {
  const inner = fc.string({ unit: fc.constantFrom(..."ab ,;\t'=é–🌞", '""', "a long stretch of text"), maxLength: 5 });
  const text = fc.oneof(
    { weight: 8, arbitrary: inner.map((cell) => `"${cell}"`) },
    { weight: 8, arbitrary: fc.constantFrom("ok", "é", "東京", "a_b", "n/a", '" n/a"') },
    fc.string({ unit: fc.constantFrom(..."a\" ,\n'"), maxLength: 4 }),
  );
  const number = fc.oneof(decimal(3, 3), fc.constantFrom(...WORDS.slice(0, 4)), fc.constantFrom(...WORDS));
  const rows = fc.array(fc.tuple(text, number, text, number), { minLength: 1, maxLength: 12 });
  const damage = fc.option(fc.tuple(fc.nat(), fc.constantFrom(0x80, 0xc0, 0xe0, 0xe9, 0xed, 0xf4, 0xff)), { freq: 2 });
  await fc.assert(
    fc.asyncProperty(rows, fc.constantFrom(",", ";", "\t", " ", ", "), damage, async (late, separator, change) => {
      const usual = Array(260).fill(["a", "1.5", "b", "2.5"].join(separator));
      const start = Buffer.from(lines(["s", "x", "t", "y"].join(separator), ...usual));
      const end = Buffer.from(
        lines(...late.map((row, at) => row.join(separator) + separator.repeat(at % 5 > 2 ? at % 3 : 0))),
      );
      if (change) end[change[0] % end.length] = change[1];
      const [quick, plain] = await outcomesOf([start, end, end, end], { onError: "null", missing: ["n/a"] });
      expect(quick).toEqual(plain);
    }),
    { numRuns: runs(400) },
  );
});

test.each(['"station","x"', "station,x", "station  x"])(
  "the names %s are passed over where they come again",
  (names) => {
    const row = (word, number) => names.replace("station", word).replace(/"?x"?/, number);
    const rows = Array.from({ length: 400 }, (_, at) => row(at % 2 ? `station${at}` : "st", at));
    for (const kernel of [true, false]) {
      const { x } = parseTable(lines(names, ...rows, names, row("s", 400)), { kernel }).toColumns();
      expect(x).toEqual([...Array(401).keys()]);
    }
  },
);

test("and so do words in fixed fields", async () => {
  const cell = fc
    .oneof(decimal(2, 2), fc.constantFrom(...WORDS))
    .chain((text) => fc.constantFrom(text.padStart(7), text.padEnd(7)));
  const row = fc.tuple(cell, fc.constantFrom("é  ", "abcd", "    ", "'a' "), cell, fc.nat(8));
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 1 }), fc.constantFrom("null", "zero"), async (rows, blank) => {
      const text = Buffer.from(lines(...rows.map(([x, s, y, cut]) => (x + s + y).slice(0, cut ? undefined : -2))));
      const start = Buffer.from("   1.25abcd     12\n".repeat(300));
      const options = { format: "(f7.2,a4,i7)", header: false, onError: "null", missing: ["NA"], blank };
      const [quick, plain] = await outcomesOf([start, text, text, text], options);
      expect(quick).toEqual(plain);
    }),
    { numRuns: runs(200) },
  );
});

test("rows, comments and other lines are told apart as they are without the kernel", () => {
  const start = fc.constantFrom(
    " 1.5",
    " 1.5",
    " 1.5",
    "-1.5",
    "+1.5",
    "-.50",
    "\t1.5",
    ":1.5",
    ";1.5",
    "#1.5",
    "----",
    "   x",
    "    ",
  );
  const line = fc.oneof(
    {
      weight: 9,
      arbitrary: fc.tuple(start, fc.constantFrom(" ", " ", ":", "*"), fc.constantFrom("", "", "\r", "\r\r", "\x1a")),
    },
    fc.constantFrom(["", "", ""], ["", "", "\r"]),
  );
  const headers = [["3 3", "format:(a4,a1,2f5.1)", "x y z"], ["2 3", "x y z"], ["x y z"]];
  fc.assert(
    fc.property(
      fc.constantFrom(...headers),
      fc.array(line, { minLength: 20 }),
      fc.boolean(),
      (header, rows, markers) => {
        const usual = Array(300).fill(" 1.5   2.5  3.5");
        const text = lines(...header, ...usual, ...rows.map(([x, mark, end]) => (x && `${x}${mark}  2.5  3.5`) + end));
        const [quick, plain] = [true, false].map((kernel) =>
          outcomeOf(() => parseTable(text, { kernel, markers, onError: "null" })),
        );
        expect(quick).toEqual(plain);
      },
    ),
    { numRuns: runs(90) },
  );
});

test.each([
  ["short decimals", fc.oneof(decimal(3, 4), decimal(1, 7)).map(Number)],
  ["whole numbers", digits(8).map(Number)],
  ["decimals of one size", decimal(2, 6).map(Number)],
  ["all their digits", inFull],
])("numbers with %s are printed as JavaScript prints them, and read back", (_, number) => {
  const values = fc
    .sample(fc.tuple(fc.option(number, { freq: 30 }), fc.constantFrom(1, 1, 1, 1, 1, 1, 2, 7)), 20_000)
    .flatMap(([value, repeats]) => Array(repeats).fill(value === null ? null : value || 0));
  const text = stringifyTable(
    values.map((x) => ({ x, n: 1 })),
    { to: "csv" },
  );
  const spelled = (value) => (value === null ? "" : Math.abs(value) >= 1e15 ? value.toExponential() : String(value));
  expect(text.split("\n").slice(1, -1)).toEqual(values.map((value) => `${spelled(value)},1`));
  expect(parseTable(text).toColumns().x).toEqual(values);
});

const ESCAPED = String.raw`\"a\"\\ \/\t\r \u00e9\u6771x \ud83c\udf1e \ud83c \u0000 \b \u00g0 \q`
  .split(" ")
  .map((text) => `"${text}"`);

test("numbers with all their digits and an exponent read as JavaScript reads them", () => {
  const tie = fc.tuple(fc.bigInt(2n ** 52n, 2n ** 53n), fc.integer({ min: -2, max: 9 })).map(([odd, shift]) => {
    const digits = String(((2n * odd + 1n) * 100n * 2n ** BigInt(shift + 2)) / 4n).replace(/0+$/, "");
    return `${digits[0]}.${digits.slice(1)}e+${String(Number(odd) * 2 ** (shift + 1)).length - 1}`;
  });
  const spelled = fc
    .tuple(
      fc.constantFrom("", "-"),
      digits(2),
      fc.noBias(fc.stringMatching(/^\d{10,19}$/)),
      fc.noBias(fc.stringMatching(/^[eE][-+]\d\d$/)),
    )
    .map(([sign, whole, part, exponent]) => `${sign}${whole}.${part}${exponent}`);
  const texts = fc.sample(fc.oneof(spelled, spelled, tie), 20_000);
  expect(parseTable(lines("x,n", ...texts.map((text) => `${text},1`))).toColumns().x).toEqual(texts.map(Number));
});

test("JSON that is written alike reads as it does a row at a time", () => {
  const value = fc.oneof(
    {
      weight: 30,
      arbitrary: fc.oneof(
        decimal(4, 5),
        inFull.map(String),
        fc.constantFrom("null", "0", "-0.0", "1E-5", "2e300", '"NaN"'),
      ),
    },
    fc.constantFrom('"n/a"', "NaN", "9007199254740993", "01", "1.", "true", "[1]"),
  );
  const text = fc.constantFrom(
    '"a"',
    '"é"',
    '""',
    "null",
    '"a longer text, with } in it"',
    '"a\\nb"',
    '"b"',
    '"c"',
    ...ESCAPED,
  );
  const row = fc
    .tuple(value, text, fc.nat(40))
    .map(([x, s, turn]) => (turn === 40 ? `{"s":${s},"x":${x}}` : `{"x": ${x},\n"s":${s}}`));
  fc.assert(
    fc.property(fc.array(row, { maxLength: 25 }), fc.boolean(), (rows, isList) => {
      const all = ['{"x": 1.5,\n"s":"a"}', ...rows];
      const json = isList ? `[\n${all.join(",\n")}\n]` : lines(...all);
      const read = (kernel) => outcomeOf(() => parseTable(json, { kernel }));
      expect(read(true)).toEqual(read(false));
    }),
    { numRuns: runs(400) },
  );
});

test("past its sample, JSON in chunks keeps its values and its line numbers", async () => {
  const rows = Array.from({ length: 150_000 }, (_, n) => ({
    n,
    s: n % 9973 ? "a text that is long enough for so many rows to pass the sample" : 'a "quote"',
  }));
  const text = rows.map((row) => JSON.stringify(row)).join("\n");
  const chunks = text.match(/.{1,70001}/gs);
  expect(JSON.stringify((await readTable(chunks)).toRecords()) === JSON.stringify(rows)).toBe(true);
  await expect(readTable([...chunks, '\n{"n":"x","s":"y"}'])).rejects.toMatchObject({ line: 150_001 });
});

test("DuckDB reads Parquet with dictionaries, runs and packed pages as it was written", async () => {
  const duck = await (await DuckDBInstance.create()).connect();
  const column = (value) =>
    fc.tuple(
      fc.array(fc.option(value, { freq: 8 }), { minLength: 1, maxLength: 300 }),
      fc.constantFrom(1, 1, 7, 40, 900),
    );
  const columns = fc.record({
    x: column(fc.double()),
    n: column(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
    s: column(fc.string({ unit: "grapheme", maxLength: 80 })),
  });
  for (const [pools, count] of fc.sample(fc.tuple(columns, fc.integer({ min: 1, max: 3000 })), 25)) {
    const valueAt = ([pool, run], row) => pool[(Math.floor(row / run) * 7919) % pool.length];
    const rows = [
      { x: 0.5, n: 2n ** 60n, s: "s", rising: "" },
      ...Array.from({ length: count }, (_, row) => ({
        x: valueAt(pools.x, row),
        n: valueAt(pools.n, row),
        s: valueAt(pools.s, row),
        rising: `spectrum ${row}`,
      })),
    ];
    const path = newFile("t.parquet");
    await writeTable(path, rows, { to: "parquet" });
    expect((await duck.runAndReadAll(`from '${path}'`)).getRowObjects()).toEqual(rows);
    expect(
      (await readTable(path)).toRecords().map((row) => ({ ...row, n: row.n === null ? null : BigInt(row.n) })),
    ).toEqual(rows);
  }
});
