/** Batches → netCDF-4. HDF5 writes all over its file, so that is made aside and then passed on. */

import type * as H5 from "h5wasm";
import type { Batch } from "../../core/batch.js";
import { sizeOfBatch } from "../../core/batch.js";
import { utf8Bytes } from "../../core/bytes/text.js";
import type { Column } from "../../core/column.js";
import { distinctNames, namesOf } from "../../core/column.js";
import { attempt, FortableError, reasonOf } from "../../core/errors.js";
import type { Schema } from "../../core/schema.js";
import { type BatchStream, sourceOfBatches } from "../../core/source.js";
import { withSteps } from "../../steps/query.js";
import { withSampledRoles } from "../../steps/roles.js";
import { sampled } from "../../steps/time/sample.js";
import { timeStep } from "../../steps/time/time.js";
import { chunksAt } from "../bytes.js";
import type { WriteTarget } from "../file-format.js";
import type { Hdf5 } from "../host.js";
import { host } from "../host.js";
import { METADATA_KEY, metadataOf } from "../metadata.js";
import type { Numbers } from "./dataset.js";
import { ARRAYS, type NumberType, OWN_ATTRIBUTES, RESERVED_ATTRIBUTE, textOf } from "./dataset.js";
import { withFillValues } from "./fill-values.js";
import { DIMENSION_ONLY, quietly, withMemory } from "./hdf5.js";
import { StoredColumn } from "./stored-column.js";

/** Each variable is written a chunk at a time, and a chunk of every variable is held at once. */
const CHUNK = { rows: 2 ** 14, bytesOfAll: 2 ** 23 };
const FILE_OPTIONS = { track_order: true, libver: ["v108", "v108"] as ["v108", "v108"] };
/** Attributes that name other variables, which must then be there. */
const REFERENCES = ["ancillary_variables", "bounds", "climatology", "grid_mapping"];
const LONGEST_NAME = 60;
const COMMENT = "A table written by fortable. It is not an official data product of TCCON or any other network.";

export async function* netcdfChunks(
  table: BatchStream,
  { destination, log }: WriteTarget,
): AsyncGenerator<Uint8Array, void> {
  const options = { timeIfAny: "asAxis" } as const;
  const source = await withSampledRoles({ ...sourceOfBatches(table, table.batches), log });
  const schema = withSteps(await sampled(source, options), options, [timeStep.make]);
  const { library, scratch } = await host.loadHdf5();
  const columns = schema.columns.map(
    (column, index) => new StoredColumn(column, index, schema.header?.dialect === "ggg"),
  );
  const spool = host.openSpool<Batch>(destination);
  const aside = scratch(destination);
  try {
    let numRows = 0;
    for await (const batch of schema.batches({ indexes: [...schema.columns.keys()] })) {
      for (const column of columns) column.survey(batch);
      numRows += batch.numRows;
      await spool.add({ numRows: batch.numRows, vectors: batch.vectors }, sizeOfBatch(batch));
    }
    const writer = new FileWriter(library, aside.path, columns, numRows);
    try {
      writer.define(schema, aside.unlink);
      for await (const batch of spool.replay()) writer.add(batch);
    } finally {
      writer.close();
    }
    await spool.close();
    yield* chunksAt(aside.contents());
  } finally {
    await spool.close();
    await aside.close();
  }
}

/** An entry that netCDF held as numbers, if its text still gives numbers of that type. */
function numbersOf(text: string, type: string | undefined): Numbers | undefined {
  if (type === undefined || !Object.hasOwn(ARRAYS, type)) return undefined;
  const words = text.split(", ");
  const numbers = attempt(
    () =>
      new ARRAYS[type as NumberType](
        words.map((word) => (/[iu]8/.test(type) && /^-?\d+$/.test(word) ? BigInt(word) : Number(word))) as never,
      ),
  );
  return textOf(numbers) === text ? numbers : undefined;
}

/** Few enough characters for the 256 bytes that a name may have. */
function mended(name: string): string {
  const plain = [...name.normalize().replace(/[/\p{Cc}]/gu, "_")].slice(0, LONGEST_NAME).join("").replace(/ $/, "_");
  return /^[\w\u0080-\uffff]/.test(plain) && !plain.startsWith("_nc4_") ? plain : `_${plain}`;
}

class FileWriter {
  private file: H5.File;
  private readonly chunkRows: number;
  private readonly held: Uint8Array[];
  private datasets: H5.Dataset[] = [];
  private isOpen = true;
  private row = 0;

  constructor(
    private readonly library: Hdf5["library"],
    private readonly path: string,
    private readonly columns: StoredColumn[],
    private readonly numRows: number,
  ) {
    const rowBytes = columns.reduce((sum, column) => sum + column.rowBytes, 1);
    const most = Math.min(CHUNK.rows, Math.ceil(CHUNK.bytesOfAll / rowBytes));
    // Chunks of one size leave no last one nearly empty.
    this.chunkRows = Math.ceil(numRows / Math.ceil(numRows / most)) || 1;
    this.held = columns.map((column) => new Uint8Array(this.chunkRows * column.rowBytes));
    this.file = this.attempt(() => new library.File(path, "w", FILE_OPTIONS));
  }

