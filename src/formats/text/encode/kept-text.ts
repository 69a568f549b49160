/**
 * Finds the cells that have not changed: those whose own text still reads as their value, under the header that is being
 * written. So it does not matter what changed a value, or with which options the text was first read.
 */

import type { Batch } from "../../../core/batch.js";
import { byteString, joinBytes } from "../../../core/bytes/ascii.js";
import { legacyBytes, utf8Bytes } from "../../../core/bytes/text.js";
import { sameNames, type Value } from "../../../core/column.js";
import { nextUnlike } from "../../../core/compare.js";
import { attempt } from "../../../core/errors.js";
import type { Header } from "../../../core/header.js";
import { reusingAllocator } from "../../../core/source.js";
import { isNull, nullRows, type TextVector, type Vector, valueAt } from "../../../core/vector.js";
import { Warnings } from "../../../core/warnings.js";
import { numberOf } from "../../../fortran/numbers/words.js";
import { asRead, readAlike } from "../decode/as-read.js";
import { type Block, blockOfText, cellsInRows } from "../decode/block.js";
import { BlockDecoder } from "../decode/decode-block.js";
import { BlockProblems } from "../decode/problems.js";
import { rowCheckerOf } from "../decode/row-decoder.js";
import { TableDecoder } from "../decode/table-decoder.js";
import type { FixedRows, Layout } from "../layout/layout.js";
import type { KeptText } from "./output-layout.js";

/** Enough rows for the same layout as the first reading found. */
const SAMPLE_BYTES = 2 ** 17;

interface Reading {
  layout: Layout;
  /** Each written column's place among the layout's, or -1. */
  places: number[];
  decoder: BlockDecoder;
}

export class TextKeeper {
  private reading: Reading | null | undefined;
  /** The layout of the reader that gave the last batch, and whether it reads as the header does. */
  private reader: { layout: Layout; isAlike: boolean } | undefined;

  /** `rewritesNulls` is for a caller who has said how null is to be written. */
  constructor(
    private readonly header: Header,
    private readonly columns: readonly { name: string; index: number }[],
    private readonly rewritesNulls: boolean,
  ) {}

  /** Whether the batch is known, without a look at its rows, to have no changed cell. */
  isAsRead(batch: Batch): boolean {
    const known = this.rewritesNulls ? undefined : this.knownVectors(batch);
    return (
      known?.length === this.columns.length && this.columns.every(({ index }, at) => batch.vectors[index] === known[at])
    );
  }

  private readingOf({ text, numRows }: Batch): Reading | undefined {
    if (!text || numRows === 0) return undefined;
    if (this.reading === undefined) this.reading = this.open(text, numRows);
    return this.reading ?? undefined;
  }

  /** What the text gives for the columns that it has, if its reader has said so. */
  private knownVectors(batch: Batch): Vector[] | undefined {
    const read = batch.text && asRead.get(batch.text);
    const reading = read && this.readingOf(batch);
    if (!reading) return undefined;
    if (this.reader?.layout !== read.layout)
      this.reader = { layout: read.layout, isAlike: readAlike(read.layout, reading.layout) };
    const vectors = reading.places.filter((place) => place >= 0).map((place) => read.vectors[place]);
    return this.reader.isAlike && vectors.every((vector) => vector !== undefined) ? vectors : undefined;
  }

