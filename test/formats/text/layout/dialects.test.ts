/** Made-up files of each dialect. The values are worked out by hand from the dialect's rules. */
import { describe, expect, test } from "vitest";
import { parseTable, readTable, stringifyTable } from "../../../../src/index.js";
import { converted, newFile } from "../../../support/files.js";
import { AMES_1001, amesOf, ICARTT } from "../../../support/headers.js";
import { errorOf, lines, namesOf, read, rowsOf } from "../../../support/tables.js";

const RULE = "-".repeat(80);
const describing = (file, ...fields) => [
  `Byte-by-byte Description of file: ${file}`,
  RULE,
  "   Bytes Format Units Label Explanations",
  RULE,
  ...fields,
  RULE,
];
const FIELDS = [
  "   1-  4  A4    ---   Star  Its name",
  "   6- 10  F5.1  km/s  RV    [-99/99]?=-99.9 Radial velocity,",
  "                              heliocentric",
  "  12- 14  I3    ---   N     ?=- Visits",
];
const STARS = ["a 1   12.5   3", "b 2  -99.9  --", ":c      12"];
const STAR_VALUES = [
  ["a 1", 12.5, 3],
  ["b 2", null, null],
  [":c", 12, null],
];

const FILES = {
  ames: [
    AMES_1001,
    [
      [0, 4.4, 1017.6],
      [10, null, 0.7],
    ],
  ],
  icartt: [
    ICARTT,
    [
      [86399, 410.5, null],
      [86401.5, null, null],
    ],
  ],
  gml: [
    lines(
      "# header_lines : 5",
      "# value:units : ppm",
      "# value:_FillValue : -999.999",
      "# time_components:_FillValue : -9",
      "site year value",
      "XYZ 2020 -999.99",
      "XYZ -9 411.25",
    ),
    [
      ["XYZ", 2020, null],
      ["XYZ", null, 411.25],
    ],
  ],
  shadoz: [
    lines(
      "5",
      "SHADOZ Version : 05",
      "Missing or bad values : 9000",
      "Time  W Dir   O3",
      "sec   deg     mPa",
      "9000  9000.0  2.5",
      "9001    12.0  2.75",
    ),
    [
      [9000, null, 2.5],
      [9001, 12, 2.75],
    ],
  ],
  cds: [
    lines("Title: Three stars", ...describing("t1.txt", ...FIELDS), "Note (1): none.", RULE, ...STARS),
    STAR_VALUES,
  ],
  ipac: [
    lines(
      "\\survey = 'none'",
      "|  name |--ra--|  n |",
      "|  char |  d   |  i |",
      "|       |  deg |    |",
      "|  null | null | -9 |",
      " a b       1.5   -9 ",
      " null     null    7",
    ),
    [
      ["a b", 1.5, null],
      [null, null, 7],
    ],
  ],
};

describe.each(Object.keys(FILES))("%s", (dialect) => {
  const [text, values] = FILES[dialect];

  test("reads with no options and no warning, whatever its line ends", () => {
    for (const saved of [text, text.replaceAll("\n", "\r\n"), `\ufeff\n${text}`]) {
      const table = parseTable(saved);
      expect([table.header.dialect, rowsOf(table), table.warnings]).toEqual([dialect, values, []]);
    }
  });

  test("reads the same in chunks of one byte", async () => {
    expect(rowsOf(await readTable(Array.from(Buffer.from(text), (byte) => Uint8Array.of(byte))))).toEqual(values);
  });

  test("comes back from fixed-width text, neither scaled again nor renamed", () => {
    const [table, copy] = [parseTable(text), parseTable(stringifyTable(parseTable(text)))];
    const textAsNull = (rows) => rows.map((row) => row.map((value) => (value === "" ? null : value)));
    expect([namesOf(copy), textAsNull(rowsOf(copy))]).toEqual([namesOf(table), values]);
  });
});

