/**
 * Finds the cells that have not changed: those whose own text still reads as their value, under the header that is being
 * written. So it does not matter what changed a value, or with which options the text was first read.
 */

import type { Batch } from "../../../core/batch.js";
import { byteString, joinBytes } from "../../../core/bytes/ascii.js";
import { legacyBytes, utf8Bytes } from "../../../core/bytes/text.js";
import { sameNames } from "../../../core/column.js";
import { nextUnlike } from "../../../core/compare.js";
import { attempt } from "../../../core/errors.js";
import type { Header } from "../../../core/header.js";
import { reusingAllocator } from "../../../core/source.js";
import { nullRows, type TextVector, type Vector, valueAt } from "../../../core/vector.js";
import { Warnings } from "../../../core/warnings.js";
import { numberOf } from "../../../fortran/numbers/words.js";
import { type Block, blockOfText, cellsInRows } from "../decode/block.js";
import { BlockDecoder } from "../decode/decode-block.js";
import { RowState } from "../decode/problems.js";
import { rowCheckerOf } from "../decode/row-decoder.js";
import { TableDecoder } from "../decode/table-decoder.js";
import type { FixedRows, Layout } from "../layout/layout.js";
import type { KeptText } from "./output-layout.js";

/** Enough rows for the same layout as the first reading found. */
const SAMPLE_BYTES = 2 ** 17;

export class TextKeeper {
  private reading: { layout: Layout; places: number[]; decoder: BlockDecoder } | null | undefined;

  /** `rewritesNulls` is for a caller who has said how null is to be written. */
  constructor(
    private readonly header: Header,
    private readonly columns: readonly { name: string; index: number }[],
    private readonly rewritesNulls: boolean,
  ) {}

  compare({ text, vectors, numRows }: Batch): KeptText | undefined {
    if (!text || numRows === 0) return undefined;
    if (this.reading === undefined) this.reading = this.open(text, numRows);
    if (!this.reading) return undefined;
    const { layout, places, decoder } = this.reading;
    const { rows, columns } = layout;
    const block = blockOfText(text, numRows, rows.kind === "fixed" ? rows.linesPerRow : 1);
    let isLost: Uint8Array = new Uint8Array(0);
    const { batch: read } = decoder.decode(block, undefined, (problems) => {
      rowCheckerOf(layout, false)?.check(block, problems);
      isLost = problems.states;
    });
    const spans =
      rows.kind === "fixed"
        ? fieldPlaces(rows, block, places)
        : cellPlaces(cellsInRows(block, columns.length), columns.length, places);
    const isKept = isLost.map((state) => Number(state === RowState.Sound));
    const kept: KeptText = { text, isKept, isLost, changed: [], isAdded: places.map((place) => place < 0), ...spans };
    let next = 0;
    kept.changed = this.columns.map(({ index }, column) => {
      const changed =
        places[column] < 0
          ? new Uint8Array(numRows).fill(1)
          : this.changes(vectors[index], read.vectors[next++], numRows, kept, column);
      for (let row = 0; changed && row < numRows; row++) isKept[row] &= changed[row] ^ 1;
      return changed;
    });
    return kept;
  }

  private changes(
    now: Vector,
    before: Vector,
    numRows: number,
    kept: KeptText,
    column: number,
  ): Uint8Array | undefined {
    let changed: Uint8Array | undefined;
    const mark = (row: number): void => {
      changed ??= new Uint8Array(numRows);
      changed[row] = 1;
    };
    for (
      let row = nextUnlike(now, 0, before, 0, 0, numRows);
      row < numRows;
      row = nextUnlike(now, 0, before, 0, row + 1, numRows)
    ) {
      const [value, old] = [valueAt(now, row), valueAt(before, row)];
      const start = kept.text.offsets[row];
      // A missing value that was read with `keepMissing`.
      const isCode =
        old === null &&
        !this.header.hasOtherMissing &&
        value ===
          numberOf(
            byteString(kept.text.values, start + kept.startOf(row, column), start + kept.endOf(row, column)).trim() ||
              "NaN",
          );
      if (!Object.is(value, old) && !isCode) mark(row);
    }
    if (this.rewritesNulls && now.type !== "text") for (const row of nullRows(now, 0, numRows)) mark(row);
    return changed;
  }

  /** Null where the header and these rows do not give the table again, as when an option overrode the header. */
  private open(text: TextVector, numRows: number): TextKeeper["reading"] {
    const { header } = this;
    const found = layoutUnder(header, firstLinesOf(text, numRows));
    if (!found || (found.rows.kind === "listed" && found.rows.opening.length > 0)) return null;
    const layout: Layout =
      found.rows.kind === "listed"
        ? { ...found, rows: { kind: "separated", separator: found.rows.separator, numberStyles: [] } }
        : found;
    const places = this.columns.map(({ name }) => header.names.indexOf(name));
    const projection = { indexes: places.filter((place) => place >= 0), allocate: reusingAllocator() };
    return {
      layout,
      places,
      decoder: new BlockDecoder(layout, { onError: "null" }, projection, new Warnings(undefined, { placesKept: 1 })),
    };
  }
}

function fieldPlaces(
  { spans, linesPerRow }: FixedRows,
  block: Block,
  places: readonly number[],
): Pick<KeptText, "startOf" | "endOf"> {
  const [starts, ends] = [block.starts.slice(), block.ends.slice()];
  const placeOf = (row: number, line: number, at: number): number =>
    Math.min(starts[row * linesPerRow + line] + at, ends[row * linesPerRow + line]) - starts[row * linesPerRow];
  return {
    startOf: (row, column) => placeOf(row, spans[places[column]].line, spans[places[column]].start),
    endOf: (row, column) => placeOf(row, spans[places[column]].line, spans[places[column]].end),
  };
}

function cellPlaces(cells: Int32Array, width: number, places: readonly number[]): Pick<KeptText, "startOf" | "endOf"> {
  return {
    startOf: (row, column) => cells[2 * (row * width + places[column])],
    endOf: (row, column) => cells[2 * (row * width + places[column]) + 1],
  };
}

export function firstLinesOf({ values, offsets }: TextVector, numRows: number): Uint8Array {
  return values.subarray(
    0,
    offsets.subarray(0, numRows + 1).find((offset) => offset > SAMPLE_BYTES) ?? offsets[numRows],
  );
}

/** The layout that the header had, if its lines and these rows give that again. */
export function layoutUnder(header: Header, rows: Uint8Array): Layout | undefined {
  const found = layoutOfText(joinBytes([bytesOfLines(header.lines, header.encoding), rows]));
  const isSame =
    found &&
    found.linesBefore === header.lines.length &&
    sameNames(found.header.names, header.names) &&
    found.header.format === header.format &&
    (found.header.layout === "fixed") === (header.layout === "fixed");
  return isSame ? found : undefined;
}

export function bytesOfLines(lines: readonly string[], encoding: string | undefined): Uint8Array {
  return joinBytes(lines.map((line) => legacyBytes(`${line}\n`, encoding) ?? utf8Bytes(`${line}\n`)));
}

/** What a reader with no options makes of a whole text. Undefined if it refuses it. */
export function layoutOfText(bytes: Uint8Array): Layout | undefined {
  return attempt(() => new TableDecoder(undefined, {}).find(bytes, true));
}
