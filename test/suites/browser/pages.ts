/** The pages of `fortable view`, opened from disk. Any request, and any error on a page, fails its test. */
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { afterAll, afterEach, expect } from "vitest";
import { launchChromium } from "../../../scripts/chromium.js";
import { fortable, newFile, samplePath } from "../../support/files.js";

const browser = await launchChromium();
const faults = [];
afterAll(() => browser.close());
afterEach(async () => {
  for (const context of browser.contexts()) await context.close();
  expect(faults.splice(0)).toEqual([]);
});

export const DAY = samplePath("day.vav");
export const soon = (read) => expect.poll(read, { timeout: 20_000 });

export const view = (...args) => viewWith({}, ...args);

/** `cwd` is the command's folder, and the other options are the browser's. */
export async function viewWith({ cwd, ...device }, ...args) {
  const path = newFile("page.html");
  expect(fortable(["view", ...args, "-o", path], { cwd })).toMatchObject({ status: 0, stdout: `${path}\n` });
  const page = await browser.newPage({ timezoneId: "Pacific/Auckland", ...device });
  const url = pathToFileURL(path).href;
  page.on("request", (request) => request.url() !== url && faults.push(request.url()));
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("dialog", (dialog) => faults.push(dialog.message()));
  await page.goto(url);
  await page.waitForSelector("body:not([aria-busy=true]) main:not([hidden])");
  return Object.assign(page, {
    chart: () => page.getAttribute("#chart", "aria-label"),
    count: () => page.textContent("#count"),
  });
}

/** Where the first series has ink, as shares of the canvas from its left and top. */
export const inkOf = (page) =>
  page.evaluate(async () => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    const canvas = document.querySelector("#chart canvas");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const spots = [];
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] > 200 && data[at + 2] - data[at] > 100)
        spots.push([((at / 4) % canvas.width) / canvas.width, at / 4 / canvas.width / canvas.height]);
    }
    return spots;
  });

export async function saved(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return readFileSync(await download.path());
}

/** `contents` has each file's name and then its bytes. */
export function drop(page, ...contents) {
  const texts = contents.map((item, at) => (at % 2 ? Buffer.from(item).toString("base64") : item));
  return page.evaluate((texts) => {
    const dataTransfer = new DataTransfer();
    for (let at = 0; at < texts.length; at += 2)
      dataTransfer.items.add(new File([Uint8Array.from(atob(texts[at + 1]), (one) => one.charCodeAt(0))], texts[at]));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, texts);
}

export async function pick(page, box, name) {
  await page.fill(box, name);
  await page.press(box, "Enter");
}

export const cellsUnder = async (page, name) => {
  const at = (
    await page.locator("#rows thead th").evaluateAll((all) => all.map(({ dataset }) => dataset.name))
  ).indexOf(name);
  return (await page.locator(`#rows tbody tr > :nth-child(${at + 1})`).allTextContents()).map((text) => text.trim());
};
