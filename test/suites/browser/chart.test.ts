/** The page's chart: colour, titles, touch and zoom, and that it is the figure's. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readFigure, sizeOfPng } from "../../support/figure.js";
import { fortable, newFile, samplePath } from "../../support/files.js";
import { CORPUS, OTHERS } from "../../support/shared.js";
import { lines } from "../../support/tables.js";
import { DAY, inkOf, pick, saved, soon, view, viewWith } from "./pages.js";

const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };
const KERNELS = [join(OTHERS, "files/tccon-public.nc"), "--columns", "ak_altitude,ak_xco2,solzen"];
const MOD = samplePath("site.mod");
const THREE = () => newFile("a.csv", lines("x,y", "1,10", "2,20", "3,30"));

function figureOf(...args) {
  const path = newFile("figure.svg");
  expect(fortable(["view", ...args, "-o", path]).status).toBe(0);
  return readFigure(readFileSync(path, "utf8"));
}

/** The colours of the canvas' opaque pixels. */
async function coloursOf(page) {
  await inkOf(page);
  return page.evaluate(() => {
    const canvas = document.querySelector("#chart canvas");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const colours = new Set();
    for (let at = 0; at < data.length; at += 4)
      if (data[at + 3] === 255) colours.add(`rgb(${data.slice(at, at + 3).join(", ")})`);
    return [...colours];
  });
}

test.each([
  [[DAY, "--y", "xco2,xch4", "--color", "solzen"], "xco2; xch4 against time (UTC), coloured by solzen"],
  [[DAY, "--error", "xch4_error"], "xch4 against time (UTC)"],
  [[...KERNELS, "--color", "solzen"], "ak_xco2 against ak_altitude (km), upright, coloured by solzen (degrees)"],
  [[join(CORPUS, "files/pa_ggg_benchmark.mav")], "Temp against Height, upright"],
  [[join(CORPUS, "../more-tables/files/toa5.dat")], "AirTemp_HC2S3_S01 (Deg C) against time (UTC)"],
  [[newFile("a.csv", lines("RECORD,k,a,b", "1,5,1.5,2", "2,5,2.5,7", "3,5,4,1"))], "b against a"],
])("the page and the figure of %j both show %s", async (args, chart) => {
  expect([await (await view(...args)).chart(), figureOf(...args).description]).toEqual([chart, chart]);
});

test("--x Pressure gives what picking Pressure gives", async () => {
  const [asked, picked] = [await view(MOD, "--x", "Pressure"), await view(MOD)];
  await pick(picked, "#against", "Pressure");
  expect(await asked.chart()).toBe("Temperature (Kelvin) against Pressure (mbar), upright");
  expect([await picked.chart(), await inkOf(picked)]).toEqual([await asked.chart(), await inkOf(asked)]);
});

test("a flag gets a legend whose colours are its marks', and a number a colour bar", async () => {
  const page = await view(newFile("a.csv", lines("x,y,flag", "3,1,0", "1,2,9", "2,4,0", "4,3,")));
  await pick(page, "#color", "flag");
  expect(await page.locator("#key > *").allTextContents()).toEqual(["flag", "0", "9", "null"]);
  const swatches = await page.locator("#key i").evaluateAll((all) => all.map(({ style }) => style.backgroundColor));
  expect(new Set(swatches).size).toBe(3);
  expect(await coloursOf(page)).toEqual(expect.arrayContaining(swatches));
  await pick(page, "#color", "y");
  expect(await page.locator("#key .ramp span").allTextContents()).toEqual(["1", "2", "3", "4"]);
  await page.click("#no-color");
  expect([await page.chart(), await page.isVisible("#key")]).toEqual(["y against x", false]);
});

test("no line runs from one file's top to the next one's foot", async () => {
  const files = [1, 3].map((t) => newFile(`${t}.csv`, lines("height,t", `0,${t}`, `5,${t}`, `10,${t}`)));
  const ink = await inkOf(await view(...files));
  expect(ink.length).toBeGreaterThan(200);
  expect(ink.filter(([x]) => x > 0.2 && x < 0.8)).toEqual([]);
});

test("a mean's spread is found, and another can be picked", async () => {
  const page = await view(newFile("a.csv", lines("x,v_mean,v_std,v_sem", "1,10,4,2", "2,12,6,3")));
  expect(await page.inputValue("#error")).toBe("v_sem");
  await pick(page, "#error", "std");
  await page.press("#rows", "End");
  expect(await page.textContent("#pointed")).toContain("v_mean 12 ± 6");
});

