/** resample, merge and sort against pandas, on tables with nulls, ties and gaps. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { stringifyTable } from "../../../src/index.js";
import { mergeTables, resampleTable, sortTable } from "../../../src/sql.js";
import { newFile } from "../../support/files.js";
import { python } from "../../support/python.js";
import { collect } from "../../support/tables.js";

const START = Date.UTC(2024, 0, 30);
const row = fc.record({
  // Whole minutes make ties, and the two days have a gap between them.
  time: fc
    .tuple(fc.noBias(fc.nat(1500)), fc.constantFrom(0, 5000))
    .map(([minute, gap]) => new Date(START + 60_000 * (minute + gap)).toISOString()),
  site: fc.constantFrom("a", "b"),
  x: fc.option(
    fc.noBias(fc.nat(40)).map((number) => number / 4),
    { freq: 6 },
  ),
});
const rows = fc.sample(row, 900).map((one, id) => ({ id, ...one }));
const [a, b] = [rows.slice(0, 600), [...new Map(rows.slice(600).map((one) => [one.time, one])).values()]].map((own) =>
  newFile("t.csv", stringifyTable(own, { to: "csv" })),
);

function pandas(expression) {
  const script = `
a, b = (pandas.read_csv(path, parse_dates=["time"]) for path in args)
result = json.loads((${expression}).to_json(orient="values", double_precision=15))`;
  return python(script, a, b);
}

async function expectSame(reader, wanted) {
  const found = (await collect((await reader).maps())).map((map) =>
    [...map].map(([name, value]) => (name === "time" ? Date.parse(value) : value)),
  );
  expect(found).toEqual(
    wanted.map((own) => own.map((value) => (typeof value === "number" ? expect.closeTo(value, 10) : value))),
  );
  expect(found.length).toBeGreaterThan(1);
}

test.each([
  ["10min", "10min", "0h"],
  ["1h", "1H", "15min"],
  ["1d", "1D", "6h"],
  ["1mo", "MS", "0h"],
])("resample every %s", async (every, rule, offset) => {
  const groups = `a.groupby([pandas.Grouper(key="time", freq="${rule}", offset="${offset}"), "site"])`;
  const wanted = pandas(`${groups}.x.agg(["size", "mean", "median", "std", "max"]).reset_index()`);
  await expectSame(
    resampleTable(a, { every, offset, by: "site", columns: ["x"], stat: "mean,median,std,max" }),
    wanted,
  );
});

test.each([[undefined], ["site"]])("merge by the nearest time, on %s", async (on) => {
  const merged = `pandas.merge_asof(a.sort_values("time"), b.sort_values("time"), on="time", by=${on ? `"${on}"` : "None"}, direction="nearest", tolerance=pandas.Timedelta("6min"))`;
  await expectSame(
    mergeTables(a, b, { nearest: "6min", on, columns: ["id", "id_2", "x_2"] }),
    pandas(`${merged}.sort_values("id_x")[["id_x", "id_y", "x_y"]]`),
  );
});

test("sort is stable, puts nulls last, and keeps the first of each", async () => {
  await expectSame(sortTable(a, { by: "site,x" }), pandas('a.sort_values(["site", "x"], kind="stable")'));
  await expectSame(
    sortTable(a, { by: "x", descending: true, unique: "time" }),
    pandas('a.sort_values("x", ascending=False, kind="stable").drop_duplicates("time")'),
  );
});
