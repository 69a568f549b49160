/** Runs the examples in the README and docs/. */
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/files.js";
import { expectTranscript, userFolder } from "./support/user.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const blocksOf = (page) => [...textOf(page).matchAll(/^```(js|console)\n(.*?)^```/gms)];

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
    } else expectTranscript(code, options);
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
