import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseTable, stringifyTable, writeTable } from "../../../../src/index.js";
import { newFile, sample } from "../../../support/files.js";
import { runs } from "../../../support/seed.js";
import { editLine, errorOf, ggg, lines, read } from "../../../support/tables.js";

const rowsOnly = (rows, format, options) => stringifyTable(rows, { format, header: false, ...options });

describe("with a header at hand", () => {
  const [vav, runlog] = [parseTable(sample("site.vav")), parseTable(sample("site.grl"))];

  test("a table comes back byte for byte, with its markers and commented rows", () => {
    const texts = [
      sample("site.vav"),
      `${sample("site.grl")}; the end\n`,
      editLine(sample("site.vav"), 8, (line) => `${line.slice(0, 57)};${line.slice(58)}`),
    ];
    for (const text of texts)
      for (const markers of [false, true]) expect(stringifyTable(parseTable(text, { markers }))).toBe(text);
  });

  test("records with markers come back too, in any order of keys", () => {
    const records = parseTable(sample("site.grl"), { markers: true }).toRecords();
    const reversed = records.map((record) => Object.fromEntries(Object.entries(record).reverse()));
    expect(stringifyTable(reversed, { like: runlog.header })).toBe(sample("site.grl"));
  });

  test("fewer rows change only the count", () => {
    expect(stringifyTable(vav.toMaps().slice(0, 2), { like: vav })).toBe(
      lines(" 6   12      2   6", ...sample("site.vav").split("\n").slice(1, 8)),
    );
  });

  test("other columns change the counts, the format and the names", () => {
    const rows = vav
      .toRecords()
      .slice(0, 1)
      .map((row) => ({ ...row, ppm: 421.125 }));
    expect(stringifyTable(rows, { like: vav, names: ["spectrum", "xco2", "hour", "ppm"] }).split("\n")).toEqual([
      " 6    4      1   4",
      ...vav.header.lines.slice(1, 4),
      "format:(a57,a1,1pe13.5,2(0pf13.5))",
      "  spectrum  xco2  hour  ppm",
      `${"xx20240615saaaaa.010".padEnd(58)}  4.21125E-04     14.06250    421.12500`,
      "",
    ]);
  });

  test("digits that a file had past its format's decimals are kept; a caller's are rounded", () => {
    const typed = editLine(sample("site.grl"), 5, (line) => line.replace("  41.250", " 41.2501"));
    expect(stringifyTable(parseTable(typed))).toBe(typed);
    expect(read(stringifyTable(parseTable(typed).toRecords(), { like: runlog }))[0][4]).toBe(41.25);
  });

  test("Windows-1252 stays so", async () => {
    const [bytes, path] = [
      Buffer.from(ggg(["Site: Orléans", "format:(a7,i2)", "name n"], ["Orléans 1"]), "latin1"),
      newFile("a"),
    ];
    await writeTable(path, parseTable(bytes));
    expect(readFileSync(path)).toEqual(bytes);
  });

  test.each([
    sample("site.mod"),
    ggg(["Gas Scale Note"], ['"x co2" 1.5 ""', '"007" ****  "a ""b"""']),
    ggg(["z,t,id"], ["1.5,,a b", ",2.5,c"]),
    ggg(["ok x"], ["true 0.1234567890123456", "false 1e-300"]),
    ggg(["a b"], ["1 2 3 ! one", "4 5 6"]),
    ggg(["format=(i2,9i3)", "n v1"], [" 2 10 20", " 0", " 3 10 20 30", " 0"]),
    ggg(["format=(a2,i3)", "id n sounding"], ["a   1 20140906123456721", "b   2 20140906123456722"]),
    ggg(["format:(a2,i3/2f4.1)", "id n x y"], ["a   1", " 1.5 2.5"]),
  ])("a header with no format, or a partial one, is kept and its values read back (%#)", (text) => {
    const [table, back] = [parseTable(text), parseTable(stringifyTable(parseTable(text)))];
    expect([back.header.lines, back.toRecords()]).toEqual([table.header.lines, table.toRecords()]);
  });

  test.each([
    lines("v1", "Next Spectrum:a", "2 2 1", "z t", "1 2"),
    lines("-----", "  P   T", "900    ", "    270"),
    lines("a,b", "1,x y"),
  ])("blocks, listings and CSV become plain GGG tables (%#)", (text) => {
    const back = parseTable(stringifyTable(parseTable(text, { keepText: false })));
    expect([back.header.layout, back.toRecords(), back.warnings]).toEqual(["fixed", parseTable(text).toRecords(), []]);
  });
});

