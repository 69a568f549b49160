/** What one column's name and first values say that it may hold of a time. */

import type { Column, Value } from "../../../core/column.js";
import { wordsOfName } from "../../../core/column.js";
import { majority } from "../../../core/tally.js";
import type { Part } from "../parts.js";
import { isSince, JULIAN_DAYS } from "../since.js";
import type { Clue } from "./clue.js";
import { formatInName, formatOfTexts } from "./written.js";

const PART_NAMES: [Part, RegExp, RegExp?][] = [
  ["dayOfYear", /^(doy|dayyear|yearday|yday|jday|julianday|julday|daynumber|daynum|ordinalday|ddd)$/],
  ["year", /^(year|yr|yyyy|yy|jahr|annee|ano|anno)$/, /^y$/],
  ["month", /^(month|mon|mo|mth|mnth|monthnumber|monthnum|monat|mois|mes)$/, /^(mm|mn|m)$/],
  ["day", /^(day|dd|dy|da|dom|daymonth|tag|jour|dia)$/, /^d$/],
  ["hour", /^(hour|uthour|hr|hh|hourday|stunde|heure|hora)$/, /^(hours|hrs|h)$/],
  ["minute", /^(minutes?|minuto)$/, /^(min|mins|mi|mm|mn|m)$/],
  ["second", /^(second|sekunde)$/, /^(seconds|secs?|ss|s|sod)$/],
];
export const CODES: Record<Part, string> = {
  year: "%Y",
  month: "%m",
  day: "%d",
  dayOfYear: "%j",
  hour: "%H",
  minute: "%M",
  second: "%S",
};
const LOCAL = /^(local|lst|lt|lct|ldt|[ecmp][sd]t|ces?t|mes?z|bst|jst)$/;
const FILLER = /^(utc?|gmt|z|of|the|decimal|dec|frac|fractional)$/;
const TIME_WORD =
  /^(date|dt|datum|time|tm|clock|datetime|timestamp|stamp|zeit|uhrzeit|iso|hhmm(ss)?|hrmn|yyyymm(dd)?|ymd|hms|jd|mjd|julian|modified|epoch|unix|posix)$/;
/** A column in any other unit is a measurement. */
const TIME_UNIT =
  /^(y|yrs?|years?|mo|months?|d|dy|days?|h|hrs?|hours?|mn|mins?|minutes?|s|secs?|seconds?|utc?|gmt|lst|ts|1|-+|none|[ymdhs:/. -]{2,})$|since/i;

