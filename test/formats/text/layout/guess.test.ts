/** Text that declares nothing. Each case stands for a kind of input that once read wrong in silence. */
import { describe, expect, test } from "vitest";
import { parseTable, readTable, stringifyTable } from "../../../../src/index.js";
import { converted, fortable, newFile } from "../../../support/files.js";
import { errorOf, ggg, lines, namesOf, read, rowsOf } from "../../../support/tables.js";

const of = (text) => lines(...text.split("¶"));
const ZT = [
  { z: 1, t: 2.5 },
  { z: 3, t: 4.5 },
];

test.each([
  ["a comment under the names", "z t¶# sensor replaced¶1 2.5¶3 4.5", {}],
  ["a comment after the names", "z t # typed in¶1 2.5¶3 4.5", {}],
  ["commented names and units", "# A cast of the probe¶#z t¶#m degC¶1 2.5¶# a pause¶3 4.5", {}],
  ["comments behind % and !", "% from a script¶% z t¶1 2.5¶! a pause¶3 4.5", {}],
  ["names behind a key", "# columns: z t¶1 2.5¶3 4.5", {}],
  ["commented names in CSV", "# z,t¶1,2.5¶3,4.5", {}],
  ["a header that repeats", "PAGE 1¶z t¶1 2.5¶PAGE 1¶z t¶3 4.5", {}],
  ["a box", "+---+-----+¶| z | t   |¶+===+=====+¶| 1 | 2.5 |¶| 3 | 4.5 |¶+---+-----+", {}],
  ["Markdown", "|z|t|¶|--|--:|¶|1|2.5|¶|3|4.5|", {}],
  ["bars between values only", " z | t¶---+-----¶ 1 | 2.5¶ 3 | 4.5", {}],
  ["a format in a comment", "# written with FORMAT(I1,F3.1)¶# z t¶1025¶3045", {}],
  ["no-break spaces", "z\u00a0\u00a0t¶1\u00a0\u00a02.5¶3\u00a0\u00a04.5", {}],
  ["a format with no brackets", "1025¶3045", { format: "i1,f3.1", names: ["z", "t"] }],
  ["a footer", "z t¶1 2.5¶3 4.5¶¶2 3.5¶¶", { skipFooter: 2 }],
  ["the caller's comments", "% z t¶1 2.5 % first¶  % none¶3 4.5", { comment: "%" }],
  [
    "lines that match by a comment's mark",
    "#R 1 2.5¶77 88 99¶#R 3 4.5",
    { match: "^#", widths: [-2, 2, 4], names: ["z", "t"] },
  ],
  ["lines that match", "HEAD 7¶R 1 2.5¶END¶R 3 4.5", { match: /^R/, widths: [-1, 2, 4], names: ["z", "t"] }],
])("%s", (_, text, options) => {
  const table = parseTable(of(text), options);
  expect([table.toRecords(), table.warnings]).toEqual([ZT, []]);
  expect(parseTable(stringifyTable(table)).toRecords()).toEqual(ZT);
});

test.each([
  [
    "a first row of integers that fits the format",
    " 7 8    ¶ 1 2 3.5",
    { format: "(2i2,f4.1)" },
    [
      [7, 8, null],
      [1, 2, 3.5],
    ],
  ],
  [
    "a first row of declared nulls",
    "a   ?!¶b  1.5",
    { format: "(a1,f5.1)", missing: "?!" },
    [
      ["a", null],
      ["b", 1.5],
    ],
  ],
  [
    "a row of dashes that are declared",
    "1.5 2.5¶--- ---¶3.5 4.5",
    { missing: "---" },
    [
      [1.5, 2.5],
      [null, null],
      [3.5, 4.5],
    ],
  ],
  [
    "exponents with no letter",
    " 1.5+1 2.5-1¶ 3.5+0-4.5+2",
    { format: "(2f6.0)" },
    [
      [15, 0.25],
      [3.5, -450],
    ],
  ],
  [
    "a blank cell with no names",
    " 1.5 2.5 3.5¶ 4.5     6.5",
    { shortRows: "null" },
    [
      [1.5, 2.5, 3.5],
      [4.5, null, 6.5],
    ],
  ],
  [
    "blank cells that make up for each other",
    " 1.5     3.5¶ 4.5 5.5¶     8.5 9.5",
    {},
    [
      [1.5, null, 3.5],
      [4.5, 5.5, null],
      [null, 8.5, 9.5],
    ],
  ],
  ["a missing value under implied decimals", "  15¶-999", { format: "(f4.1)", missing: -999 }, [[1.5], [null]]],
  [
    "a missing value for one column",
    "a b¶9 9¶1 2",
    { missing: { b: 9 } },
    [
      [9, null],
      [1, 2],
    ],
  ],
  ["a missing value in a comment", "# missing: -99¶a b¶-99 1.5", {}, [[null, 1.5]]],
  [
    "codes that look like numbers",
    "a,b,c¶7d1,45e1,1¶8d2,12e3,2",
    {},
    [
      ["7d1", "45e1", 1],
      ["8d2", "12e3", 2],
    ],
  ],
  [
    "a date whose dash stands where a name ends",
    "time        x¶2020-01-02  1¶2020-01-03¶2020-01-04",
    {},
    [
      ["2020-01-02", 1],
      ["2020-01-03", null],
      ["2020-01-04", null],
    ],
  ],
  [
    "quotes in CSV",
    'a,b¶" x ",1¶"""y""",2',
    {},
    [
      [" x ", 1],
      ['"y"', 2],
    ],
  ],
  [
    "text that starts with # in CSV",
    "a,b¶#f00,1¶red,2",
    {},
    [
      ["#f00", 1],
      ["red", 2],
    ],
  ],
  [
    "widths in characters",
    "Åre 12¶Umeå34",
    { widths: [4, 2], header: false, charWidths: true },
    [
      ["Åre", 12],
      ["Umeå", 34],
    ],
  ],
  [
    "accents among blank cells",
    "town  a  b¶Åäö   1  2¶Öäå      4¶Abc   5",
    {},
    [
      ["Åäö", 1, 2],
      ["Öäå", null, 4],
      ["Abc", 5, null],
    ],
  ],
])("%s", (_, text, options, rows) => {
  const table = parseTable(of(text), options);
  expect([rowsOf(table), table.warnings]).toEqual([rows, []]);
});

