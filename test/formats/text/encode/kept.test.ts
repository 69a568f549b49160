/** What did not change keeps its bytes, and what did takes its column's style. */
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { joinTables, openTable, parseTable, readTable, stringifyTable, writeTable } from "../../../../src/index.js";
import { fortable, newFile, sample } from "../../../support/files.js";
import { GGG_FILES } from "../../../support/ggg-files.js";
import { ICARTT } from "../../../support/headers.js";
import { runs } from "../../../support/seed.js";
import { ggg, lines, read, rowsOf } from "../../../support/tables.js";

const quietly = { onWarning: ({ message }) => expect.unreachable(message) };
const TYPED = lines(
  "",
  " 3 3",
  " by hand",
  "gas   scale    note",
  "'co2'  1.50   a  ! first",
  "",
  ": 'co' 2 b",
  "'h2o'  .25E1\tb",
  " 'hf'  +3     c  ",
);
const FIXED = ggg(
  ["missing: -9", "format:(a3,f6.2,i3)", "id x n"],
  ["a     1.5  7", " b    250007", "c  ****** -9", "d    2.25  1", "e    3.25  2"],
);

test.each([
  ...Object.values(GGG_FILES),
  TYPED,
  FIXED,
  lines("-----", "  P   T", "900    ", "    270"),
  lines("# a title", "n  x", "1  1.50", "# a remark", "2  2.5"),
  lines("  n     x", "  1  1.50", "  2  2.50", "  3100.50"),
  ggg(["format:(a2,i3/2f4.1)", "id n x y"], ["a  01", " 1.5  .5"]),
])("a file comes back untouched, with no warning (%#)", async (text) => {
  expect(stringifyTable(parseTable(text.replaceAll("\n", "\r\n")), quietly)).toBe(text);
  const path = newFile("copy");
  await writeTable(path, await openTable(Buffer.from(text)), quietly);
  expect(readFileSync(path, "utf8")).toBe(text);
});

/** The table's text, with one number changed where it lies. */
function edited(text, column, row, value, options?) {
  const table = parseTable(text);
  table.batches[0].vectors[column].values[row] = value;
  return stringifyTable(table, options);
}

test.each([
  [FIXED, 1, 0, 2, "  1.5", " 2.00"],
  [GGG_FILES.mod, 0, 1, 929.2, "9.282e+02", "9.292e+02"],
  [GGG_FILES.mod, 2, 0, -10.5, "  0.540", "-10.500"],
  [GGG_FILES.mod, 1, 0, 300.12345, "  300.150", "300.12345"],
  [GGG_FILES.mod, 4, 0, 0.1 + 0.2, "2.789e-02", "3.000e-01"],
  [GGG_FILES.gnd, 0, 0, 5675, "6220.00", "5675.00"],
  [GGG_FILES.qc, 5, 2, -1, " 0.0  ", "-1.0  "],
  [GGG_FILES.grl, 4, 0, -1.5, "  41.250", "  -1.500"],
  [ggg(["a,b"], ["1.50,2", "10.25,3"]), 0, 0, 100, "1.50", "100.00"],
])(
  "a changed cell takes its column's style, and no other byte changes (%#)",
  (text, column, row, value, before, after) => {
    expect(edited(text, column, row, value, quietly)).toBe(text.replace(before, after));
  },
);

test("cells keep their bytes, and names their spacing, when other columns go", () => {
  expect(
    stringifyTable(parseTable(FIXED), { names: ["id", "x"], fill: -9 })
      .split("\n")
      .slice(4, 6),
  ).toEqual(["a     1.5", " b    250"]);
  expect(stringifyTable(parseTable(GGG_FILES.vmr), { names: ["Altitude", "CO2"], onWarning() {} })).toBe(
    lines("3 2", "ZTROP_VMR:  14.9", "Altitude        CO2", "    0.000  4.168E-04", "    0.420  4.184E-04"),
  );
});

test("what an option made null is written as null, whatever the cell had", () => {
  const text = ggg(["missing: -9", "a b"], ["1.5 -99", "2.5 7x", "3.5 8", "4.5 9", "5.5 1", "6.5 2"]);
  expect(read(stringifyTable(parseTable(text, { missing: -99, onError: "null" }))).slice(0, 3)).toEqual([
    [1.5, null],
    [2.5, null],
    [3.5, 8],
  ]);
});