test.each([{}, PHONE])("long titles stand whole and apart, with their units: %j", async (device) => {
  const names = ["CO2_DryMoleFrac_PICARRO", "CH4_DryMoleFrac_PICARRO"];
  const args = [join(OTHERS, "files/icartt-merge.ict"), "--y", names.join()];
  const page = await viewWith(device, ...args);
  const titles = page.locator("#chart .title");
  expect(await titles.allTextContents()).toEqual([...names.map((name) => `${name} (ppm)`), "time (UTC)"]);
  const boxes = await titles.evaluateAll((all) =>
    all.map((title) => ({ ...title.getBoundingClientRect().toJSON(), isCut: title.scrollWidth > title.clientWidth })),
  );
  expect(boxes.filter(({ isCut, top }, at) => isCut || top < boxes[at - 1]?.bottom)).toEqual([]);

  // The picture is drawn from an SVG, which is caught on its way.
  await page.evaluate(() => {
    const { decode } = HTMLImageElement.prototype;
    HTMLImageElement.prototype.decode = function () {
      window.drawn = decodeURIComponent(this.src.slice(this.src.indexOf(",") + 1));
      return decode.call(this);
    };
  });
  expect(sizeOfPng(await saved(page, "#save-png"))).toEqual(["PNG", 1600, 1000]);
  const { panels } = readFigure(await page.evaluate(() => window.drawn));
  expect(panels.map(({ titles }) => titles.at(-1))).toEqual(names.map((name) => `${name} (ppm)`));
  expect(panels).toEqual(figureOf(...args).panels);
});

test("each tap selects the row under it", async () => {
  const page = await viewWith(PHONE, THREE());
  const over = page.locator(".u-over");
  const { width, height } = await over.boundingBox();
  for (const [row, share] of [
    [3, 0.96],
    [1, 0.04],
    [2, 0.5],
  ]) {
    await over.tap({ position: { x: share * width, y: (1 - share) * height } });
    await soon(() => page.textContent("#rows [aria-selected=true] th")).toBe(String(row));
    expect(await page.textContent("#pointed")).toMatch(new RegExp(`^row ${row} `));
  }
});

test.each([
  [
    "a pinch",
    [
      [0.45, 0.55],
      [0.3, 0.7],
      [0.1, 0.9],
    ],
  ],
  ["a sideways drag", [[0.4], [0.5], [0.6]]],
])("%s zooms", async (_, moves) => {
  const page = await viewWith(PHONE, newFile("a.csv", lines("x,y", "1,30", "3,10", "2,20")));
  await page.locator(".u-over").scrollIntoViewIfNeeded();
  const { x, y, width, height } = await page.locator(".u-over").boundingBox();
  const whole = await inkOf(page);
  const screen = await page.context().newCDPSession(page);
  for (const [at, shares] of [...moves, []].entries()) {
    const touchPoints = shares.map((share, id) => ({ id, x: x + share * width, y: y + height / 2 }));
    const type = at === 0 ? "touchStart" : shares.length > 0 ? "touchMove" : "touchEnd";
    await screen.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
  // Of the three marks, the middle one stays.
  await soon(async () => Math.round(whole.length / (await inkOf(page)).length)).toBe(3);
  await page.tap("#unzoom");
  expect(await inkOf(page)).toEqual(whole);
});

test("editing Where keeps the zoom, also through a condition that keeps no row", async () => {
  const page = await view(DAY);
  for (const key of "+++") await page.press("#chart", key);
  const zoomed = await inkOf(page);
  await page.fill("#where", "solzen > 900");
  await soon(page.count).toMatch(/^0 of/);
  await page.fill("#where", "solzen < 70");
  await soon(page.count).toMatch(/^3\d\d of/);
  expect([await page.isDisabled("#unzoom"), await inkOf(page)]).toEqual([false, zoomed]);
});

test("a zoom that a condition has emptied says so", async () => {
  const page = await view(DAY);
  for (const key of "++++++") await page.press("#chart", key);
  expect(await page.isVisible("#out-of-sight")).toBe(false);
  await page.fill("#where", "solzen > 75");
  await soon(() => page.isVisible("#out-of-sight")).toBe(true);
  await page.click("#unzoom");
  expect(await page.isVisible("#out-of-sight")).toBe(false);
});

test("a seventh series, and values that Log cannot show, get a word", async () => {
  const page = await view(
    newFile("a.csv", lines("x,a,b,c,d,e,f,g", "1,0,1,1,1,1,1,1", "2,-3,2,2,2,2,2,2", "3,4,3,3,3,3,3,3")),
    "--y",
    "a,b,c,d,e,f",
  );
  await pick(page, "#another", "g");
  expect(await page.textContent("#chart-notes")).toMatch(/at most 6 columns.*"g"/);
  await page.check("#log");
  expect(await page.textContent("#chart-notes")).toBe('the chart leaves out 2 values of "a": 0 or less, on a log axis');
  await page.uncheck("#log");
  expect(await page.textContent("#chart-notes")).toBe("");
});
