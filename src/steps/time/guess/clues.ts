/** What one column's name and first values say that it may hold of a time. */

import type { Column, Value } from "../../../core/column.js";
import { wordsOfName } from "../../../core/column.js";
import { quote } from "../../../core/errors.js";
import { majority } from "../../../core/tally.js";
import { instantOfDate } from "../../../core/time.js";
import { withFullYear } from "../clock.js";
import type { Part } from "../parts.js";
import { isSince, JULIAN_DAYS } from "../since.js";

export type Role = Part | "date" | "clock" | "stamp";

export interface Clue {
  name: string;
  /** Among the table's columns. */
  place: number;
  role: Role;
  /** How it is read. */
  format: string;
  /** The rest of its name, which parts of one time share: `sample` in `sample_year`. */
  group: string;
  /** The values that are not null. */
  values: (number | string)[];
  hasNulls: boolean;
  isLocal: boolean;
  /** Set for a name that measurements have too, such as `mm` or `min`. */
  isShort?: boolean;
  /** Why this reading may be wrong. */
  doubt?: string;
  /** Why there is no sure reading, and the formats that would each give one. */
  choice?: { reason: string; formats: string[] };
}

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

/** `Date(dd:mm:yyyy)` or `hhmmss`. */
function formatInName(text: string, words: readonly string[]): Pick<Clue, "role" | "format"> | undefined {
  const spelled =
    /^(?:\w+[ _])?((?:yyyy|yy|mmm|mm|dd|ddd|hh|ss)(?:[-:/._ T]?(?:yyyy|yy|mmm|mm|dd|ddd|hh|mi|ss))+)(?:\.s+)?(?:[ _]\w+|Z)?$/i.exec(
      text.trim(),
    )?.[1];
  if (!spelled || (/^[a-z]+_[a-z]+$/i.test(spelled) && words.length === 0)) return undefined;
  const codes: Record<string, string> = {
    yyyy: "%Y",
    yy: "%y",
    mmm: "%b",
    mm: "%m",
    ddd: "%j",
    dd: "%d",
    hh: "%H",
    mi: "%M",
    ss: "%S",
  };
  const format = spelled
    .replace(/yyyy|yy|mmm|mm|ddd|dd|hh|mi|ss/gi, (code) => codes[code.toLowerCase()])
    .replace(/(%H.?)%m/, "$1%M");
  const hasDate = /%[Yy]/.test(format);
  if (format.length === 2 || (!hasDate && !format.startsWith("%H"))) return undefined;
  return { role: !hasDate ? "clock" : format.includes("%H") ? "stamp" : "date", format };
}

const CLOCK_TEXT = /(\d\d?):\d\d(:\d\d(?:[.,]\d+)?)?( ?[ap]m)?( ?(?:Z|UTC|GMT|[+-]\d\d:?\d\d))?$/i;
const DATE_TEXT = /^(\d{1,4}|[a-z]{3,9})([-/.: ]?)(\d\d?|[a-z]{3,9})(,? |[-/.:]?)(\d{1,4})$/i;

/** By most of the texts, so that a bad one is reported in its row. */
function formatOfTexts(texts: readonly string[]): Pick<Clue, "role" | "format" | "choice"> | undefined {
  const iso = texts.filter(
    (text) =>
      !Number.isNaN(instantOfDate(text)) ||
      (/^\d{8}T/.test(text) && !Number.isNaN(withFullYear(text))) ||
      /^(1[89]|2[01])\d\d-(0[1-9]|1[0-2])$/.test(text),
  );
  if (2 * iso.length > texts.length)
    return iso.some((text) => /\d[T ]+\d/.test(text))
      ? { role: "stamp", format: "iso" }
      : { role: "date", format: iso[0].length < 8 ? "%Y-%m" : "%Y-%m-%d" };
  const split = texts.map((text) => {
    // A date may have colons too, but then it ends in a year.
    const clock = /^\d\d?:\d\d?:\d{4}$/.test(text) ? null : CLOCK_TEXT.exec(text);
    const [, date, joint] = /^(.*?)([T_ ]*)$/.exec(text.slice(0, clock?.index)) ?? [];
    return { clock, joint, date: DATE_TEXT.exec(date), isClock: clock?.index === 0 };
  });
  const clockFormat = ({ clock }: (typeof split)[number]): string =>
    `${clock?.[3] ? "%I" : "%H"}:%M:%S${clock?.[3] ? " %p" : ""}${clock?.[4] ? " %z" : ""}`;
  const [clocks, dated] = [
    split.filter(({ isClock }) => isClock),
    split.filter(({ date }) => date && (date[2] !== "" || /[a-z]/i.test(date[3]))),
  ];
  if (2 * clocks.length > texts.length) return { role: "clock", format: clockFormat(clocks[0]) };
  if (2 * dated.length <= texts.length) return undefined;
  const first = dated.find(({ clock }) => clock) ?? dated[0];
  const orders = dateOrders(dated.map(({ date }) => [1, 3, 5].map((at) => date?.[at] ?? "")));
  const formats = orders.map(
    ([a, b, c]) =>
      `${a}${first.date?.[2]}${b}${first.date?.[4]}${c}${first.clock ? first.joint + clockFormat(first) : ""}`,
  );
  if (formats.length === 0) return undefined;
  const reason = formats[0].includes("%y")
    ? `${quote(texts[0])} has a year of two digits, with no century`
    : formats.length > 1
      ? `${quote(texts[0])} reads both with the day first and with the month first`
      : undefined;
  return { role: first.clock ? "stamp" : "date", format: formats[0], choice: reason ? { reason, formats } : undefined };
}

/** The orders in which the most of these dates are possible. */
function dateOrders(dates: readonly string[][]): string[][] {
  const fits = (code: string, text: string): boolean =>
    code === "%b"
      ? /^(jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)/i.test(text)
      : code === "%Y"
        ? /^(1[5-9]|2[01])\d\d$/.test(text)
        : code === "%y"
          ? /^\d\d$/.test(text)
          : text.length < 3 && Number(text) >= 1 && Number(text) <= (code === "%m" ? 12 : 31);
  const orders = ["%Y", "%y"].flatMap((year) =>
    ["%m", "%b"].flatMap((month) => [
      ["%d", month, year],
      [month, "%d", year],
      [year, month, "%d"],
    ]),
  );
  const counts = orders.map((order) => dates.filter((date) => order.every((code, at) => fits(code, date[at]))).length);
  const most = Math.max(...counts);
  return 2 * most > dates.length ? orders.filter((_, at) => counts[at] === most) : [];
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
