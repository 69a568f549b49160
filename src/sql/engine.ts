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

const PACKAGE = "@duckdb/node-api";

/** `import` would first scan its many CommonJS files for exports, which takes a tenth of a second. */
function withDuckDb<Result>(use: (require: NodeJS.Require) => Result): Result {
  try {
    return use(createRequire(import.meta.url));
  } catch (cause) {
    const isAbsent = /MODULE_NOT_FOUND/.test(String((cause as { code?: unknown }).code));
    const problem = isAbsent ? "is not installed" : `cannot be loaded (${reasonOf(cause).split("\n")[0]})`;
    throw new FortableError(
      "IO",
      `this needs DuckDB, which ${problem}; install it beside fortable with: npm install ${PACKAGE}`,
      { cause },
    );
  }
}

interface EngineSettings {
  signal?: AbortSignal;
  threads?: number;
}

async function openDatabase(folder: string, threads: number | undefined): Promise<DuckDB.DuckDBInstance> {
  const { DuckDBInstance, version }: typeof DuckDB = withDuckDb((require) => require(PACKAGE));
  // All its versions on npm are prereleases, which no range of peers but `*` admits, so the range is checked here.
  if (/^v?(0|1\.[0-4])\./.test(version()))
    throw new FortableError(
      "IO",
      `this needs DuckDB 1.5 or later, not ${version()}; run: npm install ${PACKAGE}@latest`,
    );
  const memory = process.env.FORTABLE_SQL_MEMORY;
  return DuckDBInstance.create(":memory:", {
    autoinstall_known_extensions: "false",
    autoload_known_extensions: "false",
    memory_limit: memory || MEMORY_LIMIT,
    temp_directory: path.join(folder, "spilled"),
    // Threads that share so little memory sort more slowly than one does, and overrun the limit.
    threads: String(memory ? (threads ?? Math.min(availableParallelism(), 4)) : 1),
  }).catch((error) => {
    throw new FortableError("BAD_OPTION", `DuckDB cannot start: ${reasonOf(error)}`);
  });
}

export class Engine {
  private files = 0;
  private isClosed = false;
  private instance: DuckDB.DuckDBInstance | undefined;
  private connection: DuckDB.DuckDBConnection | undefined;
  private readonly temporary: ReturnType<typeof createTemporaryFolder>;
  private readonly signal: AbortSignal | undefined;
  private readonly owned: { close(): Promise<void> }[] = [];
  private readonly interrupt = (): void => this.connection?.interrupt();

  /** DuckDB must be installed, but is started only by the first query. */
  constructor(private readonly settings: EngineSettings) {
    withDuckDb((require) => require.resolve(PACKAGE));
    this.temporary = createTemporaryFolder();
    this.signal = settings.signal;
    this.signal?.addEventListener("abort", this.interrupt);
  }

  /** Starts DuckDB at once, so that one that cannot start is told of before any input is read. */
  static async start(settings: EngineSettings): Promise<Engine> {
    const engine = new Engine(settings);
    try {
      await engine.connect();
      return engine;
    } catch (error) {
      await engine.close();
      throw error;
    }
  }

  private async connect(): Promise<DuckDB.DuckDBConnection> {
    const { folder } = this.temporary;
    this.instance = await openDatabase(folder, this.settings.threads);
    this.connection = await this.instance.connect();
    // Both would follow the machine's locale. Only a build that has time zones has them.
    await this.rows("set TimeZone = 'UTC'; set Calendar = 'gregorian'").catch(() => {});
    await this.rows(
      `set allowed_directories = [${sqlText(folder)}]; set enable_external_access = false; set lock_configuration = true`,
    );
    return this.connection;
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
    const connection = this.connection ?? (await this.connect());
    try {
      return (await connection.runAndReadAll(sql)).getRowsJson();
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
    this.connection?.closeSync();
    this.instance?.closeSync();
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
