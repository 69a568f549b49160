import { type Diagnostic, quote, quoteAll } from "../../../../core/errors.js";
import type { Header } from "../../../../core/header.js";
import { isNull } from "../../../../core/vector.js";
import { numberOf } from "../../../../fortran/numbers/words.js";
import type { FileCheck } from "../dialect.js";
import { type Course, checkBy, inOrder, numbersAt, onlyFinite, type Rule } from "../rules.js";
import { parseModel } from "./model.js";

/** What the NASA Ames and ICARTT 2.0 standards ask of a file. The writer and `check` both go by these. */

/** In ICARTT's order. */
export const KEYWORDS =
  "PI_CONTACT_INFO PLATFORM LOCATION ASSOCIATED_DATA INSTRUMENT_INFO DATA_INFO UNCERTAINTY ULOD_FLAG ULOD_VALUE LLOD_FLAG LLOD_VALUE DM_CONTACT_INFO PROJECT_INFO STIPULATIONS_ON_USE OTHER_COMMENTS REVISION".split(
    " ",
  );

const LONGEST_NAME = 31;

function breach(at: number | undefined, reason: string): Diagnostic[] {
  return [{ code: "STANDARD_RULE", reason, line: at === undefined ? undefined : at + 1 }];
}

/** Earlier versions of ICARTT state none, and ask less. */
function isVersionTwo({ lines }: Header): boolean {
  return /^\s*\d+\s*,\s*\d+\s*,\s*V0?2/i.test(lines[0]);
}

export function lackingKeywords(lines: readonly string[]): string[] {
  return KEYWORDS.filter((keyword) => !lines.some((line) => line.trimStart().toUpperCase().startsWith(keyword)));
}

/** Blocks have a course of their own, and may start anew. */
function alongFile(course: Course, reason: string): Rule {
  const { order } = inOrder(
    course,
    numbersAt(0),
    ({ names }) => `${quote(names[0])} is the independent variable, and ${reason}`,
  );
  return { order: (header) => (parseModel(header).kind === "1001" && order ? order(header) : () => []) };
}

const hasKeywords: Rule = {
  header(header) {
    const lacking = isVersionTwo(header) ? lackingKeywords(header.lines) : [];
    return lacking.length > 0
      ? breach(header.lines.length - 1, `ICARTT 2.0 needs the keywords ${lacking.join(", ")}`)
      : [];
  },
};

const hasCommas: Rule = {
  header: (header) =>
    isVersionTwo(header) && header.separator === " " && header.names.length > 1
      ? breach(header.lines.length, "ICARTT parts values with commas")
      : [],
};

const plainNames: Rule = {
  header(header, model) {
    const isOdd = (name: string): boolean => !/^[a-z]\w*$/i.test(name) || name.length > LONGEST_NAME;
    const odd = header.names.filter(
      (name) => isOdd(name) && (model ? !model.names.includes(name) : isVersionTwo(header)),
    );
    const reason = `an ICARTT name starts with a letter, and has at most ${LONGEST_NAME} letters, digits and underscores, unlike ${quoteAll(odd)}`;
    return odd.length > 0 ? breach(header.lineOf.names, reason) : [];
  },
};

const negativeMissing: Rule = {
  header(header) {
    const positive = isVersionTwo(header)
      ? parseModel(header).own.filter(({ missingText }) => numberOf(missingText ?? "-1") >= 0)
      : [];
    return positive.length > 0
      ? breach(11, `ICARTT's missing values are negative, unlike that of ${quoteAll(positive.map(({ name }) => name))}`)
      : [];
  },
};

const countsSeconds: Rule = {
  header(header, model) {
    const { own, variablesAt, first, kind } = parseModel(header);
    const isSeconds = /^(s|secs?|seconds?)\b|^seconds_|^(UTC?|GMT)$/i.test(own[0].unit ?? "");
    return kind === "1001" && !isSeconds && (model || isVersionTwo(header))
      ? breach(
          first + variablesAt,
          `ICARTT's readers take ${quote(header.names[0])} for seconds from 0 h UTC, but its unit is ${own[0].unit ?? "not stated"}`,
        )
      : [];
  },
};

/** Readers of NASA Ames take every value from the missing one up for missing. */
const belowMissing: Rule = {
  rows({ vectors, numRows }, names, header) {
    const { own, block } = parseModel(header);
    return [...own, ...block].flatMap(({ missingText, factor = "1", isText }, place) => {
      const field = header.names[place];
      const vector = vectors[names.indexOf(field)];
      if (
        isText ||
        missingText === undefined ||
        vector?.type !== "real" ||
        !(numberOf(missingText) > 0 && numberOf(factor) > 0)
      )
        return [];
      const limit = numberOf(missingText) * numberOf(factor);
      const row = vector.values
        .subarray(0, numRows)
        .findIndex((value, at) => value > limit && value < Infinity && !isNull(vector, at));
      return row < 0
        ? []
        : [
            {
              row,
              field,
              reason: `column ${quote(field)} has a value above its missing value ${missingText}, which NASA Ames forbids`,
            },
          ];
    });
  },
};

const finite = onlyFinite("the standard has only numbers, so make it null");

export const ICARTT_RULES: Rule[] = [
  alongFile("rising", "must rise from row to row"),
  finite,
  hasKeywords,
  hasCommas,
  plainNames,
  negativeMissing,
  countsSeconds,
];

export const AMES_RULES: Rule[] = [alongFile("steady", "must be monotonic"), finite, belowMissing];

export function checkAmesFile(header: Header): FileCheck {
  return checkBy(header.dialect === "icartt" ? ICARTT_RULES : AMES_RULES, "STANDARD_RULE", header);
}
