import fc from "fast-check";
import { expect, test } from "vitest";
import { flatFormat } from "../../src/fortran/format/flat.js";
import { parseItems } from "../../src/fortran/format/parse.js";
import { readRecord } from "../../src/fortran/format/read-record.js";
import { writeRecord } from "../../src/fortran/format/write-record.js";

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
  .constantFrom("a6", "a1", "i5", "i4.3", "f8.3", "f5.0", "f4.3", "es12.4", "e11.3", "1pe13.5", "0pd12.3", "g12.4")
  .chain((descriptor) => fc.tuple(fc.constant(descriptor), VALUES[descriptor[0]] ?? reals));
const control = fc.constantFrom("", "", "", "2x,", "'°=',", "sp,", "bz,", "dc,", "tl2,", "t20,", ":,", "rz,");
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

test("a compiled format writes and reads what the walk through it does", () => {
  const taken = { read: 0, write: 0 };
  const options = fc.record({ blank: fc.constantFrom("null", "zero"), trim: fc.boolean() });
  const change = fc.tuple(
    fc.nat(70),
    fc.constantFrom("", "", "", " ", ",", ";", "x", "\r", "\t"),
    fc.constantFrom(99, 99, 30, 12),
  );
  fc.assert(
    fc.property(record, options, change, ({ items, values }, asked, [at, character, length]) => {
      const flat = flatFormat(items);
      const [line, quickLine] = [outcome(() => writeRecord(items, values)), outcome(() => flat.write(values))];
      if (quickLine !== undefined) expect(quickLine).toBe(line);
      const text = (line.slice(0, at) + character + line.slice(at + character.length)).slice(0, length);
      const quickValues = flat.read(text, asked);
      if (quickValues) expect(quickValues).toEqual(readRecord(items, text, asked));
      taken.write += Number(quickLine !== undefined);
      taken.read += Number(quickValues !== undefined);
    }),
    { numRuns: 4000 },
  );
  expect(Math.min(taken.read, taken.write)).toBeGreaterThan(400);
});
