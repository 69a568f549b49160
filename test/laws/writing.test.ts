import { expect, test } from "vitest";
import { DIALECT_NAMES, dialectFile } from "../support/dialects.js";
import { subject } from "../support/laws.js";
import { seededRandom } from "../support/random.js";
import { runs, SEED } from "../support/seed.js";
import { writingFaults } from "../support/writing-law.js";

test.each(DIALECT_NAMES)("a chain of edits of %s reads back, or is warned of", async (name) => {
  const random = seededRandom(SEED);
  const faults = [];
  for (let round = 0; round < runs(30); round++)
    faults.push(...(await writingFaults(await subject(dialectFile(name, random)), random)));
  expect(faults).toEqual([]);
});
