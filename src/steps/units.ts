/** Whether two columns are in the same unit. Nothing is ever converted. */

import { wordsOf } from "../core/bytes/text.js";
import type { Column } from "../core/column.js";
import { type Diagnostic, quote } from "../core/errors.js";
import type { Header } from "../core/header.js";
import { isSince, timeScale } from "./time/since.js";

/** The first of each is what the others are spellings of. */
const SPELLINGS = [
  "m meter metre",
  "km kilometer kilometre",
  "cm centimeter centimetre",
  "mm millimeter millimetre",
  "um micron micrometer micrometre",
  "nm nanometer nanometre",
  "s sec second",
  "min mn minute",
  "h hr hour",
  "d dy day",
  "yr year",
  "g gram",
  "kg kilogram",
  "l L liter litre",
  "W watt",
  "V volt",
  "K kelvin degk degreek degreekelvin",
  "degC C celsius degc degreec degreecelsius",
  "degF F fahrenheit degf degreef",
  "Pa pa pascal",
  "hPa hpa hectopascal mb mbar millibar",
  "DU du dobson",
  "kt kn knot kts",
  "deg degree degn dege degreen degreee degreenorth degreeeast degt degreetrue",
  "rad radian",
  "% percent pct %rh",
  "mol mole",
  "umol micromol micromole",
  "nmol nanomol nanomole",
  "pmol picomol picomole",
  "molecule molec",
  "ppm ppmv 1e-6 1e-06 umol/mol",
  "ppb ppbv 1e-9 1e-09 nmol/mol",
  "ppt pptv 1e-12 pmol/mol",
  "1 parts dmf vmr mol/mol",
];
const STANDARD = new Map(
  SPELLINGS.flatMap((line) => line.split(" ").map((word, _, [first]): [string, string] => [word, first])),
);
const NO_UNIT = /^(|-+|none|n\/?a|unitless|no units?|unknown)$/i;

/** Capitals count in symbols, where they tell milli from mega, and not in words. */
function standardWord(word: string): string {
  const lower = word.toLowerCase();
  const forms = word.length < 3 ? [word] : [word, lower, lower.replace(/^degrees/, "degree"), lower.replace(/s$/, "")];
  return forms.map((form) => STANDARD.get(form)).find(Boolean) ?? (word.length < 4 ? word : lower);
}

function standardUnit(unit: string): string {
  const plain = unit
    .trim()
    .replace(/^[([](.*)[)\]]$/, "$1")
    .replace(/[µμ]/g, "u")
    .replace(/[⁻¹²³]/g, (mark) => "-123"["⁻¹²³".indexOf(mark)])
    .replace(/\*\*|\^/g, "")
    .replace(/\s+per\s+/gi, "/")
    .replace(/(°|\bdeg(rees?)?)[ _]?/gi, (_, word) => (word.length > 3 ? "degree" : "deg"));
  if (STANDARD.has(plain.toLowerCase())) return standardWord(plain);
  // What follows a slash is divided by, up to the next slash.
  const factors = plain.split("/").flatMap((side, at) =>
    side
      .split(/[\s*·.()_]+/)
      .filter((word) => word && word !== "1")
      .map((word) => {
        const [, name, power = "1"] = /^(.*?[^-+\d])([-+]?\d+)?$/.exec(word) ?? ["", word];
        return { name: standardWord(name), power: Number(power) * (at > 0 ? -1 : 1) };
      }),
  );
  const spelled = (sign: number): string =>
    factors
      .filter(({ power }) => power * sign > 0)
      .map(({ name, power }) => name + (power * sign > 1 ? power * sign : ""))
      .sort()
      .join(" ");
  const text = [spelled(1), spelled(-1)].join("/").replace(/\/$/, "");
  return STANDARD.get(text) ?? text;
}

function meaningOf({ unit = "", attributes }: Column): string {
  if (!isSince(unit)) return standardUnit(unit);
  const scale = timeScale(unit, "proleptic_gregorian");
  const calendar = String(attributes?.calendar ?? "")
    .toLowerCase()
    .replace("365_day", "noleap")
    .replace("366_day", "all_leap")
    .replace(/standard|.*gregorian/, "");
  return `${"whyNot" in scale ? wordsOf(unit.toLowerCase()) : `${scale.length} ${scale.origin}`} ${calendar}`;
}

export function hasUnit({ unit = "" }: Column): boolean {
  return !NO_UNIT.test(unit.trim());
}

/** A column with no unit agrees with any. */
export function unitsDiffer(a: Column, b: Column): boolean {
  return hasUnit(a) && hasUnit(b) && (a.unit !== b.unit || isSince(a.unit ?? "")) && meaningOf(a) !== meaningOf(b);
}

export function isInUnit(column: Column, unit: string): boolean {
  return hasUnit(column) && !unitsDiffer(column, { name: "", type: "real", unit });
}

/** Where the header says from which date a column counts: the column, with that date in its unit. */
export function withOrigin(column: Column, header: Header | undefined): Column | undefined {
  const { clock, time = clock && { from: [clock.column], format: `seconds since ${clock.date}` } } = header ?? {};
  return time?.from[0] === column.name && isSince(time.format) ? { ...column, unit: time.format } : undefined;
}

/** One table's column, and the header that may say more of it. */
export interface PlacedIn {
  column: Column;
  header: Header | undefined;
}

/** The two columns, with the units in which they differ. Undefined where they agree. */
export function clashingUnits(a: PlacedIn, b: PlacedIn): [Column, Column] | undefined {
  if (unitsDiffer(a.column, b.column)) return [a.column, b.column];
  const [own, other] = [withOrigin(a.column, a.header), withOrigin(b.column, b.header)];
  return own && other && unitsDiffer(own, other) ? [own, other] : undefined;
}

export function unitOf({ unit, attributes }: Column): string {
  return attributes?.calendar ? `${unit} (${attributes.calendar} calendar)` : String(unit);
}

export function unitClash(a: Column, aSource: string, b: Column, bSource: string): Diagnostic {
  const reason = `column ${quote(a.name)} is in ${unitOf(a)} in ${aSource}, but in ${unitOf(b)} in ${bSource}; the values are not converted`;
  return { code: "UNITS_DIFFER", reason, field: a.name };
}
