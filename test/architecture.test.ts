import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/files.js";

const files = readdirSync(join(ROOT, "src"), { recursive: true }).filter((file) => file.endsWith(".ts"));
const folderOf = (file) => (file.includes("/") ? file.split("/")[0] : undefined);

const imports = new Map(
  files.map((file) => {
    const found = readFileSync(join(ROOT, "src", file), "utf8").matchAll(
      /(?:from |import |import\()"(\..*?)(?:\.js)?"/g,
    );
    return [file, Array.from(found, ([, path]) => `${join(dirname(file), path)}.ts`)];
  }),
);

test("each folder imports just what the contributors' map gives it", () => {
  const rows = readFileSync(join(ROOT, "docs/contributing.md"), "utf8").matchAll(/^\| `(\w+)` \|.*\|(.*)\|$/gm);
  const mapped = Object.fromEntries(
    Array.from(rows, ([, folder, allowed]) => [folder, new Set(allowed.match(/\w+/g))]),
  );
  const actual = {};
  for (const [file, targets] of imports) {
    const folder = folderOf(file);
    if (!folder) continue;
    actual[folder] ??= new Set();
    for (const target of targets.map(folderOf)) if (target && target !== folder) actual[folder].add(target);
  }
  expect(actual).toEqual(mapped);
});

test("there are no import cycles", () => {
  const cleared = new Set();
  const visit = (file, path) => {
    expect(path, `a cycle through ${file}`).not.toContain(file);
    if (!cleared.has(file)) for (const target of imports.get(file)) visit(target, [...path, file]);
    cleared.add(file);
  };
  for (const file of files) visit(file, []);
});

test("the library's entry loads no dependency", () => {
  const hook = `export function resolve(name, context, next) { if (!/^(\\.|node:|fortable$)/.test(name)) throw new Error(name); return next(name); }`;
  const script = `(await import("node:module")).register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)}); await import("fortable");`;
  expect(spawnSync(process.execPath, ["--input-type=module", "-e", script], { cwd: ROOT }).status).toBe(0);
});

test("the page uses the library through its browser entry, and its charts and figures", () => {
  const used = [...imports].flatMap(([file, targets]) => (folderOf(file) === "view" ? targets : []));
  const others = used.filter((target) => !["view", "chart", "figure"].includes(folderOf(target)));
  expect(new Set(others)).toEqual(new Set(["browser.ts"]));
});

const importersOf = (pattern) =>
  [...imports].flatMap(([file, targets]) => (targets.some((target) => pattern.test(target)) ? [file] : []));

test("nothing outside the dialects imports GGG's code", () => {
  expect(importersOf(/\/ggg\//).filter((file) => !file.includes("/dialects/"))).toEqual([]);
  expect(importersOf(/\/ggg\//)).toContain("formats/text/dialects/dialects.ts");
});

test("steps import no file format", () => {
  expect(importersOf(/^formats\//).filter((file) => folderOf(file) === "steps")).toEqual([]);
});
