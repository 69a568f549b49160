import { combine, maskOf, type Of, type Term, truthTerm } from "./terms.js";

/** The tests and joints that a condition is made of. */

export function patternSource(operator: string, given: string): string {
  if (operator === "matches") return given;
  const plain = given.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return operator === "startswith" ? `^${plain}` : `^${plain.replaceAll("_", ".").replace(/%+/g, ".*")}$`;
}

export function nullsOf({ nulls, numbers }: Term): Of<Uint8Array> {
  if (nulls) return nulls;
  return (batch) => {
    const values = numbers?.(batch);
    return maskOf(batch.numRows, (row) => Number.isNaN(values?.[row]));
  };
}

export function nansOf(numbers: Of<Float64Array>, nulls: Of<Uint8Array>): Of<Uint8Array> {
  return (batch) => {
    const [values, lacks] = [numbers(batch), nulls(batch)];
    return maskOf(batch.numRows, (row) => Number.isNaN(values[row]) && !lacks[row]);
  };
}

export function negated(truths: Of<Uint8Array>): Term {
  return truthTerm((batch) => truths(batch).map((truth) => truth ^ 1));
}

export function joined([first, ...others]: Of<Uint8Array>[], operator: "and" | "or"): Term {
  return truthTerm((batch) => {
    const all = first(batch);
    for (const other of others) combine(all, other(batch), operator);
    return all;
  });
}
