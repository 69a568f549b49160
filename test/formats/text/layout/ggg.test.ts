import { describe, expect, test } from "vitest";
import { parseFormat, parseTable } from "../../../../src/index.js";
import { SAMPLES, sample } from "../../../support/files.js";
import { editLine, errorOf, FIRST_VAV_ROW, ggg, lines, namesOf, read, rowsOf } from "../../../support/tables.js";

describe("the samples", () => {
  test("a .vav has its header understood and its missing values null", () => {
    const table = parseTable(sample("site.vav"));
    expect(table.toRecords()[0]).toEqual(FIRST_VAV_ROW);
    expect(table.toColumns().xco2.slice(1, 4)).toEqual([4.2125e-4, null, 4.215e-4]);
    expect(table.header).toMatchObject({
      lines: sample("site.vav").split("\n").slice(0, 6),
      counts: { headerLines: 6, columns: 12, rows: 8, auxiliaryColumns: 6 },
      format: "(a57,a1,f13.8,4f13.5,006(1pe13.5))",
      missing: [9.8765e35],
      entries: { Site: "Nowhere" },
    });
    expect(table.columns[6]).toEqual({ name: "luft", type: "real", descriptor: "1pe13.5" });
    expect(table.warnings).toEqual([]);
  });

  test("a runlog has touching fields, markers and a commented row", () => {
    const { sia, fvsi, Year } = parseTable(sample("site.grl")).toColumns();
    expect([sia[0], fvsi[0], Year.length]).toEqual([202.5, -0.9999, 7]);
    const all = parseTable(sample("site.grl"), { markers: true }).toColumns();
    expect(all.marker).toEqual(["", "-", "", ":", "", "", "+", ""]);
    expect(all.Hour[3]).toBe(16.5);
  });

  test("a .mod has units above its names", () => {
    expect(parseTable(sample("site.mod")).columns.map(({ name, unit }) => `${name} ${unit}`)).toEqual([
      "Pressure mbar",
      "Temperature Kelvin",
      "Height km",
      "MMW g/mole",
      "H2O DMF",
    ]);
  });
});

