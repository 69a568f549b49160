/** The page's main job in Firefox, from a file:// address. Playwright drives only its own build, so Puppeteer does. */
import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { afterAll, expect, test } from "vitest";
import { sizeOfPng } from "../../support/figure.js";
import { fortable, newFile, samplePath } from "../../support/files.js";

const executablePath = process.env.FIREFOX ?? execFileSync("which", ["firefox-esr"], { encoding: "utf8" }).trim();
const browser = await puppeteer.launch({ browser: "firefox", executablePath });
afterAll(() => browser.close());

const DAY = samplePath("day.vav");
const soon = (read) => expect.poll(read, { timeout: 30_000 });

/** The file is caught as it is handed to the browser, which would ask where to put it. */
async function saved(page, button) {
  await page.evaluate(() => {
    HTMLAnchorElement.prototype.click = () => {};
    window.saved = new Promise((resolve) => {
      URL.createObjectURL = resolve;
    });
  });
  await page.click(button);
  return Buffer.from(await page.evaluate(async () => [...new Uint8Array(await (await window.saved).arrayBuffer())]));
}

test("a page draws, filters, saves, and opens a netCDF file", async () => {
  const [path, netcdf, faults] = [newFile("page.html"), newFile("site.nc"), []];
  fortable(["view", DAY, "--color", "solzen", "--size", "400x300", "-o", path]);
  fortable(["convert", samplePath("site.vav"), "-o", netcdf]);
  const page = await browser.newPage();
  await page.setViewport({ width: 1280, height: 800 });
  page.on("pageerror", (error) => faults.push(error.message));
  await page.goto(pathToFileURL(path).href);
  const count = () => page.$eval("#count", ({ textContent }) => textContent);
  const colours = () =>
    page.$eval("#chart canvas", (canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return new Set(new Uint32Array(data.buffer).filter((pixel) => pixel >>> 24 === 255)).size;
    });
  await soon(count).toBe("420 rows, 10 columns");
  expect(await page.$eval("#chart", ({ ariaLabel }) => ariaLabel)).toBe("xco2 against time (UTC), coloured by solzen");
  await soon(colours).toBeGreaterThan(50);

  const where = 'xco2 is not null and time < "2024-06-15T15:00"';
  await page.type("#where", where);
  await soon(count).toBe("113 of 420 rows, 10 columns");
  expect(String(await saved(page, "#save-csv"))).toBe(fortable(["convert", DAY, "--where", where]).stdout);
  const picture = await saved(page, "#save-png");
  expect([...sizeOfPng(picture), picture.length > 10_000]).toEqual(["PNG", 400, 300, true]);

  await (await page.$("#file")).uploadFile(netcdf);
  await soon(count).toMatch(/^8 rows/);
  expect(faults).toEqual([]);
});