describe("from scratch", () => {
  test("the header is GGG2020's", () => {
    expect(
      stringifyTable([{ id: "a", x: 1.5, y: null }], { format: "(a3,f5.1,1pe12.4)", header: [" my_program 1.0"] }),
    ).toBe(
      lines(
        " 5    3      1   0",
        " my_program 1.0",
        "missing:  9.8765E+35",
        "format:(a3,f5.1,1pe12.4)",
        " id  x  y",
        "a    1.5  9.8765E+35",
      ),
    );
  });

  test("null is the missing value if that reads back, else asterisks or the fill", () => {
    const nulls = [[null, null, null, null]];
    expect(rowsOnly(nulls, "(a2,f6.1,i2,1pe8.1)", { missing: -999 })).toBe("  -999.0**********\n");
    expect(rowsOnly(nulls, "(a2,f6.1,i2,1pe8.1)", { fill: 0 })).toBe("     0.0 0 0.0E+00\n");
    expect(rowsOnly(nulls, "(a2,f6.1,i2,1pe8.1)", { fill: "" })).toBe(`${" ".repeat(18)}\n`);
  });

  test("text stands left unless asked, and cutting splits no character", () => {
    expect(rowsOnly([["é", "aéé", 100]], "(2a4,i2)", { overflow: "stars" })).toBe("é  aé **\n");
    expect(rowsOnly([["é", "a"]], "(2a4)", { align: "right" })).toBe("  é   a\n");
  });

  test("a format's spare a1 is the marker, and a format may revert or have no widths", () => {
    expect(
      rowsOnly(
        [
          { id: "a", n: 1 },
          { id: "b", n: 2 },
        ],
        "(a1,a2,i2)",
      ),
    ).toBe(" a  1\n b  2\n");
    expect(rowsOnly([[1, 2, 3]], "(2i2)")).toBe(" 1 2\n 3\n");
    expect(
      rowsOnly(
        [
          [1, "abc"],
          [200, "d"],
        ],
        "(i0,',',a)",
      ),
    ).toBe("1,abc\n200,d\n");
  });

  test.each([
    [[{ x: 1 }, { x: 12345.678 }], "(f6.2)", { row: 2, field: "x" }, "f8.2 would do"],
    [[{ x: "abcdef" }], "(a3)", { row: 1, field: "x" }, "a6 would do"],
    [[{ x: "a\nb" }], "(a9)", { row: 1, field: "x" }, "line break"],
    [[{ x: ";a" }], "(a9)", { row: 1, field: "x" }, "comment its row out"],
    [[{ x: 2 }, { x: 2.5 }], "(i4)", { row: 2, field: "x" }, "takes an integer"],
    [[{ x: 2 }], "(a4)", { row: 1, field: "x" }, "takes text"],
    [[{ x: 1 }, { x: "a" }], undefined, { row: 2, field: "x" }, "holds numbers"],
    [[{ x: 1, y: 2 }, { x: 1 }], undefined, { row: 2, field: "y" }, 'no value for column "y"'],
    [[{ x: 1 }, { x: 1, z: 2 }], undefined, { row: 2, field: "z" }, 'no column "z"'],
    [[{ "a b": 1 }], undefined, { field: "a b" }, '"a_b" would do'],
    [[{ '"a"': 1 }], undefined, { field: '"a"' }, "would not read back"],
  ])("%j with %s is refused", (rows, format, place, words) => {
    expect(errorOf(() => stringifyTable(rows, { format }))).toMatchObject({
      ...place,
      message: expect.stringContaining(words),
    });
  });

  test("names that mean something elsewhere are ordinary where the format says so", () => {
    const rows = [{ id: "a ! b", Spectrum_File_Name: "7", notes: 1.5 }];
    expect(parseTable(stringifyTable(rows, { format: "(a6,a1,f6.1)" })).toRecords()).toEqual(rows);
  });

  test("names picks columns, and names a table with no rows", () => {
    expect(rowsOnly([{ a: 1, b: 2, c: 3 }], "(2i2)", { names: ["c", "a"] })).toBe(" 3 1\n");
    expect(parseTable(stringifyTable([], { names: ["a", "b"] })).toColumns()).toEqual({ a: [], b: [] });
  });
});

describe("write, then read, gives the same table", () => {
  const orNull = (values) => fc.option(values, { freq: 5 });
  const words = fc
    .string({ unit: fc.oneof(fc.constantFrom(..."ab 01.,;:!*\"'-=é€"), fc.constantFrom("🌞")), maxLength: 8 })
    .map((text) => text.trim());
  const tablesOf = (kinds) =>
    fc
      .array(fc.constantFrom(...kinds), { minLength: 1, maxLength: 5 })
      .chain((chosen) =>
        fc.tuple(
          fc.constant(chosen),
          fc.array(fc.tuple(...chosen.map(({ values }) => values)), { minLength: 1, maxLength: 12 }),
        ),
      );

  test("with a derived format", () => {
    const kinds = [
      orNull(fc.double().filter((value) => !(Math.abs(value / 9.8765e35 - 1) < 1e-3))),
      orNull(fc.integer().map((value) => value / 1000)),
      orNull(fc.integer()),
      orNull(fc.oneof(fc.bigInt(2n ** 53n, 2n ** 63n - 1n), fc.integer())),
      orNull(fc.boolean()),
      words,
    ].map((values) => ({ values }));
    fc.assert(
      fc.property(tablesOf(kinds), ([, rows]) => void expect(read(stringifyTable(rows))).toEqual(rows)),
      { numRuns: runs(1000) },
    );
  });

  test("with a given format", () => {
    const kinds = [
      {
        descriptor: "f8.3",
        values: orNull(fc.integer({ min: -999_999, max: 9_999_999 }).map((value) => value / 1000)),
      },
      {
        descriptor: "es12.5",
        values: orNull(
          fc
            .tuple(fc.integer({ min: -999_999, max: 999_999 }), fc.integer({ min: -40, max: 20 }))
            .map(([digits, power]) => Number(`${digits}e${power}`)),
        ),
      },
      { descriptor: "i4", values: orNull(fc.integer({ min: -999, max: 9999 })) },
      { descriptor: "l2", values: orNull(fc.boolean()) },
      { descriptor: "a33", values: words.map((text) => `x${text}`) },
    ];
    fc.assert(
      fc.property(tablesOf(kinds), ([chosen, rows]) => {
        expect(read(stringifyTable(rows, { format: `(${chosen.map(({ descriptor }) => descriptor)})` }))).toEqual(rows);
      }),
      { numRuns: runs(1000) },
    );
  });
});
