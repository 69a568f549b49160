/** The public functions that need a host, each with one given. */

import type { Host } from "../formats/file-format.js";
import { checkTable } from "./check.js";
import { filterTable } from "./filter.js";
import { previewTable } from "./preview.js";
import { openTable, parseTable, readRecords, readTable } from "./read.js";
import { diffTables, joinTables, summarize } from "./steps.js";
import { writeTable } from "./write.js";

function on<Args extends unknown[], Result>(
  host: Host,
  work: (host: Host, ...args: Args) => Result,
): (...args: Args) => Result {
  return (...args) => work(host, ...args);
}

/** The result's type is inferred, since no annotation can drop a generic function's first parameter. */
export function bindTo(host: Host) {
  return {
    openTable: on(host, openTable),
    readRecords: on(host, readRecords),
    readTable: on(host, readTable),
    parseTable: on(host, parseTable),
    writeTable: on(host, writeTable),
    joinTables: on(host, joinTables),
    summarize: on(host, summarize),
    diffTables: on(host, diffTables),
    checkTable: on(host, checkTable),
    filterTable: on(host, filterTable),
    previewTable: on(host, previewTable),
  };
}