describe("headers", () => {
  const ROWS = ["a    1.5-99.0", "b  -99.0  2.5"];
  const FORMAT = "(a3,2f5.1)";

  test.each([
    [["MISSING: -99", `FORMAT=${FORMAT}`]],
    [["missing: -888, -99.0", `   ${FORMAT}`]],
    [["-99. ! missing value", "(see the notes)", `Format: ${FORMAT}`, "(a)", "more text"]],
  ])("%j", (header) => {
    expect(read(ggg([...header, "id x y"], ROWS))).toEqual([
      ["a", 1.5, null],
      ["b", null, 2.5],
    ]);
  });

  test("a bare huge number before the format is the missing value, and matches loosely", () => {
    const text = ggg(["9.87649999999989999970E+029", "(3e11.4)", "x y z"], [" 9.8764E+29 9.8765E+29 9.8000E+29"]);
    expect(read(text)).toEqual([[null, null, 9.8e29]]);
    expect(read(text, { keepMissing: true })).toEqual([[9.8764e29, 9.8765e29, 9.8e29]]);
  });

  test.each([
    [" 2    21000000   1", 1_000_000],
    ["2,2,7", 7],
    ["2\t99\t7", 7],
  ])("the counts line %j", (counts, rows) => {
    const table = parseTable(lines(counts, "x y", "1.5 2.5"));
    expect(table.header.counts).toMatchObject({ headerLines: 2, rows });
    expect(table.warnings).toMatchObject([{ code: "ROW_COUNT", line: 1 }]);
  });

  test("the oldest files start with their names", () => {
    expect(parseTable(lines("Spectrum Year RMS/CL", "a.001 2004 0.25", ":b.002 2004 0.5")).toRecords()).toEqual([
      { Spectrum: "a.001", Year: 2004, "RMS/CL": 0.25 },
    ]);
  });

  test.each([
    ["Height,Temp,co2", "km,K,ppm", "  0.5, 260.4, 415.5"],
    [" Height, Temp, co2", " km, K, ppm", "  0.5, 260.4, 415.5,"],
  ])("a .map has units below its names: %s", (names, units, row) => {
    const table = parseTable(lines("4 3", "Latitude (degrees): 36.6", names, units, row, row));
    expect(table.columns).toEqual(
      [
        ["Height", "km"],
        ["Temp", "K"],
        ["co2", "ppm"],
      ].map(([name, unit]) => ({ name, unit, type: "real" })),
    );
    expect(rowsOf(table)[1]).toEqual([0.5, 260.4, 415.5]);
  });

  test("names may be numbers, repeat, or be awkward in JavaScript", () => {
    expect(namesOf(parseTable(ggg(["0 10 20"], ["0.25 0.50 0.75"])))).toEqual(["0", "10", "20"]);
    const table = parseTable(ggg(["x x __proto__ a\"b `${c}` d'\\"], ["1 2 3 4 5 6"]));
    expect(Object.entries(table.toRecords()[0])).toEqual([
      ["x", 1],
      ["x_2", 2],
      ["__proto__", 3],
      ['a"b', 4],
      ["`${c}`", 5],
      ["d'\\", 6],
    ]);
    expect(Object.hasOwn(table.toColumns(), "__proto__")).toBe(true);
    expect(table.warnings).toMatchObject([{ code: "REPEATED_NAME" }]);
  });

  test.each([
    ["deleted", (text) => text.replace(/ make_samples.*\n/, "")],
    ["added", (text) => text.replace(" make_samples", "a note\n make_samples")],
  ])("a header line %s by hand gives the same rows and a warning", (_, edit) => {
    for (const name of ["site.grl", "site.vav"]) {
      const table = parseTable(edit(sample(name)));
      expect(table.toRecords()).toEqual(parseTable(sample(name)).toRecords());
      expect(table.warnings).toMatchObject([{ code: "HEADER_LENGTH" }]);
    }
  });

  test("a name too many is a warning, and does not make rows span two lines", () => {
    const table = parseTable(sample("site.grl").replace(" aipl", " aipl spare"));
    expect([rowsOf(table), table.warnings]).toMatchObject([read(sample("site.grl")), [{ code: "NAME_COUNT" }]]);
  });

  test.each(SAMPLES)("%s reads the same without its counts line", (name) => {
    expect(parseTable(sample(name).replace(/.*\n/, "")).toRecords()).toEqual(parseTable(sample(name)).toRecords());
  });

  test("names are not joined up to match rows whose fields touch", () => {
    expect(parseTable(lines("3 9", "format:(3i2)", "a b  c", "1020 3")).toRecords()).toEqual([{ a: 10, b: 20, c: 3 }]);
    expect(namesOf(parseTable(lines("Site name  Wind speed", "pa         3.5")))).toEqual(["Site name", "Wind speed"]);
  });

  test("a header with no rows gives its columns", () => {
    expect(parseTable(sample("site.grl").split("\n").slice(0, 4).join("\n")).columns).toEqual(
      parseTable(sample("site.grl")).columns,
    );
  });
});

