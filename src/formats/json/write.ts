/** Writing JSON. */

import type { Schema } from "../../core/schema.js";
import type { TextForm } from "../print/printing-writer.js";
import { type PrintingWriter, printingWriter } from "../print/printing-writer.js";

export const JSON_WRITERS: PrintingWriter[] = [
  printingWriter("json", ["json"], (schema) => formOf(schema, false)),
  printingWriter("ndjson", ["ndjson", "jsonl"], (schema) => formOf(schema, true)),
];

/** JSON in which a terminal finds nothing to obey: `JSON.stringify` leaves some control characters raw. */
export function safeJson(value: unknown, indent?: number): string {
  const escapeOf = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value, undefined, indent).replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escapeOf);
}

function formOf({ columns }: Schema, asLines: boolean): TextForm {
  const joints = [
    ...columns.map(({ name }, index) => `${index === 0 ? "" : ","}${safeJson(name)}:`),
    asLines ? "}\n" : "}",
  ];
  joints[0] = (asLines ? "{" : ",\n{") + joints[0];
  const syntax = {
    joints,
    nullText: "null",
    quote: '"',
    special: /["\\]/,
    textRules: { separator: ",", escape: "\\" } as const,
    spell: (texts: string[]) => texts.map((text) => safeJson(text)),
  };
  return asLines
    ? { opening: "", syntax, closing: () => "" }
    : { opening: "[", syntax, firstSkips: 1, closing: (hasRows) => (hasRows ? "\n]\n" : "]\n") };
}
