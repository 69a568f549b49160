// Builds dist/: the WebAssembly kernel, the library with its types, and the command as a bundle.
import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { build } from "rolldown";
import { copyFont, measureFont } from "./build-font.js";
import { buildView } from "./build-view.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

// The source names the build of csv-stringify that runs anywhere. Node has no need of its copy of Buffer.
const FOR_NODE = { alias: { "csv-stringify/browser/esm/sync": "csv-stringify/sync" } };

// The command and the library load the same copy of Vega, so that the package holds it once.
const sharedVega = (importer) => ({
  name: "shared-vega",
  transform: (code) => code.replace('import("./vega.js")', `${importer}("#vega")`),
  resolveId: (id) => (id === "#vega" ? { id, external: true } : null),
});

async function buildKernel() {
  let binary = new Uint8Array();
  const flags = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--initialMemory", "1"];
  const { error, stderr } = await asc.main(["src/kernel/assembly/kernel.ts", "-o", "kernel.wasm", ...flags], {
    writeFile: (_name, contents) => {
      binary = contents;
    },
  });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  const base64 = Buffer.from(binary).toString("base64");
  writeFileSync(
    "src/kernel/binary.ts",
    `// Made by scripts/build.js.\nexport const KERNEL_BASE64: string = "${base64}";\n`,
  );
}

function buildLibrary() {
  const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
  execFileSync(process.execPath, [tsc], { stdio: "inherit" });
}

// Each of these files says why it needs a copy of its own.
// Gives the packages that have gone into the copies.
async function copyLibraries() {
  const files = [
    "dist/formats/arrow/library.js",
    "dist/steps/where/jsep.js",
    "dist/figure/vega.js",
    "dist/chart/viridis.js",
  ];
  const packages = [];
  for (const file of files) {
    const { output } = await build({ input: file, platform: "browser", output: { file, format: "esm", minify: true } });
    packages.push(
      ...output[0].moduleIds.flatMap((id) => /node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/.exec(id)?.[1] ?? []),
    );
  }
  return packages;
}

// A few files load ten times as fast as two hundred modules. Bundlers get the modules, which they can shake.
async function buildForNode() {
  const light = Object.keys(await import("../dist/light.js"));
  await build({
    input: {
      "bundle/index": "dist/index.js",
      "bundle/light": "dist/light.js",
      arrow: "dist/arrow.js",
      "arrow-tables": "dist/api/arrow.js",
      sql: "dist/sql.js",
      figure: "dist/figure.js",
    },
    platform: "node",
    resolve: FOR_NODE,
    plugins: [sharedVega("import")],
    external: (id) => /^[\w@]/.test(id) && !/^(dist|csv-stringify)/.test(id) && !isAbsolute(id),
    output: { dir: "dist", chunkFileNames: "bundle/[name].js" },
  });
  // With no code of its own, so that a program's bundler can pass over all that it does not import.
  writeFileSync(
    "dist/index.js",
    `export { ${light.join(", ")} } from "./bundle/light.js";\nexport * from "./bundle/index.js";\n`,
  );
  copyFileSync("scripts/arrow.cjs", "dist/arrow.cjs");
  // Only the bundles use these modules.
  for (const folder of ["dist/chart", "dist/figure"])
    for (const name of readdirSync(folder)) if (name.endsWith(".js") && name !== "vega.js") rmSync(join(folder, name));
}

function gatherLicences(copied) {
  const bundled = [
    "apache-arrow",
    "commander",
    "csv-stringify",
    "dejavu-fonts-ttf",
    "flatbuffers",
    "fzstd",
    "h5wasm",
    "hyparquet",
    "hyparquet-compressors",
    "hyparquet-writer",
    "hysnappy",
    "iobuffer",
    "netcdfjs",
    "jsep",
    "json-with-bigint",
    "lz4js",
    "tslib",
    "uplot",
  ];
  const texts = [...new Set([...bundled, ...copied])].map((name) => {
    const files = readdirSync(`node_modules/${name}`).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    const { license, author } = JSON.parse(readFileSync(`node_modules/${name}/package.json`, "utf8"));
    const heading = [name, license, author?.name ?? author].filter(Boolean).join(", ");
    return [heading, ...files.map((file) => readFileSync(`node_modules/${name}/${file}`, "utf8"))].join("\n\n");
  });
  writeFileSync("dist/LICENSES.txt", texts.join("\n\n"));
  return texts.join("\n\n");
}

// A few CommonJS files start several times faster than a hundred modules. What every run needs goes inside them.
async function buildCommand() {
  // commander loads child_process, and with it Node's network code, only for a kind of subcommand that is not used.
  const withoutChildProcess = {
    name: "without-child-process",
    resolveId: (id, importer) => (id === "node:child_process" && importer.includes("commander") ? "\0empty" : null),
    load: (id) => (id === "\0empty" ? "module.exports = {};" : null),
  };
  // Code that start.cjs compiles cannot use import() itself.
  const passedImport = {
    name: "passed-import",
    transform: (code) => code.replace(/\bimport\((?="(node:|h5wasm|@duckdb))/g, "importModule("),
  };
  const output = {
    dir: "dist/command",
    format: "cjs",
    entryFileNames: "[name].cjs",
    chunkFileNames: "[name].cjs",
    minify: true,
  };
  const core = { name: "core", test: /cli.(convert|program)\.js$/ };
  await build({
    input: { main: "dist/cli/main.js" },
    platform: "node",
    resolve: FOR_NODE,
    plugins: [withoutChildProcess, passedImport, sharedVega("importModule")],
    output: { ...output, codeSplitting: { groups: [core] } },
  });
  await build({
    input: "dist/hosts/node/threads/worker.js",
    platform: "node",
    resolve: FOR_NODE,

    output: { ...output, codeSplitting: false },
  });
  rmSync("dist/cli", { recursive: true });
  // Each is a function in ASCII, which V8 holds in half the memory.
  for (const name of readdirSync(output.dir)) {
    const code = readFileSync(join(output.dir, name), "utf8").replace(
      /[\u0080-\uffff]/g,
      (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
    writeFileSync(
      join(output.dir, name),
      `(function (exports, require, module, __filename, importModule) {${code}\n})`,
    );
  }
  copyFileSync("scripts/start.cjs", "dist/command/start.cjs");
  execFileSync(process.execPath, ["scripts/warm-up.cjs"], { stdio: ["ignore", "ignore", "inherit"] });
}

rmSync("dist", { recursive: true, force: true });
await buildKernel();
measureFont();
buildLibrary();
copyFont();
const copied = await copyLibraries();
await buildCommand();
await buildView(gatherLicences(copied));
await buildForNode();
