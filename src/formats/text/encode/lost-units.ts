import { type Column, namesOf } from "../../../core/column.js";
import { quoteAll } from "../../../core/errors.js";
import type { Header } from "../../../core/header.js";
import type { Warnings } from "../../../core/warnings.js";
import type { WriteSettings } from "../../write-options.js";
import type { Written } from "./read-back.js";

/** A unit that the caller stated, or that the input's line of units gave, should be found in the output. */

export function warnOfLostUnits(
  meant: readonly Column[],
  { columns: found }: Written,
  header: Header | undefined,
  { statedUnits = [], onLoss }: WriteSettings,
  log: Warnings,
): void {
  const lost = meant.filter(({ name, unit }, at) => unit && found[at].unit !== unit && !name.includes(unit));
  const unplaced = namesOf(lost).filter((name) => statedUnits.includes(name));
  if (unplaced.length > 0) {
    const reason = `the output has no place for the unit of ${quoteAll(unplaced)}`;
    log.add("LEFT_OUT", [{ reason, field: unplaced[0], hint: "put it in the name, or write Parquet or netCDF" }]);
  }
  const isOnLine = ({ name, formerName = name }: Column): boolean => header?.names.includes(formerName) === true;
  if (header?.lineOf.units !== undefined && lost.some(isOnLine)) onLoss?.("its line of units");
}
