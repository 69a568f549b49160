/** netCDF → Batches: the variables along one or more dimensions, a slice at a time. */

import type { Batch } from "../../core/batch.js";
import type { Column } from "../../core/column.js";
import { namesOf } from "../../core/column.js";
import { plural, quote } from "../../core/errors.js";
import { advice, option } from "../../core/hint.js";
import { enforce, enforceUnpacked } from "../../core/limits.js";
import type { Schema } from "../../core/schema.js";
import type { Projection } from "../../core/source.js";
import { firstOf } from "../../core/source.js";
import { blankHeader } from "../../core/table.js";
import type { Vector } from "../../core/vector.js";
import { Warnings } from "../../core/warnings.js";
import { namesUsed } from "../../steps/steps.js";
import { isSince, timeScale } from "../../steps/time/since.js";
import type { Contents, Input, OpenedTable } from "../file-format.js";
import { damaged, distinctFields, explained } from "../foreign.js";
import { host, randomAccessTo } from "../host.js";
import { METADATA_KEY, withMetadata } from "../metadata.js";
import type { ReadSettings } from "../read-options.js";
import { signatureOf } from "../signature.js";
import { chooseTable, withDistinctDimensions } from "./choose-table.js";
import type { ColumnReading } from "./columns.js";
import { readingOf } from "./columns.js";
import type { Dataset, Dimension, Variable } from "./dataset.js";
import { ARRAYS, baseName, OWN_ATTRIBUTES, pathOf, product, rowDimensions, textOf } from "./dataset.js";
import type { ReadingContext } from "./nulls.js";
import { Slicer, slicesOf } from "./slices.js";
import { isSpellingOf } from "./units.js";

const SLICE = { rows: 2 ** 16, bytes: 2 ** 22 };
/** The most that is held of unpacked chunks, which would otherwise be unpacked again for each slice. */
const HELD_BYTES = 2 ** 27;
const PEEKED_ROWS = 2 ** 12;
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
    const opened = tableOf(
      withDistinctDimensions(dataset),
      new Warnings(input.bytes.name, settings),
      settings,
      file.size,
    );
    const batches = (projection: Projection): AsyncIterable<Batch> => explained(opened.batches(projection), explain);
    return { ...opened, batches, peek: (indexes) => firstOf(explained(opened.peeked(indexes), explain)) };
  } catch (error) {
    await (dataset ?? file).close();
    throw explain(error);
  }
}

function tableOf(
  dataset: Dataset,
  log: Warnings,
  settings: ReadSettings,
  fileSize: number,
): OpenedTable & { peeked(indexes: readonly number[]): AsyncIterable<Batch> } {
  const wish = { dimension: settings.dimension, columns: settings.columns ?? [], used: namesUsed(settings) };
  const { dimensions, members, refused, contents } = chooseTable(dataset, wish);
  const lengths = dimensions.map(({ length }) => length);
  enforce("columns", members.length);
  enforceUnpacked("rows", product(lengths), fileSize);
  const names = distinctFields(
    members.map(({ name, variable }) => textOf(variable.attributes.get(OWN_ATTRIBUTES.name) ?? name)),
    log,
  );
  const isOwn = dataset.attributes.has(METADATA_KEY);
  const readingAt = (index: number, context: Partial<ReadingContext> = {}): ColumnReading =>
    readingOf(members[index].variable, names[index], { settings, log, isOwn, ...context });
  const { header, columns } = schemaOf(
    dataset,
    members.map((_, index) => readingAt(index).column),
  );
  if (!settings.columns) reportLeftOut(dataset, contents, log);

  async function* slices(
    indexes: readonly number[],
    mostRows: number,
    context?: Partial<ReadingContext>,
  ): AsyncGenerator<Batch, void> {
    const readings = indexes.map((index) => readingAt(index, context));
    const rowBytes = readings.reduce((sum, reading) => sum + Math.max(reading.rowBytes, 8), 1);
    enforce("piece", rowBytes);
    const slicers = indexes.map(
      (index, at) => new Slicer(members[index].variable, readings[at], dimensions, HELD_BYTES / rowBytes),
    );
    for (const slice of slicesOf(lengths, Math.min(mostRows, Math.ceil(SLICE.bytes / rowBytes)))) {
      const vectors: Vector[] = [];
      for (const slicer of slicers) vectors.push(await slicer.vectorFor(slice));
      yield { numRows: product(slice.counts), vectors };
    }
  }
  return {
    kind: "netcdf",
    header,
    columns,
    time: timeOf(
      members.map(({ variable }) => variable),
      columns,
      dimensions,
    ),
    refused: new Map(refused.map((name) => [name, "compound or of varying length"])),
    contents,
    log,
    batches: ({ indexes }) => slices(indexes, SLICE.rows),
    peeked: (indexes) =>
      slices(indexes, PEEKED_ROWS, { log: new Warnings(undefined), settings: { ...settings, onError: "null" } }),
    close: dataset.close,
  };
}

