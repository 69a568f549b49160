/** Times that are UTC whatever zone the caller gives, since a zone is so often meant for another table. */

import { type Column, sameNames, wordsOfName } from "../../core/column.js";
import { quote } from "../../core/errors.js";
import type { Header, TimeRecipe } from "../../core/header.js";
import type { Schema } from "../../core/schema.js";
import { saysLocal } from "./guess/clues.js";
import { isSince } from "./since.js";

/** `time_utc`, `UThour` and `Time (GMT)`, but not `GMT-07:00`. */
function saysUtc(text: string): boolean {
  if (/(utc?|gmt)[ _]?([-+−]|plus|minus)[ _]?\d/i.test(text)) return false;
  if (/(time|date|hour)[ _([]+z\b/i.test(text)) return true;
  return wordsOfName(text.replace(/[([]/g, " ")).some((word) =>
    /^(utc|gmt|zulu|ut|ut(c?hour|c?time)|(date)?timeutc)$/.test(word),
  );
}

function isGggsOwn({ header, columns }: Schema, { format }: TimeRecipe): boolean {
  const hasSpectra = columns.some(({ name }) => /^spectrum/i.test(name)) || !!header?.counts?.auxiliaryColumns;
  return format === "ggg" && hasSpectra;
}

/** Why the recipe's times are UTC, if they are. */
export function whyUtc(schema: Schema, recipe: TimeRecipe): string | undefined {
  const { header, columns } = schema;
  const parts = columns.filter(({ name }) => recipe.from.includes(name));
  const labelsOf = ({ name, unit = "" }: Column): string[] => [name, unit];
  if (parts.flatMap(labelsOf).some(saysLocal)) return undefined;
  const named = parts.find((column) => labelsOf(column).some(saysUtc));
  if (named) return `column ${quote(named.name)} is in UTC`;
  if (isGggsOwn(schema, recipe)) return "GGG's hours are UT";
  const isDeclared = header?.time?.format === recipe.format && sameNames(header.time.from, recipe.from);
  return isDeclared || header?.dialect === "gml" ? "this kind of file has its times in UTC" : undefined;
}

/** A header may give the station's zone, and still have its times in UTC. */
export function saysTimesAreUtc(header: Header | undefined): boolean {
  const saying = /\b(time(stamp)?s?|dates?)\b[\w ]{0,30}\b(are|is|in) (\w+ in |in )?(UTC|GMT)\b(?! ?[-+−])/i;
  return header?.lines.some((line) => saying.test(line.slice(0, 1000)) && !/zone|local|\bnot\b/i.test(line)) === true;
}

/** The offset in a name or a unit such as `Date Time, GMT-07:00`. */
export function zoneInNames({ columns }: Schema, { from }: TimeRecipe): string | undefined {
  const labels = columns.flatMap(({ name, unit }) =>
    from.includes(name) && !isSince(unit ?? "") ? `${name} ${unit ?? ""}` : [],
  );
  return /(?:UTC?|GMT) ?([-+−] ?\d\d?(?::?\d\d|\.\d+)?)(?!\d)/i.exec(labels.join(" "))?.[1].replace(" ", "");
}
