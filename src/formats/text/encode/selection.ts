/** Which of the input's columns a text writer writes, and under whose header. */

import { type Column, indexesOf, namesOf, sameNames, unknownColumn } from "../../../core/column.js";
import { FortableError, placed, quote } from "../../../core/errors.js";
import { type Header, isCsvHeader } from "../../../core/header.js";
import { findDifference } from "../../../core/header-difference.js";
import { advice, option } from "../../../core/hint.js";
import type { Schema } from "../../../core/schema.js";
import type { Warnings } from "../../../core/warnings.js";
import { likeOf, MARKER_COLUMN, type WriteSettings } from "../../write-options.js";
import { markerFieldOf } from "./pairing.js";
import { renamedHeader } from "./renamed-header.js";

export interface ColumnSelection {
  /** With their place among the input's columns, and the details that `like` has for them. */
  columns: (Column & { index: number })[];
  names: string[];
  markerIndex: number | undefined;
  /** The header at hand, from `like` or from the input, with the new names of any renamed columns. */
  model: Header | undefined;
  /** The same header as its file has it. */
  original: Header | undefined;
  /** Whether the model is the input's own header, so that the rows' text can be read under it. */
  isInputsOwn: boolean;
  /** Whether the names are just the model's. */
  hasModelsColumns: boolean;
}

/** Text gives the original back, so a time that netCDF output added is left out unless it is named. */
export function namesOffered({ columns }: Schema, { names }: WriteSettings): string[] {
  return namesOf(columns.filter(({ name, isAdded }) => !isAdded || names?.includes(name)));
}

export function selectColumns(input: Schema, settings: WriteSettings): ColumnSelection {
  const [like, offered, all] = [likeOf(settings), namesOffered(input, settings), namesOf(input.columns)];
  const original = like ? like.header : input.header;
  const model = original && renamedHeader(original, (like ?? input).columns);
  const listed = settings.names ?? like?.names ?? offered;
  const hasMarker = all.includes(MARKER_COLUMN) && isRowMarker(listed, model, settings.format);
  const isColumn = (name: string): boolean => !hasMarker || name !== MARKER_COLUMN;
  const names = listed.filter(isColumn);
  const indexes = indexesOf(names, all);
  if (names.length === 0) {
    const hint = advice`with no rows, give ${option("names")} or ${option("like")}`;
    throw new FortableError("EMPTY", "there are no columns to write", { hint });
  }
  if (like && !settings.names) refuseSurplus(offered.filter(isColumn), like.names);
  const details = new Map(like?.columns.map((column) => [column.name, column]));
  return {
    columns: indexes.map((index) => ({ ...(details.get(all[index]) ?? input.columns[index]), index })),
    names,
    markerIndex: hasMarker ? all.indexOf(MARKER_COLUMN) : undefined,
    model,
    original,
    isInputsOwn: !like || (!!original && !!input.header && sameNames(original.lines, input.header.lines)),
    hasModelsColumns: model !== undefined && sameNames(model.names, names),
  };
}

/**
 * Where files were joined, or the model is another file's, the header that is written may not hold for all the rows.
 * `mended` are the columns whose units are written anew.
 */
export function warnOfOtherHeaders(
  model: Header | undefined,
  input: Header | undefined,
  isKept: boolean,
  log: Warnings,
  mended: readonly (string | undefined)[] = [],
): void {
  const difference = model && input && model !== input && isKept ? findDifference(model, input) : undefined;
  const mismatches = [...new Set([model, input])]
    .flatMap((header) => header?.mismatches ?? [])
    .filter(({ field }) => !mended.includes(field));
  log.add("HEADERS_DIFFER", [...mismatches, ...(difference ? [{ reason: `in the input, ${difference.reason}` }] : [])]);
}

/** A column named `marker` is the rows' marker if the header does not name it, or the format has a field to spare. */
function isRowMarker(names: readonly string[], model: Header | undefined, format: string | undefined): boolean {
  if (model && (model.lines.length > 0 || model.separator) && !isCsvHeader(model))
    return !model.names.includes(MARKER_COLUMN);
  const others = names.filter((name) => name !== MARKER_COLUMN);
  return format !== undefined && markerFieldOf(format, others) !== undefined;
}

export function refuseSurplus(names: readonly string[], wanted: readonly string[]): void {
  const surplus = names.find((name) => !wanted.includes(name));
  if (surplus === undefined) return;
  const hint = advice`the file that is imitated has no ${quote(surplus)}; pick the columns to write with ${option("names", undefined, "columns")}`;
  throw placed(unknownColumn(surplus, wanted), { hint });
}
