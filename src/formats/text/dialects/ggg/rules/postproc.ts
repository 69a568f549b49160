/** What GGG needs of a `.vsw`, `.tsw`, `.vav`, `.tav`, `.ada` or `.aia`. */

import { BLANK } from "../../../../../core/bytes/ascii.js";
import { plural, quote, quoteAll } from "../../../../../core/errors.js";
import { isNull, nullRows } from "../../../../../core/vector.js";
import { numberOf } from "../../../../../fortran/numbers/words.js";
import { isCommentMark } from "../../../layout/layout.js";
import { onlyFinite, type Rule } from "../../rules.js";
import { COUNTS_WIDTHS, countsByPosition } from "../counts.js";
import { auxiliaryCount, factorsAt, factorsIn, isWindowName, pairsIn } from "../postproc.js";
import { NAME_RULES } from "./names.js";
import { oneWordSpectra, timeGoesOn, twoRowsOnFirstDay, VALUE_RULES, valuesApart } from "./rows.js";
import { breach, countsTheNames, namesOnLine, noCommentedRows, noNulls } from "./rule.js";

const LONGEST_FORMAT = 40;
/** GGG2020's limit. ggg-rs writes and reads one more. */
const MOST_AUXILIARY = 25;
/** Before the first window's name. */
export const LEAST_BLANKS = 3;

const counts: Rule = {
  header(header) {
    const [{ counts: at }, auxiliary] = [header.lineOf, auxiliaryCount(namesOnLine(header))];
    if (countsByPosition(header.lines[at ?? 0].trimEnd())?.length !== COUNTS_WIDTHS.length)
      return breach(at, "GGG reads the counts as (i2,i5,i7,i4), and these do not stand so");
    const stated = header.counts?.auxiliaryColumns ?? 0;
    if (stated === auxiliary) return [];
    return breach(
      at,
      `the counts line gives ${plural(stated, "auxiliary column")}, but ${auxiliary} come before the first pair: GGG will stop`,
    );
  },
};

const fewAuxiliaries: Rule = {
  header(header, model) {
    const count = auxiliaryCount(header.names);
    const most = Math.max(MOST_AUXILIARY, model ? auxiliaryCount(model.names) : MOST_AUXILIARY + 1);
    return count > most
      ? breach(
          header.lineOf.names,
          `there are ${count} auxiliary columns, but GGG2020 takes at most ${MOST_AUXILIARY}: it will crash`,
        )
      : [];
  },
};

const lastThreeLines: Rule = {
  header({ lines, lineOf, missing }) {
    const [missingLine = "", formatLine = ""] = lines.slice(-3);
    if (!/^missing:/i.test(missingLine) || !/^format[:=]/i.test(formatLine) || lineOf.names !== lines.length - 1)
      return breach(
        lines.length - 1,
        '"missing:", "format:" and the names must be the last three header lines, or GGG will misread them',
      );
    const field = missingLine.slice(8, 20).trim();
    return field.includes(".") && numberOf(field) === missing[0]
      ? []
      : breach(lines.length - 3, "GGG reads the missing value as (8x,d12.5), and will get another number");
  },
};

const shortFormat: Rule = {
  header: ({ format = "", lineOf }) =>
    format.length > LONGEST_FORMAT
      ? breach(
          lineOf.format,
          `the format has ${format.length} characters, but GGG keeps only ${LONGEST_FORMAT}: it will crash, or fill the memory`,
        )
      : [],
};

const yearFirst: Rule = {
  header(header) {
    const names = namesOnLine(header);
    const first = names[/^spectrum$/i.test(names[0]) ? 1 : 0] ?? "";
    if (/^year$/i.test(first)) return [];
    return breach(
      header.lineOf.names,
      `GGG takes the first field after the marker for the year, but here it is ${first ? quote(first) : "lacking"}`,
    );
  },
};

const onlyPairs: Rule = {
  header(header, model) {
    const [names, at] = [namesOnLine(header), header.lineOf.names];
    const { single, paired } = pairsIn(names);
    const values = model?.names.slice(auxiliaryCount(model.names)) ?? [];
    const orphans = names.slice(0, auxiliaryCount(names)).filter((name) => values.includes(name));
    return [
      ...(single.length > 0
        ? breach(
            at,
            `only pairs of NAME and NAME_error may follow the auxiliary columns: GGG will stop at ${quoteAll(single)}`,
          )
        : []),
      ...(orphans.length > 0
        ? breach(
            at,
            `without a pair of NAME and NAME_error, GGG will take ${quoteAll(orphans)} for auxiliary, and neither average nor correct it`,
          )
        : []),
      ...(paired.length + orphans.length === 0
        ? breach(at, "there is no pair of NAME and NAME_error, so GGG has nothing to work on")
        : []),
    ];
  },
};

