/** Tables pass to and from DuckDB as Parquet files, whose columns are numbered so that any name will do. */

import fs from "node:fs";
import { openInput } from "../api/open.js";
import type { Batch } from "../core/batch.js";
import { vectorFromValues } from "../core/build.js";
import type { Column } from "../core/column.js";
import type { BatchStream, Projection, TableSource } from "../core/source.js";
import { timeVector } from "../core/time.js";
import { type IntegerVector, realsOf, type Vector, valuesOf } from "../core/vector.js";
import { parquetChunks } from "../formats/parquet/write.js";
import { ioError } from "../hosts/node/io-error.js";
import { writeChunks } from "../hosts/node/write-file.js";
import type { Engine } from "./engine.js";
import { sqlName, sqlText } from "./text.js";

/** A row group of this many values takes 16 MB. */
const GROUP_CELLS = 2 ** 21;

/** A table in DuckDB: what a query takes it `from`, and the expression for each of its columns. */
export interface Sent {
  from: string;
  columns: string[];
}

/** A query for the table, with its columns called `names`. */
export function selectAs({ from, columns }: Sent, names: readonly string[]): string {
  return `select ${columns.map((column, index) => `${column} as ${sqlName(names[index])}`).join(", ")} from ${from}`;
}

/** Times become timestamps in UTC. Those with no zone are quicker, but DuckDB ignores the offset in a text that it compares with one. */
export async function send(engine: Engine, table: BatchStream, withZones = false): Promise<Sent> {
  const file = engine.newFile();
  const columns = table.columns.map(
    ({ type, bits, isTime }, index): Column => ({ name: `c${index}`, type, bits, isTime }),
  );
  try {
    const descriptor = fs.openSync(file, "wx");
    await writeChunks(
      descriptor,
      parquetChunks({ header: undefined, columns, batches: table.batches }, { isTemporary: true }),
    ).finally(() => fs.closeSync(descriptor));
  } catch (error) {
    throw ioError(error, file, "write");
  }
  return {
    from: `read_parquet(${sqlText(file)}, hive_partitioning = false)`,
    columns: columns.map(({ name, isTime }) => (isTime && !withZones ? `epoch_ms(epoch_ms(${name}))` : name)),
  };
}

/** Each of DuckDB's types as one that a Column has. All others become text. */
const CASTS: [RegExp, (value: string) => string][] = [
  [/^(DOUBLE|INTEGER|BIGINT|BOOLEAN|VARCHAR)$/, (value) => value],
  [/^U?(TINY|SMALL)INT$/, (value) => `${value}::integer`],
  [/^U?(INTEGER|BIGINT|HUGEINT)$/, (value) => `${value}::bigint`],
  // By way of text, so that 0.1 stays 0.1.
  [/^(FLOAT|DECIMAL\(.*\))$/, (value) => `${value}::varchar::double`],
  [/^TIMESTAMP[\w ]*$/, (value) => `epoch_ms(${value})`],
  [/./, (value) => `${value}::varchar`],
];

/** The name and DuckDB's type of each column that the query gives. */
export async function describeQuery(engine: Engine, query: string): Promise<string[][]> {
  return (await engine.rows(`describe select * from (\n${query}\n)`)) as string[][];
}

export interface ReceiveOptions {
  /** Set where a timestamp with no zone is what some clock shows, and not UTC. */
  hasLocalTimes?: boolean;
  /** How many columns are read side by side, where that is more than this query's own. */
  width?: number;
}

/** Runs the query to its end, and opens the result. `from` is the same table for a further query. */
export async function receive(
  engine: Engine,
  query: string,
  { hasLocalTimes, width }: ReceiveOptions = {},
): Promise<TableSource & { from: string }> {
  const described = await describeQuery(engine, query);
  const numbered = described.map((_, index) => `c${index}`);
  const values = described.map(
    ([, type], index) => `${CASTS.find(([kind]) => kind.test(type))?.[1](numbered[index])} as ${numbered[index]}`,
  );
  const [file, groupRows] = [engine.newFile(), Math.min(Math.ceil(GROUP_CELLS / (width ?? values.length)), 2 ** 17)];
  await engine.rows(
    `copy (select ${values} from (\n${query}\n) as result(${numbered})) to ${sqlText(file)} (format parquet, compression uncompressed, row_group_size ${groupRows}, dictionary_size_limit 0)`,
  );
  const opened = engine.owning(await openInput(file, {}));
  const isStamp = described.map(([, type]) => /^TIMESTAMP[\w ]*$/.test(type));
  const columns = described.map(([name, type], index): Column => {
    if (!isStamp[index]) return { ...opened.columns[index], name };
    return hasLocalTimes && !type.endsWith("ZONE")
      ? { name, type: "text", role: "time", unit: "local time" }
      : { name, type: "text", isTime: true };
  });
  const textOf = (stamps: Vector, numRows: number, column: Column): Vector => {
    const times = timeVector(realsOf(stamps as IntegerVector, numRows), column.name);
    if (column.isTime) return times;
    return vectorFromValues(
      column,
      valuesOf(times, numRows).map((text) => text && String(text).slice(0, -1)),
    );
  };
  async function* batches({ indexes, allocate }: Projection): AsyncGenerator<Batch, void> {
    for await (const { numRows, vectors } of opened.batches({ indexes, allocate })) {
      const converted = indexes.map((index, at) =>
        isStamp[index] ? textOf(vectors[at], numRows, columns[index]) : vectors[at],
      );
      yield { numRows, vectors: converted };
    }
  }
  return {
    header: undefined,
    columns,
    log: opened.log,
    batches,
    close: opened.close,
    from: `read_parquet(${sqlText(file)})`,
  };
}
