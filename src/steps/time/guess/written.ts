import { quote } from "../../../core/errors.js";
import { instantOfDate } from "../../../core/time.js";
import { withFullYear } from "../clock.js";
import type { Clue } from "./clue.js";

/** How a date or a clock is written, as a name spells it out or its texts show. */

/** `Date(dd:mm:yyyy)` or `hhmmss`. */
export function formatInName(text: string, words: readonly string[]): Pick<Clue, "role" | "format"> | undefined {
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
export function formatOfTexts(texts: readonly string[]): Pick<Clue, "role" | "format" | "choice"> | undefined {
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
