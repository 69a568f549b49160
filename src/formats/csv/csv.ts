/** Writing CSV and TSV. They are read as any other text. */

import type { Heading } from "../../core/batch.js";
import { namesOf } from "../../core/column.js";
import { printable } from "../../core/errors.js";
import type { Output, WriteSettings } from "../file-format.js";
import type { TextForm } from "../print/printing-writer.js";
import { FORMULA } from "../text/layout/lines/formulas.js";

export const CSV_OUTPUTS: Output[] = [
  { name: "csv", extensions: ["csv"], form: (heading, settings) => formOf(heading, ",", settings) },
  { name: "tsv", extensions: ["tsv"], form: (heading, settings) => formOf(heading, "\t", settings) },
];

/** Unquoted, a leading mark would comment its row out, and outer blanks would be trimmed. */
const NEEDS_QUOTES = /^[:;# \t]|^[%!]([\s%!]|$)|[ \t]$|["\r\n]/;

function formOf(
  { columns }: Heading,
  separator: string,
  { escapeFormulas, forTerminal, header }: WriteSettings,
): TextForm {
  const spell = (text: string): string => {
    const escaped = escapeFormulas !== false && FORMULA.test(text) ? `'${text}` : text;
    const shown = forTerminal ? printable(escaped) : escaped;
    return NEEDS_QUOTES.test(shown) || shown.includes(separator) ? `"${shown.replaceAll('"', '""')}"` : shown;
  };
  const isEmpty = columns.length === 0;
  return {
    opening: isEmpty || header === false ? "" : `${namesOf(columns).map(spell).join(separator)}\n`,
    closing: () => "",
    syntax: {
      joints: [...columns.map((_, index) => (index === 0 ? "" : separator)), isEmpty ? "" : "\n"],
      nullText: "",
      quote: "",
      special: /[",]/,
      specialFirst: /['=+\-@:;#%! ]/,
      specialLast: / /,
      spell,
      emptyRow: isEmpty ? undefined : '""',
    },
  };
}
