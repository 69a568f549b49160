import fc from "fast-check";
import { expect, test } from "vitest";
import { readArrow } from "../../src/arrow.js";
import { instantsIn, timeVector } from "../../src/core/time.js";
import { valuesOf } from "../../src/core/vector.js";
import { joinTables, parseTable, stringifyTable } from "../../src/index.js";
import { sample, samplePath } from "../support/files.js";
import { collect, errorOf, lines, namesOf } from "../support/tables.js";

const timesOf = (text, options?) => parseTable(text, { time: true, ...options }).toColumns().time;

/** The row as post-processing stores it. */
function summed(year, day, hour, yearLength) {
  const sum = day + hour / 24;
  return `${(year + sum / yearLength).toFixed(8)},${sum.toFixed(5)},${hour}`;
}

test.each([
  [2023, 1, -3, "2022-12-31T21"],
  [2023, 1, 30, "2023-01-02T06"],
  [2023, 365, -3, "2023-12-30T21"],
  [2023, 365, 30, "2024-01-01T06"],
  [2024, 1, -3, "2023-12-31T21"],
  [2024, 1, 30, "2024-01-02T06"],
  [2024, 366, -3, "2024-12-30T21"],
  [2024, 366, 30, "2025-01-01T06"],
  [2023, 365, 23, "2023-12-31T23"],
  [2024, 60, 0, "2024-02-29T00"],
  [2024, 60, 24, "2024-03-01T00"],
])("year %i, day %i, hour %i is %s", (year, day, hour, start) => {
  const time = `${start}:00:00.000Z`;
  expect(timesOf(lines("YEAR,Day,hour", `${year},${day},${hour}`))).toEqual([time]);
  for (const length of [365, 366])
    expect(timesOf(lines("year,day,hour", summed(year, day, hour, length)))).toEqual([time]);
});

test("a midnight at which both sums are whole is known by its neighbours", () => {
  const rows = [summed(2023, 365, 23, 366), summed(2023, 365, 24, 366)];
  expect(timesOf(lines("year,day,hour", ...rows))[1]).toBe("2024-01-01T00:00:00.000Z");
});

test("any moment comes back from either form", () => {
  const moment = fc.tuple(
    fc.integer({ min: 1990, max: 2040 }),
    fc.integer({ min: 1, max: 365 }),
    fc.integer({ min: -11_999, max: 35_999 }),
  );
  fc.assert(
    fc.property(fc.array(moment, { minLength: 1, maxLength: 5 }), fc.boolean(), (moments, isSum) => {
      const rows = [...moments, [2000, 9, 500]].map(([year, day, parts]) =>
        isSum ? summed(year, day, parts / 1000, 366) : `${year},${day},${parts / 1000}`,
      );
      expect(timesOf(lines("year,day,hour", ...rows)).slice(0, -1)).toEqual(
        moments.map(([year, day, parts]) => new Date(Date.UTC(year, 0, day) + 3600 * parts).toISOString()),
      );
    }),
  );
});

test("times are spelled and read as Date does it", () => {
  const instant = fc.oneof(fc.integer({ min: -2e8, max: 2e8 }), fc.date({ noInvalidDate: true }).map(Number));
  fc.assert(
    fc.property(fc.array(instant), (instants) => {
      const vector = timeVector(Float64Array.from(instants), "time");
      expect(valuesOf(vector, instants.length)).toEqual(instants.map((one) => new Date(one).toISOString()));
      expect([...instantsIn(vector, instants.length)]).toEqual(instants);
    }),
  );
});

test.each([
  ["year,month,day\n2024,02,29", "2024-02-29T00:00:00.000Z"],
  ["day,month,year,hour,minute,second\n1,6,2024,12,30,1.5", "2024-06-01T12:30:01.500Z"],
  ["YY,MM,DD,hh,mm\n2018,08,01,14,40", "2018-08-01T14:40:00.000Z"],
  ["year,month,day,hour,max,min\n2024,6,1,12,30,20", "2024-06-01T12:00:00.000Z"],
  ["year,month,day,hour\n2024,6,1,", null],
  ["x,time\n1,2024-06-01 14:00+02:00", "2024-06-01T12:00:00.000Z"],
])("%j has the time %s", (text, time) => expect(timesOf(text)).toEqual([time]));

test("the time leads, also among picked columns, and survives CSV", () => {
  const table = parseTable(sample("site.vav"), { time: true, columns: ["xco2"] });
  expect(table.toRecords()[0]).toEqual({ time: "2024-06-15T14:03:45.000Z", xco2: 0.000421125 });
  const csv = stringifyTable(parseTable(sample("site.vav")), { to: "csv" });
  expect(timesOf(csv)).toEqual(table.toColumns().time);
  expect(namesOf(parseTable(stringifyTable(table, { to: "csv" }), { time: true }))).toEqual(["time", "xco2"]);
});

test("it is a timestamp in Arrow", async () => {
  const time = (await readArrow(samplePath("site.vav"), { time: true })).getChild("time");
  expect([String(time.type), time.get(0)]).toEqual(["Timestamp<MILLISECOND, UTC>", Date.UTC(2024, 5, 15, 14, 3, 45)]);
});

