/** JSON and NDJSON → Batches. The columns and their types come from the first rows. */

import type { Batch } from "../../core/batch.js";
import { columnOfValues, vectorFromValues } from "../../core/build.js";
import type { Column } from "../../core/column.js";
import { isNumeric, namesOf } from "../../core/column.js";
import { attempt, FortableError, placed, quote } from "../../core/errors.js";
import { advice, option } from "../../core/hint.js";
import { enforce } from "../../core/limits.js";
import type { Projection } from "../../core/source.js";
import { Warnings } from "../../core/warnings.js";
import { MISSING_WORD } from "../../fortran/numbers/words.js";
import { missingOption } from "../../steps/missing.js";
import type { Input, OpenedTable, OpenedTableSync } from "../file-format.js";
import type { ReadSettings } from "../read-options.js";
import { PlainText } from "../text/decode/plain-text.js";
import { type LayoutOptions, statedTypes } from "../text/layout/options.js";
import { type Item, ItemCutter, keysInOrder, parseItem } from "./items.js";

interface JsonRow extends Item {
  record: Record<string, unknown>;
}

const SAMPLE_CHARACTERS = 2 ** 22;
/** Few enough that their objects die young. */
const MOST_CELLS = 2 ** 15;
const NOT_FINITE = new Set<unknown>(["NaN", "Infinity", "-Infinity"]);

/** Takes chunks until it knows the columns, and then gives batches as chunks come. No chunk means the end. */
class JsonDecoder {
  isEnded = false;
  private readonly text: PlainText;
  private readonly cutter = new ItemCutter();
  private readonly held: JsonRow[] = [];
  private size = 0;

  constructor(private readonly settings: ReadSettings) {
    this.text = new PlainText(settings.encoding);
  }

  get hasSample(): boolean {
    return this.isEnded || this.size >= SAMPLE_CHARACTERS;
  }

  push(chunk: Uint8Array | undefined): void {
    this.isEnded = !chunk;
    for (const item of this.cutter.push(this.text.push(chunk ?? new Uint8Array(0), this.isEnded))) {
      this.held.push({ ...item, record: parseItem(item) });
      this.size += item.text.length;
    }
    if (this.isEnded) this.cutter.end();
  }

  /** From the same rows, however the bytes arrived. */
  known(source: string | undefined): Omit<OpenedTableSync, "batches"> {
    let size = 0;
    const past = this.held.findIndex(({ text }) => {
      size += text.length;
      return size >= SAMPLE_CHARACTERS;
    });
    const columns = columnsOf(past < 0 ? this.held : this.held.slice(0, past + 1), this.settings);
    const peek = (indexes: readonly number[]): Batch | undefined =>
      attempt(() =>
        batchOf(
          this.held.slice(0, 256),
          indexes.map((index) => columns[index]),
          this.settings,
        ),
      );
    return { kind: "json", header: undefined, columns, peek, log: new Warnings(source, this.settings) };
  }

  *take(all: readonly Column[], { indexes }: Projection): Generator<Batch, void> {
    const names = new Set(namesOf(all));
    const batchRows = Math.ceil(MOST_CELLS / Math.max(all.length, 1));
    while (this.held.length >= (this.isEnded ? 1 : batchRows)) {
      const rows = this.held.splice(0, batchRows);
      for (const { record, line } of rows) {
        const field = Object.keys(record).find((key) => !names.has(key));
        if (field !== undefined)
          throw new FortableError("BAD_INPUT", `the key ${quote(field)} is in none of the first rows`, { line, field });
      }
      yield batchOf(
        rows,
        indexes.map((index) => all[index]),
        this.settings,
      );
    }
  }
}

export async function openJson({ bytes }: Input, settings: ReadSettings): Promise<OpenedTable> {
  const decoder = new JsonDecoder(settings);
  while (!decoder.hasSample) decoder.push(await bytes.next());
  const known = decoder.known(bytes.name);
  async function* batches(projection: Projection): AsyncGenerator<Batch, void> {
    yield* decoder.take(known.columns, projection);
    while (!decoder.isEnded) {
      decoder.push(await bytes.next());
      yield* decoder.take(known.columns, projection);
    }
  }
  return { ...known, batches, close: bytes.close };
}

export function openJsonSync(bytes: Uint8Array, settings: ReadSettings): OpenedTableSync {
  const decoder = new JsonDecoder(settings);
  for (const chunk of [bytes, undefined]) decoder.push(chunk);
  const known = decoder.known(undefined);
  return { ...known, batches: (projection) => decoder.take(known.columns, projection) };
}

function valuesOf(rows: readonly JsonRow[], name: string): unknown[] {
  return rows.map(({ record }) => (Object.hasOwn(record, name) ? record[name] : null));
}

function columnsOf(rows: readonly JsonRow[], options: LayoutOptions): Column[] {
  const keys = new Set<string>();
  for (const row of rows) {
    if (Object.keys(row.record).every((key) => keys.has(key))) continue;
    for (const key of keysInOrder(row)) if (Object.hasOwn(row.record, key)) keys.add(key);
    enforce("columns", keys.size, { line: row.line });
  }
  const names = [...keys];
  const [stated, expected] = [statedTypes(options.types, names), options.expectedTypes?.(names) ?? []];
  return names.map((name, index): Column => {
    const filled = valuesOf(rows, name).filter((value) => value !== null && !NOT_FINITE.has(value));
    const { texts } = missingOption(options, name);
    const values = filled.some((value) => typeof value === "number")
      ? filled.filter((value) => !standsForNull(value, texts))
      : filled;
    const type = stated[index] ?? (values.length === 0 ? expected[index] : undefined);
    return type ? { name, type, ...(type === "integer" && { bits: 64 }) } : columnOfValues(name, values);
  });
}

/** Among numbers, such words as `n/a` are null, as they are in a text table. */
function standsForNull(value: unknown, missing: readonly string[]): boolean {
  return typeof value === "string" && (value === "" || MISSING_WORD.test(value) || missing.includes(value));
}

function batchOf(rows: readonly JsonRow[], columns: readonly Column[], options: LayoutOptions): Batch {
  const vectors = columns.map((column) => {
    const values = valuesOf(rows, column.name);
    try {
      const { texts } = missingOption(options, column.name);
      const asNumber = (value: unknown): unknown =>
        typeof value !== "string"
          ? value
          : standsForNull(value, texts)
            ? null
            : NOT_FINITE.has(value)
              ? Number(value)
              : value;
      return vectorFromValues(column, isNumeric(column) ? values.map(asNumber) : values);
    } catch (error) {
      const line = rows[((error as FortableError).row ?? 1) - 1].line;
      throw placed(error, {
        line,
        hint: advice`a column's type comes from the first rows; set it with ${option("types")}`,
      });
    }
  });
  return { numRows: rows.length, vectors, lines: Float64Array.from(rows, ({ line }) => line) };
}
