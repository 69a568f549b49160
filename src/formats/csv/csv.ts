/** Writing CSV and TSV: csv-stringify quotes, but the kernel prints the usual cells. They are read as other text is. */

import { stringify } from "csv-stringify/browser/esm/sync";
import { type Column, namesOf } from "../../core/column.js";
import { printable } from "../../core/errors.js";
import type { Schema } from "../../core/schema.js";
import type { TextForm } from "../print/printing-writer.js";
import { type PrintingWriter, printingWriter } from "../print/printing-writer.js";
import { FORMULA } from "../text/layout/lines/formulas.js";
import type { WriteSettings } from "../write-options.js";

export const CSV_WRITERS: PrintingWriter[] = [
  printingWriter("csv", ["csv"], (schema, settings) =>
    formOf(schema, settings.separator ?? (settings.decimalComma ? ";" : ","), settings),
  ),
  printingWriter("tsv", ["tsv"], (schema, settings) => formOf(schema, "\t", settings)),
];

/** What else needs quotes: a leading mark would comment its row out, and outer blanks would be trimmed. */
const NEEDS_QUOTES = /^[:;,# \t]|^[%!]([\s%!]|$)|[ \t]$|[\r\n]/;

/** One column has no separator to show what the file is, so a cell must not look like several, or like a rule. */
const NEEDS_QUOTES_ALONE = /[,;\t|]|^___/;

/** Half of a surrogate pair, which text that was decoded from bytes never has by itself. */
const BETWEEN_CELLS = "\n\udc00";

function formOf(
  { columns }: Schema,
  separator: string,
  { escapeFormulas, forTerminal, header, decimalComma, bom, unitsInNames }: WriteSettings,
): TextForm {
  const shown = (text: string): string => {
    const escaped = escapeFormulas !== false && FORMULA.test(text) ? `'${text}` : text;
    return forTerminal ? printable(escaped) : escaped;
  };
  const isAlone = columns.length === 1;
  const quoting = { delimiter: separator, quoted_match: isAlone ? [NEEDS_QUOTES, NEEDS_QUOTES_ALONE] : NEEDS_QUOTES };
  // A call costs far more than a cell, so many cells go through in one, each as a record.
  const spell = (texts: string[]): string[] =>
    stringify(
      texts.map((text) => [shown(text)]),
      { ...quoting, record_delimiter: BETWEEN_CELLS },
    ).split(BETWEEN_CELLS);
  const isEmpty = columns.length === 0;
  const names = unitsInNames ? columns.map(nameWithUnit) : namesOf(columns);
  // A lone "1,5" would be read as two cells.
  const lastJoint = isAlone && decimalComma ? `${separator}\n` : "\n";
  return {
    opening:
      isEmpty || header === false
        ? ""
        : stringify([names.map(shown)], { ...quoting, bom, record_delimiter: lastJoint }),
    closing: () => "",
    syntax: {
      joints: [...columns.map((_, index) => (index === 0 ? "" : separator)), isEmpty ? "" : lastJoint],
      decimalComma,
      nullText: "",
      quote: "",
      special: isAlone ? /[",;|_]/ : new RegExp(`[",${separator}]`),
      specialFirst: /['=+\-@:;,#%! ]/,
      specialLast: / /,
      textRules: isAlone || forTerminal ? undefined : { separator, escape: '"' },
      spell,
      emptyRow: isEmpty ? undefined : '""',
    },
  };
}

function nameWithUnit({ name, unit }: Column): string {
  return !unit || name.includes(`(${unit})`) || name.includes(`[${unit}]`) ? name : `${name} (${unit})`;
}
