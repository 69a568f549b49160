// What the benchmark's files are made with. All values are seeded.
import { closeSync, openSync, writeSync } from "node:fs";

let state = 1;

export function reseed() {
  state = 1;
}

export function random() {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return state / 2 ** 32;
}

export const oneOf = (choices) => choices[Math.floor(choices.length * random())];

/** A value that wanders about `size`, by `noise` of it from row to row. */
export function measured(size, noise) {
  let drift = 0;
  return () => {
    drift = 0.999 * drift + 0.1 * (random() - 0.5);
    return size * (1 + noise * (drift + random() - 0.5));
  };
}

export function writeLines(path, header, count, lineOf) {
  const file = openSync(path, "w");
  writeSync(file, header.map((line) => `${line}\n`).join(""));
  for (let first = 0; first < count; first += 5000) {
    writeSync(
      file,
      Array.from({ length: Math.min(5000, count - first) }, (_, at) => `${lineOf(first + at)}\n`).join(""),
    );
  }
  closeSync(file);
}
