// npm run bench:view: how long a frame takes while a page of a million rows is zoomed and scrolled.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { writeTable } from "../dist/index.js";
import { launchChromium } from "../scripts/chromium.js";

function* rows() {
  for (let row = 0; row < 1e6; row++) {
    const [day, noise] = [row / 274, Math.sin(row * row)];
    const xco2 = 400 + day / 150 + 3 * Math.sin(day / 58.1) + noise;
    yield [2010 + Math.floor(day / 365), 1 + Math.floor(day % 365), 24 * (day % 1), xco2, 0.6 + 0.3 * noise];
  }
}

/** Each frame does one step, and is timed to the start of the next. */
function framesOf(kind) {
  const [over, grid] = [".u-over", "#rows"].map((selector) => document.querySelector(selector));
  const { left, top, width, height } = over.getBoundingClientRect();
  const at = (step) => ({ clientX: left + width / 2 + step, clientY: top + height / 2, bubbles: true });
  const STEPS = {
    zoom: (step) => over.dispatchEvent(new WheelEvent("wheel", { ...at(0), deltaY: step < 60 ? -30 : 30 })),
    point: (step) => over.dispatchEvent(new MouseEvent("mousemove", at(step))),
    scroll: (step) => grid.scrollBy(0, step % 10 ? 120 : 600_000),
  };
  const times = [];
  return new Promise((resolve) => {
    const frame = () => {
      if (times.push(performance.now()) > 120) return resolve(times.slice(1).map((time, at) => time - times[at]));
      STEPS[kind](times.length);
      requestAnimationFrame(frame);
    };
    requestAnimationFrame(frame);
  });
}

async function timed(name, work) {
  const start = performance.now();
  await work();
  console.log(`${name}: ${((performance.now() - start) / 1000).toFixed(1)} s`);
}

const folder = mkdtempSync(join(tmpdir(), "fortable-bench-"));
const [table, path] = ["decade.txt", "page.html"].map((name) => join(folder, name));
await writeTable(table, rows(), { names: ["year", "day", "hour", "xco2", "xco2_error"], format: "(2i5,3f9.3)" });
await timed("writing the page", () => execFileSync(process.execPath, ["bin/fortable.js", "view", table, "-o", path]));
console.log(`its size: ${(statSync(path).size / 1e6).toFixed(0)} MB`);
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1400, height: 850 } });
await timed("opening it", () => page.goto(pathToFileURL(path).href).then(() => page.waitForSelector("#rows td")));

async function report(name, kind) {
  const times = (await page.evaluate(framesOf, kind)).sort((a, b) => a - b);
  console.log(`${name}: ${times[60].toFixed(0)} ms a frame, and ${times[114].toFixed(0)} ms at the 95th percentile`);
}
for (const kind of ["scroll", "point", "zoom"]) await report(kind, kind);
await page.selectOption("#marks", "lines");
await report("zoom, lines", "zoom");
await page.check("#errors");
await report("zoom, lines and error bars", "zoom");
await timed("sorting", () => page.click("th[data-name=xco2]").then(() => page.waitForSelector("th[aria-sort]")));
await timed("a condition", () =>
  page.fill("#where", "xco2 > 410").then(() => page.getByText("of 1,000,000").waitFor()),
);
await browser.close();
rmSync(folder, { recursive: true });
