/** Writing JSON. */

import type { Heading } from "../../core/batch.js";
import type { Output } from "../file-format.js";
import type { TextForm } from "../print/printing-writer.js";

export const JSON_OUTPUTS: Output[] = [
  { name: "json", extensions: ["json"], form: (heading) => formOf(heading, false) },
  { name: "ndjson", extensions: ["ndjson", "jsonl"], form: (heading) => formOf(heading, true) },
];

/** JSON in which a terminal finds nothing to obey: `JSON.stringify` leaves some control characters raw. */
export function safeJson(value: unknown, indent?: number): string {
  const escapeOf = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value, undefined, indent).replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escapeOf);
}

function formOf({ columns }: Heading, asLines: boolean): TextForm {
  const joints = [
    ...columns.map(({ name }, index) => `${index === 0 ? "" : ","}${safeJson(name)}:`),
    asLines ? "}\n" : "}",
  ];
  joints[0] = (asLines ? "{" : ",\n{") + joints[0];
  const syntax = { joints, nullText: "null", quote: '"', special: /["\\]/, spell: safeJson };
  return asLines
    ? { opening: "", syntax, closing: () => "" }
    : { opening: "[", syntax, firstSkips: 1, closing: (hasRows) => (hasRows ? "\n]\n" : "]\n") };
}
