/** Known instants, written in many ways beside decoys, are read right, doubted or refused. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { FortableError, parseTable } from "../../src/index.js";
import { runs } from "../support/seed.js";
import { lines } from "../support/tables.js";

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const iso = (from, to) => (date) => date.toISOString().slice(from, to);
const number = (from, to) => (date) => Number(iso(from, to)(date));
const [year, month, day] = [number(0, 4), number(5, 7), number(8, 10)];
const [hour, minute, second] = [number(11, 13), number(14, 16), number(17, 19)];
const dayOfYear = (date) => Math.floor((date - Date.UTC(year(date), 0, 0)) / DAY);
const slashed =
  (...parts) =>
  (date) =>
    parts.map((part) => part(date)).join("/");

const DATES = [
  { year, month, day },
  { Day: day, Month: month, Year: year },
  { YYYY: year, MM: month, DD: day },
  { yr: year, mon: month, dy: day },
  { sample_year: year, sample_month: month, sample_day: day },
  { year, doy: dayOfYear },
  { date: iso(0, 10) },
  { date: (date) => iso(0, 10)(date).replaceAll("-", "") },
  { Date: slashed(day, month, year) },
  { Date: slashed(month, day, year) },
  { "Date(dd:mm:yyyy)": (date) => slashed(iso(8, 10), iso(5, 7), year)(date).replaceAll("/", ":") },
  { date: slashed(iso(8, 10), iso(5, 7), iso(2, 4)) },
];
/** Each with the length of its finest part. */
const CLOCKS = [
  [DAY, {}],
  [HOUR, { hour }],
  [MINUTE, { hour, minute }],
  [MINUTE, { hh: hour, mm: minute }],
  [MINUTE, { hhmm: (date) => 100 * hour(date) + minute(date) }],
  [MINUTE, { clock: iso(11, 16) }],
  [SECOND, { hour, minutes: minute, seconds: second }],
  [SECOND, { hr: hour, min: minute, sec: second }],
  [SECOND, { Time: iso(11, 19) }],
];
const STAMPS = [
  [SECOND, { when: iso(0, 19) }],
  [SECOND, { stamp: (date) => `${iso(0, 19)(new Date(+date + 2 * HOUR)).replace("T", " ")}+02:00` }],
  [DAY, { JD: (date) => date / DAY + 2440587.5 }],
];
const DECOYS = {
  min: (row) => (row * 7 + 3) % 23,
  mm: (row) => (row * 11 + 2) % 37,
  day_length: (row) => 9 + (row % 5) / 4,
  hPa: (row) => 850 + row,
  s: (row) => row + 0.25,
};

const way = fc.oneof(
  { weight: 1, arbitrary: fc.constantFrom(...STAMPS) },
  {
    weight: 9,
    arbitrary: fc
      .tuple(fc.constantFrom(...DATES), fc.constantFrom(...CLOCKS))
      .map(([date, [step, clock]]) => [step, { ...date, ...clock }]),
  },
);
const table = fc.record({
  way,
  start: fc.integer({ min: Date.UTC(1975, 0) / SECOND, max: Date.UTC(2035, 0) / SECOND }),
  gap: fc.integer({ min: 1, max: 200 }),
  numRows: fc.integer({ min: 3, max: 30 }),
  decoys: fc.shuffledSubarray(Object.keys(DECOYS), { maxLength: 3 }),
});

test("no time is wrong in silence, and most are right", () => {
  const counts = { right: 0, loud: 0 };
  fc.assert(
    fc.property(table, ({ way: [step, parts], start, gap, numRows, decoys }) => {
      const dates = Array.from(
        { length: numRows },
        (_, row) => new Date(step * (Math.floor((start * SECOND) / step) + row * gap)),
      );
      const others = decoys.filter((name) => !(name in parts));
      const rows = dates.map((date, row) => [
        ...Object.values(parts).map((part) => part(date)),
        ...others.map((name) => DECOYS[name](row)),
        row + 0.5,
      ]);
      const text = lines([...Object.keys(parts), ...others, "x"].join(), ...rows.map(String));
      try {
        const found = parseTable(text, { time: true });
        const isDoubted = found.warnings.some(({ code }) => code === "TIME_DOUBT");
        if (!isDoubted) expect(found.toColumns()[found.columns[0].name]).toEqual(dates.map(iso()));
        counts[isDoubted ? "loud" : "right"]++;
      } catch (error) {
        if (!(error instanceof FortableError)) throw error;
        expect(error.hint).toMatch(/--time-from/);
        counts.loud++;
      }
    }),
    { numRuns: runs(1000) },
  );
  expect(counts.right).toBeGreaterThan(2 * counts.loud);
});
