/** Many small files against each by itself. Only the built package has a worker. */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { joinTables, readTable, stringifyTable, writeTable } from "../../dist/index.js";
import { valuesOf } from "../../src/core/vector.js";
import { SmallFileReader } from "../../src/formats/text/reuse/small-files.js";
import { family } from "../support/families.js";
import { fortable, newFile, newFolder } from "../support/files.js";
import { runs } from "../support/seed.js";
import { ggg } from "../support/tables.js";

function attempt(reader, text) {
  try {
    return reader.read("name", Buffer.from(text), true);
  } catch ({ message }) {
    return message;
  }
}

function summaryOf(read) {
  if (!read?.file) return read;
  const { schema, warnings } = read.file;
  const { styles, valueEnds, flushLeft, ...header } = schema.header;
  const batches = read.batches.map(({ vectors, numRows, lines, text }) => [
    [...vectors, text ?? vectors[0]].map((vector) => valuesOf(vector, numRows)),
    [...lines.subarray(0, numRows)],
  ]);
  return { header, columns: schema.columns, warnings, batches };
}

test("a file that takes an earlier one's layout reads as it does alone", () => {
  let reused = 0;
  const count = runs(600);
  fc.assert(
    fc.property(family(8), ({ texts, options }) => {
      const reader = new SmallFileReader(options);
      const seen = new Set();
      for (const text of texts) {
        const read = attempt(reader, text);
        if (!read?.file) continue;
        if (seen.has(read.file.schema.columns)) {
          reused++;
          expect(summaryOf(read), text).toEqual(summaryOf(attempt(new SmallFileReader(options), text)));
        }
        seen.add(read.file.schema.columns);
      }
    }),
    { numRuns: count, endOnFailure: true },
  );
  expect(reused).toBeGreaterThan(count);
});

async function outcomeOf(sources, options) {
  const chunks = [];
  const work = async () => {
    const reader = await joinTables(sources, options);
    await writeTable({ write: (chunk) => chunks.push(Buffer.from(chunk)) > 0 }, reader, { to: "csv" });
    return [reader.columns, reader.header.lines, reader.warnings];
  };
  return [await work().catch(({ message }) => message), Buffer.concat(chunks).toString()];
}

test("paths give what the same files give as streams, on any number of threads", async () => {
  const choices = [{}, { onError: "null" }, { onError: "skip", columns: ["depth"] }, { sourceColumn: "file" }];
  for (const [at, { texts, options: own }] of fc.sample(family(4), runs(150)).entries()) {
    const options = { ...own, ...choices[at % choices.length] };
    const paths = texts.map((text) => newFile("small", text));
    // A File has a name, and is always read by itself.
    const plain = await outcomeOf(
      texts.map((text, index) => new File([text], paths[index])),
      options,
    );
    expect(await outcomeOf(paths, options)).toEqual(plain);
  }
});

test("workers give the same bytes and warnings in the same order", async () => {
  const { texts } = fc.sample(
    family(150).filter(({ texts }) => texts[0].includes("made up")),
    1,
  )[0];
  const paths = texts.map((text) => newFile("small", text));
  const readable = [];
  for (const path of paths) await readTable(path, { onError: "null" }).then(() => readable.push(path), String);
  const options = {
    onError: "null",
    columns: ["depth"],
    types: { depth: "text" },
    sourceColumn: "file",
    sharing: { rangeBytes: 30_000 },
  };
  for (const sources of [Array(4).fill(readable).flat(), paths]) {
    let started = 0;
    const count = () => started++;
    process.on("worker", count);

    const [one, three] = [
      await outcomeOf(sources, { ...options, threads: 1 }),
      await outcomeOf(sources, { ...options, threads: 3 }),
    ];
    process.off("worker", count);
    expect([three, started > 1]).toEqual([one, true]);
  }
});

test("files that are too long to keep from the first look are read whole at the second", async () => {
  const rows = (count) => Array.from({ length: count }, (_, row) => `${row}.25 ${row % 7}.5 1.0E-03`);
  const texts = [rows(30_000), [...rows(30_000), "1.5 ***** 2.5"], rows(5), rows(20_000)].map((own) =>
    ggg(["a b c"], own),
  );
  const paths = texts.map((text) => newFile("fit", text));
  const plain = await outcomeOf(
    texts.map((text, index) => new File([text], paths[index])),
    {},
  );
  expect(plain[1].split("\n").length).toBe(80_008);
  expect(await outcomeOf(paths, { threads: 2 })).toEqual(plain);
});

test("an option that cannot be sent to a worker leaves the work to the main thread", async () => {
  const paths = Array.from({ length: 4 }, (_, at) => newFile("small", ggg(["a b"], [`${at}.5 9`])));
  const options = { missing: new Proxy([9], {}), threads: 2, sharing: { rangeBytes: 1 } };
  expect((await outcomeOf(paths, options))[1]).toBe("a,b\n0.5,\n1.5,\n2.5,\n3.5,\n");
});

test("--out-dir gives each file's own table, and the same messages in any number of processes", async () => {
  const cwd = newFolder();
  mkdirSync(join(cwd, "in"));
  const texts = fc.sample(family(30), 10).flatMap(({ texts }) => texts);
  for (const [at, text] of texts.entries()) writeFileSync(join(cwd, `in/${at}.mod`), text);
  const [one, three] = ["1", "3"].map((threads) => {
    const { status, stderr } = fortable(["convert", "in", "--out-dir", threads, "--threads", threads], { cwd });
    const names = readdirSync(join(cwd, threads));
    return [status, stderr, names.map((name) => [name, readFileSync(join(cwd, threads, name), "utf8")])];
  });
  expect([three, one[0]]).toEqual([one, 1]);
  for (const [name, csv] of one[2])
    expect(csv).toBe(stringifyTable(await readTable(Buffer.from(texts[Number.parseInt(name, 10)])), { to: "csv" }));
});
