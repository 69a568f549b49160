/** The formats that runlogs and sunruns leave out of their headers. */

import { isNumeric } from "../../../../core/column.js";
import { commonest } from "../../../../core/tally.js";
import { type PlacedEdit, placeFields } from "../../../../fortran/format/fields.js";
import { parseItems } from "../../../../fortran/format/parse.js";
import type { Line } from "../../layout/lines/sample.js";
import { endOf, isCutWell, shareRead } from "../../layout/rows/fit.js";

/** What follows the marker and the spectrum's name, by the number of columns. */
const AFTER_NAME: Record<number, string> = {
  36: "1x,2i4,f8.4,f8.3,f9.3,2f8.3,1x,f6.4,f8.3,f7.3,f7.2,3(1x,f5.4),2i9,1x,f14.11,i9,i3,1x,f5.3,i5,1x,a2,2(f6.1,f8.2,f5.1),f7.1,f7.4,f6.1,f6.0,f10.3,f7.0,f7.3",
  35: "1x,2i4,f8.4,f8.3,f9.3,2f8.3,f7.0,f8.3,f7.3,f7.2,3f6.0,2i8,f15.11,i8,i3,1x,2f5.0,1x,a2,2(f6.0,f8.0,f5.0),f6.4,f6.1,f6.0,f10.0,f7.0,f7.3",
  32: "1x,2i4,f8.4,f8.3,f9.3,2f8.3,f7.0,f7.2,3f6.0,2i8,f15.11,i8,i3,1x,2f5.0,1x,a2,2(f6.0,f8.0,f5.0),f10.0,f7.0,2f6.1,f7.3",
  23: "1x,i2,f8.0,f9.4,f10.4,f7.3,f6.1,f8.2,f6.1,f6.1,f8.2,f6.1,f7.1,f7.4,f6.1,f6.0,1x,2f7.0,f11.8,f11.3,f7.0,f7.3,f6.2",
};

const NAME_WIDTHS = [57, 38, 35, 21];
/** A few leading fields would fit almost any rows. */
const FEWEST_NAMES = 16;

/** Today's format of a runlog, or of a sunrun. */
export function currentFormat(columnCount: 36 | 23): string {
  return `(a1,a${NAME_WIDTHS[0]},${AFTER_NAME[columnCount]})`;
}

/** Runlogs and sunruns are known by their first name. */
export function isRunlog(firstName: string | undefined): boolean {
  return firstName?.toLowerCase() === "spectrum_file_name";
}

/** The format of a runlog or a sunrun that these rows follow best, if any. */
export function impliedFormat(names: readonly string[], rows: readonly Line[]): string | undefined {
  if (!isRunlog(names[0]) || names.length < FEWEST_NAMES) return undefined;
  const rowLength = commonest(rows.map(({ text }) => text.trimEnd().length));
  const distance = (count: string): number => Math.abs(Number(count) - names.length);
  let best: { format: string; score: number } | undefined;

  for (const [count, afterName] of Object.entries(AFTER_NAME).sort(([a], [b]) => distance(a) - distance(b))) {
    const formatOf = (width: number): string => `(a1,a${width},${afterName})`;
    if (rows.length === 0) return distance(count) === 0 ? formatOf(NAME_WIDTHS[0]) : undefined;
    // A file from before the last columns were added ends sooner.
    const fieldsOf = (width: number): PlacedEdit[] =>
      placeFields(parseItems(formatOf(width))).slice(0, names.length + 1);
    const widthByLength = rowLength + 1 - Math.max(...fieldsOf(1).map(endOf));
    for (const width of new Set([widthByLength, ...NAME_WIDTHS].filter((width) => width > 0 && width < 256))) {
      const fields = widenedOverGaps(fieldsOf(width), rows);
      const fitting = rows.filter(
        (row) => isCutWell([row], fields) && row.text.length > fields[fields.length - 1].start,
      );
      const score = fitting.reduce((sum, row) => sum + shareRead([row], fields), 0);
      if (2 * fitting.length >= rows.length && score > (best?.score ?? 0)) best = { format: formatOf(width), score };
    }
    if (best?.score === rows.length) break;
  }
  return best?.format;
}

/**
 * Older programs wrote `f6.4` where these formats have `1x,f5.4`. A field takes in the skipped byte before it
 * if some row has a sign or a leading zero there.
 */
export function widenedOverGaps(fields: readonly PlacedEdit[], rows: readonly Line[]): PlacedEdit[] {
  return fields.map((field, index) => {
    const followsGap = index > 1 && field.start === endOf(fields[index - 1]) + 1 && isNumeric(field);
    const used =
      followsGap && rows.some(({ text }) => /^(-[\d.]|\d\d*\.)/.test(text.slice(field.start - 1, endOf(field))));
    return used ? { ...field, start: field.start - 1, width: field.width + 1 } : field;
  });
}
