import { expect, test } from "vitest";
import { parseFormat, stringifyTable } from "../../../../src/index.js";
import { seededRandom } from "../../../support/random.js";
import { SEED } from "../../../support/seed.js";

const { int, pick, chance, next, text } = seededRandom(SEED);

function anyReal() {
  const magnitude = pick([
    () => Number(`${text("0123456789", int(1, 10))}e${int(-115, 105)}`),
    () => Number(`${"9".repeat(int(1, 9))}${pick(["", "5"])}e${int(-110, 100)}`),
    () => int(0, 99999) / 2 ** int(0, 12),
    () => next() * 10 ** int(-20, 20),
    () => pick([0, 1, Number.NaN, Infinity, 5e-324, Number.MAX_VALUE]),
  ])();
  return chance(0.02) ? null : chance(0.3) ? -magnitude : magnitude;
}

test.each([0, 1, 2, 3, 4, 5, 6, 7, 8])(
  "rows enough for the kernel have the bytes of single records, at %i decimals",
  (decimals) => {
    const format = `(es${decimals + 6}.${decimals},e${decimals + 8}.${decimals + 1},1pe${decimals + 9}.${decimals},0pf12.${decimals},i1)`;
    const rows = Array.from({ length: 4000 }, () => [anyReal(), anyReal(), anyReal(), anyReal(), 7]);
    const single = parseFormat(format);
    const written = stringifyTable(rows, { format, header: false, overflow: "stars" }).split("\n");
    expect(written).toEqual([...rows.map((row) => single.write(row)), ""]);
  },
);

test.each([1, 2, 5, 8, 9, 10, 15, 16, 17, 24])("and so have fields %i wide, with every number of decimals", (width) => {
  const places = Array.from({ length: Math.min(width, 15) }, (_, decimals) => decimals);
  const format = `(a1,${places.map((decimals) => `f${width}.${decimals}`)},i${width})`;
  const sized = (digits) => pick([1, -1]) * pick([next(), next(), 1, 0.5, 0.9999999]) * 10 ** (digits - int(0, 3));
  const rows = Array.from({ length: Math.ceil(40_000 / width / places.length) }, () => [
    "x",
    ...places.map((decimals) => (chance(0.1) ? anyReal() : sized(int(0, width) - decimals))),
    Math.round(sized(int(0, Math.min(width + 1, 15)))),
  ]);
  const single = parseFormat(format);
  const written = stringifyTable(rows, { format, header: false, overflow: "stars", onWarning() {} }).split("\n");
  expect(written).toEqual([...rows.map((row) => single.write(row)), ""]);
});