test("each ICARTT file of a join counts from its own date", async () => {
  const flight = (day) =>
    lines(
      "16, 1001",
      "PI",
      "Lab",
      "Probe",
      "Mission",
      "1, 1",
      `2024, 06, ${day}, 2024, 07, 01`,
      "1",
      "Start_UTC, seconds",
      "1",
      "1",
      "-9999",
      "O3, ppbv",
      "0",
      "1",
      "Start_UTC, O3",
      "86401, 30.5",
    );
  const files = ["01", "09"].map((day) => Buffer.from(flight(day)));
  expect(await collect((await joinTables(files, { time: true, columns: ["O3"] })).records())).toEqual([
    { time: "2024-06-02T00:00:01.000Z", O3: 30.5 },
    { time: "2024-06-10T00:00:01.000Z", O3: 30.5 },
  ]);
  expect(await collect((await joinTables(files, { where: 'time > "2024-06-05"' })).records())).toEqual([
    { Start_UTC: 86401, O3: 30.5 },
  ]);
});

test("each profile of kind 2110 has its block's time", () => {
  const header = lines(
    "20, 2110",
    "PI",
    "Lab",
    "Lidar",
    "Mission",
    "1, 1",
    "2024, 06, 01, 2024, 07, 01",
    "0, 0",
    "Altitude, m",
    "Start_UTC, seconds",
    "1",
    "1",
    "-9999",
    "O3, ppbv",
    "1",
    "1",
    "-9999",
    "Count, none",
    "0",
    "0",
  );
  expect(
    timesOf(header + lines("60, 2", "100, 30.5", "200, 31.5", "120, 1", "100, 32.5")).map((time) => time.slice(11, 16)),
  ).toEqual(["00:01", "00:01", "00:02"]);
});

test.each(["2023,2,29,0", "98,1,1,0", "2024,1,1,25", "2024,13,1,0"])("%s is no time", (row) => {
  const text = lines("year,month,day,hour", "2024,1,1,0", "2024,1,1,1", "2024,1,1,2", row);
  expect(errorOf(() => timesOf(text))).toMatchObject({ code: "BAD_VALUE", line: 5 });
  expect(timesOf(text, { onError: "null" })[3]).toBe(null);
  expect(parseTable(text, { time: true, onError: "skip" })).toMatchObject({
    numRows: 3,
    warnings: [{ code: "ROWS_SKIPPED" }],
  });
});

test("a column of numbers called time is not lost", () => {
  const table = parseTable("year,day,hour,time\n2024,1,0,7\n", { time: true });
  expect([table.toRecords()[0].time, table.columns[0].name, table.warnings[0].code]).toEqual([
    7,
    "time_2",
    "REPEATED_NAME",
  ]);
});

test("with nothing to make it from, the error says how to give a recipe", () => {
  expect(() => timesOf(sample("site.mod"))).toThrow(/nothing to make one from.*timeFrom/s);
});

test.each([
  ["year,month_number,day,hour", "2024,6,1,12"],
  ["day,MM,year,hour", "1,6,2024,12"],
])("under %s, the day is not taken for one of the year", (names, row) => {
  expect(timesOf(lines(names, row))).toEqual(["2024-06-01T12:00:00.000Z"]);
});

test.each([
  ["Date,Clock\n03/04/21,15", { timeFrom: ["Date", "Clock"], timeFormat: "%d/%m/%y %H%M" }, "2021-04-03T00:15"],
  ["t\n36.5", { timeFrom: "t", timeFormat: "hours since 2020-01-01" }, "2020-01-02T12:30"],
  ["t\n2024-07-01 12:00", { timeZone: "Europe/Berlin" }, "2024-07-01T10:00"],
  ["t\n2024-07-01 12:00", { timeZone: "-07:00" }, "2024-07-01T19:00"],
  ["t\n2024-07-01T12:00Z", { timeZone: "-07:00" }, "2024-07-01T12:00"],
])("%j with %j is %s", (text, options, time) => {
  expect(parseTable(`${text}\n`, options).toColumns().time).toEqual([`${time}:00.000Z`]);
});

test("a local time that does not exist is a bad value, and one that comes twice is a doubt", () => {
  const inBerlin = (time) => parseTable(lines("t,x", `${time},1`), { timeZone: "Europe/Berlin" });
  expect(errorOf(() => inBerlin("2024-03-31 02:30"))).toMatchObject({ code: "BAD_VALUE", line: 2 });
  expect(inBerlin("2024-10-27 02:30").warnings).toMatchObject([{ code: "TIME_DOUBT" }]);
});

test("text with ISO times is compared as times, and ordering other dates warns", () => {
  const text = lines("datetime,day", "2024-06-01 17:00,1/6/2024", "2024-06-01 20:00,13/6/2024");
  expect(parseTable(text, { where: 'datetime > "2024-06-01T18:00"' }).numRows).toBe(1);
  expect(parseTable(text, { where: 'day > "2/6/2024"' }).warnings).toMatchObject([{ code: "TIME_DOUBT" }]);
});
