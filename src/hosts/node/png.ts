/** SVG → PNG, with resvg and the one font that the package carries, so that every machine gives the same picture. */

import fs from "node:fs";
import { createRequire } from "node:module";
import type * as Resvg from "@resvg/resvg-wasm";
import { FortableError, reasonOf } from "../../core/errors.js";

let loaded: Promise<{ resvg: typeof Resvg; font: Uint8Array }> | undefined;

async function load(): NonNullable<typeof loaded> {
  const require = createRequire(import.meta.url);
  try {
    const resvg: typeof Resvg = require("@resvg/resvg-wasm");
    await resvg.initWasm(fs.readFileSync(require.resolve("@resvg/resvg-wasm/index_bg.wasm"))).catch((error) => {
      // The program may use resvg itself.
      if (!/Already initialized/.test(reasonOf(error))) throw error;
    });
    return { resvg, font: fs.readFileSync(require.resolve("#font")) };
  } catch (cause) {
    const reason = `a PNG needs resvg and its font, which cannot be loaded (${reasonOf(cause).split("\n")[0]})`;
    throw new FortableError("IO", reason, { cause, hint: "install fortable again, or write an SVG" });
  }
}

/** `fontFamily` is the name of the package's font. */
export async function pngOf(svg: string, fontFamily: string): Promise<Uint8Array> {
  loaded ??= load();
  const { resvg, font } = await loaded;
  const renderer = new resvg.Resvg(svg, {
    background: "white",
    font: { fontBuffers: [font], defaultFontFamily: fontFamily },
  });
  try {
    const image = renderer.render();
    const png = image.asPng();
    image.free();
    return png;
  } finally {
    renderer.free();
  }
}
