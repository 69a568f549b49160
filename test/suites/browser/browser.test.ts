import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build, createLogger, preview } from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchChromium } from "../../../scripts/chromium.js";
import { parseTable, stringifyTable } from "../../../src/index.js";
import { newFolder, ROOT, sample, samplePath } from "../../support/files.js";
import { longVav } from "../../support/tables.js";

const [bundlerWarnings, requested] = [[], []];
let [server, browser, page] = [];

beforeAll(async () => {
  const root = newFolder();
  cpSync(new URL("page", import.meta.url), root, { recursive: true });
  for (const folder of ["node_modules", "public"]) mkdirSync(join(root, folder));
  symlinkSync(ROOT, join(root, "node_modules/fortable"));
  writeFileSync(join(root, "public/long.bin"), gzipSync(longVav(2000)));
  writeFileSync(join(root, "public/cut.bin"), gzipSync(longVav(2000)).subarray(0, 3000));
  const customLogger = { ...createLogger("silent"), warn: (message) => bundlerWarnings.push(message) };
  await build({ root, configFile: false, customLogger, build: { chunkSizeWarningLimit: 5000 } });
  server = await preview({ root, configFile: false, logLevel: "silent", preview: { host: "127.0.0.1", port: 0 } });
  browser = await launchChromium();
  page = await browser.newPage();
  page.on("request", (request) => requested.push(request.url()));
  await page.goto(server.resolvedUrls.local[0]);
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

test("Vite bundles the import with no Node shims", () => {
  expect(bundlerWarnings).toEqual([]);
});

test("a chosen File gives the values that Node gets", async () => {
  await page.setInputFiles("input", samplePath("site.grl"));
  const records = await page.evaluate(() => fortable.readRecords(document.querySelector("input").files[0]));
  expect(records).toEqual(parseTable(sample("site.grl")).toRecords());
});

test("a fetch body goes through the web streams, with its columns", async () => {
  const csv = await page.evaluate(async () => {
    const records = (await fetch("long.bin")).body.pipeThrough(
      new fortable.TableParserStream({ columns: ["hour", "xco2"] }),
    );
    return new Response(records.pipeThrough(new fortable.TableWriterStream({ to: "csv" }))).text();
  });
  expect(csv).toBe(stringifyTable(parseTable(longVav(2000), { columns: ["hour", "xco2"] }), { to: "csv" }));
});

test("a gzipped fetch body gives the same, as records and as Arrow", async () => {
  const expected = parseTable(longVav(2000));
  const json = await page.evaluate(async () =>
    JSON.stringify(await fortable.readRecords((await fetch("long.bin")).body)),
  );
  expect(JSON.parse(json)).toEqual(expected.toRecords());
  const column = await page.evaluate(async () => [
    ...(await fortable.readArrow(await fetch("long.bin"))).getChild("xco2"),
  ]);
  expect(column).toEqual(expected.toColumns().xco2);
});

test("a table is written back, and errors are ours", async () => {
  const text = sample("site.vav");
  expect(await page.evaluate((input) => fortable.stringifyTable(fortable.parseTable(input)), text)).toBe(text);
  const codeOf = (name) =>
    page.evaluate(
      async (url) => fortable.readTable(url.endsWith("bin") ? await fetch(url) : url).catch(({ code }) => code),
      name,
    );
  expect([await codeOf("cut.bin"), await codeOf("a/path")]).toEqual(["BAD_INPUT", "BAD_OPTION"]);
});

test.each(["arrow", "parquet", "netcdf"])("the code for %s is fetched on demand, and writes and reads", async (to) => {
  const before = requested.length;
  const records = await page.evaluate(
    async ([text, to]) => {
      const chunks = [];
      await fortable.writeTable(
        new WritableStream({ write: (chunk) => void chunks.push(chunk) }),
        fortable.parseTable(text),
        { to },
      );
      return fortable.readRecords(new Blob(chunks), { columns: fortable.parseTable(text).header.names });
    },
    [sample("site.vav"), to],
  );
  expect(records).toEqual(parseTable(sample("site.vav")).toRecords());
  expect(requested.length).toBeGreaterThan(before);
});
