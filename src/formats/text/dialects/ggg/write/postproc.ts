/** Keeps a post-processing file one that GGG reads right, when its columns change. */

import { plural, quoteAll } from "../../../../../core/errors.js";
import type { Header } from "../../../../../core/header.js";
import type { Warnings } from "../../../../../core/warnings.js";
import { shortestText } from "../../../../../fortran/numbers/shortest.js";
import { knownFields } from "../../../encode/pairing.js";
import { auxiliaryCount, factorsAt, factorsIn, factorsLine, pairsIn } from "../postproc.js";

const USUAL = { spectrum: "a57", year: "f13.8", auxiliary: "f13.5", value: "1pe13.5" };
const NO_SCALING = "1.000";

/**
 * GGG's compact form, as in `(a57,a1,f13.8,23f13.5,112(1pe13.5))`. Each column keeps its descriptor, and a new one
 * takes that of its place. `textDescriptor` gives one for a new column that is not numbers.
 */
export function postprocFormat(
  names: readonly string[],
  model: Header | undefined,
  textDescriptor: (index: number) => string | undefined,
): { format: string; markerField?: number } {
  const known = knownFields(model);
  const auxiliary = auxiliaryCount(names);
  const valueDescriptor = known.get(pairsIn(model?.names ?? []).paired[0] ?? "")?.field.descriptor ?? USUAL.value;
  const descriptors = names.map((name, index) => {
    const usual = /^(spectrum|year)$/i.test(name) ? USUAL[name.toLowerCase() as "spectrum" | "year"] : undefined;
    const text = known.has(name) || usual ? undefined : textDescriptor(index);
    return (
      known.get(name)?.field.descriptor ??
      usual ??
      (text && `1x,${text}`) ??
      (index < auxiliary ? USUAL.auxiliary : valueDescriptor)
    );
  });
  const hasMarker = !model || known.has(undefined);
  const markerAt = descriptors[0].startsWith("a") && names.length > 1 ? 1 : 0;

  const runs: { descriptor: string; count: number }[] = [];
  let isScaled = false;
  for (const own of descriptors.toSpliced(markerAt, 0, hasMarker ? "a1" : "1x")) {
    const last = runs.at(-1);
    if (last && (last.descriptor === own || last.descriptor === `0p${own}`)) last.count++;
    else runs.push({ descriptor: isScaled && /^[fedg]/.test(own) ? `0p${own}` : own, count: 1 });
    if (/^(-?\d+p)?[fedg]/.test(own)) isScaled = own.includes("p");
  }
  const parts = runs.map(({ descriptor, count }) =>
    count === 1 ? descriptor : /^[a-z][^,]*$/.test(descriptor) ? count + descriptor : `${count}(${descriptor})`,
  );
  return { format: `(${parts})`, markerField: hasMarker ? markerAt : undefined };
}

/**
 * The model's `sf=` line for these columns: each window keeps its factor, wherever it now stands. There is no line if
 * no window has a factor, since GGG then fits them itself.
 */
export function factorsFor(names: readonly string[], model: Header, log: Warnings): string | undefined {
  const [factors, before] = [factorsIn(model.lines[factorsAt(model)]), pairsIn(model.names).paired];
  const windows = pairsIn(names).paired;
  const added = windows.filter((name) => factors[before.indexOf(name)] === undefined);
  if (added.length === windows.length) return undefined;
  if (factors.length !== before.length) {
    const reason = `sf= already had ${plural(factors.length, "factor")} for ${plural(before.length, "window")}, so GGG may give each another's`;
    log.add("GGG_RULE", [{ reason }]);
  } else if (added.length > 0) {
    const reason = `sf= has no factor for ${quoteAll(added)}, so ${NO_SCALING} is written and GGG will not scale it`;
    log.add("GGG_RULE", [{ reason: `${reason}; give a line "sf=…" with the header option to set one` }]);
  }
  return factorsLine(windows.map((name) => factors[before.indexOf(name)] ?? NO_SCALING));
}

/** In bytes 9 to 20 and with a point, since GGG reads it as `(8x,d12.5)`. */
export function postprocMissingLine(missing: number): string {
  const [digits, exponent] = shortestText(missing).toUpperCase().split("E");
  return `missing:${`${digits.includes(".") ? digits : `${digits}.0`}${exponent ? `E${exponent}` : ""}`.padStart(12)}`;
}