  compare(batch: Batch): KeptText | undefined {
    const reading = this.readingOf(batch);
    const { text, vectors, numRows } = batch;
    if (!reading || !text) return undefined;
    const { places } = reading;
    const { before, isLost, ...spans } = readAgain(reading, text, numRows, this.knownVectors(batch));
    const isKept = new Uint8Array(numRows).fill(1);
    if (isLost.some(Boolean)) for (let row = 0; row < numRows; row++) isKept[row] = Number(!isLost[row]);
    const kept: KeptText = { text, isKept, isLost, changed: [], isAdded: places.map((place) => place < 0), ...spans };
    let next = 0;
    kept.changed = this.columns.map(({ index }, column) => {
      const changed =
        places[column] < 0
          ? new Uint8Array(numRows).fill(1)
          : this.changes(vectors[index], before[next++], numRows, kept, column);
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
    const unlike = (from: number): number => (now === before ? numRows : nextUnlike(now, 0, before, 0, from, numRows));
    const areReals = now.type === "real" && before.type === "real";
    for (let row = unlike(0); row < numRows; row = unlike(row + 1)) {
      const isOtherNumber = areReals && !isNull(before, row) && !Number.isNaN(before.values[row]);
      if (isOtherNumber || !this.standsFor(valueAt(now, row), valueAt(before, row), kept, row, column)) mark(row);
    }
    if (this.rewritesNulls && now.type !== "text") for (const row of nullRows(now, 0, numRows)) mark(row);
    return changed;
  }

  /** Whether a cell that reads as `old` stands for `value`. A missing value does, if it was read with `keepMissing`. */
  private standsFor(value: Value, old: Value, kept: KeptText, row: number, column: number): boolean {
    if (old !== null || this.header.hasOtherMissing) return Object.is(value, old);
    const start = kept.text.offsets[row];
    const cell = byteString(kept.text.values, start + kept.startOf(row, column), start + kept.endOf(row, column));
    return value === null || value === numberOf(cell.trim() || "NaN");
  }

  /** Null where the header and these rows do not give the table again, as when an option overrode the header. */
  private open(text: TextVector, numRows: number): Reading | null {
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

type Places = Pick<KeptText, "startOf" | "endOf">;

/** What the text reads as, and where its cells are. With `known` vectors, its rows are sound and need no decoding. */
function readAgain(
  { layout, places, decoder }: Reading,
  text: TextVector,
  numRows: number,
  known: Vector[] | undefined,
): Places & { before: Vector[]; isLost: Uint8Array } {
  const { rows, columns } = layout;
  const linesPerRow = rows.kind === "fixed" ? rows.linesPerRow : 1;
  let isLost: Uint8Array = new Uint8Array(numRows);
  if (known && rows.kind === "fixed" && linesPerRow === 1)
    return { before: known, isLost, ...linePlaces(rows, text, places) };
  const block = blockOfText(text, numRows, linesPerRow);
  let cells: Int32Array = new Int32Array(0);
  const check = (problems: BlockProblems): void => {
    rowCheckerOf(layout, false)?.check(block, problems);
    isLost = problems.states;
    if (rows.kind !== "fixed") cells = cellsInRows(block, columns.length);
  };
  if (known) check(new BlockProblems(block, 0, false));
  const before = known ?? decoder.decode(block, undefined, check).batch.vectors;
  const spans = rows.kind === "fixed" ? fieldPlaces(rows, block, places) : cellPlaces(cells, columns.length, places);
  return { before, isLost, ...spans };
}

function linePlaces({ spans }: FixedRows, { offsets }: TextVector, places: readonly number[]): Places {
  const within = (row: number, at: number): number => Math.min(at, offsets[row + 1] - offsets[row] - 1);
  return {
    startOf: (row, column) => within(row, spans[places[column]].start),
    endOf: (row, column) => within(row, spans[places[column]].end),
  };
}

function fieldPlaces({ spans, linesPerRow }: FixedRows, block: Block, places: readonly number[]): Places {
  const [starts, ends] = [block.starts.slice(), block.ends.slice()];
  const placeOf = (row: number, line: number, at: number): number =>
    Math.min(starts[row * linesPerRow + line] + at, ends[row * linesPerRow + line]) - starts[row * linesPerRow];
  return {
    startOf: (row, column) => placeOf(row, spans[places[column]].line, spans[places[column]].start),
    endOf: (row, column) => placeOf(row, spans[places[column]].line, spans[places[column]].end),
  };
}

function cellPlaces(cells: Int32Array, width: number, places: readonly number[]): Places {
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
