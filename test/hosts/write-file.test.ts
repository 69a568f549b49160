import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  createWriteStream,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import { openTable, parseTable, readTable, writeTable } from "../../src/index.js";
import { COMMAND, newFile, sample, samplePath } from "../support/files.js";
import { longVav } from "../support/tables.js";

const table = parseTable(sample("site.vav"));

function expectUntouched(path) {
  expect(readFileSync(path, "utf8")).toBe("old");
  expect(readdirSync(dirname(path))).toHaveLength(1);
}

test("writes to a path, gzip, a Node stream and a web stream", async () => {
  const [plain, packed, streamed, chunks] = [newFile("a.vav"), newFile("a.vav.gz"), newFile("b.vav"), []];
  for (const destination of [
    plain,
    packed,
    createWriteStream(streamed),
    new WritableStream({ write: (chunk) => void chunks.push(chunk) }),
  ]) {
    await writeTable(destination, table);
  }
  const written = [
    readFileSync(plain),
    gunzipSync(readFileSync(packed)),
    readFileSync(streamed),
    Buffer.concat(chunks),
  ];
  expect(written.map(String)).toEqual(Array(4).fill(sample("site.vav")));
});

test("keeps permissions and links", async () => {
  const target = newFile("a.vav", "old");
  const link = join(dirname(target), "link.vav");
  chmodSync(target, 0o640);
  symlinkSync("a.vav", link);
  await writeTable(link, table);
  expect([statSync(target).mode & 0o777, lstatSync(link).isSymbolicLink(), readFileSync(target, "utf8")]).toEqual([
    0o640,
    true,
    sample("site.vav"),
  ]);
});

test("the input may be the output, and streamed rows are counted", async () => {
  const path = newFile("a.vav", longVav(12_000).replace("6 12", " 6   12  96000   6"));
  const reader = await openTable(path);
  async function* complete() {
    for await (const row of reader.records()) if (row.xco2 !== null) yield row;
  }
  await writeTable(path, complete(), { like: reader });
  const { header, numRows, warnings } = await readTable(path);
  expect([header.lines[0], numRows, warnings]).toEqual([" 6   12  84000   6", 84_000, []]);
  expect(readdirSync(dirname(path))).toEqual(["a.vav"]);
});

test.each(["a.txt", "a.txt.gz"])("a bad value in the last row leaves %s as it was", async (name) => {
  const path = newFile(name, "old");
  const rows = [...Array(300_000).fill([1]), [1e9]];
  await expect(writeTable(path, rows, { format: "(i8)", header: false })).rejects.toMatchObject({
    code: "DOES_NOT_FIT",
    row: 300_001,
  });
  expectUntouched(path);
});

test("so does an abort", async () => {
  const [path, controller] = [newFile("a.txt", "old"), new AbortController()];
  function* rows() {
    yield [1];
    controller.abort();
  }
  await expect(writeTable(path, rows(), { signal: controller.signal })).rejects.toMatchObject({ name: "AbortError" });
  expectUntouched(path);
});

test.each(["SIGINT", "SIGTERM"])("so does %s", async (signal) => {
  const path = newFile("a.csv", "old");
  const child = spawn(process.execPath, [COMMAND, "convert", "-", "-o", path]);
  child.stdin.write(longVav(20));
  await vi.waitFor(() => expect(readdirSync(dirname(path))).toHaveLength(2), 20_000);
  child.kill(signal);
  expect(await once(child, "exit")).toEqual([null, signal]);
  expectUntouched(path);
});

test.runIf(existsSync("/dev/full"))("so does running out of room", () => {
  const path = newFile("a.csv", "old");
  const limited = spawnSync("sh", [
    "-c",
    'ulimit -f 8; trap "" XFSZ; exec "$@"',
    "sh",
    process.execPath,
    COMMAND,
    "convert",
    newFile("in", longVav(500)),
    "-o",
    path,
  ]);
  expect([limited.status, String(limited.stderr)]).toEqual([
    1,
    `${path}: cannot write: the file is larger than the system allows\n`,
  ]);
  expectUntouched(path);
  const full = spawnSync(process.execPath, [COMMAND, "convert", samplePath("site.vav"), "-o", "/dev/full"]);
  expect(String(full.stderr)).toBe("/dev/full: cannot write: the disk is full\n");
});
