/** What passes between `choose.ts`, the dialects and the guess. */

import type { Column } from "../../../core/column.js";
import type { Header } from "../../../core/header.js";
import type { Cell, LineRules, Missing, Note, RowPlan } from "./layout.js";
import type { Line, Sample } from "./lines/sample.js";
import type { LayoutHints } from "./options.js";

/** The start of a file, as dialects and the guess get it. */
export interface Opening {
  sample: Sample;
  /** The index of the first line that is neither skipped nor blank. */
  start: number;
  /** A few lines from there on. */
  lines: readonly Line[];
  options: LayoutHints;
}

/** What a header says of one column. */
export interface Declared extends Pick<Column, "unit" | "description">, Pick<Cell, "factor" | "clamps"> {
  missing?: Partial<Missing>;
}

/** What a dialect or the guess makes of a file, before the caller's options for its columns apply. */
export interface Draft {
  header: Line[];
  /** The index of the line after the header. */
  firstRow: number;
  plan: RowPlan;
  /** For each of the plan's columns. */
  declared?: (Declared | undefined)[];
  /** The header lines that have a part of their own. */
  parts?: { [Part in keyof Header["lineOf"]]?: Line };
  /** What the header says beyond the plan. */
  stated?: Partial<Header>;
  /** A column that stands in no row, and comes before the others. */
  blockColumn?: string;
  lines?: Partial<LineRules>;
  inCharacters?: boolean;
  /** The rows that were looked at. */
  seen: readonly Line[];
  notes?: Note[];
}

/** `remedy` names the flag that settles the doubt. */
export function doubt(line: Line | undefined, what: string, remedy: string): Note {
  return { code: "LAYOUT_DOUBT", reason: `${what}; ${remedy}`, line: line && line.index + 1 };
}
