// The font of figures: its file for resvg, and the widths of its characters for the layout.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import opentype from "opentype.js";

const FONT = "node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf";

export function measureFont() {
  const font = opentype.parse(Uint8Array.from(readFileSync(FONT)).buffer);
  const runs = [];
  let next;
  for (const [code, glyph] of Object.entries(font.tables.cmap.glyphIndexMap)) {
    if (glyph === 0) continue;
    if (Number(code) !== next) runs.push([Number(code)]);
    runs.at(-1).push(Math.round((1000 * font.glyphs.get(glyph).advanceWidth) / font.unitsPerEm));
    next = Number(code) + 1;
  }
  const note = "// Made by scripts/build-font.js. Each run has its first code point, and then a width for each.";
  writeFileSync("src/figure/advances.ts", `${note}\nexport const ADVANCES: number[][] = ${JSON.stringify(runs)};\n`);
}

export function copyFont() {
  copyFileSync(FONT, "dist/figure/DejaVuSans.ttf");
}
