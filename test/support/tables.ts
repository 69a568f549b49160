import { FortableError, parseTable } from "../../src/index.js";
import { sample } from "./files.js";

export const lines = (...texts) => texts.map((text) => `${text}\n`).join("");

/** A file with a counts line, these header lines and these rows. */
export const ggg = (header, rows) =>
  lines(
    `${header.length + 1} ${
      header
        .at(-1)
        .trim()
        .split(/[\s,]+/).length
    }`,
    ...header,
    ...rows,
  );

export const rowsOf = (table) => table.toMaps().map((row) => [...row.values()]);
export const namesOf = (table) => table.columns.map(({ name }) => name);
export const read = (text, options) => rowsOf(parseTable(text, options));

/** The text with line `number`, counted from 1, changed. */
export function editLine(text, number, edit) {
  return text
    .split("\n")
    .map((line, index) => (index + 1 === number ? edit(line) : line))
    .join("\n");
}

export function errorOf(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof FortableError) return error;
    throw error;
  }
  throw new Error("expected a FortableError");
}

/** The sample `.vav` with its rows repeated, and no row count. */
export function longVav(repeats) {
  const [, ...rest] = sample("site.vav").split("\n");
  return lines("6 12", ...rest.slice(0, 5)) + rest.slice(5).join("\n").repeat(repeats);
}

export async function collect(iterable) {
  const items: unknown[] = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** The first row of `site.vav`, from the formulas in `make-samples.f90`. */
export const FIRST_VAV_ROW = {
  spectrum: "xx20240615saaaaa.010",
  year: 2024.45788508,
  day: 167.58594,
  hour: 14.0625,
  solzen: 72.94971,
  pout: 962.375,
  luft: 2.0128e25,
  luft_error: 1.5e22,
  xco2: 4.21125e-4,
  xco2_error: 4.6e-7,
  xch4: 1.899e-6,
  xch4_error: 2.25e-9,
};
