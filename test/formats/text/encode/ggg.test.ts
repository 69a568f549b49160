/** Edits that GGG once crashed on, or misread. */
import { describe, expect, test } from "vitest";
import { parseTable, stringifyTable } from "../../../../src/index.js";
import { fortable, newFile, sample } from "../../../support/files.js";
import { errorOf, lines, namesOf, read, rowsOf } from "../../../support/tables.js";

const NAMES = "spectrum year hour a_4000 a_4000_error b_5000 b_5000_error c_6000 c_6000_error";
const VSW = lines(
  " 6    9      1   3",
  " collate  Version 2.09",
  "sf=   1.001   1.002   0.993",
  "missing:  9.8765E+35",
  "format:(a8,a1,f13.8,1f13.5,006(1pe13.5))",
  ` ${NAMES}`,
  "xx01.010 2024.45788508     14.06250  1.00000E+21  1.00000E+19  2.00000E+21  2.00000E+19  3.00000E+21  3.00000E+19",
);

function written(rows, options) {
  const warnings = [];
  const text = stringifyTable(rows, {
    ...options,
    onWarning: (warning) => warnings.push(...warning.places.map(({ message }) => message)),
  });
  return { lines: text.split("\n"), warnings };
}
const picking = (names) => written(parseTable(VSW), { names: names.split(" ") });

describe("a post-processing file", () => {
  test("keeps its format compact, and its factors and counts with their columns", () => {
    const { lines, warnings } = picking("spectrum year c_6000 c_6000_error a_4000 a_4000_error");
    expect([lines[0], lines[2], lines[4], warnings]).toEqual([
      " 6    6      1   2",
      "sf=   0.993   1.001",
      "format:(a8,a1,f13.8,4(1pe13.5))",
      [],
    ]);
  });

  test.each([
    ["spectrum year a_4000 a_4000_error b_5000", 'stop at "b_5000"'],
    ["spectrum year a_4000 b_5000 b_5000_error", 'take "a_4000" for auxiliary'],
    ["spectrum hour year a_4000 a_4000_error", 'for the year, but here it is "hour"'],
  ])("is written as %s, with a warning", (names, words) => {
    const { lines, warnings } = picking(names);
    expect(warnings).toEqual([expect.stringContaining(words)]);
    expect(parseTable(lines.join("\n")).toRecords()).toEqual(
      parseTable(VSW, { columns: names.split(" ") }).toRecords(),
    );
  });

  test("takes the caller's own factors and missing value, as GGG reads them", () => {
    const { lines, warnings } = written(parseTable(VSW), { header: ["sf=   1.100   1.200   1.300"], missing: -999 });
    expect([lines.slice(2, 4), warnings]).toEqual([["sf=   1.100   1.200   1.300", "missing:      -999.0"], []]);
  });
});

test.each([
  [VSW.replace("   1.002", ""), "3: warning: sf= has 2 factors for 3 windows"],
  [VSW.replace(/sf=.*/, "sf=1.001 1.002 0.993"), "3: warning: GGG reads each factor as f8.3"],
  [VSW.replace("1   3\n", "1   5\n"), "1: warning: the counts line gives 5 auxiliary columns"],
  [VSW.replace(" 6    9      1   3", "6 9 1 3"), "1: warning: GGG reads the counts as"],
  [VSW.replace("006(1pe13.5)", "2(1pe13.5),2(1pe13.5),2(1pe13.5)"), "5: warning: the format has 53 characters"],
  [VSW.replace(/(sf.*\n)(missing.*\n)/, "$2$1"), "must be the last three header lines"],
  [VSW.replace("9.8765E+35", "-999"), "4: warning: GGG reads the missing value"],
  [VSW.replace("c_6000_error", "c_err"), "GGG will stop at"],
  [sample("site.grl").replace("format=", " format="), "3: warning: GGG finds a runlog's format only"],
  [sample("site.grl").replace("36", "35"), "1: warning: the counts line gives 35 columns for 36 names"],
])("check catches a hand edit (%#)", (input, words) => {
  expect(fortable(["check", "-"], { input })).toMatchObject({ status: 1, stdout: expect.stringContaining(words) });
});

test.each([
  [VSW.replace("2.09", "2.10"), /^$/],
  [VSW.replace("1.002", "1.020"), /b:3: the header line "sf= 1.001 1.020 0.993" differs/],
  [VSW.replace(" collate  Version 2.09", "xco2  1.0101  0.0005"), /b:2: the header line "xco2 1.0101/],
  [VSW.replaceAll("c_6", "d_6"), /b:6: .*no header is kept/],
])("joining into fixed-width says where a header does not hold (%#)", (other, message) => {
  const paths = [newFile("a", VSW), newFile("b", other)];
  expect(fortable(["convert", ...paths, "--to", "fixed"])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(message),
  });
  expect(fortable(["convert", ...paths]).stderr).toBe("");
});

