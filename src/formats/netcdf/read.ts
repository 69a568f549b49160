/** netCDF → Batches: the variables along one dimension, a slice at a time. */

import type { Batch } from "../../core/batch.js";
import { plural, quote } from "../../core/errors.js";
import { advice, option } from "../../core/hint.js";
import { enforce } from "../../core/limits.js";
import type { Projection } from "../../core/source.js";
import { firstOf } from "../../core/source.js";
import { blankHeader } from "../../core/table.js";
import type { Vector } from "../../core/vector.js";
import { Warnings } from "../../core/warnings.js";
import type { Input, OpenedTable } from "../file-format.js";
import { damaged, distinctFields, explained } from "../foreign.js";
import { host, randomAccessTo } from "../host.js";
import { METADATA_KEY, withMetadata } from "../metadata.js";
import type { ReadSettings } from "../read-options.js";
import { signatureOf } from "../signature.js";
import { chooseTable } from "./choose-table.js";
import type { ColumnReading } from "./columns.js";
import { readingOf, textOf } from "./columns.js";
import type { Dataset, Dimension, Variable } from "./dataset.js";
import { OWN_ATTRIBUTES } from "./dataset.js";

const SLICE = { rows: 2 ** 16, bytes: 2 ** 22 };
/** The most that is held of unpacked chunks, which would otherwise be unpacked again for each slice. */
const HELD_BYTES = 2 ** 27;
const NAMED_IN_WARNING = 3;

export async function openNetcdf(input: Input, settings: ReadSettings): Promise<OpenedTable> {
  const isClassic = signatureOf(input.head) === "netCDF";
  const explain = (error: unknown): unknown => damaged(error, isClassic ? "netCDF" : "netCDF-4 or HDF5");
  const file = await randomAccessTo(input.bytes, settings.onProgress);
  let dataset: Dataset | undefined;
  try {
    dataset = isClassic
      ? await (await import("./classic.js")).openClassic(file)
      : await (await import("./hdf5-dataset.js")).openHdf5(await host.loadHdf5(), file);
    const opened = tableOf(dataset, new Warnings(input.bytes.name, settings), settings);
    const batches = (projection: Projection): AsyncIterable<Batch> => explained(opened.batches(projection), explain);
    return { ...opened, batches, peek: (indexes) => firstOf(batches({ indexes })) };
  } catch (error) {
    await (dataset ?? file).close();
    throw explain(error);
  }
}

function tableOf(dataset: Dataset, log: Warnings, settings: ReadSettings): OpenedTable {
  const { table, contents } = chooseTable(dataset, settings.dimension);
  const { dimension, variables } = table;
  enforce("columns", variables.length);
  const names = distinctFields(
    variables.map(({ name, attributes }) => textOf(attributes.get(OWN_ATTRIBUTES.name) ?? name)),
    log,
  );
  const readings = variables.map((variable, index) => readingOf(variable, names[index], settings.keepMissing));
  const { [METADATA_KEY]: metadata, ...entries } = Object.fromEntries(
    Array.from(dataset.attributes, ([key, value]) => [key, textOf(value)]),
  );
  const { header = { ...blankHeader(names), entries }, columns } = withMetadata(
    readings.map(({ column }) => column),
    metadata,
  );

  const { leftOut } = contents;
  if (leftOut.length > 0 && !settings.columns) {
    const listed = [...leftOut.slice(0, NAMED_IN_WARNING), ...(leftOut.length > NAMED_IN_WARNING ? ["…"] : [])].join(
      ", ",
    );
    const reason = `the table is what lies along ${quote(table.name)}, which leaves out ${plural(leftOut.length, "variable")} (${listed})`;
    log.add("LEFT_OUT", [{ reason, hint: advice`${option("dimension")} picks another` }]);
  }

  async function* batches({ indexes }: Projection): AsyncGenerator<Batch, void> {
    const rowBytes = indexes.reduce((sum, index) => sum + Math.max(readings[index].rowBytes, 8), 1);
    const sliceRows = Math.min(SLICE.rows, Math.ceil(SLICE.bytes / rowBytes));
    const slicers = indexes.map((index) =>
      slicerOf(variables[index], readings[index], dimension, HELD_BYTES / rowBytes),
    );
    for (let first = 0; first < dimension.length; first += sliceRows) {
      const numRows = Math.min(sliceRows, dimension.length - first);
      const vectors: Vector[] = [];
      for (const slice of slicers) vectors.push(await slice(first, numRows));
      yield { numRows, vectors };
    }
  }
  return { kind: "netcdf", header, columns, contents, log, batches, close: dataset.close };
}

/** Reads on to the end of a chunk, and serves the next slices from that. */
function slicerOf(
  variable: Variable,
  { rowBytes, vectorOf }: ColumnReading,
  dimension: Dimension,
  mostRows: number,
): (first: number, numRows: number) => Promise<Vector> {
  const axis = variable.dimensions.indexOf(dimension);
  const chunkRows = Math.min(variable.chunk?.[axis] ?? 1, Math.ceil(mostRows));
  let held: { first: number; end: number; stored: Uint8Array<ArrayBuffer> | string[] } | undefined;
  return async (first, numRows) => {
    if (!held || first + numRows > held.end) {
      const end = Math.min(Math.ceil((first + numRows) / chunkRows) * chunkRows, dimension.length);
      held = { first, end, stored: await variable.read(axis, first, end - first) };
    }
    const [{ stored }, start] = [held, first - held.first];
    return vectorOf(
      Array.isArray(stored)
        ? stored.slice(start, start + numRows)
        : stored.subarray(start * rowBytes, (start + numRows) * rowBytes),
      numRows,
    );
  };
}