describe("rows with no format, or one that does not fit", () => {
  test("an inherited format is passed over", () => {
    const text = ggg(
      ["format:(a57,1x,f13.8,23f13.5)", " flag spectrum year"],
      ["  0 a.001   2004.", "  9 a.002   2005."],
    );
    expect(read(text)).toEqual([
      [0, "a.001", 2004],
      [9, "a.002", 2005],
    ]);
  });

  test.each(["  ! a cell, 10 cm", " ! x"])("so is one that cuts values apart (%j)", (comment) => {
    const text = ggg(
      ["format=(1x,i4,2i2,f6.2)", "Date Peff Comments (not read)"],
      [` 20091016  2.66${comment}`, " 20091017  2.25"],
    );
    expect(parseTable(text).toRecords()).toEqual([
      { Date: 20091016, Peff: 2.66, Comments: comment.trim() },
      { Date: 20091017, Peff: 2.25, Comments: null },
    ]);
  });

  test("numbers are real unless they are long integers; quotes make text", () => {
    const table = parseTable(
      ggg(["n id code name"], ["1 20140906123456721 \"007\" 'a b'", '2 20140906123456722 "008" ""']),
    );
    expect(table.columns.map(({ type }) => type)).toEqual(["real", "integer", "text", "text"]);
    expect(rowsOf(table)).toEqual([
      [1, 20140906123456721n, "007", "a b"],
      [2, 20140906123456722n, "008", ""],
    ]);
  });

  test("a spectral fit has numbers in its header", () => {
    const text = lines(
      " 3 3",
      " 6180.0 6260.0 3 39.68 0.442 0.21",
      " Freq Tm Tc",
      "6180.001 0.9D0 1.0-100",
      "6180.008 0.8 NaN",
    );
    expect(read(text)).toEqual([
      [6180.001, 0.9, 1e-100],
      [6180.008, 0.8, Number.NaN],
    ]);
  });

  test("an .eof.csv has 1,216 columns", () => {
    const values = Array.from({ length: 1216 }, (_, index) => index + 0.5);
    const text = lines("2,1216", values.map((value) => `c${value}`).join(), ...Array(40).fill(`${values},`));
    expect(read(text)).toEqual(Array(40).fill(values));
  });
});

describe("rows that run past the names", () => {
  test("separated values go into further columns", () => {
    expect(parseTable(ggg(["a b"], ["1 2 3", "4 5 6"])).toColumns()).toEqual({
      a: [1, 4],
      b: [2, 5],
      column_3: [3, 6],
    });
  });

  test("a format's further fields are null where a row is shorter", () => {
    const text = ggg(["format=(a1,i2,9i3)", "c1 n v1"], ["  2 10 20", "  0", ": 1 99", "  3 10 20 30", "  0"]);
    expect(read(text)).toEqual([
      ["", 2, 10, 20, null],
      ["", 0, null, null, null],
      ["", 3, 10, 20, 30],
      ["", 0, null, null, null],
    ]);
  });

  test("a comment on one fixed row gets a column", () => {
    const { comment } = parseTable(editLine(sample("site.grl"), 6, (line) => `${line} ! cloud`)).toColumns();
    expect(comment.slice(0, 3)).toEqual([null, "! cloud", null]);
  });
});

test("the blocks of a .mav are one table", () => {
  const block = (name, ...rows) => [
    `Next Spectrum:${name}   `,
    `   3 2  ${rows.length}`,
    "Tropopause: 14.6",
    " Height Temp",
    ...rows,
  ];
  const text = lines(
    " GSETUP Version 4.70",
    ...block("a.001", "0.0 300.5", "1.0 290.5"),
    ...block("a.002", "0.0 280.5"),
  );
  expect(parseTable(text).toColumns()).toEqual({
    spectrum: ["a.001", "a.001", "a.002"],
    Height: [0, 1, 0],
    Temp: [300.5, 290.5, 280.5],
  });
  expect(errorOf(() => parseTable(text.replace(/Temp(?=\n0.0 280)/, "Pres")))).toMatchObject({
    code: "BAD_HEADER",
    line: 11,
  });
});

