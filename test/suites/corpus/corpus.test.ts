import { createReadStream, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "@uwdata/flechette";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { createTableParser, parseTable, readRecords, readTable, stringifyTable } from "../../../src/index.js";
import { converted, fortable, newFile } from "../../support/files.js";
import { CORPUS, expectedOf } from "../../support/shared.js";
import { collect, namesOf, rowsOf } from "../../support/tables.js";

describe.each(readdirSync(join(CORPUS, "files")))("%s", (name) => {
  const path = join(CORPUS, "files", name);
  const { names, rows, more, rewritesExactly } = expectedOf(CORPUS, name);

  function expectRight(foundNames, foundRows) {
    expect(more ? foundNames.slice(0, names.length) : foundNames).toEqual(names);
    expect(foundNames.length > names.length).toBe(more === true);
    expect(foundRows.map((row) => row.slice(0, names.length))).toEqual(rows);
  }

  test("reads right in the library, with no warning and with no name to go by", async () => {
    const table = await readTable(readFileSync(path));
    expectRight(namesOf(table), rowsOf(table));
    expect(table.warnings).toEqual([]);
  });

  test("passes check", () => {
    expect(fortable(["check", path])).toMatchObject({ status: 0 });
  });

  test("converts right to JSON and to Arrow", () => {
    const records = converted([path]);
    expectRight(Object.keys(records[0]), records.map(Object.values));
    expect(tableFromIPC(fortable(["convert", path, "--to", "arrow"]).bytes).toArray()).toEqual(records);
  });

  test.runIf(!name.endsWith(".mav"))(
    "keeps its lines when written back, and its places and quotes through Parquet",
    () => {
      const linesOf = (text) => text.split(/ *\r?\n/);
      const original = linesOf(readFileSync(path, "utf8"));
      const copy = fortable(["convert", path, "--to", "fixed"]);
      expect([linesOf(copy.stdout), copy.stderr]).toEqual([original, ""]);

      const middle = newFile("middle.parquet");
      fortable(["convert", path, "--markers", "-o", middle]);
      const back = fortable(["convert", middle, "--to", "fixed"]);
      const [before, after] = [original, linesOf(back.stdout)].map((all) =>
        all.filter(Boolean).map((line) => [...line.matchAll(/"[^"]*"|(?<![^\s,])[-+.\d][-+.\deE]*(?![^\s,])/g)]),
      );
      const isInPlace = (a, b) => a.index === b?.index || a.index + a[0].length === b?.index + b?.[0].length;
      const moved = before.flatMap((words, line) =>
        words
          .filter(
            (word, at) => !isInPlace(word, after[line][at]) || (word[0][0] === '"' && word[0] !== after[line][at][0]),
          )
          .map((word) => `${line}: ${word}`),
      );
      expect([moved, after.length, back.stderr]).toEqual([[], before.length, ""]);
    },
  );

  test(rewritesExactly ? "is written back byte for byte" : "is written back with equal values", async () => {
    const table = await readTable(path);
    const through = (kind, ...flags) => {
      const middle = newFile(`middle.${kind}`);
      fortable(["convert", path, "-o", middle]);
      return fortable(["convert", middle, "--to", "fixed", ...flags]).stdout;
    };
    for (const text of [stringifyTable(table), through("arrow"), through("parquet"), through("csv", "--like", path)]) {
      if (rewritesExactly) expect(text).toBe(readFileSync(path, "utf8"));
      else expect(parseTable(text).toRecords()).toEqual(table.toRecords());
    }
  });
});

test.each([
  z.object({ spectrum: z.string(), solzen: z.number().max(90) }),
  v.object({ spectrum: v.string(), solzen: v.pipe(v.number(), v.maxValue(90)) }),
])("a schema validates a real file, whole and streamed (%#)", async (schema) => {
  const path = join(CORPUS, "files", "pa_ggg_benchmark.vav");
  const { names, rows } = expectedOf(CORPUS, "pa_ggg_benchmark.vav");
  const expected = rows.map((row) => ({ spectrum: row[0], solzen: row[names.indexOf("solzen")] }));
  expect(await readRecords(path, { schema })).toEqual(expected);
  expect(await collect(createReadStream(path).pipe(createTableParser({ schema })))).toEqual(expected);
});
