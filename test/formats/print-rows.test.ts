import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { vectorFromValues } from "../../src/core/build.js";
import { RowPrinter } from "../../src/formats/print/row-printer.js";
import { writerNamed } from "../../src/formats/writers.js";
import { seededRandom } from "../support/random.js";
import { SEED } from "../support/seed.js";

function printed(to, columns, values, useKernel) {
  const printer = new RowPrinter(writerNamed(to).form({ columns }, {}).syntax, useKernel);
  const batch = {
    numRows: values[0].length,
    vectors: columns.map((column, index) => vectorFromValues(column, values[index])),
  };
  return Array.from(printer.print(batch), (chunk) => Buffer.from(chunk).toString()).join("");
}

test("the kernel spells a real as JavaScript does", () => {
  const { int, next, pick } = seededRandom(SEED);
  const values = Array.from({ length: 150_000 }, () => {
    const digits = pick([next().toFixed(int(0, 17)), "9".repeat(int(1, 16)), "1"]);
    return pick([1, -1]) * Number(`${digits}e${pick([int(-25, 25), int(-110, 110), int(-330, 290)])}`);
  });
  const spell = (value) =>
    Object.is(value, -0) ? "-0" : Math.abs(value) >= 1e15 ? value.toExponential() : String(value);
  const lines = printed("csv", [{ name: "x", type: "real" }], [values], true).split("\n");
  expect(values.filter((value, row) => lines[row] !== spell(value))).toEqual([]);
});

test("and prints any rows as the plain printer does", () => {
  const VALUES = {
    real: fc.double(),
    integer: fc.integer(),
    text: fc.oneof(
      fc.string({ unit: "binary", maxLength: 40 }),
      fc.string({ unit: fc.constantFrom(...'ab ,"\\é°–\u2028\u2066\x85\x7f🌞'), maxLength: 24 }),
    ),
    logical: fc.boolean(),
  };
  const column = fc.record({ name: fc.string({ maxLength: 40 }), type: fc.constantFrom(...Object.keys(VALUES)) });
  const table = fc
    .tuple(fc.array(column, { minLength: 1, maxLength: 4 }), fc.integer({ min: 1, max: 20 }))
    .chain(([columns, length]) =>
      fc.tuple(
        fc.constant(columns),
        fc.tuple(
          ...columns.map(({ type }) =>
            fc.array(fc.option(VALUES[type], { freq: 3 }), { minLength: length, maxLength: length }),
          ),
        ),
      ),
    );
  fc.assert(
    fc.property(fc.constantFrom("csv", "tsv", "json", "ndjson"), table, (to, [columns, values]) => {
      expect(printed(to, columns, values, true)).toBe(printed(to, columns, values, false));
    }),
    { numRuns: 300 },
  );
});

test("text that the kernel prints as it is has the bytes that csv-stringify gives it", () => {
  const text = fc.string({ unit: fc.constantFrom(..."ab1 ,;:#%!'\"=+-@\t\r\né🌞"), maxLength: 6 });
  const rules = {
    quoted_match: /^[:;,# \t]|^[%!]([\s%!]|$)|[ \t]$/,
    cast: { string: (cell) => cell.replace(/^(?='*[-=+@\t\r])/, "'") },
  };
  const columns = ["a", "b"].map((name) => ({ name, type: "text" }));
  fc.assert(
    fc.property(fc.array(fc.tuple(text, text.filter(Boolean)), { minLength: 1 }), fc.boolean(), (rows, isCsv) => {
      const values = [0, 1].map((column) => rows.map((row) => row[column]));
      expect(printed(isCsv ? "csv" : "tsv", columns, values, true)).toBe(
        stringify(rows, { ...rules, delimiter: isCsv ? "," : "\t" }),
      );
    }),
    { numRuns: 1000 },
  );
});
