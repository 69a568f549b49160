import { join } from "node:path";
import { expect, test } from "vitest";
import { fortable, newFile, sample, samplePath } from "../../support/files.js";
import { CORPUS, OTHERS } from "../../support/shared.js";
import { lines } from "../../support/tables.js";
import { cellsUnder, DAY, drop, inkOf, saved, soon, view } from "./pages.js";

test.each([
  [DAY, "xco2 against time (UTC)"],
  [join(CORPUS, "files/pa_ggg_benchmark.vsw"), "luft_6146 against time (UTC)"],
  [join(CORPUS, "files/pa_ggg_benchmark.vav.ada.aia.oof"), "xco2(ppm) against time (UTC)"],
  [samplePath("site.mod"), "Temperature (Kelvin) against Height (km), upright"],
  [join(OTHERS, "files/icartt-merge.ict"), "ALTP (km) against time (UTC)"],
  [join(OTHERS, "files/tccon-public.nc"), "xco2 (ppm) against time (UTC)"],
  [join(OTHERS, "files/ginput.map.nc"), "temp (K) against altitude (km), upright"],
  [join(OTHERS, "files/gistemp.txt"), "Jan against Year"],
])("%s shows %s", async (path, chart) => {
  const page = await view(path);
  expect(await page.chart()).toBe(chart);
  expect((await inkOf(page)).length).toBeGreaterThan(40);
});

test("a null is a gap in a line, and pressure falls up the page", async () => {
  const page = await view(newFile("a.csv", lines("pressure,t", "1000,1", "500,2", "100,", "20,4", "10,5")));
  const ink = await inkOf(page);
  const heightsWithin = (from, to) => ink.filter(([x]) => x > from && x < to).map(([, y]) => y);
  expect(heightsWithin(0.4, 0.65)).toEqual([]);
  expect(Math.min(...heightsWithin(0, 0.4))).toBeGreaterThan(Math.max(...heightsWithin(0.65, 1)));
});

test("a condition filters the chart and the rows, and the saved CSV equals the command's", async () => {
  const [page, where] = [await view(DAY), 'xco2 is not null and time < "2024-06-15T15:00"'];
  expect(String(await saved(page, "#save-csv"))).toBe(fortable(["convert", DAY]).stdout);
  const before = await inkOf(page);
  await page.fill("#where", where);
  await soon(page.count).toBe("113 of 420 rows, 10 columns");
  expect((await inkOf(page)).length).toBeLessThan(before.length / 2);
  expect(await page.getAttribute("#rows table", "aria-rowcount")).toBe("114");
  expect(String(await saved(page, "#save-csv"))).toBe(fortable(["convert", DAY, "--where", where]).stdout);
  expect(String((await saved(page, "#save-png")).subarray(1, 4))).toBe("PNG");

  await page.fill("#where", "xc02 > 0");
  await soon(() => page.textContent("#where-fault")).toContain('the nearest name is "xco2"');
  expect(await page.isDisabled("#save-csv")).toBe(true);
});

test("joined files with picked columns keep their time, and nothing else", async () => {
  const args = [DAY, samplePath("site.vav"), "--columns", "xch4", "--where", "solzen < 30"];
  const page = await view(...args);
  expect(await page.chart()).toBe("xch4 against time (UTC)");
  expect(String(await saved(page, "#save-csv"))).toBe(fortable(["convert", ...args]).stdout);
});

test("a page that has only part of a file still has its warnings", async () => {
  const page = await view(newFile("cut.vav", sample("site.vav").replace(/.*\n$/, "")), "--columns", "xco2");
  expect(await page.textContent("#notes")).toBe("cut.vav:1: the counts line gives 8 rows, but the file has 7");
});

test("the keyboard picks columns, zooms, and goes through the rows", async () => {
  const page = await view(DAY);
  await page.focus("#value");
  await page.keyboard.type("CH4\n");
  await page.focus("#against");
  await page.keyboard.type("solz\n");
  expect(await page.chart()).toBe("xch4 against solzen");
  const whole = await inkOf(page);
  for (const key of "+++") await page.press("#chart", key);
  expect((await inkOf(page)).length).toBeLessThan(whole.length);
  await page.press("#chart", "0");
  expect(await inkOf(page)).toEqual(whole);
  await page.press("#rows", "End");
  expect(await page.textContent("#pointed")).toMatch(/^row 420 .* solzen 80.305 .* xch4 .* ± .*saaaaa\.420$/);
  await soon(() => page.textContent("#rows [aria-selected=true]")).toContain("2024-06-16T00:30:00.000Z");
});

