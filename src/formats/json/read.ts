/** JSON and NDJSON → Batches. The columns and their types come from the first rows. */

import type { Batch } from "../../core/batch.js";
import { withVectors } from "../../core/batch.js";
import { joinBytes, LF } from "../../core/bytes/ascii.js";
import type { Column } from "../../core/column.js";
import { namesOf } from "../../core/column.js";
import { attempt, FortableError, quote } from "../../core/errors.js";
import type { Projection } from "../../core/source.js";
import { Warnings } from "../../core/warnings.js";
import { LEAST_FOR_KERNEL, loadKernel } from "../../kernel/kernel.js";
import { LULL } from "../bytes.js";
import type { Input, OpenedTable, OpenedTableSync } from "../file-format.js";
import type { ReadSettings } from "../read-options.js";
import { PlainText } from "../text/decode/plain-text.js";
import { statedType } from "../text/layout/options.js";
import { CLOSE_OBJECT, ItemCutter, parseItem } from "./items.js";
import type { RowTemplate } from "./read-quickly.js";
import { readQuickly, templateOf } from "./read-quickly.js";
import type { JsonRow } from "./rows.js";
import { batchOfRows, columnsOfRows, NOT_FINITE, valuesUnder } from "./rows.js";

const SAMPLE_CHARACTERS = 2 ** 22;
/** Few enough that their objects die young. */
const MOST_CELLS = 2 ** 15;
/** So much is parsed a row at a time before the kernel is shown a row, and the kernel takes so much at once. */
const FIRST_BYTES = 2 ** 16;
const RUN_BYTES = 2 ** 20;
/** A source that has brought more than this is not so slow that its sample cannot be waited for. */
const FEED_BYTES = 2 ** 18;

/** Takes chunks until it knows the columns, and then gives batches as chunks come. No chunk means the end. */
class JsonDecoder {
  isEnded = false;
  private readonly text: PlainText;
  private cutter = new ItemCutter();
  /** Bytes that are not yet cut into rows. */
  private pending: Uint8Array = new Uint8Array(0);
  private readonly sampled: Uint8Array[] = [];
  /** In the file's order: rows that were parsed one by one, and runs of them that the kernel has read. */
  private held: (JsonRow | Batch)[] = [];
  private template: RowTemplate | undefined;
  private columns: Column[] | undefined;
  private sampledBytes = 0;
  private wantedBytes = 2 * SAMPLE_CHARACTERS + RUN_BYTES;

  constructor(private readonly settings: ReadSettings) {
    this.text = new PlainText(settings.encoding);
  }

  /** Gives the columns once it has enough. They come from the same rows, however the bytes arrive. */
  sample(chunk: Uint8Array | undefined): Column[] | undefined {
    this.isEnded = !chunk;
    this.sampled.push(this.text.push(chunk ?? new Uint8Array(0), this.isEnded).slice());
    this.sampledBytes += this.sampled[this.sampled.length - 1].length;
    if (chunk === LULL) return this.columnsOfFeed();
    if (!this.isEnded && this.sampledBytes < this.wantedBytes) return undefined;
    const bytes = joinBytes(this.sampled);
    const columns = this.columnsOfUniform(bytes) ?? this.columnsOfAny(bytes);
    // Blanks between the rows do not count, so there may be too few yet.
    if (!columns) this.wantedBytes = 2 * this.sampledBytes;
    else this.sampled.length = 0;
    this.columns = columns;
    return columns;
  }

  /** A feed comes a whole line at a time, as a download does not. Its rows say all if they are alike and have no null. */
  private columnsOfFeed(): Column[] | undefined {
    const bytes = this.sampledBytes <= FEED_BYTES ? joinBytes(this.sampled) : undefined;
    if (bytes?.at(-1) !== LF) return undefined;
    this.restart();
    const rows = this.held as JsonRow[];
    const columns = attempt(() => {
      this.parse(bytes);
      return rows.length > 0 ? columnsOfRows(rows, this.settings) : undefined;
    });
    const isTyped = ({ name }: Column, index: number): boolean =>
      statedType(this.settings.types, name, index) !== undefined ||
      valuesUnder(rows, name).some((value) => (value ?? null) !== null);
    if (!columns?.every(isTyped) || rows.some(({ record }) => Object.keys(record).length !== columns.length))
      return undefined;
    this.template = templateOf(rows[rows.length - 1].text, columns);
    this.pending = new Uint8Array(0);
    this.columns = columns;
    return columns;
  }

  /** If the first rows give each column a type, and the kernel reads all the others, then those change nothing. */
  private columnsOfUniform(bytes: Uint8Array): Column[] | undefined {
    if (!(this.settings.kernel ?? bytes.length >= LEAST_FOR_KERNEL)) return undefined;
    this.restart();
    const end = Math.min(
      bytes.indexOf(CLOSE_OBJECT, this.settings.kernel ? 0 : FIRST_BYTES) + 1 || bytes.length,
      bytes.length,
    );
    this.parse(bytes.subarray(0, end));
    const rows = [...this.held] as JsonRow[];
    const columns = columnsOfRows(rows, this.settings);
    const hasValue = ({ name, type }: Column): boolean =>
      valuesUnder(rows, name).some(
        (value) => typeof value === (type === "real" ? "number" : "string") && !NOT_FINITE.has(value),
      );
    this.template =
      rows.length > 0 && columns.every(hasValue) ? templateOf(rows[rows.length - 1].text, columns) : undefined;
    if (!this.template || !this.cutter.isBetweenRows) return undefined;
    const rest = this.readRuns(bytes.subarray(end));
    this.pending = rest;
    // Twice the sample's size leaves room for what stands between the rows.
    const isCovered =
      bytes.length - rest.length >= 2 * SAMPLE_CHARACTERS || (this.isEnded && !rest.includes(CLOSE_OBJECT));
    return isCovered ? columns : undefined;
  }

