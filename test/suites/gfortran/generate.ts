/** Seeded cases for the differential suite, by family. */
import { parseItems } from "../../../src/fortran/format/parse.js";
import { walk } from "../../../src/fortran/format/walk.js";
import { bitsOf, readCase, realOf, writeCase } from "../../support/oracle-cases.js";

const DIGITS = "0123456789";
const SPECIAL = [
  0,
  -0,
  Number.NaN,
  Infinity,
  -Infinity,
  5e-324,
  2.2250738585072014e-308,
  Number.MAX_VALUE,
  1,
  0.1,
  0.5,
];

function real(random) {
  const { int, pick, text } = random;
  const magnitude = pick([
    () => pick(SPECIAL),
    () => realOf(BigInt(`0x${text("0123456789abcdef", 16)}`)),
    () => realOf(BigInt(`0x${text("0123456789abcdef", int(1, 13))}`)), // subnormal
    () => int(1, 99999) / 2 ** int(1, 12), // an exact tie at some decimal
    () => Number(`${text(DIGITS, int(1, 4))}5e${int(-8, 6)}`),
    () =>
      Number(
        `0.${"9".repeat(int(1, 16))}${pick(["", "4", "5", "6"])}e${pick([int(-6, 8), int(-102, -98), int(98, 101)])}`,
      ),
    () => realOf(bitsOf(Number(`1e${int(-5, 18)}`)) + BigInt(int(-1, 1))),
    () => Number(`${text(DIGITS, int(1, 17))}e${int(-20, 5)}`),
    () => Number(`${text(DIGITS, int(1, 8))}e${int(-40, 36)}`),
    () => int(0, 2000),
  ])();
  return random.chance(0.35) ? -magnitude : magnitude;
}

function integer({ int, pick, text, chance }) {
  const magnitude = pick([
    () => 0n,
    () => BigInt(int(0, 999)),
    () => BigInt(text(DIGITS, int(1, 18))),
    () => 2n ** 63n - 1n,
  ])();
  return chance(0.3) ? -magnitude : magnitude;
}

function modes({ chance, pick, int }, choices) {
  const all = {
    scale: () => `${pick([1, 1, 0, 2, -1, int(-4, 6)])}p`,
    sign: () => pick(["sp", "ss", "s", "sp,s"]),
    blank: () => pick(["bn", "bz"]),
    decimal: () => pick(["dc", "dc", "dp"]),
    round: () => pick(["ru", "rd", "rz", "rn", "rc"]),
  };
  return choices.map((choice) => (chance(0.3) ? `${all[choice]()},` : "")).join("");
}

function realDescriptor({ int, pick, chance }) {
  const kind = pick(["f", "f", "e", "es", "en", "d", "g"]);
  const decimals = chance(0.7) ? int(0, 7) : int(8, 20);
  const exponent = /^[eg]/.test(kind) && chance(0.3) ? `e${int(1, 4)}` : "";
  if (chance(0.06)) return kind === "g" && chance(0.5) ? "g0" : `${kind}0.${kind === "g" ? decimals + 1 : decimals}`;
  return `${kind}${chance(0.15) ? int(1, 8) : decimals + int(1, 12)}.${decimals}${exponent}`;
}

function integerDescriptor({ int, pick, chance }) {
  const width = chance(0.15) ? 0 : pick([int(1, 6), int(1, 24), int(1, 66)]);
  return `${pick("iiiboz")}${width}${chance(0.4) ? `.${int(0, width || 8)}` : ""}`;
}

function realText(random, point) {
  const { int, pick, chance, text } = random;
  if (chance(0.03))
    return pick(["NaN", "nan", "Inf", "-inf", "+Infinity", "-INFINITY", "NaN(1)", "infinit", "+", "-", point, ""]);
  const digits = () => text(DIGITS, pick([int(0, 3), int(1, 9), int(1, 9), int(10, 30)]));
  const power = pick([int(0, 9), int(0, 40), int(290, 330)]);
  const exponent = pick([`${pick("eEdDqQ")}${pick(["", "+", "-", "-"])}${power}`, `${pick("+-")}${power}`]);
  return pick(["", "", "-", "+"]) + digits() + (chance(0.75) ? point + digits() : "") + (chance(0.5) ? exponent : "");
}

