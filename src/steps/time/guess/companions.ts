import type { Value } from "../../../core/column.js";
import { quote } from "../../../core/errors.js";
import type { TimeRecipe } from "../../../core/header.js";
import { majority } from "../../../core/tally.js";
import { statesZone } from "../../../core/time.js";
import { isSince } from "../since.js";

/** Columns beside a time that say more of it: AM and PM, an offset from UTC, or a clock that cannot be read. */

type Sample = ReadonlyMap<string, Value[]>;

const MERIDIAN = /^[ap]\.? ?m\.?$/i;
const OFFSET_NAME = /^((time|utc|gmt|tz|time.?zone)[ _]?(offset|diff\w*)|tz|time.?zone)$/i;
const OFFSET = /^(UTC|GMT)?[+-]\d\d?:?\d\d$/;

/** The recipe with such columns in it, or else the reason for a doubt. `reads` says whether the sample gives times under one. */
export function withCompanions(
  given: TimeRecipe,
  sample: Sample,
  reads: (recipe: TimeRecipe) => boolean,
): { recipe: TimeRecipe; doubts: string[] } {
  const found = { recipe: given, doubts: [] as string[] };
  const unused = (holds: (name: string, texts: string[]) => boolean): string | undefined =>
    [...sample].find(([name, values]) => {
      const texts = values.flatMap((value) => (value === null || value === "" ? [] : String(value).trim()));
      return !found.recipe.from.includes(name) && texts.length > 0 && holds(name, texts);
    })?.[0];
  const take = (name: string | undefined, format: string | false, what: string): void => {
    if (name === undefined) return;
    const recipe = format && { from: [...found.recipe.from, name], format };
    if (recipe && reads(recipe)) found.recipe = recipe;
    else found.doubts.push(`column ${quote(name)} looks like ${what}, but is not used`);
  };

  const hasClock = /%[HIS]|iso/.test(given.format);
  if (!hasClock && !isSince(given.format) && given.format !== "ggg") {
    take(
      unused((name, texts) => /time|clock|zeit/i.test(name) && majority(texts, (text) => /^\d+:\d\d/.test(text))),
      false,
      "a time of day",
    );
    return found;
  }
  const { format } = given;
  const meridian = unused(
    (name, texts) =>
      hasClock &&
      !format.includes("%p") &&
      (/^a\.?m\.?\W?p\.?m/i.test(name) || texts.every((text) => MERIDIAN.test(text))),
  );
  // Hours past 12 have said it already.
  const byTwelve = meridian !== undefined && format.includes("%H") && `${format.replace("%H", "%I")} %p`;
  const isPlain = sample.get(meridian ?? "")?.every((value) => /^[ap]m$/i.test(String(value)));
  if (!byTwelve || !isPlain || reads({ from: [...given.from, meridian], format: byTwelve }))
    take(meridian, byTwelve, "AM and PM");

  const statesOwn =
    format.includes("%z") || given.from.some((name) => sample.get(name)?.some((value) => statesZone(String(value))));
  const isOffset = (name: string, texts: string[]): boolean =>
    texts.some((text) => /[1-9]/.test(text)) &&
    (texts.every((text) => OFFSET.test(text) && text.includes(":")) ||
      /(time|utc|gmt|tz)[ _]?(offset|diff)/i.test(name) ||
      (/^offset$/i.test(name) && texts.every((text) => /^[+-]?\d\d?[03]0$/.test(text))));
  const isNamedUtc = given.from.some((name) => /utc|gmt/i.test(name));
  const offset = hasClock && !statesOwn && !isNamedUtc ? unused(isOffset) : undefined;
  const isSure =
    OFFSET_NAME.test(offset ?? "") && sample.get(offset ?? "")?.every((value) => OFFSET.test(String(value)));
  take(offset, !!isSure && (format === "iso" ? format : `${found.recipe.format} %z`), "an offset from UTC");
  return found;
}

/** `N2OcatsBRWyr` beside `N2OcatsBRWmon`: a name for each that shows which part it is. */
export function withPartedName(name: string, names: readonly string[]): string {
  const [, stem, part] = /^(.*[a-z\d])(yr|year|mon|month|day|hr|hour|min)$/i.exec(name) ?? [];
  const hasPart = (endings: string[]): boolean =>
    endings.some((ending) => names.some((other) => other.toLowerCase() === (stem + ending).toLowerCase()));
  return stem && hasPart(["yr", "year"]) && hasPart(["mon", "month"]) ? `${stem}_${part}` : name;
}
