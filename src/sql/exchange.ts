/** Tables pass to and from DuckDB as Parquet files, whose columns are numbered so that any name will do. */

import fs from "node:fs";
import { openInput } from "../api/open.js";
import type { Batch } from "../core/batch.js";
import type { Column } from "../core/column.js";
import type { BatchStream, Projection, TableSource } from "../core/source.js";
import { timeVector } from "../core/time.js";
import { type IntegerVector, realsOf } from "../core/vector.js";
import { parquetChunks } from "../formats/parquet/write.js";
import { ioError } from "../hosts/node/io-error.js";
import { writeChunks } from "../hosts/node/write-file.js";
import type { Engine } from "./engine.js";
import { sqlName, sqlText } from "./text.js";

/** A row group of this many values takes 16 MB. */
const GROUP_CELLS = 2 ** 21;

/** Gives the query that has the table, with its columns called `names`. Times become timestamps in UTC. */
export async function send(
  engine: Engine,
  table: BatchStream,
  names: readonly string[],
  withZones = false,
): Promise<string> {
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
  const values = columns.map(
    ({ name, isTime }, index) =>
      `${isTime && !withZones ? `epoch_ms(epoch_ms(${name}))` : name} as ${sqlName(names[index])}`,
  );
  return `select ${values.join(", ")} from read_parquet(${sqlText(file)}, hive_partitioning = false)`;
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

/** Runs the query to its end, and opens the result. */
export async function receive(engine: Engine, query: string): Promise<TableSource> {
  const described = (await engine.rows(`describe select * from (\n${query}\n)`)) as string[][];
  const numbered = described.map((_, index) => `c${index}`);
  const values = described.map(
    ([, type], index) => `${CASTS.find(([kind]) => kind.test(type))?.[1](numbered[index])} as ${numbered[index]}`,
  );
  const [file, groupRows] = [engine.newFile(), Math.min(Math.ceil(GROUP_CELLS / values.length), 2 ** 17)];
  await engine.rows(
    `copy (select ${values} from (\n${query}\n) as result(${numbered})) to ${sqlText(file)} (format parquet, compression uncompressed, row_group_size ${groupRows}, dictionary_size_limit 0)`,
  );
  const opened = await openInput(file, {});
  const columns = described.map(
    ([name, type], index): Column =>
      /^TIMESTAMP[\w ]*$/.test(type) ? { name, type: "text", isTime: true } : { ...opened.columns[index], name },
  );
  async function* batches({ indexes, allocate }: Projection): AsyncGenerator<Batch, void> {
    for await (const { numRows, vectors } of opened.batches({ indexes, allocate })) {
      const own = indexes.map((index) => columns[index]);
      yield {
        numRows,
        vectors: vectors.map((vector, at) =>
          own[at].isTime ? timeVector(realsOf(vector as IntegerVector, numRows), own[at].name) : vector,
        ),
      };
    }
  }
  return { header: undefined, columns, log: opened.log, batches, close: opened.close };
}
