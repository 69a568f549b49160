import { FortableError } from "../../core/errors.js";
import { DAY } from "../../core/time.js";
import { checkedZone } from "../../steps/time/zone.js";
import { durationOf } from "../duration.js";
import type { ResampleOptions } from "../options.js";
import { sqlText } from "../text.js";

/** The SQL that gives the start of a row's period. */

const HOUR = DAY / 24;

/** Periods count from 1970, and weeks from a Monday. */
export function periodOf({ every, offset, periodZone, closed }: ResampleOptions): (time: string) => string {
  const { count, unit, sql, milliseconds } = durationOf(every, "every");
  if (!(count > 0)) throw new FortableError("BAD_OPTION", "every must be more than 0");
  const origin = `timestamp '1970-01-0${unit === "weeks" ? 5 : 1}'`;
  const shift = offset === undefined ? undefined : durationOf(offset, "offset").sql;
  const startOf = (time: string): string =>
    shift ? `time_bucket(${sql}, ${time} - ${shift}, ${origin}) + ${shift}` : `time_bucket(${sql}, ${time}, ${origin})`;
  const clock = periodZone === undefined ? undefined : clockIn(periodZone);

  return (stamp) => {
    const time = closed === "right" ? `(${stamp} - interval '1 microsecond')` : stamp;
    if (!clock) return startOf(time);
    const shown = clock.shown(time);
    // The hour that the clocks go through twice is two periods.
    return milliseconds <= HOUR ? `${time} - (${shown} - (${startOf(shown)}))` : clock.utc(`(${startOf(shown)})`);
  };
}

/** From UTC to what a zone's clocks show, and back. */
function clockIn(name: string): Record<"shown" | "utc", (time: string) => string> {
  const zone = checkedZone(name);
  if (!name.includes("/")) {
    const shift = `interval '${-zone.instantOf(0) || 0} milliseconds'`;
    return { shown: (time) => `(${time} + ${shift})`, utc: (time) => `${time} - ${shift}` };
  }
  const quoted = sqlText(name.trim());
  return {
    shown: (time) => `timezone(${quoted}, timezone('UTC', ${time}))`,
    utc: (time) => `timezone('UTC', timezone(${quoted}, ${time}))`,
  };
}