test("the pointer finds a row, and dragging zooms", async () => {
  const page = await view(newFile("a.csv", lines("x,y", "1,10", "2,20", "3,30")));
  const { x, y, width, height } = await page.locator(".u-over").boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await soon(() => page.textContent("#pointed")).toMatch(/^row 2 .* x 2 .* y 20$/);
  await page.mouse.down();
  await page.mouse.move(x + width - 2, y + height / 2, { steps: 4 });
  await page.mouse.up();
  expect(await page.isDisabled("#unzoom")).toBe(false);
});

test("a refused file opens as text, and is mended by typing a format", async () => {
  const path = newFile(
    "touching.txt",
    lines("3 3", "made up", "a b c", "0.0000183.8772********", "0.0000284.1234 12.5000"),
  );
  expect(fortable(["convert", path]).status).toBe(1);
  const page = await view(path);
  expect([await page.isVisible("#raw"), await page.isDisabled("#table-tab")]).toEqual([true, true]);
  expect(await page.locator("#lines .fault").count()).toBeGreaterThan(0);
  await page.fill("#format", "(f6.4,2f8.4)");
  await soon(page.count).toBe("2 rows, 3 columns");
  await soon(() => page.locator("#lines .name").allTextContents()).toEqual(["a", "b", "c"]);
  expect((await page.locator("#lines .field").allTextContents()).slice(-3)).toEqual(["0.0000", "284.1234", " 12.5000"]);
  expect(await page.textContent("#flags")).toBe(`fortable convert ${path} --format '(f6.4,2f8.4)'`);
  await page.click("#table-tab");
  expect(await page.textContent("#rows tbody")).toContain("183.8772");
});

test("an error far down is shown at its place", async () => {
  const page = await view(
    newFile(
      "bad.vav",
      sample("day.vav")
        .replace("saaaaa.300", "saaaaa.300 ")
        .replace(/(saaaaa\.300 +20)24/, "$1x4"),
    ),
  );
  expect(await page.textContent("#lines div:has(.marked)")).toMatch(/^ 305xx20240615saaaaa\.300/);
});

test("an empty page takes a dropped file, and then another of any kind", async () => {
  const page = await view();
  expect(await page.isVisible("#waiting")).toBe(true);
  await drop(page, "site.mod", sample("site.mod"));
  await soon(page.count).toBe("10 rows, 5 columns");
  for (const to of ["netcdf", "parquet", "arrow"]) {
    await drop(page, to, fortable(["convert", DAY, "--columns", "xco2", "--time", "--to", to]).bytes);
    await soon(async () => [await page.textContent("h1"), await page.count()]).toEqual([to, "420 rows, 2 columns"]);
  }
  await page.setInputFiles("#file", samplePath("site.grl"));
  await soon(page.count).toBe("7 rows, 36 columns");
  await drop(page, "a.zip", "PK\x03\x04");
  await soon(() => page.textContent("#notes")).toContain("binary file (zip)");
});

test("text from a file stays text", async () => {
  const markup = "</script><img src=x onerror=alert(1)><!--";
  const page = await view(
    newFile("<b>$&.csv", lines(`id,${markup}`, `${markup},1.5`, "b,2.5")),
    "--missing",
    `${markup.replaceAll("=", "")}$'`,
  );
  expect(await page.textContent("h1")).toBe("<b>$&.csv");
  expect([await page.textContent("#rows tbody td"), await page.inputValue("#value")]).toEqual([markup, markup]);
  expect(await page.locator("img, b").count()).toBe(0);
});

test("the last of a million rows can be scrolled to", async () => {
  const page = await view(
    newFile("long.csv", `n,x\n${Array.from({ length: 1e6 }, (_, n) => `${n + 1},${n % 7}\n`).join("")}`),
  );
  await page.evaluate(() => document.querySelector("#rows").scrollTo(0, 1e9));
  await soon(() => page.locator("#rows tbody tr:last-child td").allTextContents()).toEqual(["1000000", "0"]);
  expect(await page.locator("#rows tr").count()).toBeLessThan(40);
});

