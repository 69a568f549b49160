/** The laws, on seeded tables of every dialect. The corpus suite holds real files to the same ones. */
import { describe, expect, test } from "vitest";
import { DIALECT_NAMES, dialectFile } from "../support/dialects.js";
import {
  conditionFaults,
  idleFaults,
  meaningFaults,
  queriesFor,
  ROUTES,
  routeFaults,
  subject,
} from "../support/laws.js";
import { seededRandom } from "../support/random.js";
import { SEED } from "../support/seed.js";

/** `npm test` tries a part of each list on each table, and `npm run test:long` all of it. */
const some = (items, at, parts) =>
  process.env.LONG ? items : items.filter((_, index) => (index + at + SEED) % parts === 0);

describe.each(DIALECT_NAMES.map((name, at) => [name, at]))("%s", (name, at) => {
  const made = () => subject(dialectFile(name, seededRandom(SEED + at)));

  test("every route gives the same table", async () => {
    const one = await made();
    expect(one.table.warnings).toEqual([]);
    for (const options of queriesFor(one))
      expect(await routeFaults(one, options, some(Object.keys(ROUTES), at, 3))).toEqual([]);
  });

  test("every route keeps the same rows by their time", async () => {
    expect(await conditionFaults(await made())).toEqual([]);
  });

  test("an edit that changes nothing, changes nothing", async () => {
    expect(await idleFaults(await made())).toEqual([]);
  });

  test("meaning survives, or its loss is said", async () => {
    expect(await meaningFaults(await made(), some(["parquet", "arrow", "netcdf"], at, 6))).toEqual([]);
  });
});
