import { expect, expectTypeOf, test } from "vitest";
import { template } from "../../src/index.js";
import { errorOf } from "../support/tables.js";

const spectrum = template("{site:a2}{year:i4}{month:i2.2}{day:i2.2}{code}.{run:i3.3}");

test("takes a spectrum's name apart and puts it together", () => {
  const parts = spectrum.parse("pa20040721saaaaa.043");
  expect(parts).toEqual({ site: "pa", year: 2004, month: 7, day: 21, code: "saaaaa", run: 43 });
  expect(spectrum.format(parts)).toBe("pa20040721saaaaa.043");
  expectTypeOf(parts).toEqualTypeOf<{
    site: string;
    year: number;
    month: number;
    day: number;
    code: string;
    run: number;
  }>();
  expectTypeOf(template("{{{a:l}}} {b:1PE9.2} {c:A3}").tryParse("")).toEqualTypeOf<
    { a: boolean; b: number; c: string } | undefined
  >();
});

test.each([
  [
    "{op} {x1:i},{y1:i} through {x2:i},{y2:f}",
    "turn off 660,55 through 986,19.7",
    { op: "turn off", x1: 660, y1: 55, x2: 986, y2: 19.7 },
  ],
  ["{{{n:z}}}", "{FF}", { n: 255 }],
  ["{x:f}.txt", "12.txt", { x: 12 }],
  ["{a:i}{b:i2}", "-1234", { a: -12, b: 34 }],
  ["missing:{x:1pe12.4} {ok:l}", "missing:  9.8765E+35 T", { x: 9.8765e35, ok: true }],
  [
    "{a:a3}{__proto__}",
    "éab",
    Object.fromEntries([
      ["a", "éa"],
      ["__proto__", "b"],
    ]),
  ],
])("%s reads and prints %j", (pattern, text, values) => {
  expect(template(pattern).parse(text)).toEqual(values);
  expect(template(pattern).format(values)).toBe(text);
});

test("a mismatch says where", () => {
  expect(spectrum.tryParse("pa2004x721saaaaa.043")).toBeUndefined();
  expect(errorOf(() => spectrum.parse("pa2004x721saaaaa.043"))).toMatchObject({
    code: "NO_MATCH",
    column: 7,
    field: "month",
  });
  expect(errorOf(() => template("{n:i} rows").parse("12 rows!")).message).toContain("expected the end at character 8");
  expect(template("{a:i}-{a:i}").tryParse("1-2")).toBeUndefined();
});

test("a long line that does not match is given up on", () => {
  expect(template("{a} {b} {c} {d} {e}!").tryParse("x ".repeat(100_000))).toBeUndefined();
  expect(template("{a}{b:i}{c}{d:f}{e:i}!").tryParse("1".repeat(50_000))).toBeUndefined();
});

test("bad templates and values are refused", () => {
  for (const pattern of ["{a", "a}", "{a:q3}", "{a:2i3}"])
    expect(errorOf(() => template(pattern)).code).toBe("BAD_FORMAT");
  expect(errorOf(() => template("{n:i2}").format({ n: 100 })).code).toBe("DOES_NOT_FIT");
  expect(errorOf(() => template("{n:i2}").format({} as never)).code).toBe("BAD_TYPE");
});
