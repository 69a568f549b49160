/** What the name line of the variable that runs along a NASA Ames file says of its time. */

import { timeScale } from "../../../../steps/time/since.js";
import type { Variable } from "./header.js";

const UNIT = /\b(milliseconds?|ms|seconds?|secs?|s|minutes?|mins?|hours?|hrs?|h|days?)\b/i;
const FROM_MIDNIGHT =
  /\b(0+(:00)*\s*(h|hours?|z|UTC?|GMT)|midnight|reference point|(start|beginning) of (the )?(UTC? )?day)\b/i;
const UNIT_NAMES: Record<string, string> = { s: "seconds", h: "hours", d: "days" };

/** As a unit since a date. Undefined where the variable is no time, or counts from an origin that is not stated. */
export function timeFormatOf(
  { line, unit: statedUnit }: Variable,
  date: string | undefined,
  isIcartt: boolean,
): string | undefined {
  const text = line.replaceAll("_", " ");
  const [, before = text, origin] = /^(.*?)\b(?:since|from|after|past)\b\s*(.*)$/i.exec(text) ?? [];
  const word = (UNIT.exec(statedUnit?.replaceAll("_", " ").replace(/\b(since|from)\b.*/i, "") ?? "") ??
    UNIT.exec(before))?.[1].toLowerCase();
  // ICARTT counts seconds, unless its unit says otherwise.
  const isSeconds = isIcartt && (!statedUnit || /^(UTC?|GMT|time)$/i.test(statedUnit));
  const unit =
    word === undefined
      ? isSeconds
        ? "seconds"
        : undefined
      : /^(ms|mil)/.test(word)
        ? "milliseconds"
        : (UNIT_NAMES[word[0]] ?? "minutes");
  if (!unit || /\/\s*s\b|s-1/.test(statedUnit ?? "")) return undefined;
  const stated =
    /^\d{4}(-\d\d?-\d\d?([T ]+\d\d?:\d\d(:[\d.]+)?)?( ?(Z|UTC|[+-]\d\d:?\d\d))?|\b(?![-/:]| *(h|UT|Z|GMT))(?<!0000))/i.exec(
      origin ?? "",
    )?.[0];
  if (stated) return "whyNot" in timeScale(`${unit} since ${stated}`) ? undefined : `${unit} since ${stated}`;
  if (
    /launch|take.?off|local|\bLS?T\b|of year|julian/i.test(text) ||
    (origin !== undefined && /\d{4}/.test(origin.replace(/\b0+\b/g, "")) && !origin.includes(date ?? "?"))
  )
    return undefined;
  const isOfDay =
    origin === undefined
      ? unit !== "days" && (isIcartt || (/\b(UTC?|GMT)\b/.test(text) && !/start/i.test(text)))
      : FROM_MIDNIGHT.test(origin) || (isIcartt && unit === "seconds" && !/start|begin/i.test(origin));
  return isOfDay && date ? `${unit} since ${date}` : undefined;
}
