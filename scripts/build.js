// Builds dist/: the WebAssembly kernel, the library with its types, and the command as one bundle.
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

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

// One CommonJS file starts several times faster than a hundred modules. Dependencies stay outside it.
async function buildCommand() {
  await build({
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/command.cjs",
    bundle: true,
    packages: "external",
    platform: "node",
    target: "node20",
    format: "cjs",
  });
  rmSync("dist/cli", { recursive: true });
}

rmSync("dist", { recursive: true, force: true });
await buildKernel();
buildLibrary();
await buildCommand();
