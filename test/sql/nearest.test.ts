import fc from "fast-check";
import { expect, test } from "vitest";
import { parseTable } from "../../src/index.js";
import { Neighbours } from "../../src/sql/merge/neighbours.js";
import { mergeTables } from "../../src/sql.js";
import { runs } from "../support/seed.js";
import { collect, lines } from "../support/tables.js";

const place = fc.oneof({ weight: 9, arbitrary: fc.integer({ min: -30, max: 30 }) }, fc.constant(Number.NaN));
const distinct = fc.uniqueArray(fc.integer({ min: -30, max: 30 }));

test("the nearest row is the one that a look at every row finds, however the rows come", () => {
  fc.assert(
    fc.property(fc.array(place), distinct, fc.nat(12), fc.integer({ min: 1, max: 6 }), (own, theirs, reach, size) => {
      const neighbours = new Neighbours(Float64Array.from(own), reach);
      for (let first = 0; first < theirs.length; first += size) {
        const places = Float64Array.from(theirs.slice(first, first + size));
        neighbours.add(places, (isNeeded) => places.filter((_, row) => isNeeded[row]));
      }
      const nearestTo = (x) =>
        theirs.filter((y) => Math.abs(y - x) <= reach).sort((a, b) => Math.abs(a - x) - Math.abs(b - x) || a - b)[0] ??
        Number.NaN;
      expect([...neighbours.nearest()]).toEqual(own.map(nearestTo));
    }),
    { numRuns: 2000 },
  );
});

test("a merge by place alone gives what DuckDB gives with a key that all rows share", async () => {
  const table = (name, places) =>
    parseTable(lines(`key,z,${name}`, ...places.map((z, row) => `k,${z},${row}`)), { types: ["text", "real", "real"] });
  const some = fc.array(place, { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(
      some,
      fc.array(fc.integer({ min: -60, max: 60 }), { minLength: 1 }),
      fc.nat(9),
      async (own, theirs, nearest) => {
        const merged = (on) =>
          mergeTables(table("a", own), table("b", theirs), {
            on,
            along: "z",
            nearest,
            columns: ["a", "b", "z_2"],
          }).then(
            (reader) => collect(reader.records()),
            (error) => error.reason.replace('key "k" and ', ""),
          );
        expect(await merged(undefined)).toEqual(await merged("key"));
      },
    ),
    { numRuns: runs(40) },
  );
});

test("an error that would seem to be the first table's is told of", async () => {
  const [a, b] = ["id,x\nk,1\n", "id,x,x_error\nk,2,0.5\n"].map((text) => parseTable(text));
  const reasons = async (options) =>
    (await mergeTables(a, b, { on: "id", ...options })).warnings.map(({ message }) => message.split(";")[0]);
  expect(await reasons({})).toEqual(['"x_error" belongs to the second table\'s "x_2", and not to "x"']);
  expect(await reasons({ rename: { x_error: "x_2_error" } })).toEqual([]);
});
