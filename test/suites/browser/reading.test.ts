/** What the page says of a file, and the command that it shows. */
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { fortable, newFile, sample } from "../../support/files.js";
import { BESIDE_CORPUS, OTHERS } from "../../support/shared.js";
import { lines } from "../../support/tables.js";
import { userFolder } from "../../support/user.js";
import { cellsUnder, DAY, drop, pick, saved, soon, view, viewWith } from "./pages.js";

const rowNumbers = (page) => page.locator("#rows tbody th").allTextContents();

test.each([1280, 390])("a refusal behind many warnings is marked and in sight, %i pixels wide", async (width) => {
  const folder = join(BESIDE_CORPUS, "more-tables/files");
  const page = await viewWith({ cwd: folder, viewport: { width, height: 720 } }, "tape7");
  const told = fortable(["convert", "tape7"], { cwd: folder }).stderr.split("\n");
  const [error, hint] = [/^tape7:64/, /^hint/].map((start) => told.find((line) => start.test(line)));
  expect(await page.textContent("#notes")).toBe(`${error}\n${hint}Use --skip-footer 1`);
  expect(await page.textContent("#lines div:has(.marked)")).toMatch(/^ 64 +-9999\./);
  const isInSight = await page.locator("#lines .marked").evaluate((mark) => {
    const { left, top } = mark.getBoundingClientRect();
    return document.elementFromPoint(left + 2, top + 5) === mark;
  });
  expect([isInSight, await page.locator("#lines .doubt").count()]).toEqual([true, 2]);
  await page.getByRole("button", { name: "Show 29 more like it" }).click();
  expect(await page.locator("#lines .doubt").count()).toBe(31);
});

test("a hint keeps Where, Set and the chart, and can be taken back", async () => {
  const page = await view(newFile("a.csv", lines("x,y", "1,2", "2,-999", "3,4", "4,5")));
  expect(await page.textContent("#notes")).toContain('-999 in column "y" looks like a fill value');
  await page.fill("#set", "z = 2 * y");
  await page.fill("#where", "x > 1");
  await soon(page.count).toBe("3 of 4 rows, 3 columns");
  await pick(page, "#value", "z");
  await page.getByRole("button", { name: "Use --missing y=-999" }).click();
  await soon(() => cellsUnder(page, "z")).toEqual(["null", "8", "10"]);
  await soon(() => page.textContent("#notes")).toBe("");
  expect(await page.chart()).toBe("z against x");
  await page.getByRole("button", { name: "Undo --missing y=-999" }).click();
  await soon(() => cellsUnder(page, "z")).toEqual(["-1998", "8", "10"]);
  await soon(() => page.isVisible("#undo")).toBe(false);
});

test("a doubtful time is told, and a button draws against it", async () => {
  const page = await view(newFile("a.csv", lines("local_time,y", "2024-02-28 10:00,1", "2024-02-28 11:00,3")));
  expect(await page.textContent("#notes")).toContain('column "local_time" is in local time');
  expect(await page.chart()).toBe("y against local_time, by row");
  await page.getByRole("button", { name: "Use --time", exact: true }).click();
  await soon(page.chart).toBe("y against time (UTC)");
});

test.each([[[]], [["--columns", "y"]]])("an impossible date is told once, with %j", async (flags) => {
  const page = await view(newFile("a.csv", lines("date,y", "2024-02-28,1", "2024-02-30,2", "2024-03-01,4")), ...flags);
  expect(await page.locator(".notes p").allTextContents()).toEqual([
    expect.stringMatching(/^a.csv:3: cannot make a time of date "2024-02-30"/),
  ]);
  expect(await page.chart()).toBe("y against time (UTC)");
});

const DAY_VAV = "sample-data/day.vav";
const BOTH = [DAY_VAV, "sample-data/site.vav"];
const PPM = "ppm = xco2 * 1e6";

