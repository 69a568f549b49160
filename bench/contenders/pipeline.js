// node pipeline.js INPUT OUTPUT [objects]: copies a table through a Node pipeline, with or without a stage that sees each row.
import { createReadStream, createWriteStream } from "node:fs";
import { PassThrough } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createTableParser, createTableWriter, openTable } from "../../dist/index.js";

const [path, output, objects] = process.argv.slice(2);
const like = await openTable(path);
await like.close();
const stages = objects ? [new PassThrough({ objectMode: true })] : [];
await pipeline(
  createReadStream(path),
  createTableParser(),
  ...stages,
  createTableWriter({ like }),
  createWriteStream(output),
);