describe("as", () => {
  const records = parseTable(sample("site.grl"), { markers: true }).toRecords();

  test("gives a runlog's own rows, from columns in any order and letter case", () => {
    const mixed = records.map((record) =>
      Object.fromEntries(
        Object.entries(record)
          .reverse()
          .map(([key, value]) => [key.toLowerCase(), value]),
      ),
    );
    const { lines } = written(mixed, { as: "runlog" });
    expect(lines.slice(4)).toEqual(sample("site.grl").split("\n").slice(4));
    expect(fortable(["check", "-"], { input: lines.join("\n") }).status).toBe(0);
  });

  test("names the columns that do not suit", () => {
    const { sia, ...rest } = records[0];
    expect(errorOf(() => stringifyTable([{ ...rest, cloud: 1 }], { as: "runlog" })).message).toContain(
      'it needs "sia"; it has no place for "cloud"',
    );
    expect(errorOf(() => stringifyTable([{ ...rest, sia: null }], { as: "runlog" }))).toMatchObject({
      code: "DOES_NOT_FIT",
      field: "sia",
    });
    const row = { spectrum: "a", year: 2024, x: 1, x_error: 1 };
    expect(errorOf(() => stringifyTable([{ ...row, y: 1 }], { as: "postproc" })).message).toContain('and not "y"');
    expect(errorOf(() => stringifyTable([{ site: "pa", ...row }], { as: "postproc" })).message).toContain('"site"');
  });
});

describe.each([" ", ","])("an .oof separated by %j", (separator) => {
  const row = (...cells) => cells.join(separator);
  const text = lines(
    "5 3",
    "missing:  9.8765E+35",
    '  1 "xco2"       1  1.0E+06 "f9.2" "(ppm) "   0   950   the dry fraction',
    '  2 "xco2_error" 1  1.0E+06 "f7.1" "(ppm) "   0   5     one sigma',
    row("flag", "xco2(ppm)", "xco2(ppm)_error"),
    row("0", "999999.99", "-9999.9"),
    row("0", "   410.25", " 9999.9"),
  );

  test("has its nines as null, and its units", () => {
    const table = parseTable(text);
    expect([rowsOf(table), table.warnings]).toMatchObject([
      [
        [0, null, null],
        [0, 410.25, 9999.9],
      ],
      [{ code: "CLAMPED", count: 2, line: 6 }],
    ]);
    expect(table.columns[2]).toEqual({
      name: "xco2(ppm)_error",
      type: "real",
      unit: "ppm",
      role: "error",
      errorOf: "xco2(ppm)",
      description: "one sigma",
    });
    expect(read(text, { keepMissing: true })[0]).toEqual([0, 999999.99, -9999.9]);
    expect(parseTable(text + text.split("\n").slice(5).join("\n").repeat(3000)).warnings[0].count).toBe(6002);
  });

  test("gets them back", () => {
    expect(stringifyTable(parseTable(text))).toBe(text);
    expect(
      read(stringifyTable(parseTable(text).toRecords(), { like: parseTable(text) }), { keepMissing: true }),
    ).toEqual([
      [0, 999999.99, 99999.9],
      [0, 410.25, 9999.9],
    ]);
  });
});

describe("lists", () => {
  const WINDOWS = lines(
    " 2 1",
    " Center   Width MIT A I F  Parameters to fit   Gases to fit",
    " 6220.00  80.00  15 1 1 0  ncbf=3  fs sf=1.001 : co2 h2o",
    ":6339.50  85.00  15 1 1 0  ncbf=3 : co2",
    ' 4038.95   0.32  20 1 1 0  "odd" : hf',
  );
  const MENU = lines(
    " Runlog   What it holds",
    "pa_2004.grl   Park Falls, the first year",
    "2005_oc.grl   Lamont",
    "spare.grl",
  );
  const throughCsv = (text, edit) =>
    fortable(["convert", "-", "--like", newFile("list", text)], {
      input: edit(fortable(["convert", "-", "--markers"], { input: text }).stdout),
    }).stdout;

  test("a window list is six numbers, parameters and gases", () => {
    const table = parseTable(WINDOWS);
    expect(namesOf(table)).toEqual(["Center", "Width", "MIT", "A", "I", "F", "parameters", "gases"]);
    expect(rowsOf(table)).toEqual([
      [6220, 80, 15, 1, 1, 0, "ncbf=3  fs sf=1.001", "co2 h2o"],
      [4038.95, 0.32, 20, 1, 1, 0, '"odd"', "hf"],
    ]);
  });

  test("it survives an edit with no quotes added", () => {
    const like = parseTable(WINDOWS, { markers: true });
    const records = like.toRecords().map((record) => ({ ...record, gases: record.gases.replace("hf", "hf h2o") }));
    for (const text of [stringifyTable(records, { like }), throughCsv(WINDOWS, (csv) => csv.replace("hf", "hf h2o"))]) {
      expect(text.replace(/ +/g, " ")).toBe(WINDOWS.replace("hf", "hf h2o").replace(/ +/g, " "));
    }
    expect(errorOf(() => stringifyTable([{ ...records[0], parameters: "a:b" }], { like })).field).toBe("parameters");
  });

  test("a menu's file names stay in column 1", () => {
    const like = parseTable(MENU);
    expect(like.toRecords()[0]).toEqual({ Runlog: "pa_2004.grl", "What it holds": "Park Falls, the first year" });
    expect(stringifyTable(like.toRecords(), { like })).toBe(MENU);
    expect(throughCsv(MENU, (csv) => csv.replace("Lamont", "Lamont too"))).toBe(MENU.replace("Lamont", "Lamont too"));
  });
});
