// Builds dist/view.html, which holds all that the page needs but its table.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "rolldown";

async function bundle(input, name, plugins = []) {
  const output = { format: "iife", name, exports: "named", minify: true, codeSplitting: false };
  const transform = { define: { "import.meta": "{}" } };
  return (await build({ input, platform: "browser", plugins, transform, write: false, output })).output[0].code;
}

export async function buildView(licences) {
  const packedHdf5 = {
    name: "packed-hdf5",
    transform: (code) =>
      code.includes('await import("h5wasm")')
        ? `import { importHdf5 } from ${JSON.stringify(resolve("dist/view/packed.js"))};\n${code.replace('await import("h5wasm")', "await importHdf5()")}`
        : null,
  };
  const script = (await bundle("dist/view/main.js", "page", [packedHdf5])).replace(/<(?=\/script|!--)/gi, "\\x3c");
  const hdf5 = gzipSync(await bundle("h5wasm", "packedHdf5")).toString("base64");
  const styles = ["node_modules/uplot/dist/uPlot.min.css", "src/view/page.css"].map((file) =>
    readFileSync(file, "utf8"),
  );
  const scripts = [
    `<script type="text/plain" id="hdf5">${hdf5}</script>`,
    `<script>${script}</script>`,
    `<script type="text/plain" id="licences">\n${licences}\n</script>`,
  ];
  const page = readFileSync("src/view/page.html", "utf8")
    .replace("<!-- style -->", () => `<style>${styles.join("\n")}</style>`)
    .replace("<!-- scripts -->", () => scripts.join("\n"));
  writeFileSync("dist/view.html", page);
  rmSync("dist/view", { recursive: true });
}
