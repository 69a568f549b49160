/** What a program's bundle gets of the package, and what the package's own description promises. */
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build as esbuild } from "esbuild";
import { build as rolldown } from "rolldown";
import { expect, test } from "vitest";
import { ROOT } from "../../support/files.js";
import { userFolder } from "../../support/user.js";

function programUsing(name) {
  const path = join(userFolder().cwd, "main.js");
  writeFileSync(path, `import { ${name} } from "fortable"; console.log(${name});`);
  return path;
}

const BUNDLERS = {
  async esbuild(input, platform) {
    const { outputFiles } = await esbuild({
      entryPoints: [input],
      platform,
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
    });
    return outputFiles.map(({ text }) => text);
  },
  async rolldown(input, platform) {
    return (await rolldown({ input, platform, write: false, output: { minify: true } })).output.map(({ code }) => code);
  },
};

test.each(
  Object.keys(BUNDLERS).flatMap((name) => [
    [name, "browser"],
    [name, "node"],
  ]),
)("parseFormat alone is at most 15 kB gzipped, by %s for %s", async (name, platform) => {
  const chunks = await BUNDLERS[name](programUsing("parseFormat"), platform);
  const size = chunks.reduce((sum, code) => sum + gzipSync(code).length, 0);
  console.log(name, platform, size);
  expect(size).toBeLessThanOrEqual(15_000);
});

test("reading text loads no writer, and no library of a binary format", async () => {
  const { output } = await rolldown({ input: programUsing("readTable"), platform: "browser", write: false });
  const loaded = new Set(output.filter(({ isEntry }) => isEntry));
  for (const { imports } of loaded)
    for (const name of imports) loaded.add(output.find(({ fileName }) => fileName === name));
  const modules = [...loaded].flatMap((chunk) =>
    Object.keys(chunk.modules).filter((id) => chunk.modules[id].renderedLength > 0),
  );
  expect(modules.some((id) => id.endsWith("table-decoder.js"))).toBe(true);
  expect(
    modules.filter((id) =>
      /\/(encode|print|write)\/|\/writers?\.js|csv-stringify|hyparquet|h5wasm|netcdfjs|arrow\/library/.test(id),
    ),
  ).toEqual([]);
});

test.each([
  ["publint", "--strict"],
  // Both kinds of module share the types of `fortable/arrow`, whose `require` entry gives the same functions.
  ["attw", "--pack", ".", "--profile", "esm-only", "--ignore-rules", "false-esm"],
])("%s finds no fault", (name, ...args) => {
  const env = { ...process.env, npm_config_ignore_scripts: "true" };
  const { status, stdout } = spawnSync(join(ROOT, "node_modules/.bin", name), args, {
    cwd: ROOT,
    encoding: "utf8",
    env,
  });
  expect(status, stdout).toBe(0);
});
