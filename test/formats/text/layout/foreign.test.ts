import { describe, expect, test } from "vitest";
import { parseTable } from "../../../../src/index.js";
import { errorOf, ggg, lines, namesOf, read } from "../../../support/tables.js";

describe("options", () => {
  const ROWS = lines("007 12  3.50", "a b-34100.25");
  const RECORDS = [
    { id: "007", n: 12, x: 3.5 },
    { id: "a b", n: -34, x: 100.25 },
  ];
  const names = ["id", "n", "x"];

  test.each([
    [ROWS, { format: "(a3,i3,f6.2)", names, header: false }],
    [ROWS, { format: "(a3,i3,f6.2)", names }],
    [ROWS, { widths: [3, 3, 6], names, header: false }],
    [`id n x\n${ROWS}`, { format: "(a3,i3,f6.2)" }],
    [`Run 5 of 2004\n\nid   n     x\n${ROWS}`, { widths: [3, 3, 6], types: { id: "text" } }],
    [`1 2\n3 4\n${ROWS}`, { format: "(a3,i3,f6.2)", names, skipLines: 2, header: false }],
    [ggg(["format:(a9)", "p q r"], ROWS.trimEnd().split("\n")), { format: "(a3,i3,f6.2)", names }],
  ])("%j with %j", (text, options) => expect(parseTable(text, options).toRecords()).toEqual(RECORDS));

  test("a negative width skips, and columns are numbered without names", () => {
    expect(
      parseTable(lines("12|xx|5", "34|yy|6"), {
        widths: [2, -4, 1],
        types: ["integer", "text"],
        header: false,
      }).toColumns(),
    ).toEqual({
      column_1: [12, 34],
      column_2: ["5", "6"],
    });
  });

  test("rows of integers are not taken for a counts line", () => {
    expect(read(lines("2 3 4", "5 6 7", "8 9 1"))).toEqual([
      [2, 3, 4],
      [5, 6, 7],
      [8, 9, 1],
    ]);
    expect(read(lines("  2  3", "  5  6"), { format: "(2i3)" })).toEqual([
      [2, 3],
      [5, 6],
    ]);
  });

  test("a format that stops short of the rows says so", () => {
    const table = parseTable(ROWS, { format: "(a3,i3)", header: false });
    expect(table.toColumns().column_2).toEqual([12, -34]);
    expect(table.warnings).toMatchObject([{ code: "UNREAD_TEXT", count: 2 }]);
  });

  test("names are cut by the widths, and a format's own literals are not data", () => {
    expect(parseTable(lines("id  xx val", "ab  12 1.5"), { widths: [4, -2, 4] }).toRecords()).toEqual([
      { id: "ab", val: 1.5 },
    ]);
    expect(read(ggg(["format:(i2,',',i2,' km')", "a b"], [" 1, 2 km", " 3, 4 km"]))).toEqual([
      [1, 2],
      [3, 4],
    ]);
  });

  test("text that looks like touching numbers can be called text", () => {
    expect(read(lines("id n", "1.23456.7 1"), { types: { id: "text" } })).toEqual([["1.23456.7", 1]]);
  });

  test("every descriptor works in a table", () => {
    const options = { format: "(t9,z2,t1,l2,bz,i3,dc,2p,f3.1,tr2,b3,a)", header: false };
    expect(read(lines(" T1 21,5FF101 rest"), options)).toEqual([[255, true, 102, 0.015, 5, "rest"]]);
  });

  test.each([
    ["(a2,i3/2f4.1)", ["a   1", " 1.5 2.5", "b   2", " 3.5 4.5"]],
    ["(a2,i3,(f4.1))", ["a   1 1.5", " 2.5", "b   2 3.5", " 4.5"]],
  ])("rows of %s span several lines", (format, rows) => {
    const text = ggg([`format:${format}`, "id n x y"], rows);
    expect(read(text)).toEqual([
      ["a", 1, 1.5, 2.5],
      ["b", 2, 3.5, 4.5],
    ]);
    expect(read(lines(...rows), { format, names: ["id", "n", "x", "y"] })).toEqual(read(text));
    expect(errorOf(() => parseTable(text.replace("4.5", "4x5")))).toMatchObject({ line: 7, field: "y" });
    expect(errorOf(() => parseTable(text + lines(rows[0]))).code).toBe("SHORT_ROW");
  });

  test.each([
    { onError: "x" },
    { widths: [0] },
    { types: ["date"] },
    { encoding: "x" },
    { skipLines: -1 },
    { columns: "a" },
  ])("%j is refused", (options) => {
    expect(errorOf(() => parseTable(Buffer.from(ROWS), options)).code).toBe("BAD_OPTION");
  });
});

