import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { parseTable, readTable } from "../../../../src/index.js";
import { sample } from "../../../support/files.js";
import { editLine, errorOf, ggg, lines, longVav, read } from "../../../support/tables.js";

const FIRST_ROW = { "site.vav": 7, "site.grl": 5, "site.mod": 5 };
const fourRows = (name) =>
  lines(
    ...sample(name)
      .split("\n")
      .slice(0, FIRST_ROW[name] + 3),
  );

const DAMAGE = {
  "slipped right": (line) => `${line.slice(0, 30)} ${line.slice(30)}`,
  "slipped left": (line) => line.slice(0, 30) + line.slice(31),
  "a letter in a number": (line) => line.replace(/( \d\d)\d\./, "$1x."),
  "half a row": (line) => line.slice(0, Math.floor(line.length * 0.6)),
  "decimal commas": (line) => line.replace(/(?<= \d+)\./g, ","),
  "a value too many": (line) => `${line}  12.5`,
  "plain text": () => "connection reset by peer",
};

describe.each(Object.keys(FIRST_ROW))("%s", (name) => {
  const kinds = Object.keys(DAMAGE).filter((kind) => name !== "site.mod" || !kind.startsWith("slipped"));
  const clean = read(fourRows(name));

  test.each(
    kinds.flatMap((kind) => [
      [kind, 0],
      [kind, 1],
    ]),
  )("%s in row %i of four is an error there, and no more", (kind, row) => {
    const line = FIRST_ROW[name] + row;
    const text = editLine(fourRows(name), line, DAMAGE[kind]);
    expect(errorOf(() => parseTable(text))).toMatchObject({ line, column: expect.any(Number) });
    expect(read(text, { onError: "skip" })).toEqual(clean.toSpliced(row, 1));

    const nulled = parseTable(text, { onError: "null" });
    expect(nulled.warnings).toContainEqual(expect.objectContaining({ code: "CELLS_NULLED", line }));
    const numbers = [...nulled.toMaps()[row].values()].map((value, index) =>
      typeof value === "number" ? value : clean[row][index],
    );
    expect(numbers).toEqual(clean[row]);
  });

  test.each([1, 2, 4])("a last line cut %i bytes short is an error", (bytes) => {
    const text = sample(name).slice(0, -1 - bytes);
    expect(errorOf(() => parseTable(text))).toMatchObject({ code: "SHORT_ROW", line: text.split("\n").length });
    expect(read(text, { shortRows: "null" }).at(-1)).toEqual(read(sample(name)).at(-1).with(-1, null));
  });
});

test("an error has its place, its text and a hint in the library's terms", async () => {
  const file = new File([editLine(sample("site.vav"), 8, DAMAGE["a letter in a number"])], "a.vav");
  await expect(readTable(file)).rejects.toMatchObject({
    code: "BAD_VALUE",
    source: "a.vav",
    line: 8,
    column: 72,
    field: "day",
    text: "16x.61979",
    message: expect.stringMatching(
      /^a.vav:8:72: cannot read "16x.61979" as f13.5 for column "day"\nhint: `onError: "skip"`/,
    ),
  });
});

test("a slip into skipped bytes loses no digit in silence", () => {
  const text = ggg(
    ["format:(1x,f5.3,1x,f5.1,1x,a3)", "a b c"],
    [" 0.263  -4.0 ab", "  0.263  -4.0 ab", " 0.263  -4.0 ab"],
  );
  expect(errorOf(() => parseTable(text))).toMatchObject({ code: "SLIPPED_ROW", line: 5 });
});

test("a letter in one of two numbers does not make them text", () => {
  for (const rows of [
    ["2004 1", "20x4 2"],
    ["20.5 1", "2x.5 2"],
  ])
    expect(errorOf(() => parseTable(ggg(["a b"], rows))).line).toBe(4);
});

test("a value typed to the left of its field is no damage", () => {
  expect(
    read(ggg(["format:(2f8.2)", "a b"], ["    1.50    2.50", " 1.5        2.50", "    1.50 2.5", "    1.50    2.50"])),
  ).toEqual(Array(4).fill([1.5, 2.5]));
});

