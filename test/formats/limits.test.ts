/** Small files that unpack hugely, and sound files on a host that lacks something. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { DuckDBInstance } from "@duckdb/node-api";
import { Dictionary, Int32, makeData, makeVector, Table, tableToIPC, Utf8, vectorFromArray } from "apache-arrow";
import { rolldown } from "rolldown";
import { expect, test } from "vitest";
import { readTable, writeTable } from "../../src/index.js";
import { COMMAND, newFile, ROOT, samplePath } from "../support/files.js";

const duck = await (await DuckDBInstance.create()).connect();
const run = (flags, ...args) =>
  spawnSync(process.execPath, ["--no-warnings", ...flags, COMMAND, ...args], { encoding: "utf8", timeout: 60_000 });
const inSmallHeap = (path) => run(["--max-old-space-size=512"], "info", path);

function arrowRepeating(length, rows) {
  const dictionary = vectorFromArray(["x".repeat(length)], new Utf8());
  const data = makeData({
    type: new Dictionary(new Utf8(), new Int32()),
    length: rows,
    data: new Int32Array(rows),
    dictionary,
  });
  return newFile("long.arrow", tableToIPC(new Table({ s: makeVector(data) }), "file"));
}

async function parquetOf(query) {
  const path = newFile("long.parquet");
  await duck.run(`copy (${query}) to '${path}' (compression zstd)`);
  return path;
}

test("one long text, repeated, comes in pieces or is refused", async () => {
  const some = await parquetOf("select repeat('x', 10000) as s, range::int as n from range(4000)");
  for (const path of [some, arrowRepeating(10_000, 4000)]) {
    const table = await readTable(path);
    expect([table.batches.length, table.toColumns().s.filter((text) => text.length === 10_000).length]).toEqual([
      3, 4000,
    ]);
  }
  expect((await readTable(some)).toColumns().n).toEqual([...Array(4000).keys()]);
  for (const path of [
    await parquetOf("select repeat('x', 50000) as s from range(30000)"),
    arrowRepeating(500_000, 10_000),
  ])
    expect(inSmallHeap(path).stderr).toMatch(/past the limit on what a small file may unpack to/);
});

test("gzip of one endless line is refused", () => {
  const path = newFile("long.gz", Buffer.concat(Array(500).fill(gzipSync(Buffer.alloc(2 ** 22, "x")))));
  expect(inSmallHeap(path).stderr).toMatch(/past the limit on line length/);
});

test("Arrow buffers that claim a huge size are refused before they are unpacked", () => {
  const bytes = readFileSync(new URL("foreign/zstd.arrow", import.meta.url));
  bytes.writeBigInt64LE(1_300_000_000n, bytes.indexOf(Buffer.from("28b52ffd", "hex")) - 8);
  expect(inSmallHeap(newFile("claims.arrow", bytes)).stderr).toMatch(/past the limit on what is unpacked at once/);
});

test("DuckDB's x != 1 finds a NaN among ones", async () => {
  const path = newFile("nan.parquet");
  await writeTable(path, [{ x: 1 }, { x: Number.NaN }, { x: 1 }], { to: "parquet" });
  expect((await duck.runAndReadAll(`select count(*)::int from '${path}' where x != 1`)).getRows()).toEqual([[1]]);
});

test("a host that lacks something works, or names what it lacks", async () => {
  const [netcdf, out] = [newFile("sound.nc"), newFile("out.csv", "")];
  await writeTable(netcdf, await readTable(samplePath("site.vav")), { to: "netcdf" });
  expect(run(["--jitless"], "info", netcdf).stderr).toMatch(/needs WebAssembly/);
  const limited = spawnSync("sh", ["-c", 'ulimit -v 4000000; "$@"', "sh", process.execPath, COMMAND, "info", netcdf], {
    encoding: "utf8",
  });
  expect(limited.stderr).toMatch(/^$|needs more address space/);

  const model = process.allowedNodeEnvironmentFlags.has("--permission") ? "--permission" : "--experimental-permission";
  const permitted = [model, "--allow-fs-read=*", "--allow-fs-write=*"];
  expect(run(permitted, "convert", samplePath("site.vav"), "-o", out)).toMatchObject({ status: 0, stderr: "" });
  expect(run(permitted, "info", netcdf).stderr).toMatch(/^$|permission model/);

  const program = `import { readTable } from "${ROOT}/dist/index.js"; readTable("${netcdf}").then((table) => table.numRows, (error) => error.message).then(console.log);`;
  const file = newFile("bundle.cjs");
  await (await rolldown({ input: newFile("program.js", program), platform: "node", logLevel: "silent" })).write({
    file,
    format: "cjs",
    codeSplitting: false,
  });
  expect(spawnSync(process.execPath, [file], { encoding: "utf8" }).stdout).toMatch(/^8$|keep fortable external/m);
});

test("a quote that stays open over very many short lines is an error, and no hang", async () => {
  const text = `a,b\n${"1,x\n".repeat(400)}2,"y\n${"3,z\n".repeat(70_000)}`;
  await expect(readTable(Buffer.from(text))).rejects.toMatchObject({ code: "BAD_INPUT", line: 402 });
});
