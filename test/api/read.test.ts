import { createReadStream, existsSync, readdirSync, readFileSync } from "node:fs";
import { PassThrough } from "node:stream";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { openTable, readRecords, readTable } from "../../src/index.js";
import { newFile, newFolder, sample, samplePath } from "../support/files.js";
import { collect, FIRST_VAV_ROW, longVav } from "../support/tables.js";

const path = samplePath("site.vav");
const bytes = readFileSync(path);

test.each(
  Object.entries({
    "a path": () => path,
    "a file URL": () => pathToFileURL(path),
    "a Buffer": () => bytes,
    "an ArrayBuffer": () => Uint8Array.from(bytes).buffer,
    "a Blob": () => new Blob([bytes]),
    "a web stream": () => new Blob([bytes]).stream(),
    "a response": () => new Response(bytes),
    "a Node stream": () => createReadStream(path, { highWaterMark: 7 }),
    "chunks of text": async function* () {
      yield* sample("site.vav").split(/(?<=\n)/);
    },
    "gzip under any name": () => newFile("a.txt", gzipSync(bytes)),
    "gzip in two members, a byte at a time": () =>
      Array.from(Buffer.concat([gzipSync(bytes.subarray(0, 99)), gzipSync(bytes.subarray(99))]), (byte) =>
        Uint8Array.of(byte),
      ),
  }),
)("reads %s", async (_, source) => {
  const records = await readRecords(source());
  expect([records.length, records[0]]).toEqual([8, FIRST_VAV_ROW]);
});

test("a large file is the same as records, Maps, columns and kept batches", async () => {
  const text = Array.from({ length: 40 }, (_, part) =>
    longVav(100)
      .split("\n")
      .slice(part ? 6 : 0)
      .join("\n")
      .replaceAll(" 962.", ` ${900 + part}.`),
  ).join("");
  const expected = text
    .split("\n")
    .slice(6, -1)
    .map((line) => Number(line.slice(110, 123)));
  for (const file of [newFile("a", text), newFile("b", gzipSync(text))]) {
    expect((await readRecords(file)).map(({ pout }) => pout)).toEqual(expected);
    expect((await readTable(file)).toColumns().pout).toEqual(expected);
    expect((await collect((await openTable(file)).maps())).map((row) => row.get("pout"))).toEqual(expected);
    const batches = await collect((await openTable(file)).batches());
    expect(batches.flatMap(({ vectors }) => [...vectors[5].values])).toEqual(expected);
  }
});

test("columns picks and orders, and an unknown one gets the nearest name", async () => {
  expect(Object.keys((await readRecords(path, { columns: ["xco2", "spectrum"] }))[0])).toEqual(["xco2", "spectrum"]);
  await expect(readTable(path, { columns: ["xc02"] })).rejects.toThrow('no column "xc02"; the nearest name is "xco2"');
});

test.each([
  [() => newFile("absent"), "no such file"],
  [newFolder, "a folder"],
  [() => "a b\n1 2", "use parseTable"],
  [() => 5, "a source is"],
  [() => new Response("", { status: 404 }), "404"],
])("a source that cannot be read says why (%#)", async (source, words) => {
  await expect(readTable(source())).rejects.toMatchObject({
    name: "FortableError",
    message: expect.stringContaining(words),
  });
});

test("a reader has its header and first rows before the source ends, and goes through them once", async () => {
  const source = new PassThrough();
  source.write(longVav(10));
  const reader = await openTable(source);
  expect(reader.columns).toHaveLength(12);
  for await (const record of reader.records()) {
    expect(record).toEqual(FIRST_VAV_ROW);
    break;
  }
  expect(source.destroyed).toBe(true);
  await expect(collect(reader.records())).rejects.toThrow("once");
});

test("an abort ends a read that is waiting", async () => {
  const [source, controller] = [new PassThrough(), new AbortController()];
  const reading = readTable(source, { signal: controller.signal });
  setImmediate(() => controller.abort());
  await expect(reading).rejects.toMatchObject({ name: "AbortError" });
  expect(source.destroyed).toBe(true);
});

describe.runIf(existsSync("/proc/self/fd"))("the file is closed", () => {
  const file = newFile("long.vav", `${longVav(4000)}bad\n`);
  const openFiles = () => readdirSync("/proc/self/fd").length;

  test.each(
    Object.entries({
      "on leaving a loop": async () => {
        for await (const _ of (await openTable(file)).records()) break;
      },
      "by close": async () => (await openTable(file)).close(),
      "on an error": () => expect(readTable(file)).rejects.toThrow("ends before"),
      "on an unknown column": () => expect(readTable(file, { columns: ["x"] })).rejects.toThrow("no column"),
      "on an abort between reads": async () => {
        const controller = new AbortController();
        const reader = await openTable(file, { signal: controller.signal });
        controller.abort();
        await vi.waitFor(() => expect(readdirSync("/proc/self/fd").length).toBeLessThanOrEqual(before));
        await expect(collect(reader.records())).rejects.toMatchObject({ name: "AbortError" });
      },
    }),
  )("%s", async (_, use) => {
    before = openFiles();
    await use();
    expect(openFiles()).toBe(before);
  });
  let before = 0;
});
