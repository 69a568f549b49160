/** Reads a piece of a file under other options, to see what they would give. */

import { joinBytes } from "../../../core/bytes/ascii.js";
import { attempt, type Diagnostic, FortableError } from "../../../core/errors.js";
import type { OptionValue } from "../../../core/hint.js";
import { Warnings } from "../../../core/warnings.js";
import type { ReadSettings } from "../../read-options.js";
import { RowDecoder } from "../decode/row-decoder.js";
import { chooseLayout } from "../layout/choose.js";
import type { Layout } from "../layout/layout.js";
import { type Line, Sample } from "../layout/lines/sample.js";

/** Options that are added to the caller's. */
export type Settings = Record<string, OptionValue>;

/** A file's first lines, and perhaps later ones, numbered as if they followed at once. */
export interface Piece {
  lines: Line[];
  /** How many more lines the file has, if that is known. */
  linesAfter: number | undefined;
  options: ReadSettings;
}

/** One way to read a piece, and what came of it. */
export interface Trial {
  settings: Settings;
  layout?: Layout;
  error?: Pick<FortableError, "code" | "line" | "field" | "text">;
  doubts: Diagnostic[];
  /** How many of the piece's lines are left, once a footer is cut off. */
  end: number;
  rows: number;
}

export interface Candidate {
  settings: Settings;
  /** What must be true of the file, as the start of a sentence. */
  premise: string;
  /** What explains the rows by their layout comes before what fills in nulls, and that before what changes a column. */
  tier: 0 | 1 | 2;
  /** How many names a cut goes through. */
  flaws?: number;
  /** Whether the trial bears the premise out, beyond reading cleanly. */
  holds(trial: Required<Pick<Trial, "layout">> & Trial): boolean;
}

const LINE_FEED = Uint8Array.of(0x0a);

export function doubtsOf({ diagnostics }: Layout): Diagnostic[] {
  return diagnostics.filter(({ code }) => code === "LAYOUT_DOUBT" || code === "NAME_COUNT");
}

export function tryReading({ lines, linesAfter = 0, options }: Piece, settings: Settings): Trial {
  const footer = Number(settings.skipFooter ?? options.skipFooter ?? 0) - (options.skipFooter ?? 0);
  const end = Math.min(lines.length + linesAfter - footer, lines.length);
  const trial: Trial = { settings, doubts: [], end, rows: 0 };
  const sample = new Sample();
  sample.push(textOf(lines.slice(0, end)));
  sample.end();
  try {
    const tried = { ...options, ...settings };
    trial.layout = chooseLayout(sample, tried).next().value as Layout;
    trial.doubts = doubtsOf(trial.layout);
    trial.rows = countRows(trial.layout, sample.bytesFrom(trial.layout.linesBefore), tried, "fail");
  } catch (error) {
    if (!(error instanceof FortableError)) throw error;
    trial.error = error;
  }
  return trial;
}

/** Whether any of these lines is a whole row under this layout. */
export function holdsRow(layout: Layout, lines: readonly Line[]): boolean {
  return attempt(() => countRows(layout, textOf(lines), {}, "skip")) !== 0;
}

function countRows(layout: Layout, bytes: Uint8Array, { shortRows }: ReadSettings, onError: "fail" | "skip"): number {
  const indexes = [...layout.header.names.keys()];
  const decoder = new RowDecoder(layout, { shortRows, onError, keepText: false }, { indexes }, new Warnings(undefined));
  let rows = 0;
  for (const { numRows } of decoder.push(bytes, true)) rows += numRows;
  return rows;
}

function textOf(lines: readonly Line[]): Uint8Array {
  return joinBytes(lines.flatMap(({ bytes }) => [bytes, LINE_FEED]));
}
