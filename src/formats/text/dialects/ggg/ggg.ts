/** GGG, the retrieval suite of TCCON: a counts line, free lines, and the names last. */

import { enforce } from "../../../../core/limits.js";
import type { Draft, FileHead } from "../../layout/draft.js";
import type { RowPlan } from "../../layout/layout.js";
import type { Resumable } from "../../layout/lines/sample.js";
import { decoded, isLive } from "../../layout/lines/sample.js";
import { findFormat, findMissing } from "../../layout/lines/statements.js";
import { unitsOf, withoutRemark } from "../../layout/names/titles.js";
import { planFixed } from "../../layout/rows/fixed.js";
import type { MarkerRule } from "../../layout/rows/marker.js";
import { markerCandidate } from "../../layout/rows/marker.js";
import type { RowClues } from "../../layout/rows/plan.js";
import { planRows } from "../../layout/rows/plan.js";
import type { RowSample, SampleSize } from "../../layout/rows/sample-rows.js";
import { planGrowing, SAMPLE_SIZES, sampleRows } from "../../layout/rows/sample-rows.js";
import type { Dialect } from "../dialect.js";
import { BlockHeaders } from "./blocks.js";
import { rowCountIn } from "./counts.js";
import { impliedFormat, isRunlog, widenedOverGaps } from "./implied.js";
import { menu, windowList } from "./lists.js";
import type { Preamble } from "./preamble.js";
import { readPreamble, untilNextBlock } from "./preamble.js";
import { qualityOf } from "./quality.js";
import { checkGggFile } from "./rules/review.js";
import { titlesOf } from "./titles.js";
import { warningsOn } from "./warnings.js";

/** The leading column of a `.mav`. */
const BLOCK_COLUMN = "spectrum";

export const ggg: Dialect = {
  names: ["ggg"],
  read,
  needsNoHeader: true,
  // Brackets may hold a format, and quotes the limits of a column.
  isRemark: (line) => !/^[\s']*\(|["!]/.test(line),
  blocks: (layout, warnings, outline) =>
    layout.header.layout === "blocks"
      ? new BlockHeaders(layout.header, layout.linesBefore, warnings, outline)
      : undefined,
  check: checkGggFile,
};

function* read(head: FileHead): Resumable<Draft | undefined> {
  const preamble = yield* readPreamble(head);
  if (!preamble) return yield* menu(head);
  const { sample, options } = head;
  const { header, firstRow, counts, countsLine, blockLine } = preamble;
  function* look(size: SampleSize): Resumable<RowSample> {
    const seen = yield* sampleRows(sample, firstRow, size, options);
    return { ...seen, lines: untilNextBlock(seen.lines, blockLine) };
  }

  const firstLines = (yield* look(SAMPLE_SIZES.first)).lines;
  const windows = windowList(preamble, firstLines, options);
  const statedRows = countsLine && rowCountIn(countsLine.text, countsLine.index + 1);
  if (windows) return { ...windows, statedRows };

  const stated = findFormat(header);
  const titles = titlesOf(preamble, firstLines, stated?.line, options);
  const names = options.names ?? withoutRemark(titles?.names.map(({ text }) => decoded(text, options)) ?? []);
  enforce("columns", names.length);
  const { plan, seen } = yield* planGrowing(look, (seen) =>
    planOf(preamble, seen, { names, nameTokens: titles?.names, headerFormat: stated?.format, options }),
  );
  const { missing, line: missingLine } = findMissing(
    header.filter((line) => line !== countsLine),
    stated?.line,
  );
  const diagnostics = warningsOn(preamble, plan, names, titles, seen);
  const quotedLines = header.flatMap(({ text }) => (text.includes('"') ? [decoded(text, options)] : []));
  const quality = qualityOf(quotedLines, titles?.names.map(({ text }) => text) ?? names);
  const units = titles ? unitsOf(titles, plan.columns.length) : [];
  return {
    header,
    firstRow,
    plan,
    seen,
    declared: quality.length > 0 ? quality : units.map((unit) => unit && { unit: decoded(unit.text, options) }),
    parts: {
      counts: countsLine,
      format: stated?.line,
      missing: missingLine,
      names: titles?.line,
      units: titles?.unitsLine,
    },
    stated: {
      dialect: "ggg",
      counts,
      format: stated?.format,
      missing,
      ...(blockLine && { layout: "blocks" }),
      overridden: diagnostics.some(({ code }) => code === "HEADER_LENGTH"),
    },
    statedRows,
    blockColumn: blockLine && BLOCK_COLUMN,
    diagnostics,
  };
}

function planOf(
  { counts, cut: { separator } }: Preamble,
  seen: RowSample,
  known: Pick<RowClues, "names" | "nameTokens" | "headerFormat" | "options">,
): RowPlan {
  const { names } = known;
  const hasMarker: MarkerRule = (fields, reached) => {
    const isRunlogs = isRunlog(names[0]) && markerCandidate(fields) === 0 && fields[1].width > 8;
    // The count outvotes a names line that has a word too many.
    return isRunlogs || (counts?.columns === reached - 1 && names.length === reached) || undefined;
  };
  const rows = seen.lines.filter((line) => isLive(line, separator));
  const clues = { ...known, ...seen, rows, separator, statedColumns: counts?.columns, isListing: false, hasMarker };
  return planRows(clues, () => {
    const format = impliedFormat(names, rows);
    return format === undefined
      ? undefined
      : planFixed({ ...clues, format, origin: "header", adjust: widenedOverGaps });
  });
}
