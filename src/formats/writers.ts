/** The writers are listed apart from the readers, so that a program that only reads is bundled without them. */

import { checkChoices } from "../core/errors.js";
import { CSV_WRITERS } from "./csv/csv.js";
import { BINARY, type Writer } from "./file-format.js";
import { JSON_WRITERS } from "./json/write.js";
import { extensionOf } from "./paths.js";
import { picked } from "./pick.js";
import { DIALECT_WRITERS } from "./text/dialects/writers.js";
import { textWriter } from "./text/encode/table-encoder.js";
import type { OutputName } from "./write-options.js";

/** Each library is loaded only when a file needs it. */
const BINARY_WRITERS: Writer[] = [
  {
    ...BINARY,
    name: "arrow",
    extensions: ["arrow", "feather", "ipc"],
    // Arrow pays for every batch in metadata, so it gets large ones.
    readWith: { minBlockBytes: 2 ** 21 },
    async *write(table, settings) {
      yield* (await import("./arrow/ipc.js")).arrowChunks(picked(table, settings));
    },
  },
  {
    ...BINARY,
    name: "parquet",
    extensions: ["parquet", "pq"],
    async *write(table, settings) {
      yield* (await import("./parquet/write.js")).parquetChunks(picked(table, settings));
    },
  },
  {
    ...BINARY,
    name: "netcdf",
    extensions: ["nc", "nc4"],
    // The HDF5 library is the slow part, so a second thread would only take memory.
    readWith: { timeIfAny: "asAxis", threads: 1 },
    async *write(table, settings, target) {
      yield* (await import("./netcdf/write.js")).netcdfChunks(picked(table, settings), target);
    },
  },
];

export const WRITERS: Writer[] = [
  ...CSV_WRITERS,
  ...JSON_WRITERS,
  ...BINARY_WRITERS,
  ...DIALECT_WRITERS.map(textWriter),
];

export function writerNamed(name: OutputName = "fixed"): Writer {
  checkChoices({ to: name }, { to: WRITERS.map((writer) => writer.name) });
  return WRITERS.find((writer) => writer.name === name) as Writer;
}

/** The writer that a file's name stands for, if any. */
export function writerOfPath(path: string): Writer | undefined {
  return WRITERS.find(({ extensions }) => extensions.includes(extensionOf(path)));
}