describe("formats that files leave out", () => {
  const [, version, , names, ...rows] = sample("site.grl").trimEnd().split("\n");
  const clean = read(sample("site.grl"));

  test.each([57, 38, 35, 21])("a runlog whose name field is a%i", (width) => {
    expect(
      read(
        ggg(
          [version, names],
          rows.map((row) => row.slice(0, width + 1) + row.slice(58)),
        ),
      ),
    ).toEqual(clean);
  });

  test.each([true, false])("a runlog with a sounding id at the end (format stated: %s)", (isStated) => {
    const header = [version, ...(isStated ? [sample("site.grl").split("\n")[2]] : []), `${names} id`];
    expect(
      read(
        ggg(
          header,
          rows.map((row) => `${row} 20140906123456721`),
        ),
      ),
    ).toEqual(clean.map((row) => [...row, 20140906123456721n]));
  });

  test("a runlog from before its last column", () => {
    const text = ggg(
      [version, names.replace(" aipl", "")],
      rows.map((row) => row.slice(0, -7)),
    );
    expect(read(text)).toEqual(clean.map((row) => row.slice(0, -1)));
  });

  test("a runlog with digits where today's format skips a byte", () => {
    expect(
      read(
        ggg(
          [version, names],
          rows.map((row) => row.replaceAll(" .00", "0.00")),
        ),
      ),
    ).toEqual(clean);
  });

  test.each([
    "(a1,a35,1x,2i4,f8.4,f8.3,f9.3,2f8.3,f7.4,f8.3,f7.3,f7.2,3f6.4,2i8,f15.11,i8,i3,1x,2f5.1,1x,a2,2(f6.1,f8.2,f5.1),f6.4,f6.1,f6.1,f10.3,f7.1,f7.3)",
    "(a1,a21,1x,2i4,f8.4,f8.3,f9.3,2f8.3,f7.4,f7.2,3f6.4,2i8,f15.11,i8,i3,1x,2f5.1,1x,a2,2(f6.1,f8.2,f5.1),f10.3,f7.1,2f6.1,f7.3)",
    "(a1,a57,1x,i2,f8.1,f9.4,f10.4,f7.3,f6.1,f8.2,f6.1,f6.1,f8.2,f6.1,f7.1,f7.4,f6.1,f6.1,1x,2f7.1,f11.8,f11.3,f7.1,f7.3,f6.2)",
  ])("older runlogs and sunruns: %#", (text) => {
    const format = parseFormat(text);
    const values = format.fields
      .slice(1)
      .map(({ type }, index) => ({ text: "ab", integer: 12, real: (index % 9) + 0.5 })[type]);
    const row = format.write([" ", ...values]);
    expect(
      read(ggg([values.map((_, index) => (index ? `n${index}` : "Spectrum_File_Name")).join(" ")], [row, row])),
    ).toEqual([values, values]);
  });
});

describe("seen in the wild", () => {
  test("a runlog that lost its header lines", () => {
    const [counts, , , names, ...rows] = sample("site.grl").split("\n");
    const text = [counts, ...rows].join("\n");
    expect(errorOf(() => parseTable(text)).message).toMatch(/line 2 is already a row.*\nhint: .*`names`/);
    expect(errorOf(() => parseTable(lines(counts, ...rows.slice(0, 3)))).code).toBe("BAD_HEADER");
    expect(read(lines(counts, names, ...rows.slice(0, 2)))).toEqual(read(sample("site.grl")).slice(0, 2));
    expect(read(text, { names: names.trim().split(" ") })).toEqual(read(sample("site.grl")));
  });

  test("an .oof with no names line", () => {
    const text = lines("4 3", "Latitude Longitude", "45.9 -90.2", "----------", "0 a.001 2004.", "0 a.002 2005.");
    expect(errorOf(() => parseTable(text)).message).toMatch(/no names line\nhint: .*`names`/);
    expect(read(text, { names: ["flag", "spectrum", "year"] })[1]).toEqual([0, "a.002", 2005]);
  });

  test("touching numbers with no format", () => {
    const text = ggg(["a b c d"], Array(3).fill("  1.0000  0.0000183.8772********"));
    expect(errorOf(() => parseTable(text))).toMatchObject({
      code: "NO_LAYOUT",
      line: 3,
      column: 11,
      hint: expect.stringContaining("--format"),
    });
    expect(read(text, { format: "(4f8.4)" })[0]).toEqual([1, 0, 183.8772, null]);
  });
});
