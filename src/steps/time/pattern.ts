/** Reads the parts of a time from columns, by strftime's codes. */

import { vectorFromValues } from "../../core/build.js";
import { byteString, COLON, COMMA, isDigit, POINT, skipBlanks, trimmedEnd, ZERO } from "../../core/bytes/ascii.js";
import { utf8Bytes } from "../../core/bytes/text.js";
import type { Value } from "../../core/column.js";
import { FortableError, quote } from "../../core/errors.js";
import { isNull, type TextVector, type Vector, valuesOf } from "../../core/vector.js";
import { clockTimes, numbersIn, type Part } from "./parts.js";
import { zoneNamed } from "./zone.js";

type Slot = Part | "meridian" | "offset";

interface Digits {
  slot: Slot;
  width: number;
  /** For a year of two digits: its century, or 0 to take 69 to 99 for the 1900s and the rest for the 2000s. */
  century?: number;
}

/** Codes for digits that touch are one token, so that zeros that were lost in front can be put back. */
type Token =
  | { kind: "digits"; codes: Digits[]; width: number }
  | { kind: "literal"; bytes: Uint8Array }
  | { kind: "blank" }
  | { kind: "word"; code: string };

const DIGITS: Record<string, Digits> = {
  Y: { slot: "year", width: 4 },
  y: { slot: "year", width: 2, century: 0 },
  "19y": { slot: "year", width: 2, century: 1900 },
  "20y": { slot: "year", width: 2, century: 2000 },
  m: { slot: "month", width: 2 },
  d: { slot: "day", width: 2 },
  e: { slot: "day", width: 2 },
  j: { slot: "dayOfYear", width: 3 },
  H: { slot: "hour", width: 2 },
  I: { slot: "hour", width: 2 },
  M: { slot: "minute", width: 2 },
  S: { slot: "second", width: 2 },
};
const SHORTHANDS: Record<string, string> = {
  F: "%Y-%m-%d",
  T: "%H:%M:%S",
  R: "%H:%M",
  D: "%m/%d/%y",
  B: "%b",
  h: "%b",
  A: "%a",
  Z: "%z",
};
const WORD_SLOTS: Record<string, Slot | undefined> = { b: "month", p: "meridian", z: "offset", a: undefined };
const MONTHS = "january february march april may june july august september october november december".split(" ");

export class TimePattern {
  /** The tokens for each column; or for all of them joined by blanks, where the pattern has another count of words. */
  private readonly pieces: Token[][];
  private readonly slots: Set<Slot>;

  constructor(
    private readonly text: string,
    private readonly columnCount: number,
  ) {
    // Digits take any fraction after them by themselves.
    const pattern = text
      .trim()
      .replace(/%[-_]?([%A-Za-z])/g, (_, code) => SHORTHANDS[code] ?? `%${code}`)
      .replace(/[.,]%f/, "");
    const words = pattern.split(/\s+/);
    this.pieces = (words.length === columnCount ? words : [pattern]).map((piece) => this.tokensOf(piece));
    const slots = this.pieces
      .flat()
      .flatMap((token) =>
        token.kind === "digits"
          ? token.codes.map(({ slot }) => slot)
          : token.kind === "word"
            ? (WORD_SLOTS[token.code] ?? [])
            : [],
      );
    this.slots = new Set(slots);
    if (this.slots.size < slots.length) this.refuse("it has a part twice; %m is the month and %M the minute");
    if (!this.slots.has("year")) this.refuse("it has no year");
    if (this.slots.has("day") && !this.slots.has("month"))
      this.refuse("it has a day and no month; %j is the day of the year");
    if (this.slots.has("dayOfYear") && this.slots.has("month"))
      this.refuse("it has both a month and a day of the year");
    if (pattern.includes("%I") !== this.slots.has("meridian")) this.refuse("%I and %p go together");
  }

  get statesZone(): boolean {
    return this.slots.has("offset");
  }

