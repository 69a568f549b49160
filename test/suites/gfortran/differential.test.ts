import { expect, test } from "vitest";
import { ourAnswer } from "../../support/oracle-cases.js";
import { seededRandom } from "../../support/random.js";
import { SEED } from "../../support/seed.js";
import { FAMILIES } from "./generate.js";
import { askGfortran } from "./gfortran.js";

const COUNTS = { "write a real": 90_000, "read a real": 40_000 };
const USUAL_COUNT = 6_000;

function casesOf(family, count, seed = SEED) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, () => FAMILIES[family](random));
}

test.each(Object.keys(FAMILIES))("%s as gfortran does", (family) => {
  const cases = casesOf(family, COUNTS[family] ?? USUAL_COUNT);
  const answers = askGfortran(cases);
  expect(answers).toHaveLength(cases.length);
  expect(answers.filter((answer) => answer === "error").length).toBeLessThan(cases.length / 4);
  const differences = cases
    .map((oneCase, index) => ({ oneCase, gfortran: answers[index], fortable: ourAnswer(oneCase) }))
    .filter(({ gfortran, fortable }) => gfortran !== fortable);
  expect(differences.slice(0, 10)).toEqual([]);
});

test("the answers that npm test uses are gfortran's", async () => {
  const cases = Object.keys(FAMILIES).flatMap((family) => casesOf(family, (COUNTS[family] ?? USUAL_COUNT) / 100, 1));
  // A structure's 40 lines of digits would be most of the file.
  const compact = cases.filter((oneCase) => oneCase.length < 20);
  const lines = askGfortran(compact).map((answer, index) => `${JSON.stringify([answer, ...compact[index]])}\n`);
  await expect(lines.join("")).toMatchFileSnapshot("../../fortran/gfortran-answers.ndjson");
});