describe("NASA Ames", () => {
  test("keeps units and descriptions, and leaves missing values unscaled on request", () => {
    expect(parseTable(AMES_1001).columns[1]).toEqual({
      name: "Ascent rate",
      type: "real",
      unit: "m/s",
      description: "Ascent rate",
    });
    expect(parseTable(ICARTT).columns[1]).toEqual({
      name: "CO2",
      type: "real",
      unit: "ppm",
      description: "dry mole fraction",
    });
    expect(read(AMES_1001, { keepMissing: true })[1]).toEqual([10, 999, 0.7]);
  });

  test("scales in decimal on the quick path too", () => {
    const rows = Array.from({ length: 9000 }, (_, index) => `${index} ${index % 1000} ${index}.5`);
    const values = read(AMES_1001.split("\n").slice(0, -3).concat(rows, "").join("\n"));
    expect(values).toEqual(
      rows.map((_, index) => [
        index,
        index % 1000 === 999 ? null : Number(`${index % 1000}e-1`),
        Number(`${index}.5e-1`),
      ]),
    );
  });

  test("lists and rows may wrap, lines may be annotated, and NDACC's line may come first", () => {
    const text = amesOf(
      "1001 {NLHEAD FFI}",
      ["1", "t (s)", "3 {NV}", "1 0.5", "1e2", "9 9 9", "a", "b", "c", "0", "0"],
      ["0 1", "3 9", "1 9", "5 2"],
    );
    expect(read(`SOMEONE  OZONE  NOWHERE\n${text}`)).toEqual([
      [0, 1, 1.5, null],
      [1, null, 2.5, 200],
    ]);
    expect(errorOf(() => parseTable(`${text}2 1\n`))).toMatchObject({ code: "SHORT_ROW" });
    expect(errorOf(() => parseTable(text.replace("3 9\n", "3\n")))).toMatchObject({ code: "LONG_ROW" });
  });

  test("a block's values follow each of its rows", () => {
    const header = ["0 0", "lat (deg)", "z (km)", "1", "1", "99", "wind", "2", "1 0.1", "99 999", "n", "p", "0", "0"];
    const text = amesOf("2110", header, ["5 2 7", "10 1.5", "20 99", "6 1 999", "30 2.5"]);
    expect(read(text)).toEqual([
      [10, 1.5, 5, 2, 0.7],
      [20, null, 5, 2, 0.7],
      [30, 2.5, 6, 1, null],
    ]);
    expect(errorOf(() => parseTable(text.replace("6 1", "6 2"))).message).toContain("1 row short");
  });

  test("kind 2160 has text for its outer value and auxiliaries", () => {
    const header = [
      "0",
      "9",
      "t",
      "site",
      "1",
      "1",
      "99",
      "o3",
      "2",
      "1",
      "1",
      "99",
      "4",
      "zzzz",
      "n",
      "who",
      "0",
      "0",
    ];
    expect(read(amesOf("2160", header, ["Far End", "1", "a b", "0 3.5", "Near", "1", "zzzz", "1 99"]))).toEqual([
      [0, 3.5, "Far End", 1, "a b"],
      [1, null, "Near", 1, null],
    ]);
  });

  test("other kinds are refused by name, and a damaged header at its line", () => {
    expect(errorOf(() => parseTable(AMES_1001.replace("1001", "2310"))).message).toContain("kind 2310");
    expect(errorOf(() => parseTable(AMES_1001.replace("0.1 0.1", "0.1 x")))).toMatchObject({
      code: "BAD_HEADER",
      line: 11,
    });
  });

  test("a wrong header length loses no row", () => {
    const table = parseTable(AMES_1001.replace(/^\d+/, (length) => Number(length) + 1));
    expect([rowsOf(table), table.warnings]).toMatchObject([FILES.ames[1], [{ code: "HEADER_LENGTH" }]]);
  });
});

test("an old GML header names its fields in a comment, and a name too many is doubted", () => {
  const text = lines("# number_of_header_lines: 3", "# comment: site year", "# data_fields: site value", "XYZ 1.5");
  expect(parseTable(text).toRecords()).toEqual([{ site: "XYZ", value: 1.5 }]);
  expect(parseTable(text.replace("site value", "site day value")).warnings).toMatchObject([
    { code: "LAYOUT_DOUBT", line: 3 },
  ]);
});

describe("the layout option", () => {
  const readMe = lines(
    ...describing("other.dat", "   1- 14  A14  ---  All  The line"),
    ...describing("stars*.dat", ...FIELDS),
    "(End)",
  );

  test("a ReadMe's table is picked by the file's name", async () => {
    const path = newFile("stars2.dat", lines(...STARS));
    expect(converted([path, "--layout", newFile("ReadMe", readMe)]).map(Object.values)).toEqual(STAR_VALUES);
    expect((await readTable(path, { layout: readMe })).columns[1]).toMatchObject({
      unit: "km/s",
      description: "Radial velocity, heliocentric",
    });
    expect(errorOf(() => parseTable(lines(...STARS), { layout: readMe })).message).toContain("other.dat, stars*.dat");
    expect(errorOf(() => parseTable(readMe)).hint).toContain("--layout");
  });

  test("a description that cuts numbers is doubted", () => {
    expect(parseTable("a 1 1012.5   3\n", { layout: lines(...describing("x", ...FIELDS)) }).warnings).toMatchObject([
      { code: "LAYOUT_DOUBT" },
    ]);
  });

  test.each([
    ["column,start,length", "id,0,2", "x,2,4"],
    ["length,column,start", "2,id,1", "4,x,3"],
  ])("a csvkit schema: %s", (...schema) => {
    expect(
      parseTable(lines("ab12.5", "cd-1.5"), { layout: newFile("schema.csv", lines(...schema)) }).toRecords(),
    ).toEqual([
      { id: "ab", x: 12.5 },
      { id: "cd", x: -1.5 },
    ]);
  });
});