test("a missing value's text is matched on the quick path too", () => {
  const rows = read("  15-999\n".repeat(9000), { format: "(2f4.1)", missing: [5, -999], header: false });
  expect(new Set(rows.map(String))).toEqual(new Set(["1.5,"]));
});

test.each([
  ["site 2020 2021¶x 15 2", ["site", "2020", "2021"]],
  ["depth 10m 20m¶1.5 2.5 3.5", ["depth", "10m", "20m"]],
  ["Time (s) Temp (K)¶1.5 2.5", ["Time (s)", "Temp (K)"]],
  ["Taken at noon¶1 2 3¶4 5 6", ["column_1", "column_2", "column_3"]],
])("the names of %j", (text, names) => {
  const table = parseTable(of(text));
  expect([namesOf(table), table.warnings]).toEqual([names, []]);
});

describe("a doubt names its line and the flag that settles it", () => {
  test.each([
    ["a when x¶1.5 2004 194 2.5¶3.5 2005 101 4.5", {}, 1, "--names"],
    ["  n     x¶  1  1.50¶  2  2.50¶  3100.50", {}, 4, "--widths 3,6"],
    ["a b¶1.5 MM¶2.5 MM¶3.5 1.5", {}, 2, "--missing MM"],
    ["A value of -99.9 marks what is missing¶a b¶1 -99.9", {}, 1, "--missing=-99.9"],
    ["a b¶x 1¶y 2¶Total 3", {}, 4, "--skip-footer 1"],
    ["1.5 2¶3.5 4¶5.5 6¶x y z¶1 2 3¶4 5 6¶7 8 9¶1 5 9", {}, 1, "--skip-lines"],
    [" 1.5 2.5 3.5¶ 4.5¶ 1.0 2.0 3.0¶ 4.0", {}, 1, "--format"],
    ["Ann Oslo¶Bob Bern", {}, 1, "--no-header"],
    ["Åre 12 ¶Abc 34 ", { widths: [4, 3], header: false }, 1, "--char-widths"],
    ["n,x¶1,22.5¶333,4", { widths: [3, 4], types: ["text", "text"] }, 2, "--out-format"],
  ])("%j", (text, options, line, flag) => {
    const { warnings } = parseTable(of(text), { onError: "skip", hintsAs: "flags", ...options });
    expect(warnings).toContainEqual(
      expect.objectContaining({ code: "LAYOUT_DOUBT", line, message: expect.stringContaining(flag) }),
    );
  });
});

test("a word too many among GGG's names moves none of those before it", () => {
  const text = ggg(["format:(a2,a1,2f5.1)", "id year x oops"], ["ab   1.5  2.5"]).replace("3 4", "3 3");
  expect(parseTable(text)).toMatchObject({
    columns: [{ name: "id" }, { name: "year", descriptor: "f5.1" }, { name: "x" }],
    warnings: [{ code: "NAME_COUNT" }],
  });
  expect(parseTable(text.replace(/.*\n/, "")).warnings).toMatchObject([{ code: "LAYOUT_DOUBT" }]);
});

test("--short-rows never moves a value, even far below the sample", () => {
  for (const [usual, odd] of [
    ["1 22 3", "4  6"],
    ["  1.5  2.5  3.5", "  4.51002.5    "],
  ]) {
    const text = lines(...Array(30_000).fill(usual), odd);
    expect(errorOf(() => parseTable(text, { shortRows: "null" }))).toMatchObject({
      line: 30_001,
      hint: expect.stringContaining("--widths"),
    });
  }
});

