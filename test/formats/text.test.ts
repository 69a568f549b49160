/** CSV and JSON, through the command. */
import { gzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { converted, fortable, newFile, SAMPLES, sample, samplePath } from "../support/files.js";
import { ggg, lines } from "../support/tables.js";

const convert = (input, ...args) => fortable(["convert", "-", ...args], { input });

test.each(["csv", "tsv", "json", "ndjson"])("a .vav comes back from %s with --like", (kind) => {
  const { bytes } = fortable(["convert", samplePath("site.vav"), "--to", kind]);
  expect(convert(gzipSync(bytes), "--like", samplePath("site.vav")).stdout).toBe(sample("site.vav"));
});

describe("CSV", () => {
  const TEXTS = ["=1+1", "-x", "@a", "'=b", "a,b", 'say "hi"', "two\nlines", ":c", "'d'", "é", "", "007"];
  const records = TEXTS.map((text, index) => ({ "+name": text, n: -index }));
  const csv = convert(JSON.stringify(records)).stdout;

  test("keeps text from being a formula, and leaves numbers alone", () => {
    expect(parse(csv).slice(0, 5)).toEqual([
      ["'+name", "n"],
      ["'=1+1", "0"],
      ["'-x", "-1"],
      ["'@a", "-2"],
      ["''=b", "-3"],
    ]);
    expect(parse(convert(JSON.stringify(records), "--no-escape-formulas").stdout).map(([text]) => text)).toEqual([
      "+name",
      ...TEXTS,
    ]);
  });

  test("reads back what it wrote", () => {
    expect(converted(["-"], { input: csv })).toEqual(JSON.parse(JSON.stringify(records)));
    for (const rows of [
      [
        { a: null, b: null },
        { a: 1, b: 2 },
      ],
      [{ a: "-New York" }, { a: "" }, { a: "Paris" }],
      [{ a: 1 }, { a: null }],
    ]) {
      expect(converted(["-"], { input: convert(JSON.stringify(rows)).stdout })).toEqual(rows);
    }
  });

  test("takes its types from the format that it is going into", () => {
    expect(convert(lines("id,n", "7,01", "1e3,02"), "--out-format", "(a4,i2)", "--rows-only").stdout).toBe(
      "7    1\n1e3  2\n",
    );
  });

  test.each([
    "id;x\r\né;1,5\r\n;\r\nb;-2\r\n",
    "\ufeffsep=;\r\nid;x\r\né;1.5\r\nb;-2",
    'Measurements, June\n\n"id","x"\n"é","1.5"\n,\n"b","-2"\n',
    "id, x,\né, 1.5,\nb, -2,\n\x1a",
    Buffer.from("\ufeffid\tx\r\né\t1,5\r\nb\t-2\r\n", "utf16le"),
    Buffer.from("id,x\ré,1.5\rb,-2\r", "latin1"),
  ])("as spreadsheets save it: %j", (input) => {
    expect(converted(["-"], { input })).toEqual([
      { id: "é", x: 1.5 },
      { id: "b", x: -2 },
    ]);
  });

  test.each([
    ['id,x\n"a\nb",1.5\nc,2.5\nd,2.x5\n', '<stdin>:5:3: cannot read "2.x5"'],
    ["id,x\na,1\nb\nc,3\n", "<stdin>:3:2: the row has 1 value for 2 columns"],
    ["id,x\na,1\nb,2,3\nc,3\n", "<stdin>:3:5: the row has 3 values for 2 columns"],
    ['id,x\na,1\n"b,2\nc,3\n', "<stdin>:3:1: a quote that opens in this row is never closed"],
  ])("%j is refused", (input, message) => {
    expect(convert(input)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  });
});

describe("JSON", () => {
  test("keeps long integers, -0, NaN and the order of names, both ways", () => {
    const text = ggg(["b 2 1 x"], ["20140906123456721 -0.0 NaN 5.44463E+15", "20140906123456722 1.5 -Inf 1.5"]);
    const json = convert(text, "--to", "ndjson").stdout;
    expect(json).toBe(
      lines(
        '{"b":20140906123456721,"2":-0,"1":"NaN","x":5.44463e+15}',
        '{"b":20140906123456722,"2":1.5,"1":"-Infinity","x":1.5}',
      ),
    );
    expect(convert(json, "--to", "ndjson").stdout).toBe(json);
  });

  test("may be pretty, lack keys, or be empty", () => {
    const input = JSON.stringify([{ a: 'x"}{' }, { b: 36268000000000000000 }, { b: 0.5 }], null, 2);
    expect(converted(["-"], { input })).toEqual([
      { a: 'x"}{', b: null },
      { a: null, b: 3.6268e19 },
      { a: null, b: 0.5 },
    ]);
    expect(converted(["-"], { input: "[]" })).toEqual([]);
  });

  test.each([
    ['[{"a":1},\n{"a":', "<stdin>:2:1: the JSON is cut short"],
    ['{"a":1}\n{"a":}', "<stdin>:2:1: this row is not valid JSON"],
    ['{"a":1}\n{"a":[2]}', '<stdin>:2: column "a" holds numbers, but here is an array'],
  ])("%j is refused", (input, message) => expect(convert(input).stderr).toContain(message));
});

test.each(SAMPLES)("%s with other separators gives the same values", (name) => {
  const csv = fortable(["convert", samplePath(name)]).stdout;
  const german = csv.replaceAll(",", ";").replace(/(?<=(^|;)-?\d+)\./gm, ",");
  expect(fortable(["diff", samplePath(name), newFile("de.csv", german)]).status).toBe(0);
});
