/** The library as a guest: in its host's loops, streams, signals and folders. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { dirname } from "node:path";
import { Writable } from "node:stream";
import { expect, test } from "vitest";
import { openTable, parseTable, writeTable } from "../../src/index.js";
import { fortable, newFile, newFolder, ROOT, sample, samplePath } from "../support/files.js";

const table = parseTable(sample("site.vav"));
const never = new Promise(() => {});

test.each(["records", "maps", "batches"])("close() inside a loop over %s makes no row of half a line", async (form) => {
  const reader = await openTable([`a\n${"123456789\n".repeat(30_000)}12`, "3456789\n"], { format: "*" });
  const values = new Set();
  for await (const item of reader[form]()) {
    for (const value of item.vectors?.[0].values.subarray(0, item.numRows) ?? [item.a ?? item.get("a")])
      values.add(Number(value));
    await reader.close();
  }
  expect([...values]).toEqual([123456789]);
});

test.each(["fixed", "csv", "parquet"])("an abort ends a write of %s whose rows stall", async (to) => {
  const path = newFile("out", "old");
  async function* rows() {
    yield { a: 1 };
    await never;
  }
  await expect(writeTable(path, rows(), { to, signal: AbortSignal.timeout(20) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
  expect([readFileSync(path, "utf8"), readdirSync(dirname(path))]).toEqual(["old", ["out"]]);
});

test.each([
  ["a Node stream", () => new Writable({ write() {} })],
  ["a web stream", () => new WritableStream({ write: () => never })],
  ["a plain object", () => ({ write: (_chunk, _done) => false })],
])("an abort ends a write to %s that stalls", async (_, destination) => {
  await expect(writeTable(destination(), table, { signal: AbortSignal.timeout(20) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
});

test("anything with a write, and a FileHandle, are destinations", async () => {
  const [chunks, path] = [[], newFile("out")];
  await writeTable({ write: (chunk) => chunks.push(chunk) > 0 }, table);
  const handle = await open(path, "w");
  await writeTable(handle, table);
  await handle.close();
  expect([String(Buffer.concat(chunks)), readFileSync(path, "utf8")]).toEqual([sample("site.vav"), sample("site.vav")]);
});

async function interrupted(prelude, path) {
  const program = `
    import { writeTable } from "fortable";
    ${prelude}
    async function* rows() {
      yield { a: 1 };
      console.log("writing");
      await new Promise((resolve) => process.stdin.once("data", resolve));
      yield { a: 2 };
    }
    await writeTable(${JSON.stringify(path)}, rows(), { to: "csv" });
    process.stdin.destroy();`;
  const child = spawn(process.execPath, ["--input-type=module", "-e", program], { cwd: ROOT });
  await once(child.stdout, "data");
  child.stdout.once("data", () => child.stdin.write("go on"));
  child.kill("SIGINT");
  return [...(await once(child, "exit")), readFileSync(path, "utf8"), readdirSync(dirname(path))];
}

test("Ctrl-C still ends a program that uses signal-exit", async () => {
  const prelude = 'import { onExit } from "signal-exit"; onExit(() => {});';
  expect(await interrupted(prelude, newFile("out", "old"))).toEqual([null, "SIGINT", "old", ["out"]]);
});

test("a program that handles Ctrl-C itself lives on, and so does its write", async () => {
  const prelude = 'process.on("SIGINT", () => console.log("handled"));';
  expect(await interrupted(prelude, newFile("out", "old"))).toEqual([0, null, "a\n1\n2\n", ["out"]]);
});

test("a read-only folder is blamed, and not the file", async () => {
  const path = newFile("out", "old");
  const folder = dirname(path);
  for (const [name, mode] of [
    [dirname(folder), 0o755],
    [path, 0o666],
    [folder, 0o555],
  ])
    chmodSync(name, mode);
  // Root may write anywhere, so the program gives that up once it has loaded.
  const program = `
    import { writeTable } from "fortable";
    if (process.getuid() === 0) process.setuid(65534);
    await writeTable(${JSON.stringify(path)}, [[1]]).catch(({ message }) => console.log(message));`;
  const child = spawn(process.execPath, ["--input-type=module", "-e", program], { cwd: ROOT });
  const message = (await child.stdout.toArray()).join("");
  chmodSync(folder, 0o755);
  expect(message).toContain(`${folder}: cannot write in this folder`);
});

test("a missing temporary folder is named", () => {
  const TMPDIR = `${newFolder()}/gone`;
  const input = fortable(["convert", samplePath("site.vav"), "--to", "parquet"]).bytes;
  expect(fortable(["convert", "-"], { input, env: { TMPDIR } }).stderr).toContain(
    `${TMPDIR}: the temporary folder does not exist`,
  );
});
