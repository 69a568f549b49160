/** Families of small files: one layout with other values in each file, and now and then a flaw. */
import fc from "fast-check";
import { lines } from "./tables.js";

const two = (number) => String(number % 28).padStart(2, "0");
const KINDS = {
  decimal: { edit: "f12.3", cell: (draw) => ((draw % 90_000) / 100 - 100).toFixed(3) },
  exponent: { edit: "e12.3", cell: (draw) => `${((draw % 9000) / 1000 + 1).toFixed(3)}E-${two(draw >> 8)}` },
  whole: { edit: "i12", cell: (draw) => String(draw % 3000) },
  date: { edit: "a12", cell: (draw) => `2021-03-${two(draw)}` },
  word: { edit: "a12", cell: (draw) => ["Ash", "Elm", "pa01", "Yew"][draw % 4] },
};
const NAMES = ["depth", "temp", "co2", "site", "flux"];

const spaced = (cells) => cells.join(" ");
const padded = (cells) => cells.map((cell) => cell.padStart(12)).join("");
const STYLES = {
  counted: ({ names, note }) => [padded, `4 ${names.length}`, note, "made up", padded(names)],
  commas: ({ names, note }) => [(cells) => cells.join(", "), `3 ${names.length}`, note, names.join()],
  formatted: ({ names, note, count, edits }) => [
    padded,
    ` 5 ${names.length} ${count} 1`,
    note,
    "missing: 9.8765E+35",
    `format:(${edits})`,
    padded(names),
  ],
  gml: ({ names, note }) => [spaced, "# header_lines : 4", `# ${note}`, "# temp:_FillValue : -99.9", spaced(names)],
  csv: ({ names }) => [(cells) => cells.join(), names.join()],
  semicolons: ({ names, note }) => [(cells) => cells.join(";"), `# ${note}`, names.join(";")],
  tabs: ({ names }) => [(cells) => cells.join("\t"), names.join("\t")],
  spaced: ({ names, note }) => [spaced, `# ${note}`, spaced(names)],
  padded: ({ names }) => [padded, "Soundings from the north mast", padded(names)],
  bare: () => [padded],
};

const ODD_CELLS = [
  ...["NA", "nan", "inf", "", "-", "*****", "true", "total", "x", "é", "a b", "1 2", '"1.5"', "'1.5'", "#", "!", ":"],
  ...[
    "007",
    "12d3",
    "45e1",
    "1e-5",
    "12345678901234567",
    "1,5",
    "1.5+2",
    "1.5A",
    "3.0-0.9",
    "1234.5E+03",
    "2019",
    "7.",
  ],
  ...["-99.9", "9.8765E+35", "12:30", "1\t2", "1;2", "1|2"],
];
const EDITS = [
  (text) => text.replace(/[ ,;\t]+[^ ,;\t]+\n$/, "\n"),
  (text) => text.replace(/\n$/, " 7.5\n"),
  (text) => text.replace(/\n$/, " ! a remark\n"),
  (text) => text.replace(/\n(.*\n)$/, "\n:$1"),
  (text) => text.replace(/\n(.*\n)$/, "\n\n$1"),
  (text) => text.replace(/.*\n$/, ""),
  (text) => text.replace("lat", "missing:"),
  (text) => text.replace("made up", "missing: 2.5"),
  (text) => text.replace("-99.9", "-9.9").replace("E+35", "E+34"),
  (text) => text.replace("temp", "tem2"),
  (text) => text.replace(/\d/, "3"),
  (text) => text.slice(0, -2),
  (text) => text.replaceAll("\n", "\r\n"),
  (text) => `${text}\n`,
  (text) => `${text}# the end\n`,
  (text) => text + text,
];

const draw = fc.noBias(fc.nat(2 ** 30));
const flaw = fc.oneof({ arbitrary: fc.constant({}), weight: 2 }, fc.record({ edit: fc.constantFrom(...EDITS) }), {
  arbitrary: fc.record({
    cell: fc.constantFrom(...ODD_CELLS),
    column: draw,
    rows: fc.constantFrom("first", "last", "later", "all"),
  }),
  weight: 3,
});
const member = fc.record({
  draws: fc.array(draw, { minLength: 40, maxLength: 40 }),
  count: fc.integer({ min: 3, max: 8 }),
  flaw,
});

function textOf(style, kinds, { draws, count, flaw }) {
  const names = NAMES.slice(0, kinds.length);
  const note = `lat ${KINDS.decimal.cell(draws[39])}`;
  const [join, ...header] = STYLES[style]({ names, note, count, edits: kinds.map(({ edit }) => edit) });
  const isOdd = (row) => ({ first: row === 0, last: row === count - 1, later: row > 0, all: true })[flaw.rows];
  const cellOf = (row) => (kind, at) =>
    isOdd(row) && at === flaw.column % kinds.length ? flaw.cell : kind.cell(draws[5 * row + at]);
  const rows = Array.from({ length: count }, (_, row) => join(kinds.map(cellOf(row))));
  return (flaw.edit ?? String)(lines(...header, ...rows));
}

/** So many files of one family, and the options that read them. */
export const family = (size) =>
  fc
    .record({
      style: fc.constantFrom(...Object.keys(STYLES)),
      kinds: fc.array(fc.constantFrom(...Object.values(KINDS)), { minLength: 1, maxLength: 4 }),
      members: fc.array(member, { minLength: size, maxLength: size }),
      hasFormat: fc.boolean(),
    })
    .map(({ style, members, hasFormat, ...some }) => {
      const kinds = [...some.kinds, KINDS.decimal];
      const stated = hasFormat ? { format: `(${kinds.map(({ edit }) => edit)})` } : { header: false };
      return { texts: members.map((one) => textOf(style, kinds, one)), options: style === "bare" ? stated : {} };
    });
