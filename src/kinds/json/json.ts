import { utf8Bytes } from "../../field/text.js";
import type { Batch, Heading } from "../../table/batch.js";
import { RowPrinter } from "../print-rows.js";

/** JSON in which a terminal finds nothing to obey: `JSON.stringify` leaves some control characters raw. */
export function safeJson(value: unknown, indent?: number): string {
  const escapeOf = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value, undefined, indent).replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escapeOf);
}

/** One array of objects, or with `asLines` one object a line. */
export async function* jsonChunks(
  { columns }: Heading,
  batches: AsyncIterable<Batch>,
  asLines: boolean,
): AsyncGenerator<Uint8Array, void> {
  const opening = asLines ? "{" : ",\n{";
  const keys = columns.map(({ name }, index) => `${index === 0 ? opening : ","}${safeJson(name)}:`);
  const printer = new RowPrinter({
    joints: [...keys, asLines ? "}\n" : "}"],
    nullText: "null",
    quote: '"',
    special: /["\\]/,
    spell: safeJson,
  });
  let isOpen = asLines;
  for await (const batch of batches) {
    for (const chunk of printer.print(batch)) {
      // The first row's comma gives way to the bracket.
      if (!isOpen) chunk.set(utf8Bytes("["));
      isOpen = true;
      yield chunk;
    }
  }
  if (!asLines) yield utf8Bytes(isOpen ? "\n]\n" : "[]\n");
}
