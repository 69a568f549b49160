/** The lines that open a header: its counts, and in a `.mav` its spectrum. */

import type { Counts } from "../../../../core/header.js";
import type { StatedCount } from "../../decode/outline.js";

/** Post-processing writes the counts as `(i2,i5,i7,i4)`, so that a million rows touch the column count. */
export const COUNTS_WIDTHS = [2, 5, 7, 4];

export function parseCounts(text: string): Counts | undefined {
  if (text.length > 4096) return undefined;
  const numbersPart = text.replace(/!.*/s, "").trimEnd();
  if (!/^[\d \t,;]+$/.test(numbersPart)) return undefined;
  const numbers = (countsByPosition(numbersPart) ?? numbersPart.match(/\d+/g) ?? []).map(Number);
  if (numbers.length < 2 || numbers.length > 4 || numbers[0] < 1) return undefined;
  const [headerLines, columns, rows, auxiliaryColumns] = numbers;
  return {
    headerLines,
    columns,
    ...(rows !== undefined && { rows }),
    ...(auxiliaryColumns !== undefined && { auxiliaryColumns }),
  };
}

export function countsByPosition(text: string): string[] | undefined {
  const fields = /^(.{2})(.{5})(.{7})(.{4})?$/.exec(text)?.slice(1).filter(Boolean);
  return fields?.every((field) => /^ *\d+$/.test(field)) ? fields : undefined;
}

/** The spectrum named by the line that opens a block of a `.mav`. */
export function blockLabelIn(text: string): string | undefined {
  return /^\s*next spectrum\s*:(.*)$/is.exec(text)?.[1].trim();
}

/** Where a counts line has its number of rows. */
export function rowCountIn(text: string, line: number): StatedCount | undefined {
  const rows = parseCounts(text)?.rows;
  if (rows === undefined) return undefined;
  const before = countsByPosition(text.replace(/!.*/s, "").trimEnd())
    ? /^(.{7} *?)(\d+)(?<=^.{14})/
    : /^(\D*\d+\D+\d+\D+)(\d+)/;
  const [whole = "", opening = ""] = before.exec(text) ?? [];
  return { line, start: opening.length, end: whole.length, rows };
}