test("--x and --y open a chart, with a panel for each size of value on one shared axis", async () => {
  const page = await view(DAY, "--x", "solzen", "--y", "xco2,xch4");
  expect([await page.chart(), await page.locator("#chart canvas").count()]).toEqual(["xco2; xch4 against solzen", 2]);
  const boxes = await Promise.all([0, 1].map((at) => page.locator(".u-over").nth(at).boundingBox()));
  expect([boxes[1].x, boxes[1].width]).toEqual([boxes[0].x, boxes[0].width]);
  const whole = await inkOf(page);
  await page.locator(".u-over").last().hover();
  await page.mouse.wheel(0, -200);
  await soon(async () => (await inkOf(page)).length).toBeLessThan(0.9 * whole.length);
  const alike = await view(newFile("a.csv", lines("x,a,b", "1,1,2", "2,3,4")), "--y", "a,b");
  expect(await alike.chart()).toBe("a, b against x");
  expect(fortable(["view", DAY, "--y", "xc02", "-o", newFile("a.html")]).stderr).toContain(
    'the nearest name is "xco2"',
  );
});

test("a heading sorts up, down and back, and gives its column's figures", async () => {
  const page = await view(newFile("a.csv", lines("id,x", "b,2", "d,", "c,0.00001", "a,2", "e,10")));
  expect(await cellsUnder(page, "x")).toEqual(["2.0e+00", "null", "1.0e-05", "2.0e+00", "1.0e+01"]);
  for (const [name, order] of [
    ["x", "cbaed"],
    ["x", "ebacd"],
    ["x", "bdcae"],
    ["id", "abcde"],
  ]) {
    await page.click(`th[data-name=${name}]`);
    expect((await cellsUnder(page, "id")).join("")).toBe(order);
  }
  await page.click("#rows tbody td");
  expect(await page.textContent("#pointed")).toMatch(/^row 4 /);
  await page.hover("th[data-name=x]");
  expect(await page.textContent("#summary")).toMatch(/^x .* 4 values .* 1 missing .* 0.00001 to 10 .* mean 3.5$/);
});

test("columns are found and hidden, and one that is picked for the chart comes into view", async () => {
  const page = await view(join(CORPUS, "files/pa_ggg_benchmark.vsw"));
  const shown = () => page.locator("#rows th[data-name]").evaluateAll((all) => all.map(({ dataset }) => dataset.name));
  await page.fill("#value", "hcl_5739");
  await page.press("#value", "Enter");
  await soon(shown).toContain("hcl_5739");
  await page.click("#pick-columns");
  await page.click("#hide-found");
  await page.fill("#find-column", "CO2_6220");
  await page.click("#show-found");
  await page.getByLabel("Show co2_6220_error", { exact: true }).uncheck();
  await soon(shown).toEqual(["co2_6220"]);
});

test("Set makes a column for the chart, the condition and the saved CSV", async () => {
  const [page, set, where] = [await view(DAY), "ppm = xco2 * 1e6", "ppm > 422.5"];
  await page.fill("#set", set);
  await page.fill("#where", where);
  await soon(page.count).toMatch(/of 420 rows, 11 columns/);
  await page.fill("#value", "ppm");
  await page.press("#value", "Enter");
  expect(await page.chart()).toBe("ppm against time (UTC)");
  expect(String(await saved(page, "#save-csv"))).toBe(
    fortable(["convert", DAY, "--set", set, "--where", where]).stdout,
  );
});

test.each([
  [["a b", "1 2", "3 4", "End of the table"], "--skip-footer 1", "2 rows, 2 columns"],
  [[" 9.5 7.5 3", " 1.0", " 2.0", " 3.0"], "--skip-lines 1", "3 rows, 1 column"],
  [["a,b,c", "1,2,3", "4,5,6", "7,8", "1,2,3"], "--short-rows null", "4 rows, 3 columns"],
])("a hint is a button: %j", async (text, flags, count) => {
  const path = newFile("a.txt", lines(...text));
  const page = await view(path);
  await page.getByRole("button", { name: `Use ${flags}` }).click();
  await soon(async () => [
    await page.count(),
    await page.textContent("#notes"),
    await page.textContent("#flags"),
  ]).toEqual([count, "", `fortable convert ${path} ${flags}`]);
  expect(await page.isVisible("#table")).toBe(true);
});

test("nothing is wider than a phone", async () => {
  const page = await view(DAY, "--y", "xco2,xch4,solzen");
  await page.setViewportSize({ width: 390, height: 844 });
  for (const button of ["#pick-columns", "#raw-tab"]) {
    await page.click(button);
    await soon(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  }
});
