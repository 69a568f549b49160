/** The laws, on every real file that reads with no options. */
import { readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { conditionFaults, idleFaults, meaningFaults, queriesFor, routeFaults, subject } from "../../support/laws.js";
import { seededRandom } from "../../support/random.js";
import { SEED } from "../../support/seed.js";
import { BESIDE_CORPUS } from "../../support/shared.js";
import { writingFaults } from "../../support/writing-law.js";

const paths = ["corpus", "others", "more-tables"]
  .map((folder) => join(BESIDE_CORPUS, folder, "files"))
  .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
  .filter((path) => statSync(path).isFile());
const subjects = (await Promise.all(paths.map((path) => subject(path).catch(() => [])))).flat();

test("nearly all the files take part", () => expect(subjects.length).toBeGreaterThan(45));

describe.each(subjects.map((one) => [basename(one.path), one]))("%s", (_, one) => {
  test("every route gives the same table", async () => {
    for (const options of queriesFor(one)) expect(await routeFaults(one, options)).toEqual([]);
    expect(await conditionFaults(one)).toEqual([]);
  });

  test("an edit that changes nothing, changes nothing", async () => {
    expect(await idleFaults(one)).toEqual([]);
  });

  test("a chain of edits reads back, or is warned of", async () => {
    const random = seededRandom(SEED);
    for (let round = 0; round < 8; round++) expect(await writingFaults(one, random)).toEqual([]);
  });

  test("meaning survives, or its loss is said", async () => {
    expect(await meaningFaults(one, ["parquet"])).toEqual([]);
  });
});
