/** What passes between `choose.ts`, the dialects and the guess. */

import type { Column } from "../../../core/column.js";
import type { Diagnostic } from "../../../core/errors.js";
import type { Header } from "../../../core/header.js";
import type { Hint } from "../../../core/hint.js";
import type { Missing } from "../../../core/missing.js";
import type { StatedCount } from "../decode/outline.js";
import type { ColumnCodec, LineRules, RowPlan } from "./layout.js";
import type { Line, Sample } from "./lines/sample.js";
import type { LayoutOptions } from "./options.js";

/** The start of a file, as dialects and the guess get it. */
export interface FileHead {
  sample: Sample;
  /** The index of the first line that is neither skipped nor blank. */
  start: number;
  /** A few lines from there on. */
  lines: readonly Line[];
  options: LayoutOptions;
}

/** What a header says of one column. */
export interface Declared extends Pick<Column, "unit" | "description">, Pick<ColumnCodec, "factor" | "clamps"> {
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
  statedRows?: StatedCount;
  /** The rows that were looked at. */
  seen: readonly Line[];
  diagnostics?: Diagnostic[];
}

/** `hint` names the option that settles the doubt. */
export function doubt(line: Line | undefined, reason: string, hint: Hint): Diagnostic {
  return { code: "LAYOUT_DOUBT", reason, hint, line: line && line.index + 1 };
}
