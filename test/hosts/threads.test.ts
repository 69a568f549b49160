/** These use the built package, since only that has a worker. */
import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { openTable, parseTable, stringifyTable, writeTable } from "../../dist/index.js";
import { newFile, newFolder, ROOT, sample } from "../support/files.js";
import { runs } from "../support/seed.js";
import { longVav } from "../support/tables.js";

const vav = longVav(400);
const runlog = sample("site.grl").split(/(?<=\n)/);
const FILES = [
  vav,
  `\ufeff${vav.replaceAll("\n", "\r\n").slice(0, -4)}`,
  runlog.join("") + runlog.slice(-8).join("").repeat(300),
  stringifyTable(parseTable(vav), { to: "csv" }),
  `id,x\n${`${"a b,1.5\n".repeat(9000)}"two\nlines",2\n`.repeat(3)}`,
];

const DAMAGES = ["x", "\n", " ", "****", '"', "\n:", "é", "9".repeat(20_000)];

async function outcome(path, to, options) {
  const [chunks, warnings] = [[], []];
  const write = (chunk) => chunks.push(chunk) > 0;
  const work = async () => {
    const reader = await openTable(path, { ...options, onWarning: (warning) => warnings.push(warning) });
    if (to !== "records") return writeTable({ write }, reader, { to });
    for await (const batch of reader.batches()) write(Buffer.from(batch.lines.subarray(0, batch.numRows).join()));
  };
  const error = await work().catch(({ message }) => message);
  return { bytes: Buffer.concat(chunks).toString("latin1"), error, warnings };
}

test("any number of threads gives the same bytes, errors and warnings, damaged files included", async () => {
  const damage = fc.tuple(
    fc.integer({ min: 200, max: 1000 }).map((share) => share / 1000),
    fc.constantFrom(...DAMAGES),
  );
  const reading = fc.record({
    onError: fc.constantFrom("fail", "skip", "null", "null"),
    markers: fc.boolean(),
    kernel: fc.boolean(),
  });
  const to = fc.constantFrom("csv", "json", "arrow", "parquet", "fixed", "records");
  const sharing = fc.record({
    rangeBytes: fc.integer({ min: 90, max: 1500 }),
    threads: fc.integer({ min: 2, max: 4 }),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.nat(FILES.length - 1),
      fc.array(damage, { maxLength: 7 }),
      reading,
      to,
      sharing,
      fc.boolean(),
      async (file, damages, read, to, { rangeBytes, threads }, isQueried) => {
        const text = damages.reduce(
          (all, [share, put]) => all.slice(0, share * all.length) + put + all.slice(share * all.length + 1),
          FILES[file],
        );
        const path = newFile("in", text);
        const options = {
          ...read,
          ...(isQueried && file % 2 === 1 && { time: true, where: "solzen < 60 or xco2 is null" }),
        };
        const ranged = {
          ...options,
          sharing: { leastBytes: 0, rangeBytes: to === "arrow" ? 20 * rangeBytes : rangeBytes },
        };
        const alone = await outcome(path, to, { ...ranged, threads: 1 });
        expect(await outcome(path, to, { ...ranged, threads })).toEqual(alone);

        // A small file is read in no ranges at all. Only its batches, and so what came before an error, may differ.
        const whole = await outcome(path, to, options);
        expect(alone.error).toBe(whole.error);
        if (!whole.error) expect(alone.warnings).toEqual(whole.warnings);
        if (!whole.error && to !== "arrow" && to !== "records") expect(alone.bytes === whole.bytes).toBe(true);
      },
    ),
    { numRuns: Number(process.env.RUNS ?? runs(16)), endOnFailure: true },
  );
});

function run(body, entry = "fortable") {
  const program = `
    import { openTable } from ${JSON.stringify(entry)};
    const seen = { started: 0, rows: 0 };
    process.on("worker", () => seen.started++);
    const open = (options) => openTable(${JSON.stringify(newFile("in", vav))}, options);
    const shared = { threads: 3, sharing: { leastBytes: 0, rangeBytes: 4000 } };
    const count = async (reader) => { for await (const { numRows } of reader.batches()) seen.rows += numRows; };
    ${body};
    console.log(JSON.stringify(seen));`;
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", program], {
    cwd: ROOT,
    timeout: 60_000,
  });
  expect([status, String(stderr)]).toEqual([0, ""]);
  return JSON.parse(stdout);
}

test("a small file starts no worker", () =>
  expect(run("await count(await open({ threads: 3 }))")).toEqual({ started: 0, rows: 3200 }));

test("workers keep no process alive, even where a reader is dropped", () => {
  expect(run("await (await open(shared)).batches().next()").started).toBe(2);
});

test("workers do take ranges", () => {
  const body = `
    const fs = (await import("node:fs")).default;
    const { readSync } = fs;
    seen.own = 0;
    // A slow main thread leaves the work to the others.
    fs.readSync = (...args) => (seen.own++, Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100), readSync(...args));
    await count(await open(shared))`;
  const { rows, own } = run(body);
  expect(rows).toBe(3200);
  expect(own).toBeLessThan(vav.length / 4000 / 2);
});

test("the main thread finishes for workers that die", () => {
  expect(run('process.on("worker", (worker) => worker.terminate()); await count(await open(shared))')).toEqual({
    started: 2,
    rows: 3200,
  });
});

test("and does it all where there is no worker's file, as in a bundle", () => {
  const folder = newFolder();
  for (const name of ["package.json", "dist/index.js", "dist/bundle"])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  expect(run("await count(await open(shared))", pathToFileURL(join(folder, "dist/index.js")).href)).toEqual({
    started: 0,
    rows: 3200,
  });
});