/** What the file itself says beats our metadata, since other programs edit the one and not the other. */
function schemaOf(dataset: Dataset, own: Column[]): Schema {
  const texts = Array.from(dataset.attributes, ([key, value]) => [key, textOf(value)]);
  enforce("headerBytes", texts.flat().join("").length);
  const { [METADATA_KEY]: metadata, ...entries }: Record<string, string> = Object.fromEntries(texts);
  const types = [...dataset.attributes].flatMap(([key, value]) => {
    const type = Object.entries(ARRAYS).find(([, kind]) => value instanceof kind)?.[0];
    return type ? [[key, type]] : [];
  });
  const typed = types.length > 0 && { entryTypes: Object.fromEntries(types) };
  const stored = withMetadata(own, metadata);
  const columns = own.map((column, index): Column => {
    const { descriptor, unit, description, attributes, ...unstated } = stored.columns[index];
    const isSame = unit === column.unit || (unit !== undefined && isSpellingOf(column.unit, unit));
    return {
      ...column,
      ...unstated,
      ...(isSame && descriptor && { descriptor }),
      ...(isSame && unit && { unit }),
    };
  });
  if (!stored.header) return { header: { ...blankHeader(namesOf(own)), entries, ...typed }, columns };
  const known = new Set(Object.values(stored.header.entries ?? {}));
  const edited = Object.entries(entries).filter(
    ([key, value]) => !known.has(value) && !/^(Conventions|fortable_comment)$/.test(key),
  );
  return {
    header: { ...stored.header, entries: { ...stored.header.entries, ...Object.fromEntries(edited) }, ...typed },
    columns,
  };
}

/** Among several times, the one that is marked as the table's. Where there is none, why not. */
function timeOf(
  variables: readonly Variable[],
  columns: readonly Column[],
  dimensions: readonly Dimension[],
): Schema["time"] {
  const says = (at: number, key: string): string => textOf(variables[at].attributes.get(key));
  const marks = [
    (at: number) => columns[at].name === "time",
    (at: number) => says(at, "axis") === "T",
    (at: number) => says(at, "standard_name") === "time",
    (at: number) => dimensions.some(({ path }) => path === pathOf(variables[at])),
    (at: number) => /^time$/i.test(columns[at].name),
    () => true,
  ];
  const dated = [...columns.keys()].filter((at) => isSince(says(at, "units")));
  const [best] = marks.flatMap((isMarked) => dated.filter(isMarked));
  if (best === undefined) return undefined;
  const scale = timeScale(says(best, "units"), says(best, "calendar"));
  const { name } = columns[best];
  return "whyNot" in scale
    ? { whyNot: `no time can be made of ${quote(name)}, in ${says(best, "units")}: ${scale.whyNot}` }
    : { from: [name], format: "iso" };
}

function reportLeftOut({ variables }: Dataset, { dimension, leftOut }: Contents, log: Warnings): void {
  if (leftOut.length === 0) return;
  const listed = [...leftOut.slice(0, NAMED_IN_WARNING), ...(leftOut.length > NAMED_IN_WARNING ? ["…"] : [])].join(
    ", ",
  );
  const reason = `the table is what lies along ${quote(dimension)}, which leaves out ${plural(leftOut.length, "variable")} (${listed})`;
  const [widest] = variables
    .filter((one) => one.type && leftOut.includes(pathOf(one)))
    .sort((a, b) => rowDimensions(b).length - rowDimensions(a).length);
  const names = widest && [
    ...new Set([
      ...rowDimensions(widest)
        .filter(({ length }) => length !== 1)
        .map(baseName),
      pathOf(widest),
    ]),
  ];
  log.add("LEFT_OUT", [
    {
      reason,
      hint:
        names &&
        advice`name any of them to read it, as in ${option("columns", names)}, or pick others with ${option("dimension")}`,
    },
  ]);
}