  private columnsOfAny(bytes: Uint8Array): Column[] | undefined {
    this.restart();
    const rows = this.held as JsonRow[];
    let [size, count, at] = [0, 0, 0];
    for (; size < SAMPLE_CHARACTERS && at < bytes.length; at += FIRST_BYTES) {
      this.parse(bytes.subarray(at, at + FIRST_BYTES));
      for (; count < rows.length && size < SAMPLE_CHARACTERS; count++) size += rows[count].text.length;
    }
    if (size < SAMPLE_CHARACTERS && !this.isEnded) return undefined;
    if (size < SAMPLE_CHARACTERS) this.cutter.end();
    const columns = columnsOfRows(rows.slice(0, count), this.settings);
    this.template = rows.length > 0 ? templateOf(rows[rows.length - 1].text, columns) : undefined;
    this.pending = bytes.subarray(at);
    return columns;
  }

  private restart(): void {
    [this.cutter, this.held, this.template] = [new ItemCutter(), [], undefined];
  }

  private parse(bytes: Uint8Array): void {
    for (const item of this.cutter.push(bytes))
      this.held.push({ text: item.text, line: item.line, record: parseItem(item) });
  }

  /** Reads as far as the kernel can, and gives the rest. */
  private readRuns(bytes: Uint8Array): Uint8Array {
    const { template, cutter } = this;
    const kernel = this.settings.kernel === false ? null : loadKernel();
    while (kernel && template && cutter.isBetweenRows && bytes.length > 0) {
      const run = readQuickly(kernel, template, bytes.subarray(0, RUN_BYTES), cutter.line, cutter.isInList);
      if (!run) break;
      this.held.push(run.batch);
      [bytes, cutter.line] = [bytes.subarray(run.used), run.line];
    }
    return bytes;
  }

  /** After `sample` has given the columns. An empty chunk reads what the sample left. */
  push(chunk: Uint8Array | undefined): void {
    const plain = this.isEnded ? new Uint8Array(0) : this.text.push(chunk ?? new Uint8Array(0), !chunk);
    this.isEnded ||= !chunk;
    let bytes = this.pending.length > 0 ? joinBytes([this.pending, plain]) : plain;
    // After a row that is different, the kernel gets another try, but not so many that they cost more than they save.
    for (let stretch = 0; ; stretch = 2 * stretch + 64) {
      const rest = this.readRuns(bytes);
      if (bytes.length - rest.length > FIRST_BYTES) stretch = 0;
      const end = rest.indexOf(CLOSE_OBJECT, Math.min(stretch, rest.lastIndexOf(CLOSE_OBJECT))) + 1;
      bytes = rest.subarray(end);
      this.parse(rest.subarray(0, end));
      if (end === 0) break;
    }
    const waits = !this.isEnded && bytes.length < FIRST_BYTES;
    this.pending = bytes.slice(0, waits ? undefined : 0);
    if (!waits) this.parse(bytes);
    if (this.isEnded) this.cutter.end();
  }

  known(columns: Column[], source: string | undefined): Omit<OpenedTableSync, "batches"> {
    const peek = (indexes: readonly number[]): Batch | undefined =>
      attempt(() =>
        batchOfRows(
          this.held.slice(0, 256).filter((row) => "record" in row),
          indexes.map((index) => columns[index]),
          this.settings,
        ),
      );
    return { kind: "json", header: undefined, columns, peek, log: new Warnings(source, this.settings) };
  }

  *take({ indexes }: Projection): Generator<Batch, void> {
    const [all, held] = [this.columns ?? [], this.held];
    const names = new Set(namesOf(all));
    const batchRows = Math.ceil(MOST_CELLS / Math.max(all.length, 1));
    let at = 0;
    while (at < held.length) {
      let end = at;
      while (end < held.length && end - at < batchRows && "record" in held[end]) end++;

      const rows = held.slice(at, end) as JsonRow[];
      for (const { record, line } of rows) {
        const field = Object.keys(record).find((key) => !names.has(key));
        if (field !== undefined)
          throw new FortableError("BAD_INPUT", `the key ${quote(field)} is in none of the first rows`, { line, field });
      }
      yield end > at
        ? batchOfRows(
            rows,
            indexes.map((index) => all[index]),
            this.settings,
          )
        : withVectors(held[at] as Batch, indexes);
      at = Math.max(end, at + 1);
    }
    this.held = held.slice(at);
  }
}

export async function openJson({ bytes }: Input, settings: ReadSettings): Promise<OpenedTable> {
  const decoder = new JsonDecoder(settings);
  let columns: Column[] | undefined;
  for (let chunk: Uint8Array | undefined; !columns; columns = decoder.sample(chunk))
    chunk = await bytes.next(chunk !== LULL);
  async function* batches(projection: Projection): AsyncGenerator<Batch, void> {
    decoder.push(new Uint8Array(0));
    yield* decoder.take(projection);
    while (!decoder.isEnded) {
      decoder.push(await bytes.next());
      yield* decoder.take(projection);
    }
  }
  return { ...decoder.known(columns, bytes.name), batches, close: bytes.close };
}

export function openJsonSync(bytes: Uint8Array, settings: ReadSettings): OpenedTableSync {
  const decoder = new JsonDecoder(settings);
  const columns = (decoder.sample(bytes) ?? decoder.sample(undefined)) as Column[];
  decoder.push(undefined);
  return { ...decoder.known(columns, undefined), batches: (projection) => decoder.take(projection) };
}
