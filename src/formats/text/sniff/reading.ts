import type { Footer, RowPlan } from "../layout/layout.js";
import type { Line } from "../layout/lines/sample.js";
import type { Titles } from "../layout/names/titles.js";
import type { LayoutOptions } from "../layout/options.js";
import type { SampledRows } from "./name-line.js";

/** What the checks of a guess are given. */

/** One way to take a sample apart. */
export interface Reading extends SampledRows {
  /** The header's lines that are neither blank, a rule nor a comment; and all of them. */
  above: readonly Line[];
  header: readonly Line[];
  titles: Titles | undefined;
  plan: RowPlan;
  /** Each row's cells, as the plan cuts them. */
  cells: readonly (readonly string[])[];
  missing: readonly number[];
  isComplete: boolean;
  footer: Footer | undefined;
  /** The columns that the header calls text. */
  isText: readonly boolean[];
  options: LayoutOptions;
}