test("decimal commas throughout name the option that reads them", () => {
  const text = sample("site.vav").replace(/(?<= \d+)\.(?=\d{5})/g, ",");
  expect(errorOf(() => parseTable(text)).hint).toContain("--decimal-comma");
  expect(read(text, { decimalComma: true })).toEqual(read(sample("site.vav")));
});

test("blanks, asterisks and missing text are null", () => {
  const text = ggg(
    ["format:(3f5.1,i3)", "a b c n"],
    ["     *****  n/a  1", "  1.0*****  2.0  2", "  1.0  2.0  3.0 -1"],
  );
  const told = [];
  const options = { missing: ["n/a", -1], onWarning: (warning) => told.push(warning) };
  expect(read(text, options)).toEqual([
    [null, null, null, 1],
    [1, null, 2, 2],
    [1, 2, 3, null],
  ]);
  expect(told).toMatchObject([{ code: "OVERFLOW", count: 2, line: 4, column: 6 }]);
  expect(read(text, { ...options, blank: "zero" })[0][0]).toBe(0);
});

test("many bad rows make one warning, with a count and the first few places", () => {
  const table = parseTable(longVav(500).replaceAll("14.87500", "14.875x0"), { onError: "skip" });
  expect(table.numRows).toBe(3500);
  expect(table.warnings).toMatchObject([
    { code: "ROWS_SKIPPED", count: 500, places: [8, 16, 24, 32, 40].map((line) => ({ line })) },
  ]);
});

test("an integer too long for its column is an error, not a rounded number", () => {
  expect(errorOf(() => parseTable(ggg(["id"], [...Array(300).fill("1"), "20140906123456721"]))).message).toContain(
    "too many digits",
  );
  expect(errorOf(() => parseTable("99999999999999999999\n", { format: "(i20)", header: false })).message).toContain(
    "too many digits",
  );
});

test.each([
  ["", "EMPTY", "empty"],
  [" \n\n", "EMPTY", "empty"],
  [sample("site.vav").slice(0, 100), "BAD_HEADER", "header ends early"],
  ["CDF\x01\0\0", "BAD_INPUT", "netCDF"],
  ["\x89HDF\r\n\x1a\n", "BAD_INPUT", "HDF5"],
  ["PK\x03\x04", "BINARY", "zip"],
  ["\x7fELF\x02\0\0", "BINARY", "binary"],
  [gzipSync(sample("site.vav")).subarray(0, 200), "BAD_INPUT", "cut short"],
  ["1000000000 5\na b c d e\n", "LIMIT", "header size"],
  [ggg(["format:(99999(99999(99999i1)))", "a"], ["1"]), "LIMIT", "format's size"],
  [ggg([`format:${"(".repeat(20_000)}i1${")".repeat(20_000)}`, "a"], ["1"]), "LIMIT", "nesting"],
  [lines("a ".repeat(30_000), "1 ".repeat(30_000)), "LIMIT", "20,000 columns"],
])("a file that is no table says why (%#)", async (content, code, words) => {
  await expect(readTable(Buffer.from(content, "latin1"))).rejects.toMatchObject({
    code,
    message: expect.stringContaining(words),
  });
});

test.each(["", longVav(20)])("a line with no end is refused long before 200 MB (%#)", async (start) => {
  let sent = 0;
  function* endless() {
    yield start;
    for (; sent < 200; sent++) yield new Uint8Array(2 ** 20).fill(0x31);
  }
  await expect(readTable(endless())).rejects.toMatchObject({
    code: "LIMIT",
    message: expect.stringContaining("line length"),
  });
  expect(sent).toBeLessThan(10);
});

test("a message holds no control character", () => {
  const error = errorOf(() => parseTable(ggg(["format:(2i6)", "a b\x1b[2J"], ["     1     2", "     1  \x07\x9b3"])));
  expect(error.message).toContain('"\\x07\\x9b3" as i6 for column "b\\x1b[2J"');
});
