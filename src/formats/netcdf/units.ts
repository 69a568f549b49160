/** Units as netCDF's readers want them. */

import type { Column } from "../../core/column.js";

/** GGG's own, as UDUNITS spells them. */
const SPELLINGS = new Map([
  ["deg", "degree"],
  ["%RH", "percent"],
  ["parts", "1"],
]);

/** Other readers take any unit with "since" for a time, and fail on a date that they cannot read. */
function undated(unit: string): string {
  return unit.replace(/\bsince\b/g, "from");
}

/** To UDUNITS, `C` is a coulomb. */
const CELSIUS = "degree_Celsius";

export function writtenUnit({ unit, attributes }: Column, isGggs: boolean): string | undefined {
  if (isGggs && unit === "C") return CELSIUS;
  return unit && (SPELLINGS.get(unit) ?? (attributes?.calendar ? unit : undated(unit)));
}

export function isSpellingOf(written: string | undefined, unit: string): boolean {
  return written !== undefined && [unit === "C" ? CELSIUS : SPELLINGS.get(unit), undated(unit)].includes(written);
}
