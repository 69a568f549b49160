import { type Column, namesOf } from "../../../core/column.js";
import type { Header } from "../../../core/header.js";
import type { Warnings } from "../../../core/warnings.js";
import { warnOfStatedUnits } from "../../stated-units.js";
import type { WriteSettings } from "../../write-options.js";
import type { Written } from "./read-back.js";

/** A unit that the caller stated, or that the input's line of units gave, should be found in the output. */

export function warnOfLostUnits(
  meant: readonly Column[],
  { columns: found }: Written,
  header: Header | undefined,
  settings: WriteSettings,
  log: Warnings,
): void {
  const lost = meant.filter(({ name, unit }, at) => unit && found[at].unit !== unit && !name.includes(unit));
  warnOfStatedUnits(namesOf(lost), settings, "put it in the name, or write Parquet or netCDF", log);
  const isOnLine = ({ name, formerName = name }: Column): boolean => header?.names.includes(formerName) === true;
  if (header?.lineOf.units !== undefined && lost.some(isOnLine)) settings.onLoss?.("its line of units");
}
