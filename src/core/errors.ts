import type { Suggestion } from "./hint.js";
import { type Hint, spell } from "./hint.js";

/** The kind of an error. Later versions may add others. */
export type ErrorCode =
  | "BAD_FORMAT"
  | "BAD_HEADER"
  | "BAD_INPUT"
  | "BAD_OPTION"
  | "BAD_TYPE"
  | "BAD_VALUE"
  | "BINARY"
  | "DOES_NOT_FIT"
  | "EMPTY"
  | "END_OF_FILE"
  | "INVALID_RECORD"
  | "IO"
  | "LIMIT"
  | "LONG_ROW"
  | "NO_LAYOUT"
  | "NO_MATCH"
  | "SHORT_ROW"
  | "SLIPPED_ROW"
  | "STRICT"
  | "UNKNOWN_COLUMN";

/** The kind of a warning. Later versions may add others. */
export type WarningCode =
  | "CELLS_NULLED"
  | "CLAMPED"
  | "COLUMN_ORDER"
  | "ENCODING"
  | "FIGURE_DOUBT"
  | "GGG_RULE"
  | "HEADERS_DIFFER"
  | "HEADER_LENGTH"
  | "LAYOUT_DOUBT"
  | "LEFT_OUT"
  | "MERGE_DOUBT"
  | "NAME_COUNT"
  | "NO_LINE_ENDS"
  | "NOT_DRAWN"
  | "NULL_AS_STARS"
  | "OUT_OF_RANGE"
  | "OVERFLOW"
  | "READS_AS_NULL"
  | "READS_BACK_OTHER"
  | "REPEATED_NAME"
  | "ROUNDED_TO_ZERO"
  | "ROW_COUNT"
  | "ROWS_SKIPPED"
  | "STANDARD_RULE"
  | "TIME_DOUBT"
  | "COMPARED_AS_TEXT"
  | "UNIT_DOUBT"
  | "UNITS_DIFFER"
  | "UNKNOWN_OPTION"
  | "UNREAD_TEXT"
  | "VALUES_TOUCH"
  | "WRONG_EXTENSION"
  | "ZONE_UNUSED";

/** Where a problem is. Lines, columns and rows count from 1; a column counts bytes. */
export interface Place {
  /** The file's path or address. */
  source?: string;
  /** The line of the source, from 1. */
  line?: number;
  /** The byte of the line, from 1. */
  column?: number;
  /** The row's number among the rows, where there is no line: when writing, or in Arrow, Parquet and JSON. */
  row?: number;
  /** The name of the table's column. */
  field?: string;
  /** The offending text. */
  text?: string;
}

/** A piece of the offending line, cut around the fault so that carets can go under `at`. */
export interface Excerpt {
  /** The text before the fault. */
  before: string;
  /** The text that is at fault. */
  at: string;
  /** The text after the fault. */
  after: string;
}

/** What a `FortableError` may be given beside its code and its reason. */
export interface ErrorDetails extends Place {
  /** What would help. */
  hint?: Hint | string;
  /** The part of the line around the fault. */
  excerpt?: Excerpt;
  /** The error that led to this one. */
  cause?: unknown;
}

/** One thing that is wrong or doubtful, before it becomes an error or is counted in a warning. */
export interface Diagnostic<Code = WarningCode> extends Place {
  code: Code;
  reason: string;
  hint?: Hint | string;
}

/** Something that did not stop the work. One warning stands for every case of its kind. */
export interface Warning extends Place {
  /** The kind of warning. */
  code: WarningCode;
  /** The first case with its place, and how many there are in all. */
  message: string;
  /** How often its cause came up. */
  count: number;
  /** The first few cases, each with its own reason. */
  places: (Place & { message: string; suggestion?: Suggestion })[];
}

const IN_CALLERS_TEXT: ErrorCode[] = ["BAD_FORMAT", "BAD_OPTION", "UNKNOWN_COLUMN"];

/** The one class of error that fortable throws. Its `code` tells the kind. */
export class FortableError extends Error implements Place {
  /** Always `FortableError`. */
  override readonly name = "FortableError";
  /** The kind of error, which stays the same between versions. */
  readonly code: ErrorCode;
  /** The message without its place and hint. */
  readonly reason: string;
  /** The path or address of the file that is at fault. */
  declare readonly source?: string;
  /** The line of the source, from 1. */
  declare readonly line?: number;
  /** The byte of the line at which the fault starts, from 1. */
  declare readonly column?: number;
  /** The row's number, from 1, where there is no line. */
  declare readonly row?: number;
  /** The name of the column that is at fault. */
  declare readonly field?: string;
  /** The text that is at fault. */
  declare readonly text?: string;
  /** What would help, with options spelled as the command's flags. The message spells them as the library does. */
  declare readonly hint?: string;
  /** The part of the line around the fault. */
  declare readonly excerpt?: Excerpt;
  readonly #hint: ErrorDetails["hint"];

