/** The `as` option: a model for a kind of GGG file, made from nothing but the columns' names. */

import { FortableError, quote } from "../../../../../core/errors.js";
import type { Header } from "../../../../../core/header.js";
import { advice, option } from "../../../../../core/hint.js";
import { blankHeader } from "../../../../../core/table.js";
import { MARKER_COLUMN, type WriteSettings } from "../../../../write-options.js";
import { currentFormat } from "../implied.js";
import { auxiliaryCount, DEFAULT_MISSING, isPostproc, pairsIn } from "../postproc.js";
import { STANDARD_NAMES } from "../rules/file-types.js";
import { postprocMissingLine } from "./postproc.js";

const PROGRAM_LINE = " fortable";

/** The options, with a model and the columns in order where they have `as`. */
export function withPreset(options: WriteSettings, inputNames: readonly string[], header?: Header): WriteSettings {
  const kind = options.as;
  if (kind === undefined) return options;
  const given = (options.names ?? inputNames).filter((name) => name !== MARKER_COLUMN);
  const like = kind === "postproc" ? postprocModel(given, header) : logModel(kind, given);
  return { ...options, like: like.model, names: like.names };
}

function unsuited(kind: string, problems: Record<string, readonly string[]>): void {
  const parts = Object.entries(problems).flatMap(([problem, names]) =>
    names.length > 0 ? [`${problem} ${names.map(quote).join(", ")}`] : [],
  );
  if (parts.length === 0) return;
  const field = Object.values(problems).flat()[0];
  throw new FortableError("UNKNOWN_COLUMN", `the columns do not suit a ${kind}: ${parts.join("; ")}`, {
    field,
    hint: advice`pick the columns to write with ${option("names", undefined, "columns")}`,
  });
}

function finderIn(given: readonly string[]): (wanted: string) => string | undefined {
  return (wanted) =>
    given.includes(wanted) ? wanted : given.find((name) => name.toLowerCase() === wanted.toLowerCase());
}

function logModel(kind: "runlog" | "sunrun", given: readonly string[]): { model: Header; names: string[] } {
  const standard = STANDARD_NAMES[kind];
  const found = standard.map(finderIn(given));
  unsuited(kind, {
    "it needs": standard.filter((_, index) => !found[index]),
    "it has no place for": given.filter((name) => !found.includes(name)),
  });
  const names = found as string[];
  const format = currentFormat(kind === "runlog" ? 36 : 23);
  // A sunrun never carries its format.
  const lines = [PROGRAM_LINE, ...(kind === "runlog" ? [`format=${format}`] : []), ` ${standard.join("  ")}`];
  const counts = { headerLines: lines.length + 1, columns: names.length };
  const model: Header = {
    ...blankHeader(names),
    dialect: "ggg",
    lines: [
      Object.values(counts)
        .map((count) => String(count).padStart(12))
        .join(""),
      ...lines,
    ],
    counts,
    layout: "fixed",
    format,
    markerField: 0,
    lineOf: { counts: 0, ...(kind === "runlog" && { format: 2 }), names: lines.length },
  };
  return { model, names };
}

/** A post-processing header at hand is kept, with its factors. */
function postprocModel(given: readonly string[], header: Header | undefined): { model: Header; names: string[] } {
  const leading = ["spectrum", "year"].map(finderIn(given));
  const names = [...leading.filter((name) => name !== undefined), ...given.filter((name) => !leading.includes(name))];
  const { paired, single } = pairsIn(names);
  const strayErrors = names.slice(0, auxiliaryCount(names)).filter((name) => name.endsWith("_error"));
  unsuited("post-processing file", {
    "it needs": [
      ...["spectrum", "year"].filter((_, index) => !leading[index]),
      ...(paired.length === 0 ? ["NAME", "NAME_error"] : []),
    ],
    "after the auxiliary columns come only pairs of NAME and NAME_error, and not": [...strayErrors, ...single],
  });
  if (isPostproc(header)) return { model: header, names };

  const lines = [
    PROGRAM_LINE,

    postprocMissingLine(DEFAULT_MISSING),
    "format:()",
    "",
  ];
  // Only the leading columns are the model's own, so the others are placed as added ones are.
  const model: Header = {
    ...blankHeader(names.slice(0, 2)),
    dialect: "ggg",
    lines: [" 0    0      0   0", ...lines],
    counts: { headerLines: 0, columns: 0, rows: 0, auxiliaryColumns: 2 },
    layout: "fixed",
    format: "(a57,a1,f13.8)",
    markerField: 1,
    missing: [DEFAULT_MISSING],
    lineOf: { counts: 0, missing: lines.length - 2, format: lines.length - 1, names: lines.length },
  };
  return { model, names };
}
