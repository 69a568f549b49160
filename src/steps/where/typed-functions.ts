import { nearestName, type Value } from "../../core/column.js";
import { FortableError, quote } from "../../core/errors.js";
import type { Header } from "../../core/header.js";
import { DAY, isoText, startOfDay } from "../../core/time.js";
import type { Warnings } from "../../core/warnings.js";
import { isNumber, numberOf } from "../../fortran/numbers/words.js";
import { constant, numberTerm, type Of, type Term } from "./terms.js";

/** The functions that take or give text and times. They have DuckDB's names, and give what DuckDB's give. */

/** The values of one call, each checked for its type as it is asked for. */
export interface Operands {
  count: number;
  numbers(at: number): Of<Float64Array>;
  instants(at: number): Of<Float64Array>;
  texts(at: number): Of<ArrayLike<Value>>;
  /** For a value that must be text in quotes. */
  literal(at: number): string;
  refuse(at: number, reason: string): never;
  header: Header | undefined;
  log: Warnings;
}

export interface TypedFunction {
  least: number;
  most: number;
  /** A term has `nulls` where it can be null although none of its values is. */
  term(operands: Operands): Term;
}

const taking = (least: number, most: number, term: TypedFunction["term"]): TypedFunction => ({ least, most, term });

export const TYPED_FUNCTIONS = new Map<string, TypedFunction>([
  ["pi", taking(0, 0, () => numberTerm(constant(Math.PI)))],
  ["now", taking(0, 0, () => timeTerm(constant(Date.now())))],
  [
    "epoch",
    taking(1, 1, ({ instants }) =>
      withNulls(
        scaled(instants(0), (instant) => instant / 1000),
        numberTerm,
      ),
    ),
  ],
  [
    "to_timestamp",
    taking(1, 1, ({ numbers }) => timeTerm(scaled(numbers(0), (seconds) => Math.round(seconds * 1000)))),
  ],
  ["strftime", taking(2, 2, strftime)],
  ["substr", taking(2, 3, substr)],
  ["number", taking(1, 1, ({ texts }) => withNulls(numbersOfText(texts(0)), numberTerm))],
  ["header", taking(1, 1, entry)],
]);

function scaled(numbers: Of<Float64Array>, work: (value: number) => number): Of<Float64Array> {
  return (batch) => numbers(batch).map(work);
}

function withNulls(numbers: Of<Float64Array>, termOf: (numbers: Of<Float64Array>) => Term): Term {
  return {
    ...termOf(numbers),
    nulls: (batch) => Uint8Array.from(numbers(batch), (value) => Number(Number.isNaN(value))),
  };
}

function textTerm(values: Of<(string | null)[]>): Term {
  return { type: "text", values, nulls: (batch) => Uint8Array.from(values(batch), (text) => Number(text === null)) };
}

function timeTerm(given: Of<Float64Array>): Term {
  return withNulls(given, (instants) => ({
    type: "time",
    instants,
    values: (batch) =>
      Array.from(instants(batch), (instant) => (Number.isNaN(instant) ? null : isoText(instant, "to_timestamp"))),
  }));
}

/** Empty text is null. Other text that is no number is an error, since a null would hide it. */
function numbersOfText(texts: Of<ArrayLike<Value>>): Of<Float64Array> {
  return (batch) =>
    Float64Array.from(texts(batch) as (string | null)[], (given, row) => {
      const text = given?.trim();
      if (!text || isNumber(text)) return text ? numberOf(text) : Number.NaN;
      throw new FortableError("BAD_VALUE", `number() cannot read ${quote(text)}`, {
        line: batch.lines?.[row],
        text,
        hint: "cut the number out with substr()",
      });
    });
}

/** Characters count from 1, or from the end where the start is negative. A negative length goes back. */
function substr({ texts, numbers, count }: Operands): Term {
  const [all, starts, lengths] = [texts(0), numbers(1), count > 2 ? numbers(2) : constant(Infinity)];
  return textTerm((batch) => {
    const [from, sizes] = [starts(batch), lengths(batch)];
    return Array.from(all(batch) as (string | null)[], (text, row) => {
      if (text === null || Number.isNaN(from[row] + sizes[row])) return null;
      const characters = [...text];
      const start = from[row] < 0 ? characters.length + from[row] : from[row] - 1;
      const ends = [start, start + sizes[row]].map((at) => Math.max(at, 0));
      return characters.slice(Math.min(...ends), Math.max(...ends)).join("");
    });
  });
}