test("a joined file's cells are kept only where they read the same under the first header", async () => {
  const [a, b] = ["-9", "-1"].map((missing) =>
    parseTable(ggg([`missing: ${missing}`, "a b"], ["1.5 -1", "2.5 +3", ""])),
  );
  const path = newFile("joined");
  await writeTable(path, await joinTables([a, b]), { onWarning() {} });
  expect(readFileSync(path, "utf8").split("\n").slice(3)).toEqual(["1.5 -1", "2.5 +3", "1.5 -9", "2.5 +3", ""]);
});

test.each(Object.entries(GGG_FILES))(
  "a %s file comes back from records, Parquet and netCDF in its style",
  async (_, text) => {
    const like = parseTable(text, { markers: true });
    expect(stringifyTable(like.toRecords(), { like, ...quietly })).toBe(text);
    for (const to of ["parquet", "netcdf"]) {
      const path = newFile("middle");
      await writeTable(path, like, { to });
      expect(stringifyTable(await readTable(path), quietly)).toBe(text);
    }
  },
);

test("any number and any text read back, in any style", () => {
  const styles = fc.constantFrom("1.50", "7", ".25", "1.5e+02", "0.25E+01", "1D-6", "+3.", "007");
  const texts = fc.string({ unit: fc.constantFrom(..."ab 1.,;:!#*\"'-=é"), maxLength: 6 }).map((text) => text.trim());
  const rows = fc.array(
    fc.tuple(
      texts,
      fc.double(),
      fc.integer().map((value) => value / 100),
    ),
    { minLength: 1 },
  );
  fc.assert(
    fc.property(
      styles,
      fc.constantFrom("ab", '"ab"'),
      fc.constantFrom(" ", ","),
      rows,
      (number, text, separator, values) => {
        const like = parseTable(ggg([["s", "x", "y"].join(separator)], [[text, number, number].join(separator)]));
        const all = [["ab", 1, 1], ...values];
        expect(rowsOf(parseTable(stringifyTable(all, { like }), { types: ["text", "real", "real"] }))).toEqual(all);
      },
    ),
    { numRuns: runs(500) },
  );
});

describe("for anyone's Fortran program", () => {
  const codesOf = (rows, options) => {
    const warnings = [];
    stringifyTable(rows, {
      header: false,
      ...options,
      onWarning: ({ code, field }) => warnings.push(`${code} ${field}`),
    });
    return warnings;
  };

  test("asterisks for null are warned of, unless the file had them", () => {
    expect(codesOf([{ a: 1.5, b: null }], { format: "(2f6.1)" })).toEqual(["NULL_AS_STARS b"]);
    expect(codesOf([{ a: 1.5, b: null }], { format: "(2f6.1)", fill: -9 })).toEqual([]);
    expect(codesOf([[1, null]], { like: parseTable(GGG_FILES.levels) })).toEqual(["NULL_AS_STARS column_2"]);
  });

  test("so is a descriptor that makes zeros of a column, but not one that only rounds", () => {
    expect(codesOf([{ x: 4.21e-4 }, { x: 0 }, { x: -4.2e-4 }], { format: "(f8.2)" })).toEqual(["ROUNDED_TO_ZERO x"]);
    expect(codesOf([{ x: 4.21e-4 }, { x: 1.5 }, { x: 0.006 }], { format: "(f8.2)" })).toEqual([]);
  });
});

describe("the command", () => {
  test.each([
    [ICARTT, "a.txt", [], "its header"],
    [sample("site.vav"), "a.csv", [], "its header"],
    [lines("v1", "Next Spectrum:a", "2 2 1", "z t", "1 2"), "a.dat", [], "its header"],
    [sample("site.grl"), "a.grl", ["--to", "parquet"], "commented rows"],
  ])("does not replace its input with less than it asked for (%#)", (text, name, flags, words) => {
    const path = newFile(name, text);
    expect(fortable(["convert", path, "-o", path, ...flags])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(`${words}[^]*--force`),
    });
    expect(readFileSync(path, "utf8")).toBe(text);
    expect(fortable(["convert", path, "-o", path, ...flags, "--force"]).status).toBe(0);
  });

  test("replaces an ICARTT file with itself", () => {
    const path = newFile("a.ict", ICARTT);
    expect([fortable(["convert", path, "-o", path]).stderr, readFileSync(path, "utf8")]).toEqual(["", ICARTT]);
  });

  test.each(["convert a.svg", "filter a.png", "view a.pdf", "view a.csv"])("refuses %s", (words) => {
    const [command, name] = words.split(" ");
    expect(fortable([command, "-", "--where", "a > 0", "-o", newFile(name)], { input: "a\n1\n" })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(name.slice(1)),
    });
  });
});
