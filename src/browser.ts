/** The entry for bundlers: everything but Node's paths and streams. */
import { bindTo } from "./api/bind.js";
import { webHost } from "./hosts/web/host.js";

export * from "./common.js";

export const {
  openTable,
  readRecords,
  readTable,
  parseTable,
  writeTable,
  joinTables,
  summarize,
  diffTables,
  checkTable,
  filterTable,
  previewTable,
} = bindTo(webHost);
