/** Runs the examples in the README and docs/. */
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../support/files.js";
import { expectTranscript, userFolder } from "../../support/user.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const blocksOf = (page) => [...textOf(page).matchAll(/^```(js|console)\n(.*?)^```/gms)];

function expectExample(code, options) {
  const checked = code.replace(/^(.*); \/\/ → (.*)$/gm, "assert.deepStrictEqual($1, $2);");
  const script = `import assert from "node:assert";\n${checked}`;
  const { status, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script], options);
  expect([stderr, status]).toEqual(["", 0]);
}

test.each(PAGES.filter((page) => blocksOf(page).length > 0))("the examples in %s do what they say", (page) => {
  const options = userFolder();
  for (const [, language, code] of blocksOf(page)) {
    if (language === "js") expectExample(code, options);
    else expectTranscript(code, options);
  }
});

const FUNCTIONS = ["index", "arrow", "sql", "figure"].flatMap((entry) =>
  Array.from(
    textOf(`test/released/${entry}.api.md`).matchAll(/^export (?:function|class) (\w+)/gm),
    ([, name]) => name,
  ),
);

test("the manual names every function that is exported", () => {
  const manual = PAGES.map(textOf).join("\n");
  expect(FUNCTIONS.length).toBeGreaterThan(25);
  expect(FUNCTIONS.filter((name) => !new RegExp(`\`${name}[\`(<]`).test(manual))).toEqual([]);
});

test("each main function has a summary, its parameters and an example that does what it says", () => {
  const sources = [
    "streams.ts",
    "sql.ts",
    "figure.ts",
    ...readdirSync(join(ROOT, "src/api")).map((name) => `api/${name}`),
  ];
  const text = sources.map((name) => textOf(`src/${name}`)).join("");
  const options = userFolder();
  const main = FUNCTIONS.filter((name) => /^[a-z].*(Table|Arrow|Figure)|^(readRecords|summarize)/.test(name));
  expect(main.length).toBeGreaterThanOrEqual(17);
  for (const name of main) {
    const comment = new RegExp(
      `/\\*\\*\\n((?: \\*(?: .*)?\\n)+) \\*/\\n(?://.*\\n)?export (?:async )?function ${name}\\b`,
    ).exec(text)?.[1];
    expect(comment, name).toMatch(/^ \* [A-Z].*@param .*@example\n.*→/s);
    expectExample(comment.split("@example\n")[1].replace(/^ \* /gm, ""), options);
  }
});
