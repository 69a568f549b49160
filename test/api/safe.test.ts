/** No warning is lost, and a write is whole or fails. Each test is a small program that a user might write. */
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { createReadStream, existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { PassThrough, Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import {
  concatTables,
  openTable,
  parseTable,
  readRecords,
  readTable,
  stringifyTable,
  summarize,
  writeTable,
} from "../../src/index.js";
import { sortTable } from "../../src/sql.js";
import { DIALECT_NAMES, dialectFile } from "../support/dialects.js";
import { fortable, newFile, sample, samplePath } from "../support/files.js";
import { seededRandom } from "../support/random.js";
import { SEED } from "../support/seed.js";
import { collect, longVav } from "../support/tables.js";
import { userFolder } from "../support/user.js";

const CUT = sample("site.vav").split("\n").slice(0, 8).join("\n").concat("\n");
const VAV = samplePath("site.vav");

test.each([
  ["await readRecords(cut)", "ROW_COUNT"],
  ["await createTableParser().end(cut).toArray()", "ROW_COUNT"],
  ["await summarize(cut)", "ROW_COUNT"],
  ["await diffTables(cut, cut)", "ROW_COUNT"],
  ["await filterTable(cut, 'out', { where: 'hour > 0' })", "ROW_COUNT"],
  ["stringifyTable([{ x: null }], { format: '(i3)' })", "NULL_AS_STARS"],
  ["await createTableWriter({ format: '(i3)' }).end({ x: null }).toArray()", "NULL_AS_STARS"],
  ["await readRecords(cut, { onWarning() {} })", undefined],
  ["await createTableParser().on('warning', () => {}).end(cut).toArray()", undefined],
  ["await readTable(cut)", undefined],
])("%s gives the process warning %s", (call, code) => {
  const script = `import * as all from "fortable"; Object.assign(globalThis, all); const cut = Buffer.from(${JSON.stringify(CUT)}); ${call};`;
  const { status, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script], userFolder());
  expect([status, /\[(\w+)\] FortableWarning/.exec(stderr)?.[1]]).toEqual([0, code]);
});

test("under strict a warning is an error, and no file is written", async () => {
  const [path, out] = [newFile("cut.vav", CUT), newFile("out")];
  const strict = { strict: true };
  for (const work of [
    () => readRecords(path, strict),
    () => summarize(path, strict),
    () => sortTable(path, { ...strict, by: "hour" }),
    async () => collect(await concatTables([path, VAV], strict)),
  ])
    await expect(work()).rejects.toMatchObject({ code: "STRICT", line: 1, cause: { code: "ROW_COUNT" } });
  expect(() => parseTable(CUT, strict)).toThrow("gives 8 rows");
  await expect(writeTable(out, [{ x: null }], { ...strict, format: "(i3)" })).rejects.toMatchObject({ code: "STRICT" });
  expect(fortable(["convert", path, "--strict", "-o", out]).status).toBe(1);
  expect(existsSync(out)).toBe(false);
  expect(await readRecords(VAV, strict)).toHaveLength(8);
});

test.each(["skip", "null"])("onBadRow is told of each row under onError %s, once", async (onError) => {
  const rows = Array.from({ length: 400 }, (_, row) =>
    row >= 300 && row % 10 === 0 ? "2024-06-15,x,y" : `2024-06-${row === 395 ? 31 : 15},1,2`,
  );
  const path = newFile("a.csv", `date,a,b\n${rows.join("\n")}\n`);
  for (const read of [
    (options) => readRecords(path, options),
    async (options) => collect(await concatTables([path], options)),
  ]) {
    const bad = [];
    await read({
      onError,
      time: true,
      onWarning() {},
      onBadRow: ({ line, text, error }) => bad.push([line, text, error.field]),
    });
    expect(bad).toEqual([
      ...Array.from({ length: 10 }, (_, at) => [302 + 10 * at, "2024-06-15,x,y", "a"]),
      [397, "2024-06-31,1,2", "time"],
    ]);
  }
});

test.each([
  ["a reader", (reader) => reader],
  ["its records", (reader) => reader.records()],
])("closing %s during a write fails it, and the old file stays", async (_, rowsOf) => {
  const out = newFile("out.csv", "old");
  const reader = await openTable(newFile("long.vav", longVav(3000)));
  const writing = writeTable(out, rowsOf(reader), { to: "csv" });
  writing.catch(() => {});
  await new Promise(setImmediate);
  await reader.close();
  await expect(writing).rejects.toThrow(/closed before its last row|gone through once/);
  expect(readFileSync(out, "utf8")).toBe("old");
});

test("a writable that has ended, before or during the write, fails it", async () => {
  await expect(writeTable(new PassThrough().resume().end(), [{ x: 1 }])).rejects.toThrow("ended before");
  const out = new PassThrough().resume();
  async function* rows() {
    for (let row = 0; row < 5000; row++) {
      if (row === 3000) await once(out.end(), "finish");
      yield { x: row };
    }
  }
  await expect(writeTable(out, rows(), { to: "csv" })).rejects.toThrow();
});

test("with end: false, two tables go into one writable", async () => {
  const out = new PassThrough();
  for (const x of [1, 2]) await writeTable(out, [{ x }], { to: "ndjson", end: false });
  expect(await text(out.end())).toBe('{"x":1}\n{"x":2}\n');
});

test("a handler can still answer 400 after a bad option or a bad upload", async () => {
  const server = createServer(async (request, response) => {
    try {
      await writeTable(response, await openTable(request), { to: request.url.slice(1) });
    } catch (error) {
      response.writeHead(400).end(error.code);
    }
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const post = async (to, body) => {
    const response = await fetch(`http://127.0.0.1:${server.address().port}/${to}`, { method: "POST", body });
    return [response.status, await response.text()];
  };
  expect([await post("xls", "x\n1\n"), await post("fixed", ""), await post("csv", "x\n1\n")]).toEqual([
    [400, "BAD_OPTION"],
    [400, "EMPTY"],
    [200, "x\n1\n"],
  ]);
  server.close().closeAllConnections();
});

test.each([
  ["an abort before the first row is read", (source) => readTable(source, { signal: AbortSignal.abort() })],
  ["a bad read option", (source) => readTable(source, { onError: "never" })],
  [
    "an abort before the first row is written",
    async (source) => writeTable(newFile("out"), await openTable(source), { signal: AbortSignal.abort() }),
  ],
  [
    "a bad write option",
    async (source) => writeTable(newFile("out"), (await openTable(source)).records(), { to: "xls" }),
  ],
  ["a folder that is not there", async (source) => writeTable(`${newFile("absent")}/out`, await openTable(source))],
  ["return before next", async (source) => (await openTable(source)).records().return()],
  ["disposal", async (source) => (await openTable(source))[Symbol.asyncDispose]()],
])("%s closes the source", async (_, work) => {
  const source = createReadStream(newFile("long.vav", longVav(500)));
  await work(source).catch(() => {});
  expect(source.destroyed).toBe(true);
});

describe("append", () => {
  const append = (path, rows, options) => writeTable(path, rows, { append: true, strict: true, ...options });

  test.each(DIALECT_NAMES)("adds rows to %s in its own layout", async (name) => {
    const path = dialectFile(name, seededRandom(SEED));
    const [before, old] = [readFileSync(path, "utf8"), await readTable(path)];
    // The same rows again make the time go back.
    await append(path, old.toRecords(), { strict: false, onWarning: ({ code }) => expect(code).toMatch(/_RULE$/) });
    const now = await readTable(path, { strict: true });
    expect(now.toRecords()).toEqual([...old.toRecords(), ...old.toRecords()]);
    expect(readFileSync(path, "utf8").replace(/.*\n/, "").startsWith(before.replace(/.*\n/, ""))).toBe(true);
  });

  test.each(["parquet", "arrow", "nc", "json", "tsv", "csv.gz"])(
    "makes a .%s file, and adds to it, also at once",
    async (extension) => {
      const path = newFile(`log.${extension}`);
      await Promise.all([1, 2, 3].map((x) => append(path, [{ x, site: `s${x}` }])));
      expect(await readRecords(path)).toEqual([1, 2, 3].map((x) => ({ x, site: `s${x}` })));
    },
  );

  test("keeps a CSV's separator, order and line ends", async () => {
    const path = newFile("a.csv", "a;b\r\n1;x");
    await append(path, [{ b: "y;z", a: 2 }]);
    expect(readFileSync(path, "utf8")).toBe('a;b\r\n1;x\r\n2;"y;z"\r\n');
  });

  test.each([
    [[{ a: 1 }]],
    [[{ a: 1, b: 2, c: 3 }]],
    [
      [
        { a: 3, b: 4 },
        { a: "x", b: 4 },
      ],
    ],
    [parseTable("a,b,c\n1,2,3\n")],
  ])("adds nothing where a row does not suit (%#)", async (rows) => {
    const path = newFile("a.csv", "a,b\n1,2\n");
    await expect(append(path, rows)).rejects.toThrow();
    expect(readFileSync(path, "utf8")).toBe("a,b\n1,2\n");
  });

  test("is a flag too, and counts the rows", () => {
    const path = newFile("all.vav", sample("site.vav"));
    expect(fortable(["convert", VAV, "--where", "hour > 19", "--append", "-o", path])).toMatchObject({
      status: 0,
      stderr: "",
    });
    expect(readFileSync(path, "utf8")).toBe(
      `${sample("site.vav").replace("  8   6", "  9   6")}${sample("site.vav").split("\n").at(-2)}\n`,
    );
  });

  test("needs a path", async () => {
    await expect(append(new PassThrough(), Readable.from([]))).rejects.toThrow("by its path");
    expect(() => stringifyTable([{ x: 1 }], { append: true })).toThrow("by its path");
  });
});

test("a reader that is closed under a program's own stage leaves the old file", async () => {
  const [path, reader] = [newFile("old.csv", "old\n"), await openTable(Buffer.from(longVav(5000)))];
  async function* stage() {
    for await (const row of reader) {
      yield row;
      await reader.close();
    }
  }
  await expect(writeTable(path, stage(), { to: "csv" })).rejects.toThrow("closed before its last row");
  expect(readFileSync(path, "utf8")).toBe("old\n");
});

test.each([
  ["| a | b |\n|---|---|\n| 1 | 2 |\n", {}, "in a box"],
  ["3 2\nmissing: -999.0\na b\n1 2\n", { missing: -1 }, "own layout"],
  ["2 2 8\na b\n1 2\n", { strict: true }, "count"],
])("appending to %j with %j is refused", async (text, options, words) => {
  const path = newFile("old.txt", text);
  await expect(writeTable(path, [{ a: 3, b: 4 }], { append: true, ...options })).rejects.toThrow(words);
  expect(readFileSync(path, "utf8")).toBe(text);
});

test("appended numbers take a CSV's decimal commas", async () => {
  const path = newFile("old.csv", "a;b\n1,5;x\n2,5;y\n");
  await writeTable(path, [{ a: 3.25, b: "z" }], { append: true });
  expect(readFileSync(path, "utf8")).toBe("a;b\n1,5;x\n2,5;y\n3,25;z\n");
});

test("a strict write fails at its reader's warning, and at no rows with no columns", async () => {
  const short = await openTable(Buffer.from("2 1 8\nx\n1.5\n"));
  for (const rows of [short, []])
    await expect(writeTable(newFile("out"), rows, { to: "csv", strict: true })).rejects.toMatchObject({
      code: "STRICT",
    });
});
