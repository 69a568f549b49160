/** The header lines of a fixed-width file: those at hand, mended where needed, or new ones as GGG2020 writes them. */

import { FortableError, quote } from "../../../../../core/errors.js";
import type { Header } from "../../../../../core/header.js";
import { shortestText } from "../../../../../fortran/numbers/shortest.js";
import type { RowCounts } from "../../../encode/output-layout.js";
import { isRule } from "../../../layout/lines/sample.js";
import { blockLabelIn, COUNTS_WIDTHS, countsByPosition } from "../counts.js";
import { auxiliaryCount, DEFAULT_MISSING, factorsAt, isOtherDialect } from "../rules.js";
import type { Plan, RowStyle } from "./plan.js";
import { factorsFor, postprocMissingLine } from "./postproc.js";

export function headerLines(plan: Plan, style: RowStyle, rows: RowCounts): string[] {
  const { model, options } = plan;
  const ownLines = Array.isArray(options.header) ? (options.header as string[]) : [];
  if (model && plan.keepsHeader) return mended(model, plan, style, rows, ownLines);
  const lines = [
    ...freeLinesOf(model),
    ...ownLines,
    missingLine(plan.missing.length > 0 ? plan.missing : [DEFAULT_MISSING]),
    `format:${style.newFormat}`,
    namesLine(
      plan.names.map((name) =>
        isOtherDialect(model) && /[\s,"']|^[#!]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name,
      ),
      " ",
      !isOtherDialect(model),
    ),
  ];
  return [countsLine([lines.length + 1, plan.names.length, rows.live + rows.commented, 0]), ...lines];
}

/** What is worth keeping of a header that cannot itself be kept. */
function freeLinesOf(header: Header | undefined): string[] {
  if (!header) return [];
  if (isOtherDialect(header))
    return header.lines.filter((line) => line.trim() !== "").map((line) => (line[0] === "#" ? line : `# ${line}`));
  const { units, ...structural } = header.lineOf;
  const firstBlock = header.lines.findIndex((line) => blockLabelIn(line) !== undefined);
  const lines = firstBlock < 0 ? header.lines : header.lines.slice(0, firstBlock);
  return lines.filter(
    (line, index) => !Object.values(structural).includes(index) && !isRule(line) && line.trim() !== "",
  );
}

function mended(header: Header, plan: Plan, style: RowStyle, rows: RowCounts, ownLines: string[]): string[] {
  const { lineOf, counts } = header;
  const lines: (string | undefined)[] = [...header.lines];
  const titlesAt = Math.min(lineOf.names ?? lines.length, lineOf.units ?? Infinity);
  const above = Array.from({ length: lines.length + 1 }, (): string[] => []);

  const ownFactors = plan.isPostproc ? ownLines[factorsAt({ lines: ownLines })] : undefined;
  const factorsLineAt = plan.isPostproc ? factorsAt(header) : -1;
  if (factorsLineAt >= 0 && ownFactors) lines[factorsLineAt] = undefined;
  else if (factorsLineAt >= 0 && !plan.keepsColumns) lines[factorsLineAt] = factorsFor(plan.names, header).line;

  const missingAt = lineOf.missing ?? lineOf.format ?? titlesAt;
  above[Math.min(missingAt, lineOf.format ?? titlesAt)].push(...ownLines);
  if (plan.missing.some((value) => !header.missing.includes(value)) || plan.missing.length < header.missing.length) {
    const line =
      plan.isPostproc && plan.missing.length === 1 ? postprocMissingLine(plan.missing[0]) : missingLine(plan.missing);
    if (lineOf.missing === undefined) above[missingAt].push(line);
    else lines[missingAt] = line;
  }
  if (style.newFormat !== undefined) {
    const old = header.lines[lineOf.format ?? -1];
    if (lineOf.format === undefined) above[titlesAt].push(`format=${style.newFormat}`);
    else lines[lineOf.format] = old.slice(0, old.indexOf("(")).replace(/['"]$/, "") + style.newFormat;
  }
  if (!plan.keepsColumns || (header.overridden && !plan.isList)) {
    lines[lineOf.names ?? lines.length] = namesLine(plan.names, style.separator ?? " ");
    // With a unit missing, the others would stand under the wrong names.
    const units = plan.units.every(Boolean)
      ? namesLine(plan.units as string[], style.separator ?? " ", false)
      : undefined;
    if (lineOf.units !== undefined) lines[lineOf.units] = units;
  }

  const result = above.flatMap((added, index) => [...added, lines[index]]).filter((line) => line !== undefined);
  if (!counts || lineOf.counts === undefined) return result;
  const total = rows.live + rows.commented;
  const auxiliary = new Set(header.names.slice(0, counts.auxiliaryColumns));
  const firstOther = plan.names.findIndex((name) => !auxiliary.has(name));
  const leading = firstOther < 0 ? plan.names.length : firstOther;
  result[lineOf.counts] = recounted(header.lines[lineOf.counts], [
    result.length,
    plan.keepsColumns ? counts.columns : plan.names.length,
    counts.rows === rows.live ? rows.live : total,
    plan.keepsColumns ? (counts.auxiliaryColumns ?? 0) : plan.isPostproc ? auxiliaryCount(plan.names) : leading,
  ]);
  return result;
}

/** By position where the numbers fit their fields, since that is how GGG reads them back. */
function countsLine(numbers: number[]): string {
  const fields = numbers.map((number, index) => String(number).padStart(COUNTS_WIDTHS[index]));
  return fields.every(({ length }, index) => length === COUNTS_WIDTHS[index]) ? fields.join("") : numbers.join(" ");
}

/** Puts new numbers in the places of a counts line's old ones. */
function recounted(line: string, numbers: number[]): string {
  const [, counted, rest] = /^([^!]*\d)(.*)$/s.exec(line) ?? [];
  const fields = countsByPosition(counted);
  if (fields) return countsLine(numbers.slice(0, fields.length)) + rest;
  let index = 0;
  const replace = (old: string, blanks: string, digits: string): string => {
    const number = numbers[index++];
    return Number(digits) === number
      ? old
      : `${index > 1 ? blanks.slice(0, 1) : ""}${number}`.padStart(blanks ? old.length : 0);
  };
  return counted.replace(/( *)(\d+)/g, replace) + rest;
}

function missingLine(missing: readonly number[]): string {
  const spelled = missing.map((value) => shortestText(value).toUpperCase());
  return `missing:  ${spelled.join("  ")}`.trimEnd();
}

function namesLine(names: readonly string[], separator: string, areNames = true): string {
  const bad = names.find((name) => areNames && (name === "" || /[\s,]/.test(name)));
  if (bad !== undefined)
    throw badName(bad, "names are split on blanks and commas", bad.replace(/[\s,]+/g, "_") || "unnamed");
  return separator.trim() === "" && separator !== "\t" ? ` ${names.join("  ")}` : names.join(separator);
}

export function badName(field: string, why: string, better: string): FortableError {
  const reason = `the name ${quote(field)} would not read back, since ${why}; ${quote(better)} would do`;
  return new FortableError("DOES_NOT_FIT", reason, { field });
}
