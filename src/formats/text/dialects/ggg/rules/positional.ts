/** What GGG needs of the files whose columns it reads by position, whatever their names. */

import { byteString } from "../../../../../core/bytes/ascii.js";
import { plural, quote, quoteAll } from "../../../../../core/errors.js";
import type { Header } from "../../../../../core/header.js";
import { inOrder, numbersAt, type Rule } from "../../rules.js";
import { breach, noNulls } from "./rule.js";

/**
 * No column is dropped or moved. After an edit that is known from the model, and otherwise from the names that GGG's
 * own files have in these places, where `usual` gives any. Only the first `count` columns matter.
 */
export function byPosition(usual: (header: Header) => readonly string[], count = Infinity): Rule {
  return {
    header(header, _, model) {
      const names = header.names.map((name) => name.toLowerCase());
      const wanted = (model?.names ?? usual(header)).slice(0, count);
      const known = wanted.map((name) => name.toLowerCase());
      // With no model, a name that GGG's files lack may be another spelling.
      const isWrong = (name: string, at: number): boolean =>
        names[at] !== name && (model ? at < names.length || count === Infinity : known.includes(names[at]));
      const at = known.findIndex(isWrong);
      if (at < 0) return [];
      const outcome =
        at < names.length
          ? `it will take ${quote(header.names[at])} for ${quote(wanted[at])}`
          : `it will stop for want of ${quote(wanted[at])}`;
      return breach(header.lineOf.names, `GGG reads these columns by position: ${outcome}`);
    },
  };
}

export function noNullsAmong(count = Infinity): Rule {
  return noNulls(
    (place, { requiredColumns = Infinity }) => place < Math.min(count, requiredColumns),
    "GGG will stop, or take what is written there for a measurement",
  );
}

export function heightsRise(place: number): Rule {
  return inOrder(
    "rising",
    numbersAt(place),
    () => "the heights must rise, or GGG will interpolate wrong values with no message",
  );
}

/** GGG's usual levels go up to this height, in km. */
const TOP_LEVEL = 70;

export function reachesTheTop(place: number): Rule {
  return {
    whole(header) {
      let top = -Infinity;
      return {
        see(rows, names): void {
          for (const height of numbersAt(place)(rows, names, header) ?? []) if (height > top) top = height;
        },
        fault: ({ lacksRows, changed }) =>
          top < TOP_LEVEL && place < header.names.length && (lacksRows || changed.includes(header.names[place]))
            ? `the heights end below ${TOP_LEVEL} km, GGG's usual top level: it will stop, or leave the levels above them empty`
            : undefined,
      };
    },
  };
}

/** Columns that GGG finds by name. */
export function keepsNames(pattern: RegExp, outcome: string): Rule {
  return {
    header({ names, lineOf }, model) {
      const lower = names.map((name) => name.toLowerCase());
      const lost = model?.names.filter((name) => pattern.test(name) && !lower.includes(name.toLowerCase())) ?? [];
      return lost.length > 0 ? breach(lineOf.names, `GGG looks for ${quoteAll(lost)} by name: ${outcome}`) : [];
    },
  };
}

/** Columns beyond the model's, where GGG gives the next places a meaning or has no room. */
export function noColumnsAdded(
  isTaken: (before: number, now: number, model: Header) => boolean,
  outcome: string,
): Rule {
  return {
    header: ({ names, lineOf }, model) =>
      model && names.length > model.names.length && isTaken(model.names.length, names.length, model)
        ? breach(lineOf.names, outcome)
        : [],
  };
}

export function lineWithin(part: "names" | "format", length: number): Rule {
  return {
    header: ({ lines, lineOf: { [part]: at } }) =>
      at !== undefined && lines[at].trimEnd().length > length
        ? breach(at, `GGG reads only ${length} characters of the line with the ${part}, and will stop`)
        : [],
  };
}

export const compactFormat: Rule = {
  header: ({ format, lineOf }, model) =>
    model && format !== undefined && format.length > (model.format?.length ?? Infinity)
      ? breach(
          lineOf.format,
          "collate_results has room only for the compact format that gfit writes: it will cut this one, and crash",
        )
      : [],
};

export const formatInColumnOne: Rule = {
  header: ({ lines, lineOf: { format: at } }) =>
    at === undefined || lines[at].startsWith("format=")
      ? []
      : breach(
          at,
          'GGG finds a runlog\'s format only behind "format=" in column 1, and will read these rows by another',
        ),
};

/** GGG has the format of a sunrun built in, and reads no other. */
export const noOtherFormat: Rule = {
  header: ({ format, lineOf }, model) =>
    model && format !== model.format && lineOf.format !== undefined
      ? breach(lineOf.format, "GGG reads a sunrun by its own format, and will misread rows in another")
      : [],
};

export const modelColumnCount: Rule = {
  header: ({ names: { length }, lineOf }) =>
    (length >= 2 && length <= 6) || length >= 10
      ? []
      : breach(
          lineOf.names,
          `there are ${plural(length, "column")}, but GGG takes 2 to 6, or 10 and more: it will crash`,
        ),
};

/** A rule on each row's text. */
function onEachLine(faultIn: (line: string, names: readonly string[]) => string | undefined): Rule {
  return {
    rows: ({ text, numRows }, names) =>
      Array.from({ length: text ? numRows : 0 }).flatMap((_, row) => {
        const reason = text && faultIn(byteString(text.values, text.offsets[row], text.offsets[row + 1] - 1), names);
        return reason ? [{ row, reason }] : [];
      }),
  };
}

/** The first `count` values end within the `length` characters that GGG reads of a row. */
export function within(length: number, count = Infinity): Rule {
  const reason = `GGG reads only the first ${plural(length, "character")} of a row, and its values reach further: it will stop`;
  return onEachLine((line) =>
    (line.match(/\s*\S+/g) ?? []).slice(0, count).join("").length > length ? reason : undefined,
  );
}

export const centreHasPoint = onEachLine((line) =>
  /^\s*\S*\./.test(line)
    ? undefined
    : "this centre has no decimal point, by which GGG finds the window's name: it will crash",
);

/** TCCON's netCDF writer cuts the rows of `qc.dat` at these widths. */
const QUALITY_WIDTHS = [15, 3, 8, 7, 10, 9, 10];
const QUALITY_QUOTED = [0, 3, 4];

export const qualityPlaces = onEachLine((line, names) => {
  const values = Array.from(line.matchAll(/"[^"]*"|\S+/g));
  let start = 0;
  const at = QUALITY_WIDTHS.findIndex((width, index) => {
    const { 0: text = "", index: from = 0 } = values[index] ?? {};
    const isPlaced = from >= start && from + text.length <= start + width;
    start += width;
    return !isPlaced || QUALITY_QUOTED.includes(index) !== text.startsWith('"');
  });
  return at < 0
    ? undefined
    : `${quote(names[at] ?? "a value")} is out of its place or its quotes, and TCCON's programs cut these rows at the widths ${QUALITY_WIDTHS.join(", ")}: they will misread the limits`;
});
