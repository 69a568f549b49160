/** The command's side of `fortable view`. The browser suite opens the pages. */
import { chmodSync, existsSync, readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { sizeOfPng } from "../support/figure.js";
import { fortable, newFile, newFolder, samplePath } from "../support/files.js";

const VAV = samplePath("site.vav");

function viewed(DISPLAY, ...args) {
  const BROWSER = newFile("browser", '#!/bin/sh\necho "$1" > "$0.opened"\n');
  chmodSync(BROWSER, 0o755);
  const env = { BROWSER, DISPLAY, WAYLAND_DISPLAY: "", SSH_CONNECTION: DISPLAY ? "" : "far", TMPDIR: newFolder() };
  return { ...fortable(["view", VAV, ...args], { env }), opened: `${BROWSER}.opened` };
}

test("the page is opened only with a display and without -o, and its path is printed", async () => {
  const [remote, saved, local] = [viewed(""), viewed(":0", "-o", newFile("page.html")), viewed(":0")];
  await vi.waitFor(() => expect(readFileSync(local.opened, "utf8")).toBe(local.stdout), 20_000);
  for (const { stdout, opened } of [remote, saved]) {
    expect([readFileSync(stdout.trim(), "utf8").slice(0, 15), existsSync(opened)]).toEqual(["<!doctype html>", false]);
  }
});

test("a name that ends in .png gives a figure of the asked size, with a word on characters that its font lacks", () => {
  const path = newFile("figure.png");
  const { status, stdout, stderr } = viewed(":0", "--title", "µ°Δ₂³ 東", "--size", "320x240", "-o", path);
  expect([status, stdout, sizeOfPng(readFileSync(path))]).toEqual([0, `${path}\n`, ["PNG", 320, 240]]);
  expect(stderr).toMatch(/^warning: the PNG's font lacks the characters "東",/);
});

test("too large a table is refused, and fewer columns or rows will do", () => {
  const names = Array.from({ length: 1000 }, (_, index) => `c${index}`);
  const [path, page] = [
    newFile("wide.csv", `${names}\n${`${names.map(() => 1)}\n`.repeat(10_001)}`),
    newFile("page.html"),
  ];
  expect(fortable(["view", path, "-o", page])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/10,000,000 values.*--columns and --where/s),
  });
  expect(existsSync(page)).toBe(false);
  expect(fortable(["view", path, "--columns", "c1", "-o", page]).status).toBe(0);
});

test.each([
  [["--columns", "nope"], "no column"],
  [["-o", VAV], "its own input"],
])("view %j is wrong usage", (args, words) => {
  expect(viewed("", ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
});