describe("an aligned listing", () => {
  const HEADER = [
    "12345 XYZ Observations at 12Z 22 May 2011",
    "",
    "-".repeat(28),
    "   PRES   HGHT   TEMP   NOTE",
    "    hPa      m      C",
    "-".repeat(28),
  ];
  const FULL = "  966.0    345   22.2     ok";
  const listing = (...rows) => lines(...HEADER, ...rows);
  const afterMany = (row) => read(listing(...Array(25_000).fill(FULL), row)).at(-1);

  test("has names, units and rules", () => {
    const table = parseTable(listing(" 1000.0     36", FULL, "-".repeat(28)));
    expect(table.columns.map(({ unit }) => unit)).toEqual(["hPa", "m", "C", undefined]);
    expect(table.toRecords()).toEqual([
      { PRES: 1000, HGHT: 36, TEMP: null, NOTE: null },
      { PRES: 966, HGHT: 345, TEMP: 22.2, NOTE: "ok" },
    ]);
  });

  test("a blank cell does not shift its neighbours", () => {
    expect(read(listing(FULL, "  950.0          21.0     ok", "           400   20.0"))).toEqual([
      [966, 345, 22.2, "ok"],
      [950, null, 21, "ok"],
      [null, 400, 20, null],
    ]);
    expect(afterMany("  950.0          21.0     ok")).toEqual([950, null, 21, "ok"]);
  });

  test("a longer value further down is not cut", () => {
    expect(afterMany("   10.0 131000   22.2     ok")).toEqual([10, 131000, 22.2, "ok"]);
  });

  test("a minus at a column's edge stays", () => {
    expect(read(listing(FULL, "  966.0    345-1022.2     ok"))[1]).toEqual([966, 345, -1022.2, "ok"]);
    expect(afterMany("  966.0    345-1022.2     ok")).toEqual([966, 345, -1022.2, "ok"]);
  });

  test("a column that starts out blank gets its type from later rows", () => {
    const table = parseTable(listing(...Array(3000).fill("  966.0    345"), FULL));
    expect(table.columns.map(({ type }) => type)).toEqual(["real", "real", "real", "text"]);
  });

  test("a late row that contradicts the guess is an error", () => {
    expect(errorOf(() => afterMany("  966.0    34512345.2"))).toMatchObject({ code: "SLIPPED_ROW", line: 25_007 });
    expect(errorOf(() => afterMany("  966.0   high   22.2     ok"))).toMatchObject({
      line: 25_007,
      hint: expect.stringContaining("--types"),
    });
  });

  test("a last line cut inside any column is an error", () => {
    expect(errorOf(() => parseTable(`${listing(FULL, FULL)}  966.0    34`))).toMatchObject({
      code: "SHORT_ROW",
      field: "HGHT",
    });
    expect(read(`${listing(FULL, FULL)}  966.0     34`)[2]).toEqual([966, 34, null, null]);
  });

  test("text may have blanks, and stand to the left", () => {
    const text = lines(
      "Site         Lat  Code",
      "Park Falls  45.9  pa",
      "Lamont            oc",
      "Ny Alesund  78.9  sp",
    );
    expect(read(text)).toEqual([
      ["Park Falls", 45.9, "pa"],
      ["Lamont", null, "oc"],
      ["Ny Alesund", 78.9, "sp"],
    ]);
  });
});

describe("delimited text", () => {
  test.each([
    [["id,x,y", "a b,1.5,", "c,NA,2"]],
    [["id\tx\ty", "a b\t1.5\t", "c\t\t2"]],
    [["id;x;y", "a b;1,5;", ";;", "c;;2"]],
    [["sep=;", "id;x;y", "a b;1.5;", "c;;2"]],
    [["Results, June,", ",,", "id,x,y", '"a b","1.5",', "", "c,,2"]],
  ])("%j", (rows) => {
    expect(parseTable(lines(...rows)).toRecords()).toEqual([
      { id: "a b", x: 1.5, y: null },
      { id: "c", x: null, y: 2 },
    ]);
  });

  test("years can be names, and codes keep their zeros", () => {
    const table = parseTable(lines("code,2004,2005", "007,1.5,2.5"));
    expect([namesOf(table), table.toColumns().code]).toEqual([["code", "2004", "2005"], ["007"]]);
  });

  test("1,234 is not guessed at", () => {
    const text = lines("a\tb", "1,234\t2", "5,678\t3");
    expect(errorOf(() => parseTable(text)).hint).toContain("--decimal-comma");
    expect(read(text, { decimalComma: true })[0]).toEqual([1.234, 2]);
  });
});
