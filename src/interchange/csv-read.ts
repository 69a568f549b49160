/** CSV, whose quoted cells may hold line breaks. csv-parse finds the cells; the layout and the values are the core's. */
import { Parser } from "csv-parse";
import { FortableError, placed } from "../errors.js";
import { LF, putAscii } from "../field/ascii.js";
import { ByteBuffer } from "../field/byte-buffer.js";
import type { Layout, SeparatedRows } from "../layout/layout.js";
import { LIMITS, limitError } from "../limits.js";
import { type Block, MOST_CELLS } from "../read/block.js";
import { BlockDecoder } from "../read/decode-block.js";
import type { DecodeSettings } from "../read/options.js";
import { RowSplitter, type Word } from "../read/split-rows.js";
import type { Batch, BatchStream } from "../table/batch.js";
import { Warnings } from "../warnings.js";
import { FORMULA } from "./csv-write.js";

export interface CsvSettings extends DecodeSettings {
  escapeFormulas: boolean;
}

export interface CsvInput {
  name: string | undefined;
  layout: Layout & { rows: SeparatedRows };
  /** The text after the header, whose first line is `firstLine`. */
  chunks: AsyncIterable<Uint8Array>;
  firstLine: number;
  close(): Promise<void>;
}

interface CsvRow {
  /** A character a byte. */
  cells: string[];
  line: number;
}

const SLICE = 2 ** 18;

export function openCsv(input: CsvInput, settings: CsvSettings): BatchStream {
  const unescaped = (text: string): string =>
    settings.escapeFormulas && text[0] === "'" && FORMULA.test(text) ? text.slice(1) : text;
  const columns = input.layout.columns.map((column) => ({ ...column, name: unescaped(column.name) }));
  const layout = { ...input.layout, columns };
  const warnings = new Warnings(input.name, settings);
  for (const note of layout.notes) warnings.add(note.code, [note]);
  const decoder = new BlockDecoder(layout, settings, warnings);
  const splitter = new RowSplitter(layout, layout.rows, settings.shortRows === "null");
  const close = async (): Promise<void> => {
    await input.close();
    warnings.tell();
  };

  async function* batches(): AsyncGenerator<Batch, void> {
    try {
      for await (const rows of rowsOf(input, settings)) {
        while (rows.length > 0) {
          const { block, words } = blockOf(rows.splice(0, Math.ceil(MOST_CELLS / columns.length)), layout, unescaped);
          const { batch, error } = decoder.decode(block, (faults) => {
            for (let row = 0; row < block.numRows; row++) splitter.assign(block, row, words[row], faults);
          });
          if (batch.numRows > 0) yield batch;
          if (error) throw error;
        }
      }
    } catch (error) {
      throw placed(error, { source: input.name });
    } finally {
      await close();
    }
  }

  return {
    header: undefined,
    columns: decoder.columns,
    get warnings() {
      return warnings.list;
    },
    batches,
    close,
  };
}

async function* rowsOf({ layout, chunks, firstLine }: CsvInput, settings: CsvSettings): AsyncGenerator<CsvRow[], void> {
  const rows: CsvRow[] = [];
  let line = firstLine;
  const parser = new Parser({
    delimiter: layout.rows.separator,
    record_delimiter: ["\r\n", "\n"],
    encoding: "latin1",
    raw: true,
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: LIMITS.lineLength.most,
    on_record(parsed): null {
      const { record: cells, raw } = parsed as unknown as { record: string[]; raw: string };
      const isComment = /^[:;]/.test(raw) && raw[0] !== layout.rows.separator && cells.length !== layout.columns.length;
      // An empty row of a spreadsheet has no quotes; a row of nulls that we wrote starts with "".
      const isEmpty = cells.every((cell) => withoutEnding(cell).trim() === "") && !/^""[^"]*$/.test(raw);
      if (!isComment && !isEmpty)
        rows.push({ cells: settings.trim === false ? cells : cells.map(withoutPadding), line });
      line += raw.includes('"') ? cells.join("").split("\n").length : 1;
      return null;
    },
  });
  const failed = new Promise<Error>((resolve) => parser.on("error", resolve));
  const settle = async (act: (done: () => void) => void): Promise<void> => {
    await new Promise<void>(act);
    if (parser.errored) throw explain(await failed, line);
  };

  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += SLICE) {
      await settle((done) => parser.write(Buffer.from(chunk.subarray(at, at + SLICE)), () => done()));
      yield rows;
    }
  }
  await settle((done) => parser.end(() => done()));
  yield rows;
}

/** Without a stray CR, or the Ctrl-Z with which DOS ended a file. */
function withoutEnding(cell: string): string {
  return cell.endsWith("\r") || cell.endsWith("\x1a") ? cell.slice(0, -1) : cell;
}

/** csv-parse leaves the quotes on a cell that has blanks before it. */
function withoutPadding(cell: string): string {
  const padded = /^ +"(.*)" *$/s.exec(cell);
  return padded ? padded[1].replaceAll('""', '"') : cell;
}

function explain(error: Error & { code?: string }, line: number): FortableError {
  if (error.code === "CSV_MAX_RECORD_SIZE")
    return limitError("lineLength", { line, hint: "a quote on this line may never be closed" });
  const reason =
    error.code === "CSV_QUOTE_NOT_CLOSED" ? "a quote that opens in this row is never closed" : error.message;
  return new FortableError("BAD_INPUT", reason, { line, column: 1 });
}

/** Lays parsed rows out as a block, as the core would have found them. */
function blockOf(
  rows: CsvRow[],
  { columns, rows: { separator } }: CsvInput["layout"],
  unescaped: (text: string) => string,
): { block: Block; words: Word[][] } {
  const text = new ByteBuffer(SLICE);
  const [starts, ends] = [new Int32Array(rows.length), new Int32Array(rows.length)];
  const words = rows.map(({ cells }, row) => {
    starts[row] = text.length;
    const rowWords = cells.map((raw, index): Word => {
      const plain = columns[index]?.type === "text" ? unescaped(raw) : withoutEnding(raw);
      const cell = /^["']/.test(plain) ? `"${plain.replaceAll('"', '""')}"` : plain;
      const start = text.length;
      text.length = putAscii(cell + separator, text.reserve(cell.length + 1), start);
      return { start, end: start + cell.length };
    });
    ends[row] = text.length - 1;
    text.bytes[ends[row]] = LF;
    return rowWords;
  });
  const lines = Float64Array.from(rows, ({ line }) => line);
  const cells = new Int32Array(2 * columns.length * rows.length);
  const piece = { bytes: text.bytes, start: 0, end: text.length, kernel: null };
  return {
    block: { ...piece, numRows: rows.length, linesPerRow: 1, starts, ends, lines, cells, endsOpen: false },
    words,
  };
}
