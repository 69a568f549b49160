import { existsSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { writeFigure } from "../../src/figure.js";
import { parseTable } from "../../src/index.js";
import { elementsOf, misplaced, placesOf, readFigure } from "../support/figure.js";
import { newFile } from "../support/files.js";
import { lines } from "../support/tables.js";

const csv = (...text) => Buffer.from(lines(...text));

async function drawn(tables, options = {}) {
  const chunks = [];
  const warnings = [];
  const destination = new WritableStream({ write: (chunk) => void chunks.push(chunk) });
  await writeFigure(destination, tables, { to: "svg", onWarning: (warning) => warnings.push(warning), ...options });
  const svg = String(Buffer.concat(chunks));
  const told = warnings.flatMap(({ places }) => places.map(({ message }) => message));
  return { ...readFigure(svg), svg, told };
}

test("a mean stands at its time and its value, and its standard error gives the bars", async () => {
  const means = csv("time,count,t_mean,t_std,t_sem", "2024-06-01,9,10,3,1", "2024-06-02,4,,,", "2024-06-04,4,14,4,2");
  const { panels, heading, told } = await drawn(means, { unit: { t_mean: "°C" }, title: "June" });
  const [first, last] = [Date.UTC(2024, 5, 1), Date.UTC(2024, 5, 4)];
  const [panel] = panels;
  expect([heading, panel.titles, told]).toEqual([["June", "bars: ± t_sem"], ["time (UTC)", "t_mean (°C)"], []]);
  expect(
    misplaced(
      placesOf(panel.points),
      [
        [first, 10],
        [last, 14],
      ],
      panel,
    ),
  ).toEqual([]);
  const ends = panel.bars.flatMap(({ corners }) => corners);
  expect(
    misplaced(
      ends,
      [
        [first, 11],
        [first, 9],
        [last, 16],
        [last, 12],
      ],
      panel,
    ),
  ).toEqual([]);
  expect((await drawn(means, { error: "t_std" })).heading).toEqual(["bars: ± t_std"]);
});

test("a mean's spread goes before the mean of its errors", async () => {
  const means = csv("x,t_mean,t_std,t_error_mean,t_error_std", "1,10,3,0.5,0.1", "2,14,4,0.6,0.2");
  expect((await drawn(means)).heading).toEqual(["bars: ± t_std"]);
});

test("each file has its own line and colour, and pressure falls upwards", async () => {
  const up = newFile("up.csv", lines("pressure,t", "1000,290", "100,210", "10,230"));
  const down = newFile("down.csv", lines("pressure,t", "10,240", "100,200", "1000,280"));
  const { panels, legend } = await drawn([up, down], { sourceColumn: "file", color: "file" });
  const [panel] = panels;
  const rounded = ({ corners }) => corners.map(([t, pressure]) => [Math.round(t), Number(pressure.toPrecision(2))]);
  expect(panel.lines.map(rounded)).toEqual([
    [
      [290, 1000],
      [210, 100],
      [230, 10],
    ],
    [
      [240, 10],
      [200, 100],
      [280, 1000],
    ],
  ]);
  expect(panel.lines.map(({ colour }) => colour)).toEqual(legend.colours);
  expect([new Set(legend.colours).size, panel.risesUpwards]).toEqual([2, false]);
  expect(legend.labels.map((label) => label.replace(/.*\//, ""))).toEqual(["up.csv", "down.csv"]);
});

test("profiles of equal colour stay apart, and numbers get a colour bar", async () => {
  const profiles = [30, 30, 70].flatMap((angle, at) =>
    [0, 5, 10].map((height) => `${height},${at + height / 20},${angle}`),
  );
  const { panels, legend } = await drawn(csv("height,ak,angle", ...profiles), { color: "angle" });
  // The two ends of viridis are a dark violet and a yellow.
  expect(panels[0].lines.map(({ corners, colour }) => [corners.length, colour.slice(0, 2)])).toEqual([
    [3, "#4"],
    [3, "#4"],
    [3, "#d"],
  ]);
  expect([legend.title, legend.labels[0], legend.labels.at(-1), legend.ramp[0]]).toEqual([
    "angle",
    "30",
    "70",
    "rgb(68, 1, 84)",
  ]);
});

test("flags get a legend in rising order, and a row with no flag is still drawn", async () => {
  const table = csv("a,b,flag", "3,1,9", "1,2,0", "4,3,", "2,4,0");
  const { panels, legend } = await drawn(table, { color: "flag" });
  const labelOf = ({ colour }) => legend.labels[legend.colours.indexOf(colour)];
  const flags = panels[0].points.map((point) => [Math.round(point.corners[0][1]), labelOf(point)]);
  expect(legend.labels).toEqual(["0", "9", "null"]);
  expect(Object.fromEntries(flags)).toEqual({ 1: "9", 2: "0", 3: "null", 4: "0" });
});

test.each([
  [["RECORD,site,depth,t", "7,4,0.5,12.5", "8,4,1.5,11", "9,4,4,11.5"], {}, "t against depth"],
  [["n,a,b", "1,2.5,7.5", "2,3.5,9", "3,6,8"], {}, "b against a"],
  [["date,rec,k,v", "2024-01-01,11,5,2.5", "2024-01-02,12,5,1", "2024-01-03,13,5,4"], {}, "v against time (UTC)"],
  [["Year,v", "1990,2.5", "1991,1", "1992,4"], {}, "v against Year"],
  [["k,v", "5,2.5", "5,1", "5,4"], {}, "v against row number"],
  [["x,y", "1,2"], {}, "y against x"],
  [["z,p,t", "0,900,5.5", "1,800,3", "2,700,4"], { x: "p" }, "t against p, upright"],
  [["x,a(m),b(s)", "1,1,2", "2,3,4"], { y: ["a(m)", "b(s)"] }, "a(m); b(s) against x"],
])("the first chart of %j with %j is %s", async (text, options, description) => {
  expect((await drawn(csv(...text), options)).description).toBe(description);
});

test.each([
  [["x,y", "1,2", "2,-999", "3,4"], {}, /-999 in column "y" looks like a fill value/],
  [["x,y", "1,2", "2,Infinity", "3,4"], {}, /leaves out 1 value of "y": infinite/],
  [["x,y,e", "1,2,-1", "2,3,1"], { y: "y", error: "e" }, /leaves out 1 value of "e": below 0/],
  [["x,y,e", "1,2,1", "2,3,1"], { y: "y", error: "e", unit: { y: "m", e: "%" } }, /drawn in m, but "e" is in %/],
  [["date,y", "2024-02-28,1", "2024-02-30,2", "2024-03-01,4"], {}, /cannot make a time of date "2024-02-30"/],
  [["local_time,y", "2024-02-28 10:00,1", "2024-02-28 11:00,3"], {}, /local time.*does without this time/],
  [["x,y,w", "1,,2", "2,,3"], { y: ["y", "w"] }, /"y" has no values/],
])("%j with %j is drawn with a warning", async (text, options, words) => {
  expect((await drawn(csv(...text), options)).told).toEqual([expect.stringMatching(words)]);
});

test("a file without a time is not left out in silence", async () => {
  const { told } = await drawn([csv("date,y", "2024-02-28,1", "2024-02-29,2"), csv("y", "3.5", "4.5", "5.5")]);
  expect(told).toEqual(["the chart leaves out 3 rows with no time"]);
});

test.each([
  [{ where: "x > 9" }, "EMPTY", "no rows"],
  [{ y: "id" }, "BAD_OPTION", 'column "id" is text'],
  [{ color: "idd" }, "UNKNOWN_COLUMN", 'the nearest name is "id"'],
  [{ x: "time" }, "UNKNOWN_COLUMN", "has no time"],
  [{ size: "800" }, "BAD_OPTION", "a width and a height"],
  [{ error: ["x", "y"] }, "BAD_OPTION", "one column for each"],
  [{ to: "png" }, "BAD_OPTION", "ends in .svg"],
  [{ strict: true }, "STRICT", "fill value"],
])("%j is refused, and the old figure stays", async (options, code, words) => {
  const path = newFile("old.svg", "old");
  const written = writeFigure(path, csv("x,y,id", "1,2,a", "2,-999,b", "3,4,c"), { onWarning() {}, ...options });
  await expect(written).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
  expect(readFileSync(path, "utf8")).toBe("old");
});

test("a figure never replaces its input, and needs a name that says its kind", async () => {
  const [input, other] = [newFile("table.svg", "x,y\n1,2\n"), newFile("figure.pdf")];
  await expect(writeFigure(input, input)).rejects.toThrow("its own input");
  await expect(writeFigure(other, input)).rejects.toThrow(".svg or .png");
  expect([readFileSync(input, "utf8"), existsSync(other)]).toEqual(["x,y\n1,2\n", false]);
});

test("any text stays text", async () => {
  const pieces = [
    "<script>",
    "</text>",
    "&amp;",
    "]]>",
    '"',
    "'",
    "\\",
    "\0",
    "\ud800",
    "\uffff",
    "é",
    "東",
    "__proto__",
  ];
  const text = fc
    .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 2 })
    .map((parts) => `a${parts.join("")}`);
  const tags = ["svg", "title", "rect", "g", "path", "line", "text", "tspan"];
  await fc.assert(
    fc.asyncProperty(text, async (odd) => {
      const table = parseTable(JSON.stringify([{ x: 1, y: 2, id: odd.toWellFormed() }]));
      const { svg, heading, legend, panels } = await drawn(table, {
        y: "y",
        color: "id",
        title: odd,
        unit: { y: odd },
      });
      const shown = odd.replace(/\0|\uffff|\p{Cs}/gu, "·");
      expect([heading, panels[0].titles[1]]).toEqual([[shown], `y (${shown})`]);
      expect(legend.labels).toEqual([odd.toWellFormed().replace(/\0|\uffff/g, "·")]);
      expect(elementsOf(svg).filter(({ name }) => !tags.includes(name))).toEqual([]);
    }),
    { numRuns: 6 },
  );
});

test("two flagged rows are two points, and no line of their own", async () => {
  const rows = Array.from({ length: 30 }, (_, x) => `${x},${x % 7},${x === 3 || x === 24 ? 1 : 0}`);
  const { panels } = await drawn(csv("x,y,flag", ...rows), { y: "y", color: "flag" });
  expect(panels[0].lines.map(({ corners }) => corners.length)).toEqual([30]);
});

test.each([
  ["y = y * 1e6", 1],
  ["y = y / 1e6", 1],
  ["y = y + 0.5", 0],
  [["y = y * 1e6", "y_error = y_error * 1e6"], 0],
])("under %s, bars in another scale are doubted %i times", async (set, count) => {
  const { told } = await drawn(csv("x,y,y_error", "1,10,1", "2,14,1", "3,12,2"), { set });
  expect(told.filter((message) => message.includes("another scale"))).toHaveLength(count);
});

test("a count gets no bars from the count of its errors", async () => {
  const { panels } = await drawn(csv("x,y_count,y_error_count", "1,10,10", "2,14,14"), { y: "y_count" });
  expect(panels[0].bars).toEqual([]);
});

test("means of the year, the day and the hour cast no doubt on a period's time", async () => {
  const rows = ["2024-06-15T00:00:00.000Z,9,2024,167,15.5,1", "2024-06-16T00:00:00.000Z,9,2024,168,16.25,2"];
  const { panels, told } = await drawn(csv("time,count,year,day,hour,xco2", ...rows));
  expect([panels[0].titles[0], told]).toEqual(["time (UTC)", []]);
});

test("times that differ only below a millisecond are not stacked in silence", async () => {
  const { told } = await drawn(csv("time,y", "2024-06-15T00:00:00.000020Z,1", "2024-06-15T00:00:00.000040Z,2"), {
    x: "time",
  });
  expect(told.join()).toContain("digits after the millisecond");
});
