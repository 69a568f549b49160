/** Tables whose values are known, varied as people vary them. No read may be wrong in silence. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { FortableError, parseTable } from "../../../../src/index.js";
import { runs } from "../../../support/seed.js";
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
const LATER_DAMAGE = ["numeric header line", "end mark", "late column", "stray quotes"];

const tablesWith = (kinds) =>
  fc.record({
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
    damage: fc.option(fc.constantFrom(...kinds), { freq: 2 }),
  });

function make({ columns, draws, rowCount, style, hasSite, naming, damage, ...vary }) {
  let drawn = 0;
  const draw = (limit) => draws[drawn++ % draws.length] % limit;
  const numberOf = ({ decimals, digits, signed }) =>
    (((signed && draw(3) === 0 ? -1 : 1) * (1 + draw(10 ** (digits + decimals) - 1))) / 10 ** decimals).toFixed(
      decimals,
    );
  if (damage === "late column") rowCount += 300;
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

  if (damage === "late column" && style !== "blanks" && count > 2) for (const row of cells.slice(0, -2)) row[1] = "";
  const hasQuotes = damage === "stray quotes" && hasSite;
  if (hasQuotes) [cells[1][0], cells[3][0]] = [`"${cells[1][0]}`, `${cells[3][0]}"`];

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
    ...(damage === "numeric header line"
      ? [line(["12.5", "7", "3", "0.25", "1", "2", "8", "9", "4"].slice(0, count + 2))]
      : []),
    ...heading,
    ...rows,
    ...(damage === "end mark" ? ["-9999."] : []),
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

/** What a read gives, and the options of the first hint that has a value for each. */
function readOnce({ text, names, values }, options) {
  const hinted = (message) => {
    const found = /if (?:the|another) [^;]*?, give ((?:`\w+: [^`]*` ?)+)/.exec(message)?.[1];
    return (
      found &&
      JSON.parse(
        `{${found
          .trim()
          .replace(/`(\w+): ([^`]*)`/g, '"$1": $2,')
          .slice(0, -1)}}`,
      )
    );
  };
  try {
    const table = parseTable(text, options);
    const doubt = table.warnings.find(({ code }) => code === "LAYOUT_DOUBT" || code === "NAME_COUNT");
    if (doubt) return { outcome: "doubted", hint: hinted(doubt.message) };
    return {
      outcome: JSON.stringify([namesOf(table), rowsOf(table)]) === JSON.stringify([names, values]) ? "right" : "wrong",
    };
  } catch (error) {
    if (error instanceof FortableError) return { outcome: "refused", hint: hinted(error.message) };
    throw error;
  }
}

function outcomeOf(table) {
  const { outcome, hint } = readOnce(table, {});
  const followed = hint && readOnce(table, hint).outcome;
  return followed === "right"
    ? "right by its hint"
    : followed === "wrong"
      ? `wrong by ${JSON.stringify(hint)}`
      : outcome;
}

test.for([
  [DAMAGE, 2000],
  [LATER_DAMAGE, 600],
])("with %s, no read or hint is wrong, and an undamaged table is right", async ([kinds, cases], { annotate }) => {
  const counts = { right: 0, "right by its hint": 0, doubted: 0, refused: 0 };
  const failures = [];
  const total = Number(process.env.TABLES ?? runs(cases));
  for (const recipe of fc.sample(tablesWith(kinds), total)) {
    const table = make(recipe);
    const outcome = outcomeOf(table);
    if (outcome.startsWith("wrong") || (!recipe.damage && outcome !== "right"))
      failures.push(`${outcome}:\n${table.text}`);
    else counts[outcome]++;
  }
  await annotate(
    Object.entries(counts)
      .map(([outcome, count]) => `${outcome} ${((100 * count) / total).toFixed(1)}%`)
      .join(", "),
  );
  expect(
    failures
      .sort((a, b) => a.length - b.length)
      .slice(0, 10)
      .join("\n"),
    `${failures.length} of ${total}`,
  ).toBe("");
});
