import { type Batch, countRows } from "../../../core/batch.js";
import { BLANK, joinBytes, LF } from "../../../core/bytes/ascii.js";
import { ByteBuffer } from "../../../core/bytes/byte-buffer.js";
import { type Column, positionalName, type Value } from "../../../core/column.js";
import { type Diagnostic, describe, FortableError, plural, quote } from "../../../core/errors.js";
import type { Header } from "../../../core/header.js";
import { valueAt, valuesOf } from "../../../core/vector.js";
import type { PlacedEdit } from "../../../fortran/format/fields.js";
import { numberOf } from "../../../fortran/numbers/words.js";
import { TableDecoder } from "../decode/table-decoder.js";
import { isCommentMark, type Layout } from "../layout/layout.js";
import type { FixedOutput, OutputColumn, OutputLayout } from "./output-layout.js";

/** Reads the start of a file that is being written, with no options, and holds it against what was meant. */

/** Enough rows for a reader to find the layout that it will find in the whole file. */
const SAMPLE_BYTES = 2 ** 16;

/** No row of a sample can lie beyond this many cells, since each takes a byte and what parts it from the next. */
const SAMPLE_CELLS = 2 ** 13;

/** What is read back of a file. */
export interface Written {
  header: Header;
  columns: Column[];
  batches: Batch[];
}

export class ReadBack {
  private readonly bytes = new ByteBuffer();
  /** The first live rows, a list for each of the output's columns. */
  private readonly meant: Value[][];
  private numRows = 0;
  private isWhole = true;

  constructor(private readonly layout: OutputLayout) {
    this.meant = layout.columns.map(() => []);
  }

  /** The first rows, as they are written. */
  get sample(): Uint8Array {
    return this.bytes.view();
  }

  mean({ vectors, numRows }: Batch, markers: Uint8Array | undefined): void {
    const { meant, layout } = this;
    for (let row = 0; row < numRows && (this.numRows < 2 || this.numRows * meant.length < SAMPLE_CELLS); row++) {
      if (isCommentMark(markers?.[row] ?? BLANK)) continue;
      for (const [at, values] of meant.entries()) values.push(valueAt(vectors[layout.columns[at].index], row));
      this.numRows++;
    }
  }

  /** `chunk` ends with a row. */
  add(chunk: Uint8Array): void {
    if (!this.isWhole) return;
    const { rows } = this.layout;
    const isLineEach = rows.kind === "fixed" ? rows.fields.every(({ line }) => line === 0) : !rows.blocks;
    const end = (isLineEach && chunk.indexOf(LF, Math.max(SAMPLE_BYTES - this.bytes.length, 0)) + 1) || chunk.length;
    this.bytes.append(chunk.subarray(0, end));
    this.isWhole = this.bytes.length < SAMPLE_BYTES;
  }

  /** Gives the table that a reader finds, or why it finds none. */
  read(header: Uint8Array): Written | string {
    const decoder = new TableDecoder(undefined, { keepText: false });
    const batches: Batch[] = [];
    let layout: Layout | undefined;
    try {
      layout = decoder.find(joinBytes([header, this.sample]), true) as Layout;
      batches.push(...decoder.start(layout, { indexes: [...layout.columns.keys()] }));
    } catch (error) {
      if (!(error instanceof FortableError)) throw error;
      // The sample may end inside a row that spans lines.
      const isCut = !this.isWhole && countRows(batches) >= Math.min(this.numRows, this.linesInSample / 2);
      if (!layout || !isCut) return `it would be refused: ${error.reason}`;
    }
    return { header: layout.header, columns: layout.columns, batches };
  }

  /** The first way in which the table is not what was meant. `isTold` picks the columns that another warning speaks for. */
  difference({ columns, batches }: Written, isTold: (name: string) => boolean): Omit<Diagnostic, "code"> | undefined {
    const { layout, meant } = this;
    if (columns.length !== meant.length)
      return { reason: `it would have ${plural(columns.length, "column")} for ${meant.length}` };
    const renamed = layout.columns.findIndex(
      ({ name }, at) => name !== columns[at].name && name !== positionalName(at),
    );
    if (renamed >= 0) {
      const field = layout.columns[renamed].name;
      return { reason: `column ${quote(field)} would be called ${quote(columns[renamed].name)}`, field };
    }

    const numRows = countRows(batches);
    const hasAllMeant = this.numRows * meant.length < SAMPLE_CELLS;
    if (this.isWhole && (hasAllMeant ? numRows !== this.numRows : numRows < this.numRows))
      return { reason: `it would have ${plural(numRows, "row")} for ${this.numRows}${hasAllMeant ? "" : " or more"}` };

    const fields =
      layout.rows.kind === "fixed"
        ? layout.rows.fields.filter((_, at) => at !== (layout.rows as FixedOutput).markerField)
        : [];
    for (const [at, column] of layout.columns.entries()) {
      if (isTold(column.name)) continue;
      const found = batches.flatMap(({ vectors, numRows }) => valuesOf(vectors[at], numRows));
      const row = meant[at].findIndex(
        (value, row) => row < numRows && !isAsMeant(found[row], value, column, fields[at]),
      );
      if (row < 0) continue;
      const reason = `${describe(meant[at][row])} in column ${quote(column.name)} would be ${describe(found[row])}`;
      return { reason, row: row + 1, field: column.name };
    }
    return undefined;
  }

  private get linesInSample(): number {
    return this.sample.filter((byte) => byte === LF).length;
  }
}

function isAsMeant(found: Value, meant: Value, column: OutputColumn, field: PlacedEdit | undefined): boolean {
  if (Object.is(found, meant) || column.overflow === "stars") return true;
  const isBlank = (value: Value): boolean => value === null || (typeof value === "string" && value.trim() === "");
  // What stands for null is the caller's to know, where the caller has chosen it.
  if (isBlank(meant))
    return (
      isBlank(found) ||
      column.fill !== undefined ||
      (column.missing !== undefined && String(found) === String(column.missing))
    );
  if (found === null) return column.flags?.includes(meant as number) ?? false;
  if (typeof meant === "string" && typeof found === "string") return meant.trim() === found.trim();
  const [own, other] = [meant, found].map((value) =>
    typeof value === "string" ? numberOf(value.trim()) : Number(value),
  );
  return own === other || Math.abs(own - other) <= roundingOf(own, column, field);
}

/** By how much the layout may round a value. */
function roundingOf(value: number, { mostDigits = 15 }: OutputColumn, field: PlacedEdit | undefined): number {
  const size = Math.abs(value);
  const least = size * 10 ** (1 - mostDigits);
  if (field?.type !== "real") return least;
  const { data, modes } = field;
  const decimals = data.digits ?? 0;
  const byExponent = size * 10 ** (1 - decimals - Math.min(modes.scale, 0));
  return (
    least +
    (data.kind === "f" ? Math.max(10 ** -(decimals + modes.scale), size * 1e-4 * Number(size > 1e4)) : byExponent)
  );
}
