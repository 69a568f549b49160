/** The first and last time of each real table that has dates, worked out by reading the file. */
import { expect, test } from "vitest";
import { fortable } from "../../support/files.js";
import { BESIDE_CORPUS } from "../../support/shared.js";

const [OTHERS, MORE] = ["others/files", "more-tables/files"];

function timesOf(path, ...flags) {
  const { status, stdout, stderr } = fortable(["convert", path, "--time", "--to", "json", ...flags], {
    cwd: BESIDE_CORPUS,
  });
  const times = status === 0 ? JSON.parse(stdout).map((row) => row.time_2 ?? row.time) : [];
  return { stderr, ends: [times[0], times.at(-1)].map((time) => time && Date.parse(time)) };
}

const instants = (...texts) => texts.map((text) => text && Date.parse(text.includes("T") ? `${text}Z` : text));

test.each([
  [`${OTHERS}/ames-1001.na`, "2000-09-20T22:00:00", "2000-09-20T22:00:20"],
  [`${OTHERS}/ames-2160.na`, "2002-10-22T00:00", "2002-10-15T01:30"],
  [`${OTHERS}/gml-insitu.txt`, "1974-01-01", "2024-12-01"],
  [`${OTHERS}/gml-month.txt`, "1969-08", "2023-12"],
  [`${OTHERS}/icartt-merge.ict`, "2016-07-15T16:49:27", "2016-07-15T16:54:22"],
  [`${OTHERS}/ndbc-waves.txt`, "2018-08-01T14:40", "2018-06-17T00:40"],
  [`${OTHERS}/ndbc-wind.txt`, "2018-08-01T14:50", "2018-07-31T22:40"],
  [`${OTHERS}/quoted.csv`, "1909-11", "1911-06"],
  [`${OTHERS}/shadoz-5.dat`, "2016-02-23T23:18:37", "2016-02-23T23:20:16"],
  [`${OTHERS}/tccon-public.nc`, "2023-04-02T15:09:00", "2023-04-02T16:57:49.248"],
  [`${MORE}/nsrdb.csv`, "2017-01-01T07:00", "2017-01-03T07:00"],
  [`${MORE}/toa5.dat`, "2016-12-01T00:00", "2016-12-01T00:47:30"],
  [`${MORE}/wdcgg.txt`, "2003-11", "2020-03"],
  [`${MORE}/iaga.min`, "2014-11-01T00:00", "2014-11-01T01:39"],
  [`${MORE}/seabass.sb`, "2022-07-19T08:00", "2022-07-19T09:00"],
  [`${MORE}/agage.dap`, "1994-10-13T23:54", "1994-10-26T05:14"],
  [`${MORE}/usgs-peaks.rdb`, null, "2018-12-16T23:30"],
  [`${MORE}/woudc-total.csv`, "2011-11-01", "2011-11-30", "--skip-footer=6"],
])("%s has its times at once", (path, first, last, flag) => {
  expect(timesOf(path, ...(typeof flag === "string" ? [flag] : [])).ends).toEqual(instants(first, last));
});

test.each([
  [`${OTHERS}/co2-monthly.txt`, "1958-03", "2023-09"],
  [`${OTHERS}/gistemp.txt`, "1880", "1920"],
  [`${OTHERS}/iers-finals.txt`, "2016-02-01", "2016-07-30"],
  [`${MORE}/surfrad.dat`, "2016-01-01T00:00", "2016-01-01T01:37"],
])("%s has them by its hint", (path, first, last) => {
  const [, from, format] = /--time-from (\S+) --time-format '(.*?)'/.exec(timesOf(path).stderr) ?? [];
  expect(timesOf(path, "--time-from", from, "--time-format", format).ends).toEqual(instants(first, last));
});

test("miami.tm2 has them by its hint, once its packed fields are cut", () => {
  const path = `${MORE}/miami.tm2`;
  const layout = ["--skip-lines", "1", "--no-header", "--format", "(1x,4i2)", "--names", "year,month,day,hour"];
  const [, from, format] = /--time-from (\S+) --time-format '(.*?)'/.exec(timesOf(path, ...layout).stderr) ?? [];
  expect(timesOf(path, ...layout, "--time-from", from, "--time-format", format).ends).toEqual(
    instants("1962-01-01T01:00", "1962-01-05T03:00"),
  );
});

// The first has no dates, the second has them only between its blocks, and the third needs a format.
test.each([`${OTHERS}/ames-2110.na`, `${OTHERS}/igra.txt`, `${MORE}/miami.tm2`])("%s is given no time", (path) => {
  expect(timesOf(path).stderr).toMatch(/--time-from/);
});
