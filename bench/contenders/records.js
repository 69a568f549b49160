// node records.js TASK FILE: reads every row as an object, and prints the milliseconds and the number of rows.
import { createReadStream, readFileSync } from "node:fs";
import { parse } from "csv-parse";
import { autoType, csvParse } from "d3-dsv";
import { createTableParser, readRecords } from "../../dist/index.js";

async function countOf(stream) {
  let count = 0;
  await new Promise((resolve, reject) =>
    stream
      .on("data", () => count++)
      .on("end", resolve)
      .on("error", reject),
  );
  return count;
}

const TASKS = {
  readRecords: async (path) => (await readRecords(path)).length,
  createTableParser: (path) => countOf(createReadStream(path).pipe(createTableParser())),
  "csv-parse": (path) => countOf(createReadStream(path).pipe(parse({ columns: true }))),
  "d3-dsv": (path) => csvParse(readFileSync(path, "utf8"), autoType).length,
};

const start = performance.now();
const count = await TASKS[process.argv[2]](process.argv[3]);
console.log(performance.now() - start, count, 1);