const padded = (number: number, width = 2): string => String(number).padStart(width, "0");
const nameIn =
  (options: Intl.DateTimeFormatOptions) =>
  (date: Date): string =>
    date.toLocaleString("en-US", { ...options, timeZone: "UTC" });

const CODES: Record<string, (date: Date) => string> = {
  Y: (date) => padded(date.getUTCFullYear(), 4),
  y: (date) => padded(date.getUTCFullYear() % 100),
  m: (date) => padded(date.getUTCMonth() + 1),
  d: (date) => padded(date.getUTCDate()),
  j: (date) => padded(1 + Math.floor((date.getTime() - startOfDay(date.getUTCFullYear(), 1, 1)) / DAY), 3),
  H: (date) => padded(date.getUTCHours()),
  I: (date) => padded(date.getUTCHours() % 12 || 12),
  p: (date) => (date.getUTCHours() < 12 ? "AM" : "PM"),
  M: (date) => padded(date.getUTCMinutes()),
  S: (date) => padded(date.getUTCSeconds()),
  g: (date) => padded(date.getUTCMilliseconds(), 3),
  f: (date) => padded(1000 * date.getUTCMilliseconds(), 6),
  w: (date) => String(date.getUTCDay()),
  u: (date) => String(date.getUTCDay() || 7),
  a: nameIn({ weekday: "short" }),
  A: nameIn({ weekday: "long" }),
  b: nameIn({ month: "short" }),
  B: nameIn({ month: "long" }),
  "%": () => "%",
};

/** In UTC. A `-` after the `%` leaves out the leading zeros. */
function strftime({ instants, literal, refuse }: Operands): Term {
  const times = instants(0);
  const pattern = literal(1).replace(/%[%FT]/g, (code) => ({ "%F": "%Y-%m-%d", "%T": "%H:%M:%S" })[code] ?? code);
  const parts = Array.from(pattern.matchAll(/%(-?)(.?)|[^%]+/gs), ([all, isBare, code]): ((date: Date) => string) => {
    if (code === undefined) return () => all;
    if (!Object.hasOwn(CODES, code))
      refuse(1, `${all} is none of strftime's codes, which are %${Object.keys(CODES).join(" %")}`);
    return isBare ? (date) => CODES[code](date).replace(/^0+(?=.)/, "") : CODES[code];
  });
  return textTerm((batch) =>
    Array.from(times(batch), (instant) => {
      const date = new Date(instant);
      return Number.isNaN(date.getTime()) ? null : parts.map((part) => part(date)).join("");
    }),
  );
}

/** Of concatenated files, each row has its own file's entry. */
function entry({ literal, header, log, refuse }: Operands): Term {
  if (header?.layout === "blocks")
    refuse(0, "each block of this file has a header of its own, and only the first is kept");
  const key = literal(0);
  return textTerm(({ numRows, origin }) => {
    if (!origin && header?.variedEntries?.includes(key)) {
      const hint = "set a column from it in the command that reads those files";
      throw new FortableError("BAD_OPTION", `these rows come from several files, whose entries ${quote(key)} differ`, {
        hint,
      });
    }
    const entries = origin?.entries ?? header?.entries ?? {};
    if (Object.hasOwn(entries, key)) return Array(numRows).fill(entries[key]);
    const nearest = nearestName(key, Object.keys(entries));
    const reason = `the header has no entry ${quote(key)}${nearest === undefined ? "" : `; the nearest is ${quote(nearest)}`}`;
    if (!origin) throw new FortableError("BAD_OPTION", reason);
    if (!origin.isTold) log.add("HEADERS_DIFFER", [{ reason: `${reason}, so it is null`, source: origin.source }]);
    origin.isTold = true;
    return Array(numRows).fill(null);
  });
}
