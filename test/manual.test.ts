/** Runs the examples in the README and docs/. */
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { COMMAND, newFolder, ROOT } from "./support/files.js";

const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const blocksOf = (page) => [...textOf(page).matchAll(/^```(js|console)\n(.*?)^```/gms)];

function userFolder() {
  const cwd = newFolder();
  for (const folder of ["node_modules", "bin"]) mkdirSync(join(cwd, folder));
  cpSync(join(ROOT, "sample-data"), join(cwd, "sample-data"), { recursive: true });
  symlinkSync(ROOT, join(cwd, "node_modules/fortable"));
  symlinkSync(join(ROOT, "node_modules/zod"), join(cwd, "node_modules/zod"));
  symlinkSync(COMMAND, join(cwd, "bin/fortable"));
  const PATH = [join(cwd, "bin"), dirname(process.execPath), process.env.PATH].join(delimiter);
  return { cwd, env: { ...process.env, PATH, COLUMNS: "" }, encoding: "utf8" };
}

test.each(PAGES.filter((page) => blocksOf(page).length > 0))("the examples in %s do what they say", (page) => {
  const options = userFolder();
  for (const [, language, code] of blocksOf(page)) {
    if (language === "js") {
      const checked = code.replace(/^(.*); \/\/ → (.*)$/gm, "assert.deepStrictEqual($1, $2);");
      const { status, stderr } = spawnSync(
        process.execPath,
        ["--input-type=module", "-e", `import assert from "node:assert";\n${checked}`],
        options,
      );
      expect([stderr, status]).toEqual(["", 0]);
      continue;
    }
    for (const [, command, output] of code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      expect(spawnSync("sh", ["-c", `{ ${command}; } 2>&1`], options).stdout, command).toBe(output);
    }
  }
});

test("the manual names everything that is exported", () => {
  const manual = PAGES.map(textOf).join("\n");
  const entries = ["index", "common", "arrow"].map((entry) => textOf(`src/${entry}.ts`)).join("\n");
  const exported = [...entries.matchAll(/^export (?:type |const )?(?:\{(.*?)\}|(?:async )?function (\w+))/gms)].flatMap(
    ([, list, name]) => (list ?? name).replace(/\/\*.*?\*\//g, "").match(/\w+/g),
  );
  expect(exported.length).toBeGreaterThan(35);
  expect(exported.filter((name) => name !== "type" && !new RegExp(`\`${name}[\`(<]`).test(manual))).toEqual([]);
});
