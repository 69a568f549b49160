/** Times that are UTC whatever zone the caller gives, since a zone is so often meant for another table. */

import { type Column, sameNames, wordsOfName } from "../../core/column.js";
import { quote } from "../../core/errors.js";
import type { Header, TimeRecipe } from "../../core/header.js";
import type { Schema } from "../../core/schema.js";
import { saysLocal } from "./guess/clues.js";
import { isSince } from "./since.js";
import { zoneNamed } from "./zone.js";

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

const UTC = "(UTC|GMT|(Coordinated )?Universal Time)";
const TIMES = "(times?|time ?stamps?|dates?( and times?)?|data)";

/** The whole of a line, so that no other time is meant, and nothing is added to it. */
const ALL_IN_UTC = new RegExp(`^\\W*(all |the )?${TIMES} (are|is) (\\w+ in |in )?${UTC}\\W*$`, "i");
const OF_UTC = new RegExp(`\\b${TIMES}\\b.*\\b${UTC}\\b`, "i");
const OF_LOCAL_TIME = new RegExp(
  `^\\W*((all |the )?${TIMES} (are|is) (\\w+ in |in )?(local|(UTC|GMT) ?[-+−] ?0?[1-9]|[ECMP][SD]T\\b|CES?T\\b)|(UTC|GMT)[ _]offset\\W+0?[1-9])`,
  "i",
);

function lineThat({ lines, lineOf }: Header, pattern: RegExp): string | undefined {
  const isRemark = (line: string, at: number): boolean =>
    at !== lineOf.names && line.length < 300 && !/time[ _]?zone/i.test(line);
  return lines.find((line, at) => isRemark(line, at) && pattern.test(line))?.replace(/^\W+|\s+$/g, "");
}

/** What sentences in a header say of its times. A header may give the station's zone, and still have its times in UTC. */
export function sayingsOnZone(header: Header | undefined): { areUtc?: boolean; ofUtc?: string; ofLocalTime?: string } {
  if (!header) return {};
  return {
    areUtc: lineThat(header, ALL_IN_UTC) !== undefined,
    ofUtc: lineThat(header, OF_UTC),
    ofLocalTime: lineThat(header, OF_LOCAL_TIME),
  };
}

/** The zone in a name or a unit, such as `Date Time, GMT-07:00` or `Time (Europe/Berlin)`. */
export function zoneInNames({ columns }: Schema, { from }: TimeRecipe): string | undefined {
  const labels = columns.flatMap(({ name, unit }) =>
    from.includes(name) && !isSince(unit ?? "") ? `${name} ${unit ?? ""}` : [],
  );
  const place = /\b[A-Z][a-z]+\/[A-Z]\w+/.exec(labels.join(" "))?.[0];
  if (place && zoneNamed(place)) return place;
  return /(?:UTC?|GMT) ?([-+−] ?\d\d?(?::?\d\d|\.\d+)?)(?!\d)/i.exec(labels.join(" "))?.[1].replace(" ", "");
}
