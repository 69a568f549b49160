import fc from "fast-check";
import { expect, test } from "vitest";
import { ticksFor } from "../../src/chart/ticks.js";
import { Pen } from "../../src/figure/strokes.js";
import { strokesOf } from "../support/figure.js";

const ROWS = 48_000;
const ruler = (size) => ({ origin: 0, scale: 1, size });

test("thinning keeps the least and the most value, as points and as lines, with gaps or without", () => {
  const spike = (least, most) => fc.tuple(fc.nat(ROWS / 4 - 1), fc.integer({ min: least, max: most }));
  fc.assert(
    fc.property(spike(0, 90), spike(210, 300), fc.boolean(), fc.boolean(), (low, high, isLine, hasGaps) => {
      const against = new Float64Array(ROWS).map((_, row) => (400 * row) / ROWS);
      const values = against.map((_, row) => (hasGaps && row % 4 === 3 ? Number.NaN : 100 + ((row * 7919) % 100)));
      values[4 * low[0]] = low[1];
      values[4 * high[0] + 1] = high[1];
      const pen = new Pen({ along: ruler(400), across: ruler(300) }, false);
      const corners = pen
        .strokes([{ against, values, isLine, colour: "red" }])
        .flatMap(({ path }) => strokesOf(path).flat());
      const byHeight = corners.toSorted((a, b) => a[1] - b[1]);
      for (const [[x, y], [quad, value]] of [
        [byHeight[0], low],
        [byHeight.at(-1), high],
      ]) {
        expect(y).toBeCloseTo(value, 1);
        expect(Math.abs(x - against[4 * quad])).toBeLessThan(1);
      }
      expect(corners.length).toBeLessThan(ROWS / 2);
    }),
    { numRuns: 4 },
  );
});

test("a tick's label is the value at its place, and labels do not touch", () => {
  const axis = { columns: [{ name: "x", type: "real" }], isLog: false, isReversed: false };
  const number = (min, max) => fc.integer({ min, max });
  fc.assert(
    fc.property(number(-1e6, 1e6), number(1, 1e6), number(-30, 30), number(250, 900), (start, span, power, length) => {
      const [least, most] = [start * 10 ** power, (start + span) * 10 ** power];
      const ticks = ticksFor(axis, [least, most], length, (label) => 7 * label.length);
      expect(ticks.length).toBeGreaterThan(1);
      for (const [at, { share, label }] of ticks.entries()) {
        expect((Number(label) - least) / (most - least)).toBeCloseTo(share, 6);
        const next = ticks[at + 1];
        if (next) expect((next.share - share) * length).toBeGreaterThan(3.5 * (label.length + next.label.length));
      }
    }),
  );
});