  /** `onOpen` is called once the file will not be opened again. */
  define({ header, columns }: Schema, onOpen: () => void): void {
    // A name that needs no mending is never the one that gets a number.
    const ranked = namesOf(columns).sort((a, b) => Number(mended(a) !== a) - Number(mended(b) !== b));
    const widths = [...new Set(this.columns.flatMap(({ type, width }) => (type === "char" ? [width] : [])))];
    const names = distinctNames([...ranked.map(mended), "row", ...widths.map((width) => `chars_${width}`)]);
    const timeAt = columns.findIndex(({ isTime }) => isTime);
    const marked = columns.map(
      (column): Column =>
        column.isTime && header?.names.includes(column.name) === false ? { ...column, isAdded: true } : column,
    );
    const entries = Object.entries(header?.entries ?? {}).filter(([key]) => !RESERVED_ATTRIBUTE.test(key));
    this.attempt(() => {
      const own = columns.map(({ name }) => names[ranked.indexOf(name)]);
      this.createVariables(own);
      onOpen();
      const isCoordinate = this.columns[timeAt]?.isRising;
      for (const [index, stored] of this.columns.entries()) {
        const attributes = stored.attributes();
        for (const key of REFERENCES)
          if (
            !String(attributes[key])
              .split(" ")
              .every((name) => own.includes(name))
          )
            delete attributes[key];
        describe(this.datasets[index], {
          ...attributes,
          coordinates: isCoordinate || index === timeAt || own[timeAt]?.includes(" ") ? undefined : own[timeAt],
          [OWN_ATTRIBUTES.name]: own[index] === stored.column.name ? undefined : stored.column.name,
        });
      }
      const rows = isCoordinate ? this.datasets[timeAt] : this.dimension(names[ranked.length], this.numRows, null);
      if (isCoordinate) rows.make_scale(rows.path.slice(1));
      const lengths = widths.map((width, index) => this.dimension(names[ranked.length + 1 + index], width, width));
      for (const [index, dataset] of this.datasets.entries()) {
        const { type, width } = this.columns[index];
        if (dataset !== rows) dataset.attach_scale(0, rows.path);
        if (type === "char") dataset.attach_scale(1, lengths[widths.indexOf(width)].path);
      }
      describe(this.file, {
        ...Object.fromEntries(
          entries.map(([key, value]) => [mended(key), numbersOf(value, header?.entryTypes?.[key]) ?? value]),
        ),
        Conventions: "CF-1.9",
        fortable_comment: COMMENT,
        [METADATA_KEY]: metadataOf({ header, columns: marked }),
      });
    });
  }

  add(batch: Batch): void {
    const { chunkRows, columns, held } = this;
    const stored = columns.map((column) => column.bytesOf(batch));
    for (let first = 0; first < batch.numRows; ) {
      const at = this.row % chunkRows;
      const count = Math.min(batch.numRows - first, chunkRows - at);
      for (const [index, { rowBytes }] of columns.entries())
        held[index].set(stored[index].subarray(first * rowBytes, (first + count) * rowBytes), at * rowBytes);
      first += count;
      this.row += count;
      if (at + count === chunkRows || this.row === this.numRows) this.attempt(() => this.flush(at + count));
    }
  }

  close(): void {
    if (this.isOpen) this.attempt(() => this.file.close());
    this.isOpen = false;
  }

  private createVariables(names: readonly string[]): void {
    const textOf = ({ type, width }: StoredColumn): number[] => (type === "char" ? [width] : []);
    const fills = this.columns.flatMap((stored, index) => {
      const text = textOf(stored);
      const layout = {
        shape: [0, ...text],
        maxshape: [null, ...text],
        chunks: [this.chunkRows, ...text],
        track_order: true,
      };
      const dataset = this.file.create_dataset({ name: names[index], data: [], dtype: stored.dtype, ...layout });
      return stored.fill
        ? [{ reference: Uint8Array.from(dataset.create_reference().ref_data), value: stored.fill }]
        : [];
    });
    this.close();
    const { FS } = this.library.Module;
    FS.writeFile(this.path, withFillValues(FS.readFile(this.path), fills));
    this.file = new this.library.File(this.path, "a", FILE_OPTIONS);
    this.isOpen = true;
    this.datasets = names.map((name) => this.file.get(name) as H5.Dataset);
    for (const [index, dataset] of this.datasets.entries())
      dataset.resize([this.numRows, ...textOf(this.columns[index])]);
  }

  private dimension(name: string, length: number, most: number | null): H5.Dataset {
    const dataset = this.file.create_dataset({
      name,
      data: [],
      dtype: "<f",
      shape: [0],
      maxshape: [most],
      chunks: [1],
      track_order: true,
    });
    dataset.resize([length]);
    dataset.make_scale(DIMENSION_ONLY + String(length).padStart(10));
    return dataset;
  }

  private flush(count: number): void {
    const { Module } = this.library;
    for (const [index, { type, width, rowBytes }] of this.columns.entries()) {
      const counts = (type === "char" ? [count, width] : [count]).map(BigInt);
      const starts = [BigInt(this.row - count), 0n].slice(0, counts.length);
      withMemory(this.library, count * rowBytes, (address) => {
        Module.HEAPU8.set(this.held[index].subarray(0, count * rowBytes), address);
        Module.set_dataset_data(
          this.file.file_id,
          this.datasets[index].path,
          counts,
          starts,
          counts.map(() => 1n),
          BigInt(address),
        );
      });
    }
  }

  private attempt<Result>(work: () => Result): Result {
    try {
      return quietly(this.library, work);
    } catch (cause) {
      throw new FortableError("IO", `cannot write the netCDF file, perhaps for want of room: ${reasonOf(cause)}`, {
        cause,
      });
    }
  }
}

/** Text has a fixed length, which netCDF reads as characters. */
function describe(item: H5.Group | H5.Dataset, attributes: Record<string, string | Numbers | undefined>): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "string") item.create_attribute(name, value, null, `A${utf8Bytes(value).length + 1}`);
    else if (value) item.create_attribute(name, value);
  }
}