function damaged({ int, pick, chance }, text) {
  if (!chance(0.15) || /[ni]/i.test(text)) return text;
  const at = int(0, text.length);
  return text.slice(0, at) + pick("    x.-+e") + text.slice(at);
}

const padded = ({ int, chance }, text) =>
  " ".repeat(int(text ? 0 : 1, 3)) + text + (chance(0.2) ? " ".repeat(int(1, 2)) : "");

/** A nested format whose fields all take one type. `field` makes a data descriptor. */
function structure(random, field, controls, depth = 0) {
  const { int, pick, chance } = random;
  const items = Array.from({ length: int(1, 3) }, () => {
    if (depth < 2 && chance(0.2)) return `${pick(["", 2, 3])}(${structure(random, field, controls, depth + 1)})`;
    return (chance(0.5) ? `${pick(controls)()},` : "") + pick(["", "", 2]) + field();
  });
  return items.join(",") + (chance(0.3) ? `,${pick(controls)()}` : "");
}

function respelled({ chance }, format) {
  if (/["'h]/.test(format)) return format;
  let text = chance(0.3) ? format.toUpperCase() : format;
  if (chance(0.3)) text = text.replace(/,([/:]),/g, "$1").replace(/(x|\dp(?=,[feg])),/gi, "$1");
  return chance(0.3) ? text.replace(/./g, (character) => character + (chance(0.2) ? " " : "")) : text;
}

function moves({ int, pick }) {
  return [
    () => `${int(1, 4)}x`,
    () => `tr${int(1, 4)}`,
    () => `t${int(1, 20)}`,
    () => `tl${int(1, 6)}`,
    () => pick(["/", "2/"]),
    () => ":",
  ];
}

/** On output gfortran loses its place after two moves with nothing written between them; see docs/fortran-formats.md. */
function tabsTwiceInARow(format) {
  let roles = "";
  for (const step of walk(parseItems(format))) {
    if (step.role !== "colon") roles += step.role[0];
    if (roles.length > 200) break;
  }
  return /t[l\d]/.test(format) && roles.includes("mm");
}

/** Two faults of gfortran's F editing that are not copied; see docs/fortran-formats.md. */
function tripsGfortran(format, value) {
  const [, scale = 0, decimals] = /(?:(-?\d+)p.*)?f\d+\.(\d+)/.exec(format) ?? [];
  const magnitude = Math.abs(value);
  if (format.includes("f0.0") && (format.includes("sp") || value < 0) && magnitude * 10 ** scale < 1) return true;
  return /r[ud]/.test(format) && Number(scale) + Number(decimals) < 0 && magnitude < 1e-15;
}

export const FAMILIES = {
  "write a real": function again(random) {
    const format = `(${modes(random, ["scale", "sign", "decimal", "round"])}${realDescriptor(random)})`;
    const value = real(random);
    return tripsGfortran(format, value) ? again(random) : writeCase(format, "r", [value]);
  },

  "write an integer": (random) =>
    writeCase(`(${modes(random, ["sign"])}${integerDescriptor(random)})`, "i", [integer(random)]),

  "write mixed types": (random) => {
    const { int, pick, chance, text } = random;
    const general = () => pick([`g${int(1, 12)}.3`, "g0"]);
    const format = [
      pick(["a", `a${int(1, 9)}`, general()]),
      pick([`l${int(1, 5)}`, general()]),
      pick(["i6", general()]),
      "f9.2",
    ];
    return writeCase(`(${format})`, "alir", [
      text("ab c", int(1, 8)),
      chance(0.5),
      int(-9999, 99999),
      int(-999, 999) / 8,
    ]);
  },

  "write a structure": function again(random) {
    const { int, pick, chance } = random;
    const isReal = chance(0.4);
    const field = () => (isReal ? pick(["f8.2", "e12.4", "es10.2", "g11.4"]) : `i${int(1, 5)}`);
    const literals = [
      () => pick(["'a b'", '"it""s"', "'o''k'", "3hx,z", "1h)"]),
      () => pick(["1p", "0p", "2p", "sp", "ss", "dc", "rz"]),
    ];
    const inner = () => structure(random, field, [...moves(random), ...literals]);
    const format = chance(0.1) ? `(${inner()},*(${field()},:,','))` : `(${inner()})`;
    if (tabsTwiceInARow(format)) return again(random);
    const values = Array.from({ length: int(0, 10) }, () => int(-99, 999) / (isReal ? 8 : 1));
    return writeCase(respelled(random, format), (isReal ? "r" : "i").repeat(values.length), values);
  },

  "read a real": (random) => {
    const prefix = modes(random, ["scale", "blank", "decimal", "round"]);
    const text = padded(random, damaged(random, realText(random, prefix.includes("dc") ? "," : ".")));
    const width = Math.max(text.length + random.pick([0, 0, 0, 0, -1, 2]), 1);
    return readCase(
      `(${prefix}${random.pick(["f", "f", "e", "es", "en", "d", "g"])}${width}.${random.int(0, 20)})`,
      "r",
      text,
    );
  },

  "read an integer": (random) => {
    const { int, pick, text } = random;
    const [kind, alphabet, most] = pick([
      ["i", DIGITS, 14],
      ["i", DIGITS, 14],
      ["b", "01", 50],
      ["o", "01234567", 16],
      ["z", "0123456789abcDEF", 11],
    ]);
    const field = padded(random, damaged(random, pick(["", "", "-", "+"]) + text(alphabet, int(0, most))));
    return readCase(`(${modes(random, ["blank"])}${kind}${field.length})`, "i", field);
  },

  "read mixed types": (random) => {
    const { int, pick, text } = random;
    const flag = padded(random, pick(["T", "F", "t", ".true.", ".F", "false", "Tuesday", "x", "."]));
    const [word, big] = [text("ab ,c", int(1, 6)), String(integer(random))];
    const numbers = pick(["12,3.5,", "   12  350", "1,   2.25"]);
    return readCase(
      `(a${word.length},l${flag.length},i20,z16,i5,f5.2,a)`,
      "aliiira",
      `${word}${flag}${big.padStart(20)}${text("0189aF", 16)}${numbers} the end`,
    );
  },

  "read a structure": (random) => {
    const { int, pick, chance, text } = random;
    const isReal = chance(0.4);
    const field = () => (isReal ? `f${int(1, 4)}.${int(0, 2)}` : `i${int(1, 4)}`);
    const format = `(${structure(random, field, [...moves(random), () => pick(["1p", "-1p", "bz", "bn"])])})`;
    const lines = Array.from({ length: 40 }, () => text(`${DIGITS}  `, 100));
    return readCase(respelled(random, format), (isReal ? "r" : "i").repeat(int(1, 8)), lines.join("\n"));
  },

  "read a list": (random) => {
    const { int, pick, text } = random;
    const items = {
      i: () => String(integer(random)),
      r: () =>
        pick([
          `${int(-99, 99)}.${text(DIGITS, int(0, 20))}${pick(["", "e5", "D-3", "+2", "q1"])}`,
          "7",
          ".5",
          "-Inf",
          "NaN",
        ]),
      l: () => pick(["T", "f", ".true.", ".FALSE."]),
      a: () => pick(["word", "'a, b'", '"x/y"', "'it''s'", "''"]),
    };
    let [types, record] = ["", ""];
    for (let left = int(1, 4); left > 0; left--) {
      const [type, repeat] = [pick("irla"), pick([1, 1, 1, 2, 3])];
      const value = repeat > 1 ? `${repeat}*${pick([items[type](), items[type](), ""])}` : items[type]();
      const separator = pick([" ", "  ", ",", " , ", "\n", ",\n", ",,", "\t"]);
      types += type.repeat(repeat) + (separator === ",," ? "i" : "");
      record += value + separator;
    }
    return readCase("*", `${types}i`.slice(0, 12), record + pick(["5", "/ 5", "5 6"]));
  },
};