  /** What a clock shows, or UTC where the pattern has a zone. NaN for null, and Infinity for what does not fit. */
  read(vectors: readonly Vector[], numRows: number): Float64Array {
    const found: Partial<Record<Slot, Float64Array>> = {};
    const inputs = this.pieces.length === this.columnCount ? vectors : [joinedTexts(vectors, numRows)];
    for (const [index, tokens] of this.pieces.entries()) {
      const [first, vector] = [tokens[0], inputs[index]];
      const only =
        tokens.length === 1 && first.kind === "digits" && first.codes.length === 1 ? first.codes[0] : undefined;
      if (only && vector.type !== "text") found[only.slot] = withCentury(numbersIn(vector, numRows), only);
      else
        new PieceReader(tokens, found, numRows).read(
          vector.type === "text" ? vector : numerals(vector, numRows, tokens),
        );
    }
    const { meridian, offset, hour } = found;
    if (meridian && hour)
      found.hour = hour.map((value, row) => (value < 1 || value > 12 ? Infinity : (value % 12) + meridian[row]));
    const times = clockTimes(found, numRows);
    return offset ? times.map((time, row) => (Number.isFinite(time) ? time + offset[row] : time)) : times;
  }

  private tokensOf(piece: string): Token[] {
    const tokens: Token[] = [];
    for (const [all, code] of piece.matchAll(/%((?:19|20)y|.?)|\s+|[^%\s]+/g)) {
      const last = tokens.at(-1);
      if (code === undefined || code === "%")
        tokens.push(all.trim() ? { kind: "literal", bytes: utf8Bytes(code ?? all) } : { kind: "blank" });
      else if (Object.hasOwn(WORD_SLOTS, code)) tokens.push({ kind: "word", code });
      else if (!Object.hasOwn(DIGITS, code)) this.refuse(`%${code} is no code that is read`);
      else if (last?.kind === "digits")
        tokens[tokens.length - 1] = {
          ...last,
          codes: [...last.codes, DIGITS[code]],
          width: last.width + DIGITS[code].width,
        };
      else tokens.push({ kind: "digits", codes: [DIGITS[code]], width: DIGITS[code].width });
    }
    return tokens;
  }

  private refuse(why: string): never {
    const hint = "a format is codes such as '%d/%m/%Y %H:%M', a unit such as 'hours since 2020-01-01', or iso";
    throw new FortableError("BAD_OPTION", `the time format ${quote(this.text)} cannot be used: ${why}`, { hint });
  }
}

/** A number has lost the zeros at its end, which the part after its point needs: 12.3 is 12.30 under `%H.%M`. */
function numerals(vector: Vector, numRows: number, tokens: readonly Token[]): TextVector {
  const [point, last] = tokens.slice(-2);
  if (point?.kind !== "literal" || point.bytes[0] !== POINT || last?.kind !== "digits")
    return joinedTexts([vector], numRows);
  const padded = (value: Value): string | null =>
    value === null
      ? null
      : Number(Number(value).toFixed(last.width)) === value
        ? value.toFixed(last.width)
        : String(value);
  return vectorFromValues({ name: "", type: "text" }, valuesOf(vector, numRows).map(padded)) as TextVector;
}

function withCentury(years: Float64Array, { century }: Digits): Float64Array {
  if (century === undefined) return years;
  return years.map((year) => (year < 0 || year >= 100 ? Infinity : year + (century || (year < 69 ? 2000 : 1900))));
}

/** Null where any of the values is. */
export function joinedTexts(vectors: readonly Vector[], numRows: number): TextVector {
  const columns = vectors.map((vector) => valuesOf(vector, numRows));
  const texts = columns[0].map((_, row) => {
    const values = columns.map((values) => values[row]);
    return values.some((value) => value === null || value === "") ? null : values.join(" ");
  });
  return vectorFromValues({ name: "", type: "text" }, texts) as TextVector;
}

