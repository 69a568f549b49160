/** The recipes for figures, against the samples' text as it is split on blanks. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { misplaced, placesOf, readFigure, sizeOfPng } from "../../support/figure.js";
import { ROOT, sample } from "../../support/files.js";
import { expectTranscript, userFolder } from "../../support/user.js";

const RECIPES = readFileSync(join(ROOT, "docs/recipes.md"), "utf8").split(/^## /m);

/** Runs a recipe, and gives the file that it writes. */
function fileOf(heading, name, change = (transcript) => transcript) {
  const options = userFolder();
  const recipe = RECIPES.find((text) => text.startsWith(`${heading}\n`));
  expectTranscript(change(/^```console\n(.*?)^```/ms.exec(recipe)[1]), options);
  return readFileSync(join(options.cwd, name));
}

function recordsOf(name) {
  const rows = sample(name)
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/));
  const headerLength = Number(rows[0][0]);
  const names = rows[headerLength - 1];
  return rows.slice(headerLength).map((row) => Object.fromEntries(names.map((name, at) => [name, Number(row[at])])));
}

const SPECTRA = recordsOf("day.vav").filter(({ xco2 }) => xco2 < 1);
const JUNE_15 = Date.UTC(2024, 5, 15);
const HOUR = 3_600_000;

test("a day of xco2", () => {
  const heading = "A figure of a day's xco2";
  expect(sizeOfPng(fileOf(heading, "day.png"))).toEqual(["PNG", 1600, 1000]);
  const figure = readFigure(String(fileOf(heading, "day.svg", (text) => text.replaceAll(".png", ".svg"))));
  const [panel] = figure.panels;
  const at = (spectrum, sign) => [JUNE_15 + spectrum.hour * HOUR, 1e6 * (spectrum.xco2 + sign * spectrum.xco2_error)];
  expect([figure.heading[0], panel.titles]).toEqual(["XCO₂ on 15 June 2024", ["time (UTC)", "xco2 (ppm)"]]);
  expect(
    misplaced(
      placesOf(panel.points),
      SPECTRA.map((spectrum) => at(spectrum, 0)),
      panel,
    ),
  ).toEqual([]);
  const ends = SPECTRA.flatMap((spectrum) => [at(spectrum, 1), at(spectrum, -1)]);
  expect(
    misplaced(
      panel.bars.flatMap(({ corners }) => corners),
      ends,
      panel,
    ),
  ).toEqual([]);
});

test("daily means with bars", () => {
  const { panels, heading } = readFigure(String(fileOf("A figure of daily means with bars", "means.svg")));
  const [panel] = panels;
  const days = [0, 1, 2, 3, 4].map((day) => {
    const values = SPECTRA.map(({ xco2 }) => 1e6 * xco2 + 0.3 * day);
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
    return { time: JUNE_15 + (6 + 24 * day) * HOUR, mean, std: Math.sqrt(squares / (values.length - 1)) };
  });
  expect([heading, panel.titles]).toEqual([["bars: ± xco2_std"], ["time (UTC)", "xco2_mean (ppm)"]]);
  expect(
    misplaced(
      placesOf(panel.points),
      days.map(({ time, mean }) => [time, mean]),
      panel,
    ),
  ).toEqual([]);
  const ends = days.flatMap(({ time, mean, std }) => [
    [time, mean + std],
    [time, mean - std],
  ]);
  expect(
    misplaced(
      panel.bars.flatMap(({ corners }) => corners),
      ends,
      panel,
    ),
  ).toEqual([]);
});

test("two .mod files overlaid", () => {
  const { panels, legend } = readFigure(String(fileOf("A figure of two .mod files", "models.svg")));
  const [panel] = panels;
  expect([legend.labels, panel.titles]).toEqual([
    ["sample-data/site.mod", "warm.mod"],
    ["Temperature (Kelvin)", "Height (km)"],
  ]);
  expect(panel.lines.map(({ colour }) => colour)).toEqual(legend.colours);
  for (const [at, warming] of [0, 5].entries()) {
    const levels = recordsOf("site.mod").map(({ Temperature, Height }) => [Temperature + warming, Height]);
    expect(misplaced(panel.lines[at].corners, levels, panel)).toEqual([]);
  }
});
