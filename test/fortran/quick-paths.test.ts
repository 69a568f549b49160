import fc from "fast-check";
import { expect, test } from "vitest";
import { viewOf } from "../../src/core/bytes/digits.js";
import { timesPowerOfTen } from "../../src/core/bytes/powers.js";
import { quickRealEncoder } from "../../src/fortran/numbers/encode-quickly.js";
import { spellNumber } from "../../src/fortran/numbers/notation.js";
import { QuickNotation } from "../../src/fortran/numbers/notation-quickly.js";
import { encodeReal } from "../../src/fortran/numbers/real-encode.js";
import { putShortest } from "../../src/fortran/numbers/shortest.js";
import { seededRandom } from "../support/random.js";
import { SEED } from "../support/seed.js";

const { int, pick, text, chance, next } = seededRandom(SEED);
const decoder = new TextDecoder();

function anyReal() {
  const magnitude = pick([
    () => Number(`${text("0123456789", int(1, 17))}e${int(-30, 25)}`),
    () => Number(`${pick(["1", "9".repeat(int(1, 16)), `${"9".repeat(int(1, 9))}5`])}e${int(-115, 105)}`),
    () => int(0, 99999) / 2 ** int(0, 12),
    () => next() * 10 ** int(-8, 16),
    () => pick([0, Number.NaN, Infinity, 5e-324, Number.MAX_VALUE]),
  ])();
  return chance(0.3) ? -magnitude : magnitude;
}

test("an integer times a power of ten is the double that JavaScript reads, or is declined", () => {
  let declined = 0;
  for (let run = 0; run < 200_000; run++) {
    const [mantissa, power] = [int(0, 10 ** int(1, 8)), int(-110, 110)];
    const product = timesPowerOfTen(mantissa, power);
    if (Number.isNaN(product)) declined++;
    else if (product !== Number(`${mantissa}e${power}`)) expect.fail(`${mantissa}e${power} gave ${product}`);
  }
  expect(declined).toBeLessThan(2000);
});

test("the shortest text is JavaScript's own, with an exponent from 1e15", () => {
  const out = new Uint8Array(40);
  for (let run = 0; run < 200_000; run++) {
    const value = anyReal();
    const end = putShortest(Float64Array.of(value), 0, viewOf(out.fill(0x3f)), 2);
    const expected = Object.is(value, -0) ? "-0" : Math.abs(value) >= 1e15 ? value.toExponential() : String(value);
    const written = decoder.decode(out.subarray(0, end));
    if (written !== `??${expected}`) expect.fail(`${expected} gave ${written}`);
  }
});

test("the quick encoders write what the exact one does, or nothing", () => {
  let written = 0;
  for (let run = 0; run < 200_000; run++) {
    const [kind, decimals] = [pick(["f", "e", "es"]), int(0, 13)];
    const style = { kind, decimals, width: decimals + int(1, 10), scale: kind === "e" ? int(0, 1) : 0, point: "." };
    const [value, onlyExact] = [anyReal(), chance(0.3)];
    const out = new Uint8Array(style.width + 8).fill(0x20);
    const target = {
      values: Float64Array.of(value),
      validity: Uint8Array.of(1),
      out: viewOf(out),
      origin: style.width + 4,
      stride: 0,
    };
    const isDone = quickRealEncoder(style, onlyExact)?.(target, 0, 1) === 1;
    const expected = `    ${isDone ? encodeReal(value, style) : " ".repeat(style.width)}    `;
    if (decoder.decode(out) !== expected)
      expect.fail(`${value} as ${JSON.stringify(style)} gave "${decoder.decode(out)}"`);
    written += Number(isDone);
  }
  expect(written).toBeGreaterThan(30_000);
});

test("a notation's quick form has the bytes of its plain one, which read back as the value", () => {
  const notations = fc.record(
    { decimals: fc.nat(14), exponent: fc.constantFrom("E+00", "e+00") },
    { requiredKeys: [] },
  );
  const values = fc.oneof(
    fc.double({ noNaN: true }),
    fc
      .tuple(fc.integer({ min: -99999, max: 99999 }), fc.integer({ min: -30, max: 30 }))
      .map(([digits, power]) => Number(`${digits}e${power % (digits % 2 ? 5 : 31)}`)),
  );
  let taken = 0;
  fc.assert(
    fc.property(notations, values, (notation, value) => {
      const [quick, text, bytes] = [QuickNotation.of(notation), spellNumber(value, notation), new Uint8Array(64)];
      expect(Number(text)).toBe(value);
      if (!quick.measure(value)) return;
      quick.put(new DataView(bytes.buffer), 8);
      expect(Buffer.from(bytes).toString().replaceAll("\0", "")).toBe(text);
      taken++;
    }),
    { numRuns: 5000 },
  );
  expect(taken).toBeGreaterThan(500);
});
