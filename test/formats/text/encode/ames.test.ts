import { describe, expect, test } from "vitest";
import { joinTables, parseTable, stringifyTable, writeTable } from "../../../../src/index.js";
import { readAmes } from "../../../support/ames.js";
import { fortable, newFile } from "../../../support/files.js";
import { AMES_1001, amesOf, ICARTT } from "../../../support/headers.js";
import { errorOf, namesOf, rowsOf } from "../../../support/tables.js";

describe("ICARTT", () => {
  const table = parseTable(ICARTT);

  test("keeps its bytes, and its flags when a column is dropped", () => {
    expect(stringifyTable(table, { to: "icartt" })).toBe(ICARTT);
    const text = stringifyTable(table, { to: "icartt", names: ["UTC", "CO"] });
    expect(text.split("\n").slice(8)).toEqual([
      "Start, seconds",
      "1",
      "1",
      "-9999",
      "CO, ppb",
      "0",
      "3",
      "ULOD_FLAG: -7777",
      "LLOD_FLAG: -8888",
      "UTC, CO",
      "86399, -7777",
      "86401.5, -8888",
      "",
    ]);
    expect(readAmes(text).rows).toEqual([
      [86399, null],
      [86401.5, null],
    ]);
  });

  test("takes records and a new column under a model", () => {
    const text = stringifyTable([{ UTC: 5, CO: null, O3: 31.25 }], {
      to: "icartt",
      like: table,
      names: ["UTC", "O3", "CO"],
    });
    expect(readAmes(text)).toEqual({
      units: ["seconds", "none", "ppb"],
      rows: [[5, 31.25, null]],
      lastComment: "UTC, O3, CO",
    });
  });

  test("moves a list of limits along with the columns", () => {
    const listed = parseTable(ICARTT.replace("ULOD_FLAG: -7777", "ULOD_VALUE: 900, 55"));
    expect(stringifyTable(listed, { to: "icartt", names: ["UTC", "CO", "CO2"] })).toContain("ULOD_VALUE: 55, 900\n");
  });

  test("becomes NASA Ames, where a flag is no longer missing", () => {
    expect(readAmes(stringifyTable(table, { to: "ames" }))).toMatchObject({
      units: ["seconds", "ppm", "ppb"],
      rows: rowsOf(table),
    });
  });

  test("of two days is joined with a warning, since its seconds count from one", async () => {
    const warnings = [];
    const joined = await joinTables([table, parseTable(ICARTT.replace("2, 29", "2, 28"))]);
    await writeTable(newFile("two.ict"), joined, { to: "icartt", onWarning: ({ message }) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringContaining("2024-02-28"), expect.stringContaining("must rise")]);
  });

  test.each([
    [[{ a: 1 }], {}, "`like`"],
    [table, { names: ["CO2", "CO"] }, '"UTC"'],
    [parseTable(ICARTT, { time: true }), {}, "only numbers"],
    [[{ UTC: 1, CO2: "high", CO: 1 }], { like: table }, "takes numbers"],
    [[{ UTC: null, CO2: 1, CO: 1 }], { like: table }, "no missing value"],
    [parseTable(AMES_1001), {}, "seconds of a day"],
  ])("is refused where it cannot be right (%#)", (rows, options, words) => {
    expect(errorOf(() => stringifyTable(rows, { to: "icartt", ...options })).message).toContain(words);
  });
});

describe("NASA Ames", () => {
  const like = parseTable(AMES_1001);

  test("stores a value over its scale factor, and null as its missing value", () => {
    const text = stringifyTable(
      [
        [20, 0.35, null],
        [30, 99.9, 1017.6],
      ],
      { to: "ames", like, onWarning() {} },
    );
    expect(
      text
        .split("\n")
        .slice(-3, -1)
        .map((line) => line.trim().split(/ +/)),
    ).toEqual([
      ["20", "3.5", "99999"],
      ["30", "999", "10176"],
    ]);
  });

  test("warns of a value that would be read as missing", () => {
    const warnings = [];
    stringifyTable([[30, 99.9, 1]], { to: "ames", like, onWarning: (warning) => warnings.push(warning) });
    expect(warnings).toMatchObject([{ code: "READS_AS_NULL", row: 1, field: "Ascent rate" }]);
  });

  test("does not scale a missing value that was kept", () => {
    const kept = parseTable(AMES_1001, { keepMissing: true });
    expect(stringifyTable(kept, { to: "ames" })).toBe(AMES_1001);
    expect(readAmes(stringifyTable(kept.toRecords(), { to: "ames", like })).rows).toEqual(rowsOf(like));
  });

  test("keeps rows that wrap, and counts a block's rows anew", () => {
    const wrapped = AMES_1001.replace("0 44 10176", "0 44\n  10176").replace("10 999 7", "10 999\n  7");
    expect(stringifyTable(parseTable(wrapped), { to: "ames" })).toBe(wrapped);
    const header = ["0 0", "z (km)", "t (s)", "1", "1", "99", "x (K)", "1", "1", "99", "levels", "0", "0"];
    const blocks = parseTable(amesOf("2110", header, ["10 2", "1 5", "2 6", "20 1", "1 7"]), { where: "x > 5" });
    expect(readAmes(stringifyTable(blocks, { to: "ames" })).rows).toEqual([
      [2, 6, 10, 1],
      [1, 7, 20, 1],
    ]);
  });

  test("comes back by its extension, also from Parquet, and from CSV with a model", () => {
    const [path, parquet, csv, copy] = [
      newFile("a.na", AMES_1001),
      newFile("a.parquet"),
      newFile("a.csv"),
      newFile("b.nas"),
    ];
    for (const [middle, ...flags] of [[parquet], [csv, "--like", path]]) {
      fortable(["convert", path, "-o", middle]);
      expect(fortable(["convert", middle, "-o", copy, ...flags]).stderr).toBe("");
      const back = parseTable(fortable(["convert", copy, "--to", "ames"]).stdout);
      expect([back.header.lines, namesOf(back), rowsOf(back)]).toEqual([
        like.header.lines,
        namesOf(like),
        rowsOf(like),
      ]);
    }
  });
});
