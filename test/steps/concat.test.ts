import fc from "fast-check";
import { expect, test } from "vitest";
import { joinTables, openTable, parseTable } from "../../src/index.js";
import { newFile, sample, samplePath } from "../support/files.js";
import { collect, ggg } from "../support/tables.js";

const joined = async (texts, options) =>
  collect(
    (
      await joinTables(
        texts.map((text) => Buffer.from(text)),
        options,
      )
    ).records(),
  );

test("rows follow each other, matched by name, with null where a table lacks a column", async () => {
  const names = fc.shuffledSubarray(["a", "b", "c", "d"], { minLength: 1 });
  const tables = names.chain((own) =>
    fc
      .array(fc.tuple(...own.map(() => fc.integer())), { minLength: 1 })
      .map((rows) => rows.map((row) => Object.fromEntries(own.map((name, at) => [name, row[at]])))),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(tables, { minLength: 1, maxLength: 4 }), async (all) => {
      const blank = Object.fromEntries(all.flatMap(([row]) => Object.keys(row).map((name) => [name, null])));
      expect(await joined(all.map((rows) => JSON.stringify(rows)))).toEqual(
        all.flat().map((row) => ({ ...blank, ...row })),
      );
    }),
  );
});

test("integers join reals, and a column with no value takes the others' type", async () => {
  expect(await joined([ggg(["format:(i3)", "n"], ["  7"]), "n\n1.5\n"])).toEqual([{ n: 7 }, { n: 1.5 }]);
  expect(await joined(["id,x\n,1\n", "id,x\nab,2\n"])).toEqual([
    { id: null, x: 1 },
    { id: "ab", x: 2 },
  ]);
});

test("text does not join numbers, unless the column is left out", async () => {
  const texts = ["id,x\n5,1\n", "id,x\nab,2\n"];
  await expect(joined(texts)).rejects.toMatchObject({ code: "BAD_TYPE", field: "id", source: "2" });
  expect(await joined(texts, { columns: ["x"] })).toEqual([{ x: 1 }, { x: 2 }]);
});

test("each table makes its own time, also for a condition", async () => {
  const texts = ["year,month,day,x\n2024,3,1,1\n", "time,x\n2024-01-05T00:00:00Z,2\n"];
  expect(await joined(texts, { time: true, columns: ["x"] })).toEqual([
    { time: "2024-03-01T00:00:00.000Z", x: 1 },
    { time: "2024-01-05T00:00:00.000Z", x: 2 },
  ]);
  expect(await joined(texts, { where: 'time > "2024-02-01"', columns: ["x"] })).toEqual([{ x: 1 }]);
});

test("paths, tables and readers join, and the source column tells them apart", async () => {
  const path = samplePath("site.vav");
  const reader = await joinTables([path, parseTable(sample("site.vav")), await openTable(path)], {
    sourceColumn: "from",
    columns: ["hour"],
    where: "hour > 19",
  });
  expect(await collect(reader.records())).toEqual([path, "2", "3"].map((from) => ({ hour: 19.75, from })));
  expect(reader.header.format).toBe(parseTable(sample("site.vav")).header.format);
});

test("an error names its file, and a list must have a table", async () => {
  const bad = newFile("bad", sample("site.vav").replace("167.61979", "16x.61979"));
  await expect(collect((await joinTables([samplePath("site.vav"), bad])).records())).rejects.toMatchObject({
    source: bad,
    line: 8,
  });
  await expect(joinTables([])).rejects.toMatchObject({ code: "BAD_OPTION" });
});
