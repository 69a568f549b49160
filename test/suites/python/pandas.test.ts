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

test("standard errors, percentiles and a least count", async () => {
  const groups = 'a.groupby(pandas.Grouper(key="time", freq="30min")).x';
  const figures = `pandas.concat([${groups}.sem(), ${groups}.quantile(0.25), ${groups}.quantile(0.975)], axis=1).where(${groups}.count() >= 4)`;
  await expectSame(
    resampleTable(a, { every: "30min", columns: ["x"], stat: "sem,p25,p97.5", minCount: 4 }),
    pandas(
      `pandas.concat([${groups}.size(), ${figures}], axis=1, ignore_index=True)[${groups}.size() > 0].reset_index()`,
    ),
  );
});

test("a weighted mean and its error", async () => {
  const weighted =
    'a.dropna().assign(w=lambda t: (t.id + 1.0) ** -2).assign(wx=lambda t: t.w * t.x).groupby(pandas.Grouper(key="time", freq="1D"))';
  await expectSame(
    resampleTable(a, {
      every: "1d",
      where: "x is not null",
      set: "x_error = id + 1",
      columns: ["x"],
      stat: "mean,sem",
      weighted: true,
    }),
    pandas(
      `pandas.concat([${weighted}.size(), ${weighted}.wx.sum() / ${weighted}.w.sum(), ${weighted}.w.sum() ** -0.5], axis=1).dropna().reset_index()`,
    ),
  );
});

test("the mean of directions", async () => {
  const mean = "lambda x: numpy.degrees(numpy.angle(numpy.exp(1j * numpy.radians(x.dropna() * 9 - 40)).sum())) % 360";
  await expectSame(
    resampleTable(a, { every: "1d", set: "angle = (x * 9 + 320) % 360", direction: "angle", columns: ["angle"] }),
    pandas(`a.groupby(a.time.dt.floor("1D")).x.agg(["size", ${mean}]).reset_index()`),
  );
});

test.each([
  ["Europe/Berlin", "1d", "1D", "left", "2024-03-30"],
  ["America/Chicago", "1d", "1D", "right", "2024-11-02"],
  ["Europe/Berlin", "1h", "1H", "left", "2024-10-26T12:00"],
  ["Asia/Kolkata", "1h", "1H", "right", "2024-03-30"],
])("periods in %s, every %s", async (periodZone, every, rule, closed, start) => {
  const shift = (Date.parse(`${start}${start.includes("T") ? "Z" : ""}`) - START) / 1000;
  const local = `a.set_index((a.time + pandas.Timedelta(seconds=${shift})).dt.tz_convert("${periodZone}"))`;
  await expectSame(
    resampleTable(a, { every, periodZone, closed, set: `time = to_timestamp(epoch(time) + ${shift})`, columns: ["x"] }),
    pandas(
      `${local}.x.resample("${rule}", closed="${closed}", label="left").agg(["size", "mean"]).query("size > 0").reset_index()`,
    ),
  );
});

test.each([
  [{}, "x", Infinity],
  [{ on: "site", maxGap: "40min" }, "x", 2400],
  [{ log: "y" }, "y", Infinity],
])("interpolation under %j", async (options, name, gap) => {
  const script = `
a, b = (pandas.read_csv(path, parse_dates=["time"]) for path in args)
b = b.dropna().sort_values("time")
def at(row):
    own = b[b.site == row.site] if ${options.on ? "True" : "False"} else b
    x, t = own.time.astype("int64").values / 1e9, row.time.timestamp()
    if not x[0] <= t <= x[-1] or x[x >= t][0] - x[x <= t][-1] > ${Math.min(gap, 1e99)}: return None
    return float(numpy.exp(numpy.interp(t, x, numpy.log(own.x + 1))) if "${name}" == "y" else numpy.interp(t, x, own.x))
result = [[row.id, at(row)] for row in a.itertuples()]`;
  const bOptions = { set: "y = x + 1" };
  const merged = mergeTables(a, b, {
    ...options,
    interpolate: true,
    bOptions,
    columns: ["id", name === "x" ? "x_2" : name],
    drop: ["time"],
  });
  await expectSame(merged, python(script, a, b));
});
