import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FortableError, parseFormat } from "../../src/index.js";
import { ourAnswer } from "../support/oracle-cases.js";
import { errorOf } from "../support/tables.js";

test("gives gfortran's recorded answers", () => {
  const recorded = readFileSync(new URL("gfortran-answers.ndjson", import.meta.url), "utf8")
    .trim()
    .split("\n");
  expect(recorded.length).toBeGreaterThan(1500);
  for (const [answer, ...oneCase] of recorded.map((line) => JSON.parse(line)))
    expect(ourAnswer(oneCase), String(oneCase)).toBe(answer);
});

describe("read", () => {
  test.each([
    ["(a5,i3,f8.2)", "Alpha 12    3.50", ["Alpha", 12, 3.5]],
    ["(10i3)", "12 34 56", [12, 34, 56]],
    ["(2i4)", "100 200 300 400", [100, 200]],
    ["(2i2)", " 1 2\n 3 4", [1, 2]],
    ["(3i2/i2)", " 1\n 4", [1, null, null, 4]],
    ["(*(i2))", " 1 2 3", [1, 2, 3]],
    ["(i3,f5.1,i3)", "   *****  7", [null, null, 7]],
    ["(i20)", "    9007199254740993", [9007199254740993n]],
    ["(a3,a)", "éa rest ", ["éa", "rest"]],
    ["*", "1, 2.5d0 'a b',,2*T word / 9", [1, 2.5, "a b", null, true, true, "word"]],
  ])("%s on %j", (format, text, values) => expect(parseFormat(format).read(text)).toEqual(values));

  test("takes a count, with reversion, and never makes up zeros", () => {
    expect(parseFormat("(2i2)").read(" 1 2\r\n 3 4\r\n", { count: 3 })).toEqual([1, 2, 3]);
    for (const [format, text] of [
      ["(2i2)", " 1 2"],
      ["(3i2)", " 1 2"],
      ["*", "1 2"],
    ]) {
      expect(errorOf(() => parseFormat(format).read(text, { count: 3 })).message).toContain("ends after 2 values of 3");
    }
  });

  test("can keep blanks and read a blank number as zero", () => {
    expect(parseFormat("(a3,i2,i1)").read(" a   1", { trim: false, blank: "zero" })).toEqual([" a ", 0, 1]);
  });

  test("says where a bad value is", () => {
    expect(errorOf(() => parseFormat("(i2/2i3)").read(" 1\n  2 x3"))).toMatchObject({
      code: "BAD_VALUE",
      line: 2,
      column: 4,
      text: "x3",
    });
  });
});

describe("write", () => {
  test.each([
    ["(a5,i3,f8.2)", ["Alpha", 12, 3.5], "Alpha 12    3.50"],
    ["(2i2,3x)", [1, 2, 3], " 1 2\n 3"],
    ["(a3,f4.1)", [null, null], "   ****"],
    ["(a3,a4)", ["aéé", "é"], "aé  é"],
    ["(i25)", [10n ** 22n], "  10000000000000000000000"],
    ["(i3,tl1,tl1,i1)", [123, 9], "193"],
  ])("%s of %s", (format, values, text) => expect(parseFormat(format).write(values)).toBe(text));

  test.each([
    ["(i2,i2)", 1.5],
    ["(i2,f4.1)", "x"],
    ["(i2,a2)", 3],
    ["(i2,l2)", 1],
    ["(i2,f30.0)", 2n ** 53n + 1n],
    ["(i2,i2)", undefined],
  ])("%s refuses %s, by its position", (format, value) =>
    expect(errorOf(() => parseFormat(format).write([1, value]))).toMatchObject({
      code: "BAD_TYPE",
      reason: expect.stringMatching(/^value 2 /),
    }),
  );

  test("list-directed text reads back", () => {
    const value = fc.oneof(fc.double(), fc.boolean(), fc.constant(null), fc.string(), fc.bigInt(2n ** 54n, 2n ** 63n));
    const list = parseFormat("*");
    fc.assert(fc.property(fc.array(value), (values) => void expect(list.read(list.write(values))).toEqual(values)));
  });
});

describe("a parsed format", () => {
  test("lists its fields", () => {
    expect(parseFormat("(a5,2x,1pe10.3/t4,i3)").fields).toEqual([
      { type: "text", descriptor: "a5", line: 0, start: 0, width: 5 },
      { type: "real", descriptor: "1pe10.3", line: 0, start: 7, width: 10 },
      { type: "integer", descriptor: "i3", line: 1, start: 3, width: 3 },
    ]);
  });

  test("prints in compact form", () => {
    expect(String(parseFormat("( I3, I3, 0114( 1P, E13.5 ), 3Hit', X )"))).toBe("(2i3,114(1pe13.5),'it''',1x)");
  });

  test.each([
    ["i3", '"("', 1],
    ["(i3", '")"', 4],
    ["(f8)", '"." and the decimals', 4],
    ["(i3,q2)", "a descriptor", 5],
    ["(0i3)", "a count of 1 or more", 2],
    ["('abc)", "a closing '", 7],
  ])("%s is refused with what was expected", (format, expected, column) => {
    const error = errorOf(() => parseFormat(format));
    expect(error).toMatchObject({ code: "BAD_FORMAT", column });
    expect(error.message.split("\n")).toEqual([
      expect.stringContaining(`expected ${expected}`),
      `  ${format}`,
      "^".padStart(column + 2),
    ]);
  });

  test.each([
    [`${"(".repeat(20_000)}i1${")".repeat(20_000)}`, "format nesting"],
    ["(99999(99999(99999i1)))", "a format's size"],
    ["(99999(99999(1x)),i1)", "a format's size"],
    ["(99999999999i1)", "a repeat count"],
  ])("names the limit that it is past (%#)", (format, limit) => {
    expect(errorOf(() => parseFormat(format))).toMatchObject({
      code: "LIMIT",
      message: expect.stringContaining(limit),
    });
  });
});

test("fuzzed formats and records give a result or a FortableError", () => {
  const piece = fc.constantFrom(
    ..."( ) ( ) , , * / : 1 2 30 999 0 . - a i2 i f f4.1 e9.2 es g g0 z4 l1 x t tl3 p 1p bz dc ru ' h $".split(" "),
  );
  const formats = fc.array(piece, { maxLength: 12 }).map((pieces) => `(${pieces.join("")})`);
  const records = fc.string({ unit: fc.constantFrom(..."0123456789 .,+-eE*/'\nTé"), maxLength: 30 });
  const values = fc.array(fc.oneof(fc.double(), fc.integer(), fc.string(), fc.boolean()), { maxLength: 4 });
  let parsed = 0;
  const attempt = (work) => {
    try {
      return work();
    } catch (error) {
      expect(error).toBeInstanceOf(FortableError);
    }
  };
  fc.assert(
    fc.property(
      fc.oneof({ arbitrary: formats, weight: 9 }, fc.constant("*"), fc.string()),
      records,
      values,
      (text, record, list) => {
        const format = attempt(() => parseFormat(text));
        if (!format) return;
        parsed++;
        attempt(() => format.read(record));
        attempt(() => format.read(record, { count: 5 }));
        const compact = parseFormat(String(format));
        expect(attempt(() => compact.write(list))).toBe(attempt(() => format.write(list)));
      },
    ),
    { numRuns: 8000 },
  );
  expect(parsed).toBeGreaterThan(1000);
});