  constructor(code: ErrorCode, reason: string, { cause, hint, ...details }: ErrorDetails = {}) {
    const remedy = hint ? `\nhint: ${printable(spell(hint, "options"))}` : "";
    const carets = IN_CALLERS_TEXT.includes(code) && details.excerpt ? caretsUnder(details.excerpt) : "";
    super(printable(withPlace(details, reason)) + carets + remedy, cause === undefined ? undefined : { cause });
    this.code = code;
    this.reason = reason;
    this.#hint = hint;
    Object.assign(this, withoutUndefined({ ...details, hint: hint && spell(hint, "flags") }));
  }

  /** The options that the hint names first, if it gives a value for each. */
  get suggestion(): Suggestion | undefined {
    return typeof this.#hint === "object" ? this.#hint.settings : undefined;
  }

  /** @internal All that is needed to make this error again. */
  get details(): ErrorDetails {
    return withoutUndefined({ ...placeOf(this), hint: this.#hint, excerpt: this.excerpt, cause: this.cause });
  }
}

/** Fills in what the code that threw could not know, such as the file's name. Other errors pass unchanged. */
export function placed<Thrown>(error: Thrown, known: ErrorDetails): Thrown | FortableError {
  if (!(error instanceof FortableError)) return error;
  return new FortableError(error.code, error.reason, { ...known, ...error.details });
}

export function placeOf({ source, line, column, row, field, text }: Place): Place {
  return withoutUndefined({ source, line, column, row, field, text });
}

export function withPlace({ source, line, column, row }: Place, reason: string): string {
  const position = [source ?? (line && "<input>"), line, line && column].filter(Boolean).join(":");
  return [position, !line && row && `row ${row}`, reason].filter(Boolean).join(": ");
}

const EXCERPT_CONTEXT = 24;
const LONGEST_QUOTE = 40;

export function excerptOf(before: string, at: string, after: string): Excerpt {
  return {
    before: before.length > EXCERPT_CONTEXT ? `…${before.slice(1 - EXCERPT_CONTEXT)}` : before,
    at: shorten(at, EXCERPT_CONTEXT),
    after: shorten(after, EXCERPT_CONTEXT - 8),
  };
}

/** A format or a condition is in the caller's own code, with no line to look up, so its message shows the place. */
function caretsUnder(excerpt: Excerpt): string {
  const [before, at, after] = [excerpt.before, excerpt.at, excerpt.after].map(printable);
  return `\n  ${before}${at}${after}\n  ${" ".repeat(before.length)}${"^".repeat(at.length || 1)}`;
}

function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, Math.max(length - 1, 0)).replace(/[\ud800-\udbff]$/, "")}…` : text;
}

export function quote(text: string): string {
  return `"${shorten(text, LONGEST_QUOTE)}"`;
}

/** A caller's value, as a message shows it. */
export function describe(value: unknown): string {
  if (typeof value === "string") return `the text ${quote(value)}`;
  if (typeof value === "function") return "a function";
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "an invalid Date" : "a Date";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "an array" : "an object";
  return shorten(String(value), LONGEST_QUOTE);
}

export function plural(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Escapes what a terminal would obey: control characters, and the marks that reorder text. */
export function printable(text: string): string {
  return text.replace(/[^\x20-\x7e\xa0-\u2027\u202f-\u2065\u206a-\uffff]/g, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x100 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
  });
}

export function reasonOf(error: unknown): string {
  if (error instanceof FortableError) return error.reason;
  return error instanceof Error ? error.message : String(error);
}

function withoutUndefined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

export function checkChoices(options: object, choices: Record<string, readonly string[]>): void {
  for (const [name, allowed] of Object.entries(choices)) {
    const value = (options as Record<string, string | undefined>)[name];
    if (value === undefined || allowed.includes(value)) continue;
    throw new FortableError("BAD_OPTION", `${name} is one of ${allowed.join(", ")}, not ${describe(value)}`);
  }
}

export function quoteAll(names: readonly string[]): string {
  return names.slice(0, 6).map(quote).join(", ") + (names.length > 6 ? ` and ${names.length - 6} more` : "");
}

/** For work that may well fail, such as trying a header's format. Only a limit is still an error. */
export function attempt<Result>(plan: () => Result): Result | undefined {
  try {
    return plan();
  } catch (error) {
    if (error instanceof FortableError && error.code !== "LIMIT") return undefined;
    throw error;
  }
}
