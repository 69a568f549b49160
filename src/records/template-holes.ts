/** A template's text → its literal pieces and holes, each of which knows how to read and print itself. */

import { utf8Bytes } from "../core/bytes/text.js";
import { describe, excerptOf, FortableError, quote, reasonOf } from "../core/errors.js";
import { type DataKind, isIntegerKind } from "../fortran/format/descriptors.js";
import { placeFields } from "../fortran/format/fields.js";
import { type Edit, INITIAL_MODES, syntaxOf } from "../fortran/format/modes.js";
import { parseItems } from "../fortran/format/parse.js";
import { decodeValue, encodeValue } from "../fortran/format/value.js";
import { Found, TOKEN_SYNTAX } from "../fortran/numbers/syntax.js";

export interface Hole extends Edit {
  name: string;
  /** As written, with its braces. */
  source: string;
}

export type Piece = string | Hole;

export function parsePieces(template: string): Piece[] {
  const pieces: Piece[] = [];
  for (const match of template.matchAll(/\{\{|\}\}|\{([^{}:]+)(?::([^{}]*))?\}|[{}]|[^{}]+/g)) {
    const [source, name, descriptor = "a"] = match;
    const refuse = (problem: string): FortableError => {
      const excerpt = excerptOf(template.slice(0, match.index), source, template.slice(match.index + source.length));
      return new FortableError("BAD_FORMAT", `bad template: ${problem}`, {
        column: match.index + 1,
        text: source,
        excerpt,
      });
    };
    if (source === "{" || source === "}")
      throw refuse(`expected a hole such as {name} or {name:i3}, or ${source}${source} for a brace`);
    if (name === undefined) {
      const literal = source === "{{" || source === "}}" ? source[0] : source;
      pieces.push(typeof pieces.at(-1) === "string" ? pieces.pop() + literal : literal);
      continue;
    }
    try {
      pieces.push({ name, source, ...editOf(descriptor) });
    } catch (error) {
      throw refuse(`${source} needs one descriptor, such as a2, i, i3.3, f or f8.2 (${reasonOf(error)})`);
    }
  }
  return pieces;
}

function editOf(descriptor: string): Edit {
  if (/^(e[sn]?|[aibozfdgl])$/i.test(descriptor)) {
    return { data: { role: "data", kind: descriptor.toLowerCase() as DataKind, width: 0 }, modes: INITIAL_MODES };
  }
  const fields = placeFields(parseItems(`(${descriptor})`), undefined);
  if (fields.length !== 1 || fields[0].start > 0) throw new Error("it has more or less");
  return { data: fields[0].data, modes: fields[0].modes };
}

/** No number is longer, which bounds the work on a line of nothing but digits. */
const PATTERNS: Record<string, RegExp> = {
  i: / {0,64}[+-]?\d{1,20}/y,
  b: / {0,64}[01]{1,64}/y,
  o: / {0,64}[0-7]{1,22}/y,
  z: / {0,64}[\da-f]{1,16}/iy,
  l: / {0,64}(\.true\.|\.false\.|true|false|t|f)/iy,
  real: / {0,64}[+-]?((\d{1,40}(\.\d{0,40})?|\.\d{1,40})([ed][+-]?\d{1,4})?|nan|infinity|inf)/iy,
};

/** The furthest that a hole other than free text could reach from `start`, or -1. */
export function longestEnd({ data }: Hole, text: string, start: number): number {
  if (data.width > 0) {
    // Widths count bytes.
    let end = start;
    for (let bytes = 0; bytes < data.width; end++) {
      if (end >= text.length) return -1;
      const code = text.charCodeAt(end);
      bytes += code < 0x80 ? 1 : code < 0x800 || (code & 0xf800) === 0xd800 ? 2 : 3;
    }
    return end;
  }
  const pattern = PATTERNS[data.kind] ?? PATTERNS.real;
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** Undefined if the text is not a value of the hole's kind. */
export function readHole(hole: Hole, text: string): string | number | boolean | undefined {
  const { kind, width } = hole.data;
  if (kind === "a") return width === 0 ? text : text.trim();
  const bytes = utf8Bytes(text);
  const { found, value } = decodeValue(
    bytes,
    0,
    bytes.length,
    kind,
    width === 0 ? TOKEN_SYNTAX : syntaxOf(hole, "table"),
  );
  return found === Found.Value && value !== null && typeof value !== "bigint" ? value : undefined;
}

export function printHole(hole: Hole, value: unknown): string {
  const { name: field, source, data } = hole;
  const { kind, width, digits } = data;
  let text: string | undefined;
  if (kind === "a" && typeof value === "string") {
    const room = width - utf8Bytes(value).length;
    if (width === 0 || room >= 0) text = value + " ".repeat(Math.max(room, 0));
  } else if (
    typeof value === "number" &&
    width === 0 &&
    digits === undefined &&
    !isIntegerKind(kind) &&
    kind !== "a" &&
    kind !== "l"
  ) {
    text = Object.is(value, -0)
      ? "-0"
      : kind === "f" || kind === "g"
        ? String(value)
        : value.toExponential().replace("e", "E");
  } else {
    text = encodeValue(value, hole, quote(field));
  }
  if (text === undefined)
    throw new FortableError("DOES_NOT_FIT", `${describe(value)} does not fit ${source}`, { field });
  return text;
}
