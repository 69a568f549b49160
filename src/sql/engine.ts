/** A DuckDB of our own, which sees only its temporary folder. */

import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import path from "node:path";
import process from "node:process";
import type * as DuckDB from "@duckdb/node-api";
import { FortableError, reasonOf } from "../core/errors.js";
import { createTemporaryFolder } from "../hosts/node/temporary.js";
import { sqlText } from "./text.js";

/** Past this, DuckDB works on disk. The process takes up to as much again. */
const MEMORY_LIMIT = "400MB";

/** `import` would first scan its many CommonJS files for exports, which takes a tenth of a second. */
function loadDuckDb(): typeof DuckDB {
  try {
    return createRequire(import.meta.url)("@duckdb/node-api");
  } catch (cause) {
    const isAbsent = /MODULE_NOT_FOUND/.test(String((cause as { code?: unknown }).code));
    const problem = isAbsent ? "is not installed" : `cannot be loaded (${reasonOf(cause).split("\n")[0]})`;
    throw new FortableError(
      "IO",
      `this needs DuckDB, which ${problem}; install it beside fortable with: npm install @duckdb/node-api`,
      { cause },
    );
  }
}

export class Engine {
  private files = 0;
  private isClosed = false;
  private readonly owned: { close(): Promise<void> }[] = [];
  private readonly interrupt = (): void => this.connection.interrupt();

  private constructor(
    private readonly instance: DuckDB.DuckDBInstance,
    private readonly connection: DuckDB.DuckDBConnection,
    private readonly temporary: ReturnType<typeof createTemporaryFolder>,
    private readonly signal: AbortSignal | undefined,
  ) {
    signal?.addEventListener("abort", this.interrupt);
  }

  static async start({ signal, threads }: { signal?: AbortSignal; threads?: number }): Promise<Engine> {
    const { DuckDBInstance, version } = loadDuckDb();
    // All its versions on npm are prereleases, which no range of peers but `*` admits, so the range is checked here.
    if (/^v?(0|1\.[0-4])\./.test(version()))
      throw new FortableError(
        "IO",
        `this needs DuckDB 1.5 or later, not ${version()}; run: npm install @duckdb/node-api@latest`,
      );
    const [temporary, memory] = [createTemporaryFolder(), process.env.FORTABLE_SQL_MEMORY];
    const instance = await DuckDBInstance.create(":memory:", {
      autoinstall_known_extensions: "false",
      autoload_known_extensions: "false",
      memory_limit: memory || MEMORY_LIMIT,
      temp_directory: path.join(temporary.folder, "spilled"),
      // Threads that share so little memory sort more slowly than one does, and overrun the limit.
      threads: String(memory ? (threads ?? Math.min(availableParallelism(), 4)) : 1),
    }).catch((error) => {
      temporary.remove();
      throw new FortableError("BAD_OPTION", `DuckDB cannot start: ${reasonOf(error)}`);
    });
    const engine = new Engine(instance, await instance.connect(), temporary, signal);
    // Both would follow the machine's locale. Only a build that has time zones has them.
    await engine.rows("set TimeZone = 'UTC'; set Calendar = 'gregorian'").catch(() => {});
    await engine.rows(
      `set allowed_directories = [${sqlText(temporary.folder)}]; set enable_external_access = false; set lock_configuration = true`,
    );
    return engine;
  }

  /** For what must last as long as the result is read. */
  owning<Owned extends { close(): Promise<void> }>(owned: Owned): Owned {
    this.owned.push(owned);
    return owned;
  }

  newFile(): string {
    return path.join(this.temporary.folder, `${++this.files}.parquet`);
  }

  async rows(sql: string): Promise<unknown[][]> {
    this.signal?.throwIfAborted();
    try {
      return (await this.connection.runAndReadAll(sql)).getRowsJson();
    } catch (cause) {
      this.signal?.throwIfAborted();
      throw explained(cause);
    }
  }

  /** Frees DuckDB's memory, and leaves its files. */
  stop(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.signal?.removeEventListener("abort", this.interrupt);
    this.connection.closeSync();
    this.instance.closeSync();
  }

  async close(): Promise<void> {
    this.stop();
    for (const owned of this.owned.splice(0)) await owned.close();
    this.temporary.remove();
  }
}

/** DuckDB's own words, without the query as we rewrote it. */
function explained(cause: unknown): FortableError {
  const [, kind = "", rest = reasonOf(cause)] =
    /^(?:Failed to extract statements: )?([\w ]+) Error: (.*)/s.exec(reasonOf(cause)) ?? [];
  const reason = rest
    .split(/\n+(?:LINE \d|Possible solutions)/)[0]
    .replace(/\s*\n\s*/g, " ")
    .trim();
  if (kind === "Out of Memory")
    return new FortableError("LIMIT", `the query needs more memory than it may have (${reason})`, {
      cause,
      hint: "set FORTABLE_SQL_MEMORY to more, such as 4GB",
    });
  if (kind === "Permission")
    return new FortableError("BAD_OPTION", "a query cannot use DuckDB's own files or extensions", {
      cause,
      hint: "name the file as a table: from 'x.parquet'",
    });
  const code = /Parser|Binder|Catalog/.test(kind) ? "BAD_OPTION" : kind === "IO" ? "IO" : "BAD_VALUE";
  return new FortableError(code, `in the query, ${reason}`, { cause });
}
