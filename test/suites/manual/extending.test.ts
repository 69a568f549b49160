/** Adds the examples of the contributors' guide to a copy of the source, each by its file and one entry in a list. */
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { newFolder, ROOT } from "../../support/files.js";

const LISTS = {
  tally: ["src/formats/formats.ts", "FileFormat[] = ["],
  buoy: ["src/formats/text/dialects/dialects.ts", "Dialect[] = ["],
  absoluteStep: ["src/steps/steps.ts", "whereStep,\n"],
};
let cwd;

const run = (...args) =>
  spawnSync(process.execPath, ["bin/fortable.js", ...args], { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
const save = (name, text) => writeFileSync(join(cwd, name), text);

beforeAll(() => {
  cwd = newFolder();
  for (const name of ["src", "scripts", "bin", "sample-data", "package.json", "tsconfig.json"])
    cpSync(join(ROOT, name), join(cwd, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  const guide = readFileSync(join(ROOT, "docs/contributing.md"), "utf8");
  const examples = [...guide.matchAll(/^```ts\n(?:\/\/ (\S+)\n)?(.*?)^```/gms)];
  expect(examples.length).toBe(Object.keys(LISTS).length);
  for (const [, path, code] of examples) {
    const name = /export const (\w+)/.exec(code)[1];
    const [list, opening] = LISTS[name];
    save(path, code);
    const entered = readFileSync(join(cwd, list), "utf8").replace(opening, `${opening}${name}, `);
    save(list, `import { ${name} } from "./${basename(path, ".ts")}.js";\n${entered}`);
  }
  execFileSync(process.execPath, ["scripts/build.js"], { cwd });
  save("a.csv", "k,x,y\n1,-1.5,-2\n2,2.5,-3\n");
  save("b.csv", "k,z\n1,-7\n2,-8\n");
});

test("the format and the dialect read their files", () => {
  save("t", "TALLY ||||");
  save("b", "BUOY 1\nwave wind\n1.5 999\n");
  expect([run("convert", "t").stdout, run("convert", "b").stdout]).toEqual(["bytes\n10\n", "wave,wind\n1.5,\n"]);
});

test.each([
  ["convert a.csv --absolute x,y", "k,x,y\n1,1.5,2\n2,2.5,3\n"],
  ["convert a.csv a.csv --absolute x --columns x", "x\n1.5\n2.5\n1.5\n2.5\n"],
  ["sort a.csv --absolute y --by y --descending --columns k", "k\n2\n1\n"],
  ["merge a.csv b.csv --on k --absolute x,z --columns x,z", "x,z\n1.5,7\n2.5,8\n"],
  ["merge a.csv b.csv --on k --b-options=--absolute=z --columns x,z", "x,z\n-1.5,7\n2.5,8\n"],
])("the step works in %s", (command, output) => {
  expect(run(...command.split(" ")).stdout).toBe(output);
});

test("the step works on every thread of a large file", () => {
  save("large.csv", `x,y\n${"-1.5,-2.25\n".repeat(2_000_000)}`);
  const { stdout } = run("convert", "large.csv", "--absolute", "x,y", "--threads", "2");
  expect(stdout === `x,y\n${"1.5,2.25\n".repeat(2_000_000)}`).toBe(true);
});

test("filter refuses the step, and its help leaves the flag out", () => {
  expect(run("filter", "a.csv", "--where", "k > 1", "--absolute", "x")).toMatchObject({ status: 2, stdout: "" });
  expect(["filter", "convert"].map((name) => run(name, "--help").stdout.includes("--absolute"))).toEqual([false, true]);
});

test("the library knows the step's option, and checks it", async () => {
  const { parseTable } = await import(pathToFileURL(join(cwd, "dist/index.js")).href);
  const table = parseTable("x\n-1.5\n", { absolute: ["x"] });
  expect([table.toRecords(), table.warnings]).toEqual([[{ x: 1.5 }], []]);
  expect(() => parseTable("x\n1\n", { absolute: "x" })).toThrow("absolute is an array of names");
});
