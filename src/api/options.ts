/** The options that some functions have beside the read options. The command's flags come from these too. */

import type { OptionSpecs } from "../core/options.js";
import type { DiffOptions } from "../steps/diff/diff.js";

export const CONCAT_OPTIONS: OptionSpecs<{ sourceColumn?: string }> = {
  sourceColumn: { kind: "text", value: "name", help: "add a column with each row's file" },
};

export const DIFF_OPTIONS: OptionSpecs<DiffOptions> = {
  rtol: { kind: "tolerance", value: "r", help: "allow a difference of r times b's value" },
  atol: { kind: "tolerance", value: "a", help: "allow this much more" },
  key: { kind: "text", value: "column", help: "pair rows by this column, not in turn" },
  headers: { kind: "on", help: "also exit 1 where an entry of the headers differs" },
};

export const CHECK_OPTIONS: OptionSpecs<{ maxProblems?: number }> = {
  maxProblems: { kind: "count", value: "n", help: "how many to list for each file; 100 by default" },
};
