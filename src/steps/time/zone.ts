/** From what a clock shows in some zone to UTC. */

import { FortableError, quote } from "../../core/errors.js";
import type { Header } from "../../core/header.js";
import { DAY } from "../../core/time.js";

/** Gives the instants at which clocks show this: none where they were put forward, and two where they were put back. */
export interface Zone {
  instantOf(shown: number): number;
  /** Set by `instantOf`: whether that was the first of two. */
  isTwice: boolean;
}

/** Undefined for a name that is no zone. Abbreviations such as IST are none, since they stand for several. */
export function zoneNamed(name: string): Zone | undefined {
  const [offset, sign, hours = "0", minutes = "0"] =
    /^(?:Z|UTC?|GMT|(?:UTC?|GMT)? *([-+−]?)(\d\d?(?:\.\d+)?)(?::?(\d\d))?)$/i.exec(name.trim()) ?? [];
  const shift = (/[-−]/.test(sign ?? "") ? -1 : 1) * (60 * Number(hours) + Number(minutes)) * 60_000;
  if (offset)
    return Math.abs(shift) < DAY && Number(minutes) < 60
      ? { instantOf: (shown) => shown - shift, isTwice: false }
      : undefined;
  try {
    return name.includes("/") ? new NamedZone(name.trim()) : undefined;
  } catch {
    return undefined;
  }
}

export function checkedZone(name: string): Zone {
  const zone = zoneNamed(name);
  if (zone) return zone;
  throw new FortableError("BAD_OPTION", `${quote(name)} is no time zone`, {
    hint: "give one such as Europe/Berlin or -07:00",
  });
}

class NamedZone implements Zone {
  isTwice = false;
  private readonly format: Intl.DateTimeFormat;
  /** The day that was asked for last, with the offsets before and after it, and when the one became the other. */
  private day = Number.NaN;
  private before = 0;
  private after = 0;
  private change = 0;

  constructor(timeZone: string) {
    this.format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  }

  instantOf(shown: number): number {
    if (Math.floor(shown / DAY) !== this.day) this.study(Math.floor(shown / DAY));
    const { before, after, change } = this;
    const [isBefore, isAfter] = [shown - before < change, shown - after >= change];
    this.isTwice = isBefore && isAfter;
    return isBefore ? shown - before : isAfter ? shown - after : Infinity;
  }

  /** No zone changes its offset twice within three days. */
  private study(day: number): void {
    let [early, late] = [(day - 1) * DAY, (day + 2) * DAY];
    [this.day, this.before, this.after] = [day, this.offsetAt(early), this.offsetAt(late)];
    while (this.before !== this.after && late - early > 1) {
      const middle = Math.floor((early + late) / 2);
      if (this.offsetAt(middle) === this.before) early = middle;
      else late = middle;
    }
    this.change = late;
  }

  private offsetAt(instant: number): number {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([-+−])(\d+):(\d+)(?::(\d+))?/.exec(this.format.format(instant)) ?? [];
    return (sign === "+" ? 1000 : -1000) * (60 * (60 * Number(hours) + Number(minutes)) + Number(seconds));
  }
}

/** The zone that a header states: as `Timezone: …`, or in a table of one row. */
export function zoneIn(header: Header | undefined): string | undefined {
  if (!header?.lines.some((line) => /zone/i.test(line))) return undefined;
  const isKey = (text: string): boolean => /^\W*(\w+_)?time[ _]?zone\W*$/i.test(text) && !/site_|local/i.test(text);
  for (const [at, line] of header.lines.entries()) {
    const [, key = "", value] = /^([^:=\t]+)[:=\t]\s*([^\t]*)/.exec(line) ?? [];
    if (isKey(key) && value.trim()) return value.trim().replace(/^["']|["',]+$/g, "");
    const column =
      line.includes(",") && at + 1 !== header.lineOf.names && at !== header.lineOf.names
        ? line.split(",").findIndex(isKey)
        : -1;
    if (column >= 0) return header.lines[at + 1]?.split(",")[column]?.trim();
  }
  return undefined;
}
