import { expect, test } from "vitest";
import { diffTables, joinTables } from "../../src/index.js";
import { collect, lines } from "../support/tables.js";

const ozoneIn = (unit) =>
  Buffer.from(
    lines(
      ...["16, 1001", "PI", "Lab", "Probe", "Mission", "1, 1", "2024, 06, 01, 2024, 07, 01", "1", "Start_UTC, seconds"],
      ...["1", "1", "-9999", `O3, ${unit}`, "0", "1", "Start_UTC, O3", "1, 30.5"],
    ),
  );

async function warningsOfJoin(a, b) {
  const joined = await joinTables([ozoneIn(a), ozoneIn(b)]);
  await collect(joined.records());
  return joined.warnings.filter(({ code }) => code === "UNITS_DIFFER");
}

test.each([
  ["ppbv", "pptv"],
  ["mPa", "MPa"],
  ["m/s", "km/h"],
  ["days since 2020-01-01", "days since 2021-01-01"],
])("%s and %s differ", async (a, b) => {
  const [{ message }] = await warningsOfJoin(a, b);
  expect([message.includes(a), message.includes(b)]).toEqual([true, true]);
  expect((await diffTables(ozoneIn(a), ozoneIn(b))).equal).toBe(false);
});

test.each([
  ["ppb", "ppbv"],
  ["m/s", "m s-1"],
  ["hPa", "mbar"],
  ["deg C", "Celsius"],
  ["ppb", "none"],
])("%s and %s do not", async (a, b) => {
  expect(await warningsOfJoin(a, b)).toEqual([]);
  expect((await diffTables(ozoneIn(a), ozoneIn(b))).equal).toBe(true);
});
