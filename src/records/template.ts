/** Parses and prints the text that is not a table: spectrum names, file names, header lines. */
import { describe, excerptOf, FortableError, quote } from "../core/errors.js";
import { enforce } from "../core/limits.js";
import { type Hole, longestEnd, type Piece, parsePieces, printHole, readHole } from "./template-holes.js";

/** The type of the value that a template's hole holds. */
export type HoleValue<Descriptor extends string> =
  Lowercase<Descriptor> extends `a${string}` ? string : Lowercase<Descriptor> extends `l${string}` ? boolean : number;

/** The values that a template's text has holes for, by name. */
export type Holes<Text extends string, Found = unknown> = Text extends `${string}{${infer Rest}`
  ? Rest extends `{${infer AfterBrace}`
    ? Holes<AfterBrace, Found>
    : Rest extends `${infer Inner}}${infer After}`
      ? Holes<
          After,
          Found &
            (Inner extends `${infer Name}:${infer Descriptor}`
              ? Record<Name, HoleValue<Descriptor>>
              : Record<Inner, string>)
        >
      : Found
  : Found;

/** The values of a template, by the names and descriptors in its text. */
export type TemplateValues<Text extends string> = string extends Text
  ? Record<string, string | number | boolean>
  : { [Name in keyof Holes<Text>]: Holes<Text>[Name] };

/** A text with named holes, which is both read and written. */
export interface Template<Values> {
  /** Throws an error that says where the text stops matching. */
  parse(text: string): Values;
  /** Gives the holes' values, or undefined if the text does not match. */
  tryParse(text: string): Values | undefined;
  /** Fills the holes with these values. */
  format(values: Values): string;
}

/** `template("{site:a2}{year:i4}.{run:i3.3}")`. A bare hole is text, and `{{` is a brace. */
export function template<const Text extends string>(text: Text): Template<TemplateValues<Text>> {
  if (typeof text !== "string") throw new FortableError("BAD_FORMAT", `a template is text, not ${describe(text)}`);
  const pieces = parsePieces(text);
  enforce("holes", pieces.filter((piece) => typeof piece !== "string").length);
  type Values = TemplateValues<Text>;
  return {
    parse(subject): Values {
      const match = new Match(pieces, subject);
      if (!match.values) throw match.error();
      return match.values as Values;
    },
    tryParse: (subject) => new Match(pieces, subject).values as Values | undefined,
    format: (values) =>
      pieces
        .map((piece) =>
          typeof piece === "string" ? piece : printHole(piece, (values as Record<string, unknown>)?.[piece.name]),
        )
        .join(""),
  };
}

/** A search in which free text takes as little as it can and a number as much. No place is tried twice. */
class Match {
  readonly values: Record<string, unknown> | undefined;
  private readonly found: unknown[] = [];
  private readonly failed: Uint8Array[] = [];
  /** Free text that fails from one place fails from every later one. */
  private readonly hopelessFrom: number[];
  private furthest = { piece: 0, at: 0 };

  constructor(
    private readonly pieces: readonly Piece[],
    private readonly text: string,
  ) {
    if (typeof text !== "string") throw new FortableError("BAD_TYPE", `a template parses text, not ${describe(text)}`);
    this.hopelessFrom = pieces.map(() => text.length + 1);
    if (!this.matches(0, 0)) return;
    const entries = new Map<string, unknown>();
    for (const [index, piece] of pieces.entries()) {
      if (typeof piece === "string") continue;
      if (entries.has(piece.name) && entries.get(piece.name) !== this.found[index]) {
        this.furthest = { piece: index, at: 0 };
        return;
      }
      entries.set(piece.name, this.found[index]);
    }
    this.values = Object.fromEntries(entries);
  }

  error(): FortableError {
    const { text } = this;
    const { at } = this.furthest;
    const piece: Piece | undefined = this.pieces[this.furthest.piece];
    const wanted = piece === undefined ? "the end" : typeof piece === "string" ? quote(piece) : piece.source;
    const found = at < text.length ? quote(text.slice(at)) : "the end";
    return new FortableError(
      "NO_MATCH",
      `expected ${wanted} at character ${at + 1} of ${quote(text)}, but found ${found}`,
      {
        column: at + 1,
        field: typeof piece === "object" ? piece.name : undefined,
        excerpt: excerptOf(text.slice(0, at), text.charAt(at), text.slice(at + 1)),
      },
    );
  }

  private matches(index: number, at: number): boolean {
    if (index > this.furthest.piece) this.furthest = { piece: index, at };
    const piece: Piece | undefined = this.pieces[index];
    if (piece === undefined) return at === this.text.length;
    if (typeof piece === "string") return this.text.startsWith(piece, at) && this.matches(index + 1, at + piece.length);
    if (piece.data.kind === "a" && piece.data.width === 0) return this.matchesFreeText(index, at);
    this.failed[index] ??= new Uint8Array(this.text.length + 1);
    if (this.failed[index][at]) return false;
    if (this.matchesValue(piece, index, at)) return true;
    this.failed[index][at] = 1;
    return false;
  }

  private matchesFreeText(index: number, at: number): boolean {
    for (let end = at; end < this.hopelessFrom[index]; end++) {
      if (!this.matches(index + 1, end)) continue;
      this.found[index] = this.text.slice(at, end);
      return true;
    }
    this.hopelessFrom[index] = Math.min(at, this.hopelessFrom[index]);
    return false;
  }

  private matchesValue(hole: Hole, index: number, at: number): boolean {
    const longest = longestEnd(hole, this.text, at);
    const next = this.pieces[index + 1];
    for (let end = longest; end > at && (end === longest || hole.data.width === 0); end--) {
      // Once a mismatch further on has been noted, looking ahead first saves decoding in vain.
      const isFutile =
        typeof next === "string"
          ? !this.text.startsWith(next, end)
          : next
            ? this.failed[index + 1]?.[end] || end >= this.hopelessFrom[index + 1]
            : end < this.text.length;
      if (isFutile && this.furthest.piece > index) continue;
      const value = readHole(hole, this.text.slice(at, end));
      if (value === undefined || !this.matches(index + 1, end)) continue;
      this.found[index] = value;
      return true;
    }
    return false;
  }
}