const blanksBeforeWindows: Rule = {
  header(header) {
    const names = namesOnLine(header);
    const at = auxiliaryCount(names);
    const gap = header.lines[header.lineOf.names ?? -1]?.match(/[\s,]*[^\s,]+/g)?.[at];
    if (!isWindowName(names[at] ?? "") || gap?.startsWith(" ".repeat(LEAST_BLANKS))) return [];
    return breach(
      header.lineOf.names,
      `fewer than three blanks stand before ${quote(names[at])}: GGG will cut a letter off ${quote(names[at - 1] ?? "")}, and later crash`,
    );
  },
};

const nullInPairs: Rule = {
  rows: ({ vectors, numRows, markers }, names) =>
    names.flatMap((name, index) => {
      const [value, error] = [vectors[index], vectors[index + 1]];
      if (names[index + 1] !== `${name}_error`) return [];
      const rows = [...nullRows(value, 0, numRows), ...nullRows(error, 0, numRows)];
      const reason = `only one of ${quote(name)} and ${quote(names[index + 1])} is null: GGG will give that gas errors of 1e10 in every row`;
      return rows
        .filter((row) => isNull(value, row) !== isNull(error, row) && !isCommentMark(markers?.[row] ?? BLANK))
        .map((row) => ({ row, field: name, reason }));
    }),
};

/** The line is optional: without it, GGG fits the factors itself. */
const factorForEachWindow: Rule = {
  header(header) {
    const at = factorsAt(header);
    if (at < 0) return [];
    const [factors, { paired }] = [factorsIn(header.lines[at]), pairsIn(namesOnLine(header))];
    const odd = factors.find((factor) => !/^ *-?\d*\.\d* *$/.test(factor));
    if (odd !== undefined) return breach(at, `GGG reads each factor as f8.3, and will misread ${quote(odd)}`);
    if (factors.length === paired.length) return [];
    return breach(
      at,
      `sf= has ${plural(factors.length, "factor")} for ${plural(paired.length, "window")}: GGG takes them by position, and will give wrong numbers with no message`,
    );
  },
};

const scalesLoneWindows: Rule = {
  header(header, model) {
    const [windows, at] = [pairsIn(header.names).paired, factorsAt(header)];
    if (!model || at < 0) return [];
    const factors = factorsIn(header.lines[at]);
    const countIn = (names: readonly string[], window: string): number =>
      names.filter((name) => name.split("_")[0] === window.split("_")[0]).length;
    const lone = windows.filter(
      (name, place) =>
        countIn(windows, name) === 1 &&
        countIn(pairsIn(model.names).paired, name) > 1 &&
        Number(factors[place] ?? 1) !== 1,
    );
    return lone.length > 0
      ? breach(at, `GGG does not apply the factor of a gas's only window, as ${quoteAll(lone)} now is`)
      : [];
  },
};

const gasesTogether: Rule = {
  header(header) {
    const windows = pairsIn(namesOnLine(header)).paired.filter(isWindowName);
    const gases = windows.map((name) => name.split("_")[0]);
    const strays = windows.filter((_, at) => gases[at] !== gases[at - 1] && gases.indexOf(gases[at]) < at);
    if (strays.length === 0) return [];
    return breach(
      header.lineOf.names,
      `${quoteAll(strays)} must stand with the other windows of its gas, or GGG will average them as two gases of one name`,
    );
  },
};

/** GGG writes over these places of the format. */
const formatStartsAsUsual: Rule = {
  header({ format = "", lineOf }, model) {
    const isUsual = (text: string): boolean => /^\(a([1-4]\d|5[0-7]),(a1|1x),\S*$/.test(text);
    return model && isUsual(model.format ?? "") && !isUsual(format)
      ? breach(lineOf.format, 'GGG needs a format with no blanks that starts as "(a57,a1,", and will stop at this one')
      : [];
  },
};

export const POSTPROC_RULES: Rule[] = [
  ...NAME_RULES,
  ...VALUE_RULES,
  formatStartsAsUsual,
  twoRowsOnFirstDay,
  oneWordSpectra,
  valuesApart,
  onlyFinite("it will reach the .oof, or GGG's averaging will stop"),
  timeGoesOn("GGG will scale the errors by another day's factors"),
  countsTheNames,
  counts,
  fewAuxiliaries,
  factorForEachWindow,
  lastThreeLines,
  shortFormat,
  yearFirst,
  onlyPairs,
  blanksBeforeWindows,
  gasesTogether,
  scalesLoneWindows,
  noNulls((place, { names }) => place < auxiliaryCount(names), "GGG will crash at a missing auxiliary value"),
  nullInPairs,
  noCommentedRows(":;", "it will reach the .oof with flag 0"),
];
