/** Tells rows from the lines that are passed over. Nearly all lines are settled by their first byte. */

import { byteString, isDigit, isSign, POINT, putAscii, skipBlanks, ZERO } from "../../../core/bytes/ascii.js";
import { decodeText } from "../../../core/bytes/text.js";
import { quote } from "../../../core/errors.js";
import type { Separator } from "../../../core/header.js";
import type { Warnings } from "../../../core/warnings.js";
import type { Layout, LineRules } from "../layout/layout.js";
import { isCommentMark } from "../layout/layout.js";
import { commentStart, isRepeat, isRowOfNulls, leadingMark } from "../layout/lines/rules.js";
import { isRule } from "../layout/lines/sample.js";
import { splitRow } from "../layout/lines/split.js";

export type LineKind = "row" | "comment" | "other";

/** Whether a first byte, after any blanks, asks for a closer look: always, or where the line opens as a header's line does. */
const Suspicion = { Always: 1, ByOpening: 2 };
const OPENING_BYTES = 8;

export class LineSorter {
  /** A suspicion for each byte, and then the openings, as the kernel's `takePlainLines` wants them. */
  readonly suspects: Uint8Array;
  private readonly openings: string[];
  private readonly rules: LineRules;
  private readonly pattern: RegExp | undefined;
  private readonly separator: Separator | undefined;
  private readonly nullTexts: string[];

  constructor(
    private readonly layout: Layout,
    private readonly warnings: Warnings,
  ) {
    const { lines: rules, rows, cells } = layout;
    const { marks, weakMarks = [], repeats = [], titles = [], comment = "", match } = rules;
    this.rules = rules;
    this.pattern = match && new RegExp(match.source, match.flags);
    this.separator = rows.kind === "fixed" ? undefined : rows.separator;
    this.nullTexts = [...new Set(cells.flatMap(({ missing }) => missing?.texts ?? []))];
    this.openings = repeats.map((line) => line.split(" ", 1)[0].slice(0, OPENING_BYTES)).filter(Boolean);
    this.suspects = new Uint8Array(256 + 2 * OPENING_BYTES * (this.openings.length + 1));
    for (const [index, text] of this.openings.entries()) {
      const at = 256 + 2 * OPENING_BYTES * index;
      putAscii(text, this.suspects.fill(0xff, at, at + text.length), at + OPENING_BYTES);
      this.suspects[text.charCodeAt(0)] = Suspicion.ByOpening;
    }
    const starts = [...marks, ...weakMarks, ...titles, comment, this.separator ?? "", ..."=_|"];
    for (const text of starts) this.suspects[text.charCodeAt(0)] = Suspicion.Always;
    if (titles.some((title) => title[0] === "0")) this.suspects.fill(Suspicion.Always, ZERO, ZERO + 10);
    if (match) this.suspects.fill(Suspicion.Always, 0, 256);
  }

  /** `line` counts from 1. */
  kindOf(bytes: Uint8Array, start: number, end: number, line: number): LineKind {
    const first = skipBlanks(bytes, start, end);
    if (first === end) return "other";
    const { markerAt } = this.layout;
    const isDrawn = isSign(bytes[first]) && !isDigit(bytes[first + 1]) && bytes[first + 1] !== POINT;
    const kind = isDrawn || this.isSuspect(bytes, first) ? this.examine(bytes.subarray(start, end), line) : "row";
    const isMarked = markerAt !== undefined && start + markerAt < end && isCommentMark(bytes[start + markerAt]);
    return kind === "row" && isMarked ? "comment" : kind;
  }

  private isSuspect(bytes: Uint8Array, first: number): boolean {
    const suspicion = this.suspects[bytes[first]];
    if (suspicion !== Suspicion.ByOpening) return suspicion === Suspicion.Always;
    return this.openings.some((text) => text === byteString(bytes, first, first + text.length));
  }

  /** Warns of quotes that join lines which would each be a row. */
  checkJoined(bytes: Uint8Array, line: number): void {
    const { separator = ",", layout } = this;
    const lines = byteString(bytes).split("\n");
    if (
      layout.columns.length < 2 ||
      ![lines[0], lines[lines.length - 1]].every((text) => text.split(separator).length === layout.columns.length)
    )
      return;
    const reason = `a quote on this line joins ${lines.length} lines that could each be a row; if it is a stray quote, remove it`;
    this.warnings.add("LAYOUT_DOUBT", [{ reason, line }]);
  }

  /** In a CSV file that has only text, `___` is a value like any other. */
  private isRowOfText(text: string): boolean {
    const { rows, columns } = this.layout;
    if (rows.kind !== "separated" || !rows.isCsv || rows.separator.includes("|")) return false;
    const cells = text.split(rows.separator);
    const suits = (cell: string, index: number): boolean => cell === "" || columns[index].type === "text";
    return cells.length === columns.length && cells.every(suits);
  }

  private examine(bytes: Uint8Array, line: number): LineKind {
    const { rules, separator, layout } = this;
    const text = byteString(bytes);
    if (this.pattern && !this.pattern.test(decodeText(bytes))) return "other";
    if (rules.comment !== undefined && commentStart(text, rules.comment, false) === 0) return "other";
    if (isRule(text) && !isRowOfNulls(text, this.nullTexts) && !this.isRowOfText(text)) return "other";
    // A spreadsheet saves an empty row as its separators alone.
    if (separator && !/[^,;\t ]/.test(text)) return "other";
    const repeat = isRepeat(text, rules);
    if (repeat === "numbers") {
      this.warnings.add("UNREAD_TEXT", [
        { reason: `${quote(decodeText(bytes).trim())} is passed over, as a title that comes again`, line },
      ]);
    }
    if (repeat) return "other";

    const mark = leadingMark(text) ?? (text[0] === "\\" ? text[0] : "");
    const isWeak = separator && rules.weakMarks?.includes(mark);
    const isComment = isWeak
      ? splitRow(bytes, 0, bytes.length, separator, new Int32Array(0), 0, 0) !== layout.columns.length
      : rules.marks.includes(mark);
    if (!isComment) return "row";
    return isCommentMark(bytes[0]) ? "comment" : "other";
  }
}
