import { stringify } from "csv-stringify/sync";
import { printable } from "../errors.js";
import { utf8Bytes } from "../field/text.js";
import { FORMULA } from "../layout/lines/formulas.js";
import type { Batch, Heading } from "../table/batch.js";
import { RowPrinter } from "./print-rows.js";

export interface CsvStyle {
  separator: "," | "\t";
  escapeFormulas: boolean;
  /** Control characters are shown as escapes, not sent. */
  forTerminal: boolean;
}

export async function* csvChunks(
  { columns }: Heading,
  batches: AsyncIterable<Batch>,
  style: CsvStyle,
): AsyncGenerator<Uint8Array, void> {
  const { separator } = style;
  const spellAll = (texts: string[]): string => {
    const escaped = texts.map((text) => (style.escapeFormulas && FORMULA.test(text) ? `'${text}` : text));
    // Unquoted, a leading mark would comment its row out, and outer blanks would be trimmed.
    return stringify([style.forTerminal ? escaped.map(printable) : escaped], {
      delimiter: separator,
      eof: false,
      quoted_match: /^[:;# \t]|^[%!]([\s%!]|$)|[ \t]$|\r/,
    });
  };
  const printer = new RowPrinter({
    joints: [...columns.map((_, index) => (index === 0 ? "" : separator)), "\n"],
    nullText: "",
    quote: "",
    special: /[",]/,
    specialFirst: /['=+\-@:;#%! ]/,
    specialLast: / /,
    spell: (text) => spellAll([text]),
    emptyRow: '""',
  });
  // The names wait for the first rows, so that a file that is refused at once prints nothing.
  const names = columns.length > 0 ? [utf8Bytes(`${spellAll(columns.map(({ name }) => name))}\n`)] : [];
  for await (const batch of batches) {
    yield* names.splice(0);
    yield* printer.print(batch);
  }
  yield* names;
}
