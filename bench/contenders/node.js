// node node.js TASK FILE OUTPUT [verify]: prints the milliseconds that the task took and, to verify, a checksum.
import { createReadStream } from "node:fs";
import { parseArgs } from "node:util";
import { openTable, parseFormat, readRecords, readTable, writeTable } from "../../dist/index.js";
import { Checksum } from "../checksum.js";
import { WIDE_FORMAT } from "../workloads.js";

const { positionals, values } = parseArgs({ options: { threads: { type: "string" } }, allowPositionals: true });
const [task, path, output, verify] = positionals;
const threads = values.threads && Number(values.threads);
const checksum = verify && new Checksum();

async function stream(options) {
  for await (const batch of (await openTable(path, { ...options, threads })).batches()) checksum?.addBatch(batch);
}

function addRecords(records) {
  if (checksum) for (const record of records) for (const value of Object.values(record)) checksum.add(value);
}

/** Each gets ready, and returns the work to be timed. */
const TASKS = {
  async duckdb() {
    const { DuckDBInstance } = await import("@duckdb/node-api");
    const duckdb = await (await DuckDBInstance.create(":memory:")).connect();
    return () => duckdb.run(`copy (from read_csv('${path}')) to '${output}' (format parquet)`);
  },
  streamWhere: () => () => stream({ where: "x2 > 300" }),
  where: () => () => readTable(path, { where: "x2 > 300" }),
  stream: () => () => stream(),
  three: () => () => stream({ columns: ["spectrum", "x2", "x100"] }),
  table: () => async () => {
    for (const batch of (await readTable(path, { threads })).batches) checksum?.addBatch(batch);
  },
  async arrow() {
    const { readArrow } = await import("../../dist/arrow.js");
    return async () => {
      const table = await readArrow(path);
      for (let index = 0; checksum && index < table.numCols; index++)
        for (const value of table.getChildAt(index)) checksum.add(value);
    };
  },
  records: () => async () => addRecords(await readRecords(path)),
  async write() {
    const table = await readTable(path);
    return () => writeTable(output, table);
  },
  async evologi() {
    const { Parser } = await import("@evologi/fixed-width");
    const fields = parseFormat(WIDE_FORMAT).fields.map(({ type, width }, index) => ({
      property: `x${index}`,
      width,
      cast: type === "real" ? Number : undefined,
    }));
    const reader = await openTable(path);
    await reader.close();
    const start = reader.header.lines.join("\n").length + 1;
    return async () => {
      const records = [];
      const parser = Parser.stream({ fields, eol: "\n" });
      for await (const record of createReadStream(path, { start }).pipe(parser)) records.push(record);
      addRecords(records);
    };
  },
};

const work = await TASKS[task]();
const began = performance.now();
await work();
console.log(performance.now() - began, checksum?.count ?? 0, checksum?.sum ?? 0);
