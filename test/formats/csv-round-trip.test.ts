import fc from "fast-check";
import { expect, test } from "vitest";
import { parseTable, stringifyTable } from "../../src/index.js";
import { runs } from "../support/seed.js";
import { namesOf, rowsOf } from "../support/tables.js";

const AWKWARD = [
  "___",
  "---",
  "===",
  "-",
  "|",
  "a|b",
  "#x",
  "# x",
  ":x",
  ";",
  ",",
  '"',
  'a"b',
  "'",
  "a,b",
  "a\tb",
  "a\nb",
  " a ",
  "a b",
  "é",
  "=x",
  "@x",
  "!x",
  "% x",
  "\\",
  "Total",
  "x y z",
];
const text = fc.constantFrom(...AWKWARD, "ash", "elm");

test.each(["csv", "tsv"])("%s that we write reads back as the same rows", (to) => {
  const tables = fc.tuple(
    fc.integer({ min: 1, max: 3 }),
    fc.boolean(),
    fc.array(fc.tuple(text, text, text, fc.nat(999)), { minLength: 1, maxLength: 6 }),
  );
  const failures = fc.sample(tables, runs(1500)).flatMap(([width, hasNumber, drawn]) => {
    const names = [...["site", "note", "tag"].slice(0, width), ...(hasNumber ? ["x"] : [])];
    const rows = drawn.map((row) => [...row.slice(0, width), ...(hasNumber ? [row[3] / 4] : [])]);
    const written = stringifyTable(
      rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]]))),
      { to },
    );
    try {
      const table = parseTable(written);
      return JSON.stringify([namesOf(table), rowsOf(table)]) === JSON.stringify([names, rows]) ? [] : [written];
    } catch {
      return [written];
    }
  });
  expect(
    failures
      .sort((a, b) => a.length - b.length)
      .slice(0, 12)
      .map((text) => JSON.stringify(text)),
    `${failures.length}`,
  ).toEqual([]);
});
