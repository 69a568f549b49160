/** The size of text in DejaVu Sans, which a PNG is drawn in. Where an SVG's reader lacks it, the next is no wider. */

import { ADVANCES } from "./advances.js";

export const FONT = "DejaVu Sans";
export const FONT_FAMILY = `${FONT}, Verdana, sans-serif`;

/** In thousandths of the font's size, by code point. */
const advances = new Map(ADVANCES.flatMap(([first, ...run]) => run.map((advance, at) => [first + at, advance])));
/** What the font lacks is mostly Chinese or Japanese, whose characters are square. */
const UNKNOWN_ADVANCE = 1000;

export function widthOf(text: string, fontSize: number): number {
  let width = 0;
  for (const character of text) width += advances.get(character.codePointAt(0) as number) ?? UNKNOWN_ADVANCE;
  return (width * fontSize) / 1000;
}

export function charactersLacking(text: string): string[] {
  return [...new Set(text)].filter((character) => !advances.has(character.codePointAt(0) as number));
}

/** Lines no wider than `width`. Of more than `most` lines, the middle is left out, since a unit comes last. */
export function wrapped(text: string, fontSize: number, width: number, most: number): string[] {
  const fits = (line: string): boolean => widthOf(line.trimEnd(), fontSize) <= width;
  const whole = (piece: string, parts: RegExp): string[] => (fits(piece) ? [piece] : piece.split(parts));
  // A word is cut only if it is too long for a line, and then at its own marks if that will do.
  const pieces = text
    .split(/(?<= )/)
    .flatMap((word) => whole(word, /(?<=[_/\\.,-])/))
    .flatMap((part) => whole(part, /(?!\p{M})/u));
  const lines = [""];
  for (const piece of pieces) {
    const last = lines.length - 1;
    if (lines[last] === "" || fits(lines[last] + piece)) lines[last] += piece;
    else lines.push(piece);
  }
  const trimmed = lines.map((line) => line.trim());
  if (trimmed.length <= most) return trimmed;
  const beforeCut = Array.from(trimmed[most - 2]).slice(0, -2);
  return [...trimmed.slice(0, most - 2), `${beforeCut.join("")}…`, trimmed[trimmed.length - 1]];
}
