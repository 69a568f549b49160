import fc from "fast-check";
import { expect, test } from "vitest";
import { diffTables } from "../../src/index.js";
import { ggg } from "../support/tables.js";

const diff = (a, b, options) => diffTables(Buffer.from(a), Buffer.from(b), options);

test.each([
  ["1.0", "1", {}, true],
  ["NaN", "NaN", {}, true],
  ["", "0", {}, false],
  ["101", "100", { rtol: 0.01 }, true],
  ["100", "99", { rtol: 0.01 }, false],
  ["100", "99", { rtol: 0.01, atol: 0.02 }, true],
  ["Infinity", "1e308", { rtol: 1e300 }, false],
  ["9007199254740993", "9007199254740992", {}, false],
])("%j against %j with %j: equal is %s", async (a, b, options, equal) => {
  expect((await diff(`k,x\n1,${a}\n`, `k,x\n1,${b}\n`, options)).equal).toBe(equal);
});

test("it gives each column's largest difference, and what only one side has", async () => {
  expect(await diff("x,y\n1,0\n2,0\n3,0\n", "z,x\n0,1.5\n0,4\n0,3\n0,9\n")).toEqual({
    equal: false,
    numRows: 3,
    numColumns: 1,
    onlyInA: { columns: ["y"], numRows: 0, rows: [] },
    onlyInB: { columns: ["z"], numRows: 1, rows: [4] },
    differences: [{ name: "x", count: 2, largest: 2, at: 2, a: 2, b: 4 }],
  });
});

test("a key pairs rows in any order", async () => {
  const keys = fc.shuffledSubarray([..."abcdefghi"], { minLength: 1 });
  const text = (own, changed) =>
    JSON.stringify(own.map((k) => ({ k, x: k.charCodeAt(0) + Number(changed.includes(k)) })));
  await fc.assert(
    fc.asyncProperty(keys, keys, keys, async (a, b, changed) => {
      const { onlyInA, onlyInB, differences } = await diff(text(a, []), text(b, changed), { key: "k" });
      expect([onlyInA.rows, onlyInB.rows, differences[0]?.count ?? 0]).toEqual([
        a.filter((k) => !b.includes(k)),
        b.filter((k) => !a.includes(k)),
        changed.filter((k) => a.includes(k) && b.includes(k)).length,
      ]);
    }),
  );
});

test("CSV takes its types from the other side, and a key must be on both", async () => {
  const fixed = ggg(["format:(a3,i2)", "id n"], ["7   1"]);
  expect([(await diff("id,n\n7,1\n", fixed)).equal, (await diff(fixed, "id,n\n7,1\n")).equal]).toEqual([true, true]);
  await expect(diff("n\n1\n", fixed, { key: "id" })).rejects.toMatchObject({ code: "UNKNOWN_COLUMN" });
});
