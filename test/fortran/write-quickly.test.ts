import fc from "fast-check";
import { expect, test } from "vitest";
import { parseItems } from "../../src/fortran/format/parse.js";
import { quickWriter } from "../../src/fortran/format/write-quickly.js";
import { writeRecord } from "../../src/fortran/format/write-record.js";
import { parseFormat } from "../../src/index.js";

const reals = fc.oneof(
  fc.double(),
  fc.integer({ min: -99_999, max: 99_999 }).map((number) => number / 1000),
  fc.constant(null),
);
const VALUES = {
  a: fc.oneof(fc.string({ maxLength: 9 }), fc.constant("é")),
  i: fc.oneof(fc.integer({ min: -999, max: 99_999 }), fc.constant(-0)),
};
const field = fc
  .constantFrom(
    "a6",
    "a1",
    "a",
    "i0",
    "f0.2",
    "g11.5",
    "g9.1",
    "i5",
    "i4.3",
    "f8.3",
    "f5.0",
    "f4.3",
    "es12.4",
    "e11.3",
    "1pe13.5",
    "0pd12.3",
    "g12.4",
  )
  .chain((descriptor) => fc.tuple(fc.constant(descriptor), VALUES[descriptor[0]] ?? reals));
const control = fc.constantFrom(
  "",
  "",
  "",
  "2x,",
  "'°=',",
  "sp,",
  "bz,",
  "dc,",
  "tl2,",
  "t20,",
  ":,",
  "rz,",
  "/,",
  "'',",
);
const record = fc.array(fc.tuple(control, field), { minLength: 1, maxLength: 6 }).map((parts) => ({
  items: parseItems(`(${parts.map(([before, [descriptor]]) => before + descriptor)},1x)`),
  values: parts.map(([, [, value]]) => value),
}));

function outcome(work) {
  try {
    return work();
  } catch (error) {
    return error.message;
  }
}

test("the quick writer writes what the walk through a format does, with fewer values or more", () => {
  let taken = 0;
  fc.assert(
    fc.property(record, fc.array(fc.nat(14), { maxLength: 3 }), ({ items, values }, counts) => {
      const write = quickWriter(items);
      for (const count of [values.length, ...counts]) {
        const given = Array.from({ length: count }, (_, at) => values[at % values.length]);
        const quick = outcome(() => write(given));
        if (quick !== undefined) expect(quick).toBe(outcome(() => writeRecord(items, given)));
        taken += Number(quick !== undefined);
      }
    }),
    { numRuns: 3000 },
  );
  expect(taken).toBeGreaterThan(6000);
});

test("a record with more steps than are kept is written and read whole, again and again", () => {
  const format = parseFormat("(3(1x,i4))");
  const values = [...Array(5000).keys()];
  const lines = values.map((value, at) => String(value).padStart(5) + (at % 3 === 2 ? "\n" : "")).join("");
  for (let turn = 0; turn < 2; turn++) {
    expect(format.write(values)).toBe(lines);
    expect(format.read(lines, { count: 5000 })).toEqual(values);
  }
});

test("rounding by JavaScript's printing gives what exact arithmetic does, ties too", () => {
  const tie = fc
    .tuple(fc.nat(2 ** 30), fc.integer({ min: -20, max: 20 }))
    .map(([odd, power]) => (2 * odd + 1) * 2 ** power);
  const round = fc.tuple(fc.constantFrom(5, 15, 25, 95, 995, 99_995), fc.integer({ min: -6, max: 18 }));
  const value = fc.oneof(
    fc.double({ noNaN: true }),
    tie,
    round.map(([digits, power]) => Number(`${digits}e${power}`)),
  );
  fc.assert(
    fc.property(value, fc.integer({ min: 1, max: 18 }), (x, digits) => {
      const fields = `es30.${digits - 1}e3,d30.${digits},f50.${digits - 1},1pe30.${digits}`;
      expect(parseFormat(`(${fields})`).write([x, x, x, x])).toBe(parseFormat(`(rn,${fields})`).write([x, x, x, x]));
    }),
    { numRuns: 3000 },
  );
});
