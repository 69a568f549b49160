/** Tables whose values are known, varied as people vary them. No read may be wrong in silence. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { FortableError, parseTable } from "../../../../src/index.js";
import { namesOf, rowsOf } from "../../../support/tables.js";

const NAMES = ["depth", "temp", "Pres", "co2", "lat", "LON", "speed", "n_obs", "flux", "Height", "rh", "sigma"];
const UNITS = ["m", "K", "hPa", "ppm", "m/s", "%", "deg", "kg"];
const SITES = ["Ash", "Elm", "Oak", "Birch", "pa01", "Yew"];
const TITLES = [
  "Results of the 2004 campaign",
  "Station: Nowhere",
  "Profile taken at noon",
  "Version 2.1, written by make_table",
];
const PROSE = ["Values", "were", "checked", "against", "older", "records", "twice"];

const column = fc.record({
  decimals: fc.integer({ min: 0, max: 3 }),
  digits: fc.integer({ min: 1, max: 4 }),
  signed: fc.boolean(),
});
const rarely = fc.integer({ min: 0, max: 3 }).map((number) => number === 3);
const DAMAGE = ["a name too many", "a name too few", "blank cells", "touching values", "footer"];

const tables = fc.record({
  columns: fc.array(column, { minLength: 2, maxLength: 6 }),
  names: fc.shuffledSubarray(NAMES, { minLength: 8, maxLength: 8 }),
  draws: fc.array(fc.noBias(fc.nat(99_999)), { minLength: 97, maxLength: 97 }),
  rowCount: fc.integer({ min: 4, max: 14 }),
  style: fc.constantFrom("aligned", "aligned", "blanks", ",", "\t", "|"),
  hasSite: rarely,
  naming: fc.constantFrom("plain", "plain", "commented", "none"),
  title: fc.option(fc.constantFrom(...TITLES), { freq: 2 }),
  hasProse: rarely,
  hasComments: rarely,
  hasUnits: rarely,
  nullFirstRow: fc
    .option(fc.constantFrom("NA", "*****"), { freq: 2 })
    .chain((word) => rarely.map((is) => (is ? word : null))),
  repeatsHeader: rarely,
  damage: fc.option(fc.constantFrom(...DAMAGE), { freq: 2 }),
});

function make({ columns, draws, rowCount, style, hasSite, naming, damage, ...vary }) {
  let drawn = 0;
  const draw = (limit) => draws[drawn++ % draws.length] % limit;
  const numberOf = ({ decimals, digits, signed }) =>
    (((signed && draw(3) === 0 ? -1 : 1) * (1 + draw(10 ** (digits + decimals) - 1))) / 10 ** decimals).toFixed(
      decimals,
    );
  const cells = Array.from({ length: rowCount }, () => [
    ...(hasSite ? [SITES[draw(6)]] : []),
    ...columns.map(numberOf),
  ]);
  const count = cells[0].length;
  const first = Number(hasSite);
  if (vary.nullFirstRow) cells[0].fill(vary.nullFirstRow, first);
  const isAligned = style === "aligned";
  if (damage === "blank cells" && style !== "blanks")
    for (const row of cells.slice(1, 3)) row[first + draw(columns.length)] = "";
  if (damage === "touching values" && isAligned) cells[1 + draw(rowCount - 1)][1 + draw(count - 1)] = "123456.789";

  const line = (texts) =>
    isAligned ? texts.map((text) => text.padStart(10)).join("") : texts.join(style === "blanks" ? " " : style);
  const mark = (text) => (naming !== "commented" ? text : isAligned ? `#${text.slice(1)}` : `# ${text}`);
  const names = vary.names.slice(0, count);
  const written =
    damage === "a name too many"
      ? names.toSpliced(draw(count), 0, vary.names[7])
      : damage === "a name too few"
        ? names.toSpliced(draw(count), 1)
        : names;
  const heading =
    naming === "none" ? [] : [mark(line(written)), ...(vary.hasUnits ? [mark(line(UNITS.slice(0, count)))] : [])];
  const rows = cells.map(line);
  if (vary.repeatsHeader) rows.splice(rowCount >> 1, 0, ...heading);
  if (vary.hasComments) rows.splice(2, 0, "# the probe was changed here");
  const text = [
    ...(vary.title ? [vary.title] : []),
    ...(vary.hasComments ? ["# made up for a test"] : []),
    ...(vary.hasProse ? [PROSE.slice(0, count).join(" ")] : []),
    ...heading,
    ...rows,
    ...(damage === "footer" ? [["End of the table", "Mean 0.042", "(14 rows)"][draw(3)]] : []),
  ];
  return {
    text: `${text.join("\n")}\n`,
    names: naming === "none" ? names.map((_, index) => `column_${index + 1}`) : names,
    values: cells.map((row) =>
      row.map((cell, index) => (index < first ? cell : /\d/.test(cell) ? Number(cell) : null)),
    ),
  };
}

function outcomeOf({ text, names, values }) {
  try {
    const table = parseTable(text);
    if (table.warnings.some(({ code }) => code === "LAYOUT_DOUBT" || code === "NAME_COUNT")) return "doubted";
    return JSON.stringify([namesOf(table), rowsOf(table)]) === JSON.stringify([names, values]) ? "right" : "wrong";
  } catch (error) {
    if (error instanceof FortableError) return "refused";
    throw error;
  }
}

test("each read is right, doubted or refused, and an undamaged table is right", async ({ annotate }) => {
  const counts = { right: 0, doubted: 0, refused: 0 };
  const failures = [];
  const runs = Number(process.env.TABLES ?? 3000);
  for (const recipe of fc.sample(tables, runs)) {
    const table = make(recipe);
    const outcome = outcomeOf(table);
    if (outcome === "wrong" || (!recipe.damage && outcome !== "right")) failures.push(`${outcome}:\n${table.text}`);
    else counts[outcome]++;
  }
  await annotate(
    Object.entries(counts)
      .map(([outcome, count]) => `${outcome} ${((100 * count) / runs).toFixed(1)}%`)
      .join(", "),
  );
  expect(
    failures
      .sort((a, b) => a.length - b.length)
      .slice(0, 10)
      .join("\n"),
    `${failures.length} of ${runs}`,
  ).toBe("");
});
