/** The header line that has a word for each column: their names, or their units. */
import { FortableError, quote } from "../../../core/errors.js";

/** Each word keeps what stood before it in the old line, where that has one word for each of the `old` columns. */
export function titlesLine(
  words: readonly string[],
  columns: readonly string[],
  separator: string,
  model?: { line: string | undefined; names: readonly string[] },
): string {
  const byBlanks = separator === " " || separator === ", ";
  const old = Array.from(
    model?.line?.matchAll(
      byBlanks ? /([\s,]*)[^\s,]+/g : new RegExp(`( *[${separator[0]}]? *)[^${separator[0]}]+`, "g"),
    ) ?? [],
    ([, gap]) => gap,
  );
  const gaps = new Map(
    old.length === model?.names.length
      ? (model.names.map((name, index) => [name, old[index]]).slice(1) as [string, string][])
      : [],
  );
  const usual = separator === " " ? "  " : separator;
  const indent = gaps.size > 0 ? old[0] : separator === " " ? " " : "";
  return words.map((word, index) => (index === 0 ? indent : (gaps.get(columns[index]) ?? usual)) + word).join("");
}

export function refuseSplitNames(names: readonly string[]): void {
  const bad = names.find((name) => name === "" || /[\s,]/.test(name));
  if (bad !== undefined)
    throw badName(bad, "names are split on blanks and commas", bad.replace(/[\s,]+/g, "_") || "unnamed");
}

/** Many odd names could be taken for something else; the reader itself is the one sure judge. */
export function checkNames(names: readonly string[], found: readonly string[] = []): void {
  const lost = names.find((name, index) => name !== found[index] || found.length !== names.length);
  if (lost !== undefined)
    throw badName(lost, "the names line would be taken for something else", `x_${lost.replace(/\W/g, "")}`);
}

function badName(field: string, why: string, better: string): FortableError {
  const reason = `the name ${quote(field)} would not read back, since ${why}; ${quote(better)} would do`;
  return new FortableError("DOES_NOT_FIT", reason, { field });
}