test("a footer is an error whose hint works", () => {
  expect(errorOf(() => parseTable(of("z t¶1 2.5¶3 4.5¶Ends here¶and here"))).hint).toContain("--skip-footer 2");
});

test("a format with too few fields for the columns is refused", () => {
  expect(errorOf(() => stringifyTable([{ a: "x", b: 1, c: "y" }], { format: "(a2,i2)" })).message).toContain(
    '"c" would go onto a line of its own',
  );
});

test("JSON may stand behind a comment, and must be of objects", () => {
  expect(converted(["-"], { input: '```json\n[{"a": 1}]\n```\n' })).toEqual([{ a: 1 }]);
  for (const input of ["[[1,2]]", "[1, 2]"])
    expect(fortable(["convert", "-"], { input }).stderr).toContain("JSON object");
});

test("info says why, and its flags give the same table", () => {
  const path = newFile("a", of("A title for it¶# a remark¶  n     x¶  1  1.50¶  2  2.50¶  3100.50"));
  expect(fortable(["info", path]).stdout).toMatch(
    /dialect +none.*\nlines +1-2 header, 3 names, 4- rows\n.*doubt +line 6: .*flags +--skip-lines 3/s,
  );
  const { flags } = JSON.parse(fortable(["info", path, "--json"]).stdout).explanation;
  expect(fortable(["convert", path, ...flags])).toMatchObject({ stdout: of("n,x¶1,1.5¶2,2.5¶3,100.5"), stderr: "" });
});

test("stats points out a likely fill value, and no other extreme", () => {
  const { stderr } = fortable(["stats", "-"], { input: of("a b¶-99.99 97¶410.5 98¶411.5 99") });
  expect(stderr).toBe('note: -99.99 in column "a" looks like a fill value; if it is, use --missing a=-99.99\n');
});

describe("a hint is a reading that was tried", () => {
  const rows = (count) => Array.from({ length: count }, (_, row) => `${row} ${row}.5`);

  test.each([
    [["End of the table"], 1],
    [["-9999."], 1],
    [["", "Second table", "p q", ...rows(700)], 702],
  ])("a footer far below the sample is counted: %#", async (footer, count) => {
    const text = lines("a b", ...rows(90_000), ...footer);
    expect(errorOf(() => parseTable(text)).hint).toContain(`--skip-footer ${count}`);
    const chunks = text.match(/.{1,5000}/gs);
    await expect(readTable(chunks)).rejects.toThrow(`skipFooter: ${count}`);
    await expect(readTable(newFile("long", text), { sharing: { leastBytes: 1, rangeBytes: 9000 } })).rejects.toThrow(
      `skipFooter: ${count}`,
    );
    expect(parseTable(text, { skipFooter: count }).numRows).toBe(90_000);
  });

  test("a remark among the rows is no footer", () => {
    expect(errorOf(() => parseTable(lines("a b", ...rows(400), "probe was changed", ...rows(3)))).hint).not.toContain(
      "footer",
    );
  });
});

test.each(["NODATA_value -9999", " NULL.   -9999 : no value", "/missing=-9999", "# _FillValue = -9 or -9999"])(
  "%s declares a missing value",
  (line) => {
    expect(read(lines(line, "a b c", "1 2 -9999", "3 4 5"))).toEqual([
      [1, 2, null],
      [3, 4, 5],
    ]);
  },
);

test("a count in a remark declares nothing", () => {
  expect(read(lines("# no data: 5 days", "a b", "5 2"))).toEqual([[5, 2]]);
});

test("TOA5 has names, units and NAN", () => {
  const table = parseTable(
    lines(
      '"TOA5","x"',
      '"TIMESTAMP","t","p"',
      '"TS","Deg C","hPa"',
      '"","Avg","Smp"',
      '"2020-01-01 00:00:00","NAN",NAN',
      '"2020-01-01 00:01:00",1.5,990',
    ),
  );
  expect([table.columns.map(({ unit }) => unit), rowsOf(table).map((row) => row.slice(1))]).toEqual([
    [undefined, "Deg C", "hPa"],
    [
      [null, null],
      [1.5, 990],
    ],
  ]);
});

test("ids, dates and names of spectra are not called glued", () => {
  const row = "pa20040721saaaaa.043 20040721123000 0123456789abcdef0123456789012345 1.5";
  expect(parseTable(lines(row, row)).warnings).toEqual([]);
});

test("ordinary flaws of a saved file do no harm", async () => {
  expect(read(lines("title\0\0\0 of it", "a b", "1 2"))).toEqual([[1, 2]]);
  expect(read('[{"a":"n/a"},{"a":2}]')).toEqual([[null], [2]]);
  expect(rowsOf(await readTable(["a,b\n1,\ud83d", "\ude00\n"]))).toEqual([[1, "😀"]]);
  const wrapped = JSON.stringify({ data: Array(400_000).fill({ value: 1.5 }) });
  expect((await readTable(wrapped.match(/.{1,70000}/g))).numRows).toBe(400_000);
});
