import { type Batch, firstRows } from "../../../../../core/batch.js";
import { BLANK } from "../../../../../core/bytes/ascii.js";
import { quote } from "../../../../../core/errors.js";
import { isNull, realsOf } from "../../../../../core/vector.js";
import { placeFields } from "../../../../../fortran/format/fields.js";
import { parseItems } from "../../../../../fortran/format/parse.js";
import { gggTimes } from "../../../../../steps/time/ggg-time.js";
import { isCommentMark } from "../../../layout/layout.js";
import type { RowBreach, Rule } from "../../rules.js";
import { auxiliaryCount } from "../postproc.js";

/** What GGG needs of the rows of a post-processing file, which some of its programs read list-directed. */

/** The spectra of one measurement have times that differ by a little, either way. */
const SLACK = 10 * 60_000;

function timesOf({ vectors, numRows }: Batch, names: readonly string[]): Float64Array {
  const parts = ["year", "day", "hour"].map((part) => vectors[names.findIndex((name) => name.toLowerCase() === part)]);
  if (!parts.every((part) => part?.type === "real" || part?.type === "integer")) return new Float64Array(0);
  return gggTimes(
    parts.map((part) => realsOf(part, numRows)),
    { name: "year", type: "real" },
  );
}

/** GGG scales a day's errors by their scatter, and starts a new day after a gap of this length. */
const NIGHT = 8 * 3_600_000;

export const twoRowsOnFirstDay: Rule = {
  whole() {
    const first: number[] = [];
    return {
      see(rows, names): void {
        if (first.length < 2) first.push(...timesOf(firstRows(rows, 2), names));
      },
      fault({ lacksRows }): string | undefined {
        if (!lacksRows || first[1] - first[0] < NIGHT) return undefined;
        return first.length === 0
          ? "no row is left, and GGG will stop"
          : "the first day has only one row left: GGG will give it errors of NaN";
      },
    };
  },
};

/** `reasonFor` says what is wrong with a value, which is NaN for null, in the columns that `picks` gives. */
export function onValues(
  picks: (name: string, place: number, auxiliary: number) => boolean,
  isWrong: (value: number) => boolean,
  outcome: string,
): Rule {
  return {
    rows({ vectors, numRows, markers }, names, header) {
      const auxiliary = auxiliaryCount(header.names);
      return names.flatMap((field, at) => {
        const vector = vectors[at];
        if (vector.type !== "real" || !picks(field, header.names.indexOf(field), auxiliary)) return [];
        const breaches: RowBreach[] = [];
        for (let row = 0; row < numRows; row++) {
          if (isWrong(isNull(vector, row) ? Number.NaN : vector.values[row]) && !isCommentMark(markers?.[row] ?? BLANK))
            breaches.push({ row, field, reason: `column ${quote(field)} ${outcome}` });
        }
        return breaches;
      });
    },
  };
}

const LARGEST_SINGLE = 3.4e38;

export const VALUE_RULES: Rule[] = [
  {
    ...onValues(
      (name) => /^(o2|x?o2_7885)$/.test(name),
      (value) => !value,
      "is null or 0: GGG divides by it, and will give this row's gases wrong numbers",
    ),
    isForEdit: true,
  },
  onValues(
    (_, place, auxiliary) => place < auxiliary,
    (value) => value >= 1e6 || value <= -1e5,
    "has a value too large for the f13.5 in which GGG writes it again: it will touch its neighbour",
  ),
  onValues(
    (_, place, auxiliary) => place >= auxiliary,
    (value) => Math.abs(value) > LARGEST_SINGLE && Math.abs(value) < Infinity,
    "has a value beyond single precision, which GGG makes infinite",
  ),
  {
    ...onValues(
      (name) => /^x.*_error$/.test(name),
      (value) => value === 0,
      "is 0: GGG divides by it, and may give that day errors of NaN",
    ),
    isForEdit: true,
  },
];

export function timeGoesOn(outcome: string): Rule {
  return {
    order() {
      let latest = -Infinity;
      return (rows, names) => {
        const { numRows, markers } = rows;
        const times = timesOf(rows, names);
        const breaches: RowBreach[] = [];
        for (let row = 0; row < numRows; row++) {
          if (!Number.isFinite(times[row]) || isCommentMark(markers?.[row] ?? BLANK)) continue;
          const goesBack = times[row] < latest - SLACK;
          if (goesBack) breaches.push({ row, reason: `the rows are not in the order of their times: ${outcome}` });
          latest = goesBack ? times[row] : Math.max(latest, times[row]);
        }
        return breaches;
      };
    },
  };
}

const ENDS_A_VALUE = new Uint8Array(256).map((_, byte) => Number(" ,;/*".includes(String.fromCharCode(byte))));

export const oneWordSpectra: Rule = {
  rows({ vectors, numRows }, names) {
    const vector = vectors[names.findIndex((name) => /^spectrum$/i.test(name))];
    if (vector?.type !== "text") return [];
    const { values, offsets } = vector;
    const reason =
      "GGG reads this row list-directed, so a spectrum's name that is empty, or has a blank or one of , ; / *, gives shifted columns or zeros";
    const breaches: RowBreach[] = [];
    for (let row = 0; row < numRows; row++) {
      let at = offsets[row];
      while (at < offsets[row + 1] && !ENDS_A_VALUE[values[at]]) at++;
      if (at < offsets[row + 1] || at === offsets[row]) breaches.push({ row, field: "spectrum", reason });
    }
    return breaches;
  },
};

export const valuesApart: Rule = {
  isForCheck: true,
  rows({ text, numRows }, _, header) {
    if (!text || header.format === undefined) return [];
    const fields = placeFields(parseItems(header.format)).filter((_, at) => at !== header.markerField);
    const starts = fields
      .map(({ start }, at) => ({ name: header.names[at], start }))
      .filter(({ name, start }) => name && start > 0);
    const breaches: RowBreach[] = [];
    for (let row = 0; row < numRows; row++) {
      const [first, end] = [text.offsets[row], text.offsets[row + 1] - 1];
      const field = starts.find(
        ({ start }) =>
          first + start < end &&
          text.values[first + start] !== BLANK &&
          text.values[first + start - 1] !== BLANK &&
          !isCommentMark(text.values[first + start - 1]),
      )?.name;
      if (field)
        breaches.push({
          row,
          field,
          reason: `the value of ${quote(field)} touches the one before it, and GGG splits these rows on blanks: it will crash, or shift the columns`,
        });
    }
    return breaches;
  },
};