/** Reads one column's texts into the arrays of the parts that its tokens have. */
class PieceReader {
  /** For each token, the arrays that it fills. */
  private readonly targets: Float64Array[][];
  /** The token that parts a date from the clock that follows it, or -1. */
  private readonly clockAt: number;
  private at = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly found: Partial<Record<Slot, Float64Array>>,
    private readonly numRows: number,
  ) {
    const hourAt = tokens.findIndex((token) => token.kind === "digits" && token.codes[0].slot === "hour");
    const isOfClock = (token: Token): boolean =>
      token.kind === "digits"
        ? /hour|minute|second/.test(token.codes[0].slot)
        : token.kind !== "word" || token.code === "p";
    this.clockAt =
      hourAt > 1 && tokens[hourAt - 1].kind === "blank" && tokens.slice(hourAt).every(isOfClock) ? hourAt - 1 : -1;
    this.targets = tokens.map((token) => {
      const slots =
        token.kind === "digits"
          ? token.codes.map(({ slot }) => slot)
          : token.kind === "word"
            ? (WORD_SLOTS[token.code] ?? [])
            : [];
      return [slots].flat().map((slot) => {
        found[slot] = new Float64Array(numRows);
        return found[slot];
      });
    });
  }

  read(vector: TextVector): void {
    const { values, offsets } = vector;
    const all = this.targets.flat();
    for (let row = 0; row < this.numRows; row++) {
      this.at = skipBlanks(values, offsets[row], offsets[row + 1]);
      const end = trimmedEnd(values, this.at, offsets[row + 1]);
      const isEmpty = this.at === end || isNull(vector, row);
      if (isEmpty || !this.readRow(values, end, row))
        for (const target of all) target[row] = isEmpty ? Number.NaN : Infinity;
    }
    for (const token of this.tokens) {
      for (const code of token.kind === "digits" ? token.codes : [])
        this.found[code.slot] = withCentury(this.found[code.slot] as Float64Array, code);
    }
  }

  private readRow(bytes: Uint8Array, end: number, row: number): boolean {
    const { tokens } = this;
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index];
      if (this.at === end && index === this.clockAt) return this.putMidnight(row);
      if (token.kind === "digits") {
        if (!this.readDigits(bytes, end, row, token, index)) return false;
      } else if (token.kind === "literal") {
        const next = tokens[index + 1];
        // A clock may leave out its seconds.
        if (bytes[this.at] !== token.bytes[0] || this.at === end) {
          if (next?.kind !== "digits" || next.codes[0].slot !== "second" || token.bytes[0] !== COLON) return false;
          index++;
        } else for (const byte of token.bytes) if (bytes[this.at++] !== byte) return false;
      } else if (token.kind === "blank") this.at = skipBlanks(bytes, this.at, end);
      else if (!this.readWord(bytes, end, row, token.code, index)) return false;
    }
    return this.at === end;
  }

  /** A spreadsheet writes midnight as the date alone. The parts are 0 already. */
  private putMidnight(row: number): true {
    if (this.found.meridian && this.found.hour) this.found.hour[row] = 12;
    return true;
  }

  private readDigits(
    bytes: Uint8Array,
    end: number,
    row: number,
    { codes, width }: Token & { kind: "digits" },
    index: number,
  ): boolean {
    const [start, targets, next] = [this.at, this.targets[index], this.tokens[index + 1]];
    let stop = start;
    while (stop < end && isDigit(bytes[stop])) stop++;
    if (stop === start || (stop - start > width && codes.length > 1)) return false;
    for (let code = codes.length - 1, last = stop; code >= 0; code--) {
      const first = code === 0 ? start : Math.max(last - codes[code].width, start);
      let value = 0;
      for (let at = first; at < last; at++) value = 10 * value + bytes[at] - ZERO;
      targets[code][row] = value;
      last = first;
    }
    const isFraction =
      stop < end &&
      (bytes[stop] === POINT || bytes[stop] === COMMA) &&
      !(next?.kind === "literal" && next.bytes[0] === bytes[stop]);
    if (isFraction) {
      let [digits, scale] = [0, 1];
      for (stop++; stop < end && isDigit(bytes[stop]); scale *= 10) digits = 10 * digits + bytes[stop++] - ZERO;
      targets[codes.length - 1][row] += digits / scale;
    }
    this.at = stop;
    return true;
  }

  private readWord(bytes: Uint8Array, end: number, row: number, code: string, index: number): boolean {
    const [word = ""] =
      (code === "z" ? /^(Z|(UTC|GMT)?[+-]\d\d?(:?\d\d)?|UTC|GMT)/i : /^[a-z]+/i).exec(
        byteString(bytes, this.at, end),
      ) ?? [];
    const lower = word.toLowerCase();
    this.at += word.length;
    if (code === "a") return word !== "";
    const month = MONTHS.findIndex((name) => lower.length >= 3 && name.startsWith(lower)) + 1 || undefined;
    const value = code === "b" ? month : code === "p" ? { am: 0, pm: 12 }[lower] : zoneNamed(word)?.instantOf(0);
    this.targets[index][0][row] = value ?? Infinity;
    return typeof value === "number";
  }
}
