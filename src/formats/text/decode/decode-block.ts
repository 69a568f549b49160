/** A block of rows → a Batch, with bad rows treated as the caller asked. */

import { type Batch, firstRows } from "../../../core/batch.js";
import { vectorFromValues } from "../../../core/build.js";
import { BLANK } from "../../../core/bytes/ascii.js";
import { decodeText } from "../../../core/bytes/text.js";
import { type Column, distinctNames } from "../../../core/column.js";
import type { FortableError } from "../../../core/errors.js";
import { filterRows } from "../../../core/filter.js";
import type { Projection } from "../../../core/source.js";
import { setNull, type TextVector, type Vector } from "../../../core/vector.js";
import type { Warnings } from "../../../core/warnings.js";
import type { ReadSettings } from "../../read-options.js";
import type { Layout } from "../layout/layout.js";
import type { Block } from "./block.js";
import { textOfBlock } from "./block.js";
import { ColumnDecoder } from "./decode-column.js";
import { decodeQuickly, type QuickColumns, quickColumnsOf } from "./decode-quickly.js";
import { LateDoubts } from "./late-doubts.js";
import { type BadBytes, BlockProblems, type ProblemList, RowState } from "./problems.js";
import { applyFactor } from "./scale.js";

export interface Decoded {
  /** With an error, the rows before it. */
  batch: Batch;
  error?: FortableError;
  /** Set where no row has a fault. */
  isSound?: true;
}

/** Where a column's values come from: a row's cells, or what the scan noted about the row. */
type Origin = ColumnDecoder | "marker" | "label";

const TEXT: Column = { name: "", type: "text" };

/** Every column that can be read: the marker if it is asked for, any block's label, and the row's own. */
export function columnsOffered({ header, columns }: Layout, { markers }: ReadSettings): Column[] {
  const marker = distinctNames([...header.names, "marker"])[header.names.length];
  const leading = [...(markers ? [marker] : []), ...(header.layout === "blocks" ? [header.names[0]] : [])];
  return [...leading.map((name): Column => ({ name, type: "text" })), ...columns];
}

export class BlockDecoder {
  private readonly origins: Origin[];
  private readonly quick: QuickColumns;
  private readonly late: LateDoubts;

  constructor(
    private readonly layout: Layout,
    private readonly settings: ReadSettings,
    private readonly projection: Projection,
    private readonly warnings: Warnings,
  ) {
    const leading = columnsOffered(layout, settings).length - layout.columns.length;
    this.origins = projection.indexes.map((index) => {
      if (index >= leading) return new ColumnDecoder(layout, index - leading, settings);
      return index === 0 && settings.markers ? "marker" : "label";
    });
    this.late = new LateDoubts(
      layout,
      this.origins.map((origin) => (typeof origin === "object" ? origin : undefined)),
      warnings,
    );
    this.quick = quickColumnsOf(this.origins.filter((origin) => typeof origin === "object"));
  }

  /** `check` looks at whole rows, and finds the cells of separated ones. */
  decode(block: Block, text: TextVector | undefined, check: (problems: BlockProblems) => void): Decoded {
    const { onError = "fail" } = this.settings;
    const { numRows } = block;
    const problems = new BlockProblems(block, this.warnings.placesKept, onError !== "null");
    if (this.warnings.wantsBadRows) problems.byRow = new Map();
    check(problems);
    const [lines, markers] = [block.lines.subarray(0, numRows), block.markers?.subarray(0, numRows)];
    const batch: Batch = {
      numRows,
      vectors: this.decodeVectors(block, problems),
      lines,
      markers,
      comments: block.comments,
      text,
    };

    for (let row = 0; problems.any && row < numRows; row++) {
      if (problems.states[row] < RowState.Broken) continue;
      for (const vector of batch.vectors) if (vector.type !== "text") setNull(vector, row, numRows);
    }
    const [first] = problems.errors.first;
    if (first && onError === "fail") return { batch: firstRows(batch, first.row), error: problems.errorOf(first) };

    this.late.check(block, batch);
    if (problems.byRow?.size) this.tellBadRows(block, problems, [...problems.byRow.values()]);
    const cases = (list: ProblemList): FortableError[] => list.first.map((bad) => problems.errorOf(bad));
    this.warnings.add("OVERFLOW", cases(problems.overflows), problems.overflows.count);
    this.warnings.add("CLAMPED", cases(problems.clamps), problems.clamps.count);
    this.warnings.add("UNREAD_TEXT", cases(problems.unread), problems.unread.count);
    if (!first || onError === "null") {
      this.warnings.add("CELLS_NULLED", cases(problems.errors), problems.errors.count);
      return problems.any ? { batch } : { batch, isSound: true };
    }
    const kept = filterRows(
      batch,
      problems.states.map((state) => Number(state === RowState.Sound || state === RowState.FreeText)),
    );
    this.warnings.add("ROWS_SKIPPED", cases(problems.errors), numRows - kept.numRows);
    return { batch: kept };
  }

  private tellBadRows(block: Block, problems: BlockProblems, faults: BadBytes[]): void {
    const rows = { text: textOfBlock(block), lines: block.lines };
    for (const bad of faults.sort((a, b) => a.row - b.row)) this.warnings.badRow(problems.errorOf(bad), rows, bad.row);
  }

  private decodeVectors(block: Block, problems: BlockProblems): Vector[] {
    const { kernel, numRows } = block;
    const { layout, projection } = this;
    const quick =
      kernel && numRows > 0
        ? decodeQuickly(kernel, block, layout, this.quick, problems, projection.allocate)
        : undefined;
    return this.origins.map((origin) => {
      if (origin === "label") return vectorFromValues(TEXT, block.labels ?? []);
      if (origin === "marker") return vectorFromValues(TEXT, markerTexts(block));
      const vector = quick?.get(origin) ?? origin.decode(block, problems);
      if (origin.cell.factor !== undefined && vector.type === "real") applyFactor(vector, numRows, origin.cell);
      return vector;
    });
  }
}

function markerTexts({ markers, numRows }: Block): string[] {
  return Array.from({ length: numRows }, (_, row) =>
    !markers || markers[row] === BLANK ? "" : decodeText(markers.subarray(row, row + 1)),
  );
}
