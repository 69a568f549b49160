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

/** The page carries these gzipped, and unpacks each when it is first imported. */
const PACKED = [
  { id: "packedHdf5", imported: "h5wasm", input: "h5wasm" },
  { id: "packedVega", imported: "./vega.js", input: "dist/figure/vega.js" },
];

const packedImports = {
  name: "packed-imports",
  transform(code) {
    const found = PACKED.find(({ imported }) => code.includes(`await import("${imported}")`));
    if (!found) return null;
    const changed = code.replace(`await import("${found.imported}")`, `await importPacked("${found.id}")`);
    return `import { importPacked } from ${JSON.stringify(resolve("dist/view/packed.js"))};\n${changed}`;
  },
};

async function packedScript({ id, input }) {
  return `<script type="text/plain" id="${id}-code">${gzipSync(await bundle(input, id)).toString("base64")}</script>`;
}

export async function buildView(licences) {
  const script = (await bundle("dist/view/main.js", "page", [packedImports])).replace(/<(?=\/script|!--)/gi, "\\x3c");
  const styles = ["node_modules/uplot/dist/uPlot.min.css", "src/view/page.css"].map((file) =>
    readFileSync(file, "utf8"),
  );
  const scripts = [
    ...(await Promise.all(PACKED.map(packedScript))),
    `<script>${script}</script>`,
    `<script type="text/plain" id="licences">\n${licences}\n</script>`,
  ];
  const page = readFileSync("src/view/page.html", "utf8")
    .replace("<!-- style -->", () => `<style>${styles.join("\n")}</style>`)
    .replace("<!-- scripts -->", () => scripts.join("\n"));
  writeFileSync("dist/view.html", page);
  rmSync("dist/view", { recursive: true });
}
