// Makes the README's picture from a sample: npm run screenshot
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "./chromium.js";

const folder = mkdtempSync(join(tmpdir(), "fortable-"));
const path = join(folder, "page.html");
execFileSync(process.execPath, ["bin/fortable.js", "view", "sample-data/day.vav", "--y", "xco2,xch4", "-o", path]);
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1280, height: 860 }, deviceScaleFactor: 1.5 });
await page.goto(pathToFileURL(path).href);
await page.fill("#where", "solzen < 75");
await page.getByText("of 420 rows").waitFor();
await page.locator("#where").blur();
await page.locator(".u-over").first().hover();
await page.getByText(/^row \d/).waitFor();
await page.screenshot({ path: "docs/view.png" });
await browser.close();
rmSync(folder, { recursive: true });
