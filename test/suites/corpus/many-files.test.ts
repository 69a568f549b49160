/** Real files with other digits in their rows, read together and each by itself. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { joinTables, readTable } from "../../../src/index.js";
import { newFile } from "../../support/files.js";
import { BESIDE_CORPUS } from "../../support/shared.js";
import { collect } from "../../support/tables.js";

const PATHS = ["corpus", "others", "more-tables"].flatMap((folder) =>
  readdirSync(join(BESIDE_CORPUS, folder, "files"))
    .filter((name) => !/vizier|\.nc$|\.mav$/.test(name))
    .map((name) => [name, join(BESIDE_CORPUS, folder, "files", name)]),
);

test.each(PATHS)("%s", async (_, path) => {
  const text = readFileSync(path, "latin1");
  const half = text.length >> 1;
  const texts = fc
    .sample(fc.integer({ min: 1, max: 9 }), 3)
    .map(
      (shift) =>
        text.slice(0, half) + text.slice(half).replace(/(?<=\.\d)\d/g, (digit) => String((Number(digit) + shift) % 10)),
    );
  const paths = [path, ...texts.map((one) => newFile("copy", Buffer.from(one, "latin1")))];
  const alone = Promise.all(paths.map((one) => readTable(one))).then((tables) =>
    tables.flatMap((table) => table.toRecords()),
  );
  const together = joinTables(paths).then((reader) => collect(reader.records()));
  const [expected, found] = await Promise.all([alone, together].map((rows) => rows.catch(({ code }) => code)));
  expect(found).toEqual(expected);
});