/** Whether a name or a unit has a word that says local time. */
export function saysLocal(text: string): boolean {
  return wordsOfName(text.replace(/[([]/g, " ")).some((word) => LOCAL.test(word));
}

/** Only these columns need to be sampled. With no name to go by, a table's first columns may still be its date. */
export function mayHoldTime(column: Column, place: number): boolean {
  const words = wordsOfName(column.name);
  const isNamed =
    words.some((word) => TIME_WORD.test(word) || partsNamed(word).length > 0) || partsNamed(words.join("")).length > 0;
  return column.type === "text" || isNamed || isSince(column.unit ?? "") || place < 10;
}

function partsNamed(word: string): { part: Part; isShort: boolean }[] {
  return PART_NAMES.flatMap(([part, name, short]) =>
    name.test(word) || short?.test(word) ? [{ part, isShort: !name.test(word) }] : [],
  );
}

/** A short name can give two: `mm` is a month or a minute. */
export function cluesOf({ name, unit = "" }: Column, place: number, sample: readonly Value[]): Clue[] {
  const given = sample.filter((value) => value !== null && value !== "");
  const values = given.map((value) =>
    typeof value === "string" && !/^\d+(\.\d*)?$/.test(value.trim()) ? value.trim() : Number(value),
  );
  const remark = /[([](.*)[)\]]/.exec(name)?.[1] ?? unit;
  const isLocal = [...wordsOfName(name), ...wordsOfName(remark)].some((word) => LOCAL.test(word));
  const words = wordsOfName(name).filter((word) => !FILLER.test(word) && !LOCAL.test(word));
  const clue = {
    name,
    place,
    values,
    isLocal,
    hasNulls: given.length < sample.length,
    group: words.filter((word) => !TIME_WORD.test(word)).join(" "),
  };
  if (values.length === 0 && sample.length > 0 && !partsNamed(words.join("")).length) return [];
  const texts = values.filter((value) => typeof value === "string");
  const numbers = values.filter((value) => typeof value === "number");
  const stated =
    formatInName(remark, words) ??
    formatInName(name, words) ??
    (isSince(remark) || isSince(name)
      ? { role: "stamp" as const, format: isSince(remark) ? remark : name }
      : undefined);
  if (stated) return [{ ...clue, ...stated, group: /[([]/.test(name) || unit ? clue.group : "" }];
  const written = 2 * texts.length > values.length ? formatOfTexts(texts) : undefined;
  if (written) return [{ ...clue, ...written, group: partsNamed(clue.group).length > 0 ? "" : clue.group }];
  if (unit && !TIME_UNIT.test(unit)) return [];
  const counted = texts.length === 0 && numbers.length > 0 ? formatOfNumbers(words, numbers, remark) : undefined;
  if (counted) return [{ ...clue, ...counted }];
  return partClues(words).flatMap(({ part, group, isShort }) => {
    const isMonthName = part === "month" && texts.length > 0 && texts.every((text) => /^[a-z]{3,9}$/i.test(text));
    return 2 * texts.length > values.length && !isMonthName
      ? []
      : [{ ...clue, role: part, format: isMonthName ? "%b" : CODES[part], group, isShort }];
  });
}

/** The longest run of words that names a part. */
function partClues(words: readonly string[]): { part: Part; isShort: boolean; group: string }[] {
  for (const length of [2, 1]) {
    for (let at = words.length - length; at >= 0; at--) {
      const found = partsNamed(words.slice(at, at + length).join(""));
      const group = words
        .toSpliced(at, length)
        .filter((word) => !TIME_WORD.test(word))
        .join(" ");
      // One letter among other words is no part.
      if (found.length > 0 && (group === "" || words[at].length > 1)) return found.map((one) => ({ ...one, group }));
    }
  }
  return [];
}

/** A spreadsheet's numbers for the days from 1950 to 2100. */
const SERIAL_DAYS = { least: 18_264, most: 73_051 };

/** A whole date or time in one number, under a name that says so. */
function formatOfNumbers(
  words: readonly string[],
  numbers: readonly number[],
  remark: string,
): Pick<Clue, "role" | "format" | "doubt" | "choice"> | undefined {
  const name = words.join(" ");
  const within = (least: number, most: number): boolean =>
    majority(numbers, (number) => number >= least && number <= most);
  if (/\b(jd|julian)/.test(name) && within(2.3e6, 2.6e6)) return { role: "stamp", format: JULIAN_DAYS };
  if (/\b(mjd|modified julian)\b/.test(name) && within(15_000, 99_999))
    return { role: "stamp", format: "days since 1858-11-17" };
  if (!words.some((word) => TIME_WORD.test(word)) && name !== "") return undefined;
  for (const [format, digits] of [
    ["%Y%m%d%H%M%S", 14],
    ["%Y%m%d%H%M", 12],
    ["%Y%m%d%H", 10],
    ["%Y%m%d", 8],
  ] as const) {
    const isDated = (number: number): boolean =>
      String(Math.floor(number)).length === digits &&
      /^(1[89]|2[01])\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])/.test(String(number));
    if (majority(numbers, isDated)) return { role: digits > 8 ? "stamp" : "date", format };
  }
  const since1970 = within(3e8, 4.2e9) ? "seconds" : within(3e11, 4.2e12) ? "milliseconds" : undefined;
  const doubt = /epoch|unix|posix/.test(name) ? undefined : `is taken for ${since1970} since 1970, but names no epoch`;
  if (since1970) return { role: "stamp", format: `${since1970} since 1970-01-01Z`, doubt };
  if (partClues(words).length > 0) return undefined;
  if (within(1800, 2200) && numbers.some((number) => number % 1 !== 0)) return { role: "year", format: "%Y" };
  const areDays =
    within(SERIAL_DAYS.least, SERIAL_DAYS.most) &&
    !numbers.every((number) => /^\d\d?(0[1-9]|1[0-2])([0-2]\d|3[01])$/.test(String(number)));
  if (/date|datum|timestamp/.test(name) && areDays) {
    const format = "days since 1899-12-30";
    return {
      role: "stamp",
      format,
      choice: { reason: `${numbers[0]} may be a spreadsheet's serial date`, formats: [format] },
    };
  }
  if (/date|datum/.test(name))
    return within(101, 991_231) && numbers.every(Number.isInteger)
      ? {
          role: "date",
          format: "%y%m%d",
          choice: {
            reason: `${numbers[0]} has no year of four digits, and so no century`,
            formats: ["%y%m%d", "%d%m%y", "%m%d%y"],
          },
        }
      : undefined;
  return clockOfNumbers(numbers, /hhmm|hrmn/.test(name) ? "hhmm" : remark);
}

/** A time of day in one number. Only a unit makes that sure. */
function clockOfNumbers(numbers: readonly number[], unit: string): Pick<Clue, "role" | "format" | "doubt"> | undefined {
  const stated = /^(s|secs?|seconds?)$/i.test(unit)
    ? "%S"
    : /^(h|hrs?|hours?)$/i.test(unit)
      ? "%H"
      : /^min/i.test(unit)
        ? "%M"
        : unit === "hhmm"
          ? "%H%M"
          : undefined;
  if (stated) return { role: "clock", format: stated };
  const most = Math.max(...numbers);
  const isPacked = (digits: number): boolean =>
    numbers.every(
      (number) =>
        number >= 0 &&
        new RegExp(`^([01]\\d|2[0-4])([0-5]\\d){${digits / 2 - 1}}$`).test(
          String(digits > 4 ? Math.floor(number) : number).padStart(digits, "0"),
        ),
    );
  const [format, what] =
    most <= 24
      ? ["%H", "hours"]
      : isPacked(4)
        ? ["%H%M", "HHMM"]
        : isPacked(6)
          ? ["%H%M%S", "HHMMSS"]
          : ["%S", "seconds of the day"];
  // Counts of seconds or minutes soon have 60 to 99 in their last two digits.
  const isSure =
    format.length > 2 &&
    new Set(numbers.map((number) => Math.floor(number / 100))).size > 2 &&
    numbers.some((number) => number % 100 > 0) &&
    numbers.length > 8;
  return most <= 86_400 || format !== "%S"
    ? { role: "clock", format, doubt: isSure ? undefined : `is taken for ${what}` }
    : undefined;
}
