/** What is understood of a header, as callers and the writer get it. */

import { FortableError, placed } from "../../../errors.js";
import { encodingName, textReader } from "../../../field/text.js";
import { parseItems } from "../../../format/parse.js";
import type { Header } from "../../../table/header.js";
import type { RowPlan } from "../../layout.js";
import type { Line } from "../../lines/sample.js";
import { entriesIn, formatIn, missingIn } from "../../lines/statements.js";
import type { Titles } from "../../names/titles.js";
import type { LayoutHints } from "../../options.js";
import type { Preamble } from "./preamble.js";

/** A keyed format before a bare one. Prose in brackets is passed over, but a format past a limit is refused. */
export function findFormat(header: readonly Line[]): { format: string; line: Line } | undefined {
  const lines = header.toReversed();
  for (const line of [...lines.filter(({ text }) => /^\s*format/i.test(text)), ...lines]) {
    const format = formatIn(line.text);
    if (format === undefined) continue;
    try {
      parseItems(format);
      return { format, line };
    } catch (error) {
      if (!(error instanceof FortableError) || error.code === "LIMIT") throw placed(error, { line: line.index + 1 });
    }
  }
  return undefined;
}

export function describeHeader(
  { header, counts, countsLine, blockLine, firstRow }: Preamble,
  plan: RowPlan,
  titles: Titles | undefined,
  stated: { format: string; line: Line } | undefined,
  names: string[],
  options: LayoutHints,
): Header {
  const readText = textReader(options.encoding);
  const lines = header.map(({ bytes }) => readText(bytes));
  const missingByLine = header.map((line, at) =>
    line === countsLine ? undefined : missingIn(line.text, !!stated && header[at + 1] === stated.line),
  );
  const missingLine = header[missingByLine.findLastIndex(Boolean)];
  const places = {
    counts: countsLine,
    format: stated?.line,
    missing: missingLine,
    names: titles?.line,
    units: titles?.unitsLine,
  };
  const { rows } = plan;
  const hasBlankCells = rows.kind === "separated" && rows.spans !== undefined && plan.required === 0;
  const miscounted = counts && countsLine && firstRow !== countsLine.index + counts.headerLines;
  const encoding = options.encoding && encodingName(options.encoding);
  const described: Header = {
    lines,
    counts,
    format: rows.kind === "fixed" ? plan.format : stated?.format,
    missing: [...new Set(missingByLine.flatMap((numbers) => numbers ?? []))],
    entries: entriesIn(lines),
    names,
    layout: blockLine ? "blocks" : hasBlankCells ? "aligned" : rows.kind,
    separator: rows.kind === "separated" ? rows.separator : undefined,
    valueEnds: plan.valueEnds,
    markerField: plan.markerField,
    requiredColumns: plan.required < plan.columns.length ? plan.required : undefined,
    tailColumns: plan.tailColumns || undefined,
    freeTail: plan.freeTail || undefined,
    lineOf: Object.fromEntries(
      Object.entries(places).flatMap(([part, line]) => (line ? [[part, header.indexOf(line)]] : [])),
    ),
    overridden: !!(options.format || options.widths || options.names || options.types || miscounted) || undefined,
    encoding: encoding?.startsWith("utf-") ? undefined : encoding,
  };
  return Object.fromEntries(Object.entries(described).filter(([, value]) => value !== undefined)) as unknown as Header;
}