test.each([
  [[DAY_VAV], `${PPM}; s = 'it is; so'`, "ppm > 421"],
  [["a b.vav.gz"], PPM, 'time < "2024-06-15T15:00"'],
  [BOTH, "", ""],
  [BOTH, PPM, 'time > "2024-06-15T15:00"'],
  [["sample-data/*.vav", "--source-column", "file", "--columns", "x*"], "x2 = 2 * xco2", "xch4 > 0"],
  [[DAY_VAV, "--where", "solzen < 40 or solzen > 75", "--time"], PPM, "hour > 18"],
  [[DAY_VAV, "--where", "solzen < 40"], "solzen = solzen + 20", "solzen > 45"],
  [[DAY_VAV, "--rename", "xco2=c", "--columns", "xco2"], "d = c * 2", 'time > "2024-06-15T20:00"'],
  [[DAY_VAV, "--drop", "x*"], "x = hour + 1", ""],
  [["bad.csv"], "", 'time > "2024-02-01"'],
  [["tabs.txt", "--separator", "tabs", "--missing", "y=2"], "", "x > 1"],
  [["public.nc", "--columns", "ak_altitude,ak_xco2"], "k = 2 * ak_xco2", "ak_altitude < 5"],
  [["public.nc"], "k = xco2 - 400", "solzen < 65"],
])("the shown command gives what Save CSV gives: %j, Set %j, Where %j", async (args, set, where) => {
  const options = userFolder();
  const files = {
    "a b.vav.gz": gzipSync(sample("day.vav")),
    "bad.csv": lines("date,y", "2024-02-28,1", "2024-02-30,2", "2024-03-01,4"),
    "tabs.txt": lines("x\ty", "1\t1", "2\t2", "3\t3"),
    "public.nc": readFileSync(join(OTHERS, "files/tccon-public.nc")),
  };
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(options.cwd, name), bytes);
  const page = await viewWith({ cwd: options.cwd }, ...args);
  await page.fill("#set", set);
  await page.fill("#where", where);
  await soon(() => page.textContent("#flags")).toContain(where || set);
  const command = await page.locator("#flags").innerText();
  const { status, stdout } = spawnSync("bash", ["-o", "pipefail", "-c", command], options);
  expect([status, stdout.split("\n").length > 3], command).toEqual([0, true]);
  expect(String(await saved(page, "#save-csv")), command).toBe(stdout);
});

test("under a Where, rows keep their numbers in the file", async () => {
  const path = newFile("a.csv", lines("x,y", "5,1", "6,0", "7,1", "8,0", "9,1"));
  const [typed, given] = [await view(path), await view(path, "--where", "y == 1")];
  await typed.fill("#where", "y == 1");
  for (const page of [typed, given]) await soon(() => rowNumbers(page)).toEqual(["1", "3", "5"]);
  await given.fill("#where", "x > 5");
  await soon(() => rowNumbers(given)).toEqual(["3", "5"]);
  await given.press("#rows", "End");
  expect(await given.textContent("#pointed")).toMatch(/^row 5 /);
});

test("headings are reached and sorted by keyboard", async () => {
  const page = await view(newFile("a.csv", lines("id,x", "b,2", "c,1", "a,3")));
  await page.focus("#rows");
  for (const [keys, order] of [
    [["Tab", "Enter"], "abc"],
    [["ArrowRight", "Space"], "cba"],
    [["Enter"], "abc"],
    [["Enter"], "bca"],
  ]) {
    for (const key of keys) await page.keyboard.press(key);
    expect((await cellsUnder(page, "id")).join(""), keys.join()).toBe(order);
  }
});

test("the next file starts with all its columns, in its own order", async () => {
  const page = await view(DAY);
  await page.click("th[data-name=hour]");
  await page.click("#pick-columns");
  await page.click("#hide-found");
  await drop(page, "site.vav", sample("site.vav"));
  await soon(page.count).toMatch(/^8 rows/);
  expect([await page.textContent("#pick-columns"), await page.locator("[aria-sort]").count()]).toEqual(["Columns", 0]);
  expect(await cellsUnder(page, "hour")).toHaveLength((await rowNumbers(page)).length);
});

test("files that are dropped together are concatenated, and told apart", async () => {
  const [page, options] = [await view(), userFolder()];
  await drop(page, "day.vav", sample("day.vav"), "site.vav", sample("site.vav"));
  await soon(page.count).toMatch(/^428 rows/);
  await pick(page, "#color", "file");
  expect(await page.locator("#key .entry").allTextContents()).toEqual(["day.vav", "site.vav"]);
  const cwd = join(options.cwd, "sample-data");
  const { stdout } = spawnSync("sh", ["-c", await page.textContent("#flags")], { ...options, cwd });
  expect(String(await saved(page, "#save-csv"))).toBe(stdout);
});
