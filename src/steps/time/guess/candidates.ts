/** Puts clues together into the ways that a table's time might be made. */

import { quote } from "../../../core/errors.js";
import { majority } from "../../../core/tally.js";
import { DAY } from "../../../core/time.js";
import type { Clue, Role } from "./clue.js";

export interface Candidate {
  clues: Clue[];
  /** How long the finest part is, in milliseconds. */
  step: number;
  doubts: string[];
  /** Why it cannot be taken without the caller's word, and the formats to choose from. */
  choice?: { reason: string; formats: string[] };
}

const STEPS: [RegExp, number][] = [
  [/%[HIMS]|since|iso/, 1000],
  [/%[dj]/, DAY],
  [/%[mb]/, 31 * DAY],
  [/./, 366 * DAY],
];
/** By the finest part that a format has: what could make it finer, and the most that such a column holds. */
const FINER: { has: RegExp; roles: Role[]; most: number }[] = [
  { has: /%M/, roles: ["second"], most: 61 },
  { has: /%H/, roles: ["minute", "second"], most: 60 },
  { has: /%[dj]/, roles: ["hour", "minute", "second", "clock"], most: 86_400 },
  { has: /./, roles: ["month", "day", "dayOfYear"], most: 366 },
];
const CLOCK_NAME = /time|clock|utc?\b|gmt|tm\b|hms|hh|hour|zeit/i;

export function formatOf(clues: readonly Clue[]): string {
  return clues.map(({ format }) => format).join(" ");
}

/** `names` are those of all the table's columns. */
export function candidatesOf(clues: readonly Clue[], names: readonly string[]): Candidate[] {
  return clues.flatMap((first): Candidate[] => {
    if (!/stamp|date|year/.test(first.role) || (first.isShort && !isBeside(first, clues, "month"))) return [];
    const builder = new Builder(first, clues, names);
    const used = builder.clues;
    const isDecimalYear = used.length === 1 && first.role === "year" && !areWhole(first);
    const step = isDecimalYear ? 30 * DAY + 1 : (STEPS.find(([code]) => code.test(formatOf(used)))?.[1] ?? 0);
    const chosen = used.find(({ choice }) => choice);
    const choice = chosen?.choice && {
      reason: `in column ${quote(chosen.name)}, ${chosen.choice.reason}`,
      formats: chosen.choice.formats.map((format) =>
        formatOf(used.map((clue) => (clue === chosen ? { ...clue, format } : clue))),
      ),
    };
    const doubts = [
      ...builder.doubts,
      ...used.flatMap(({ name, doubt }) => (doubt ? `column ${quote(name)} ${doubt}` : [])),
    ];
    return [{ clues: used, step, doubts, choice }];
  });
}

function isBeside({ place }: Clue, clues: readonly Clue[], ...roles: Role[]): boolean {
  return clues.some((other) => Math.abs(other.place - place) === 1 && roles.includes(other.role));
}

function numbersOf({ values }: Clue): number[] {
  return values.filter((value) => typeof value === "number");
}

function areWhole(clue: Clue): boolean {
  return numbersOf(clue).every(Number.isInteger);
}

function isWithin(clue: Clue, least: number, most: number): boolean {
  return numbersOf(clue).every((value) => value >= least && value <= most);
}

/** From a year or a date, takes each finer part that the table has. */
class Builder {
  readonly clues: Clue[];
  readonly doubts: string[] = [];

  constructor(
    private readonly first: Clue,
    private readonly all: readonly Clue[],
    private readonly names: readonly string[],
  ) {
    const hasNoCentury = first.format === "%Y" && first.values.length > 0 && isWithin(first, 0, 99);
    const choice = {
      reason: `the year ${first.values[0]} has two digits, and so no century`,
      formats: [numbersOf(first).some((year) => year >= 50) ? "%19y" : "%20y"].map((own) =>
        isWithin(first, 69, 99) || isWithin(first, 0, 49) ? "%y" : own,
      ),
    };
    this.clues = [hasNoCentury ? { ...first, choice } : first];
    if (first.role === "year") this.takeDate();
    if (first.role !== "stamp" && /%[dj]/.test(formatOf(this.clues))) this.takeClock();
    if (first.role !== "stamp") this.doubtUnused();
  }

  private find(role: Role, suits: (clue: Clue) => boolean = () => true): Clue | undefined {
    const isFree = ({ place }: Clue): boolean => !this.clues.some((used) => used.place === place);
    const own = this.all.filter(
      (clue) => clue.role === role && clue.group === this.first.group && isFree(clue) && suits(clue),
    );
    return own.find(({ isShort, isLocal }) => !isShort && isLocal === this.first.isLocal) ?? own[0];
  }

  private takeDate(): void {
    const isDatePart = (clue: Clue): boolean =>
      !clue.isShort ||
      (isBeside(clue, this.all, "year", "month", "day") &&
        !isBeside(
          clue,
          this.all.filter(({ place }) => place < clue.place),
          "hour",
        ) &&
        areWhole(clue));
    const month = this.find("month", (clue) => isDatePart(clue) && (!clue.isShort || isWithin(clue, 1, 12)));
    const [day, dayOfYear] = [this.find("day", isDatePart), this.find("dayOfYear")];
    if (month && day && (day.values.length === 0 || majority(numbersOf(day), (value) => value < 32)))
      this.clues.push(month, day);
    else if (dayOfYear ?? day) {
      const taken = (dayOfYear ?? day) as Clue;
      this.clues.push({ ...taken, format: "%j" });
      const hidden = this.names.find(
        (name) =>
          /month|^mm$/i.test(name) &&
          !this.all.some((clue) => clue.name === name && clue.role === "minute" && isBeside(clue, this.all, "hour")),
      );
      // Beside a month by some other name, a day is not a day of the year.
      if (!dayOfYear && !month && hidden)
        this.clues[1].choice = { reason: `the day may be that of the month in ${quote(hidden)}`, formats: ["%j"] };
    } else if (month) this.clues.push(month);
  }

  private takeClock(): void {
    const last = Math.max(...this.clues.map(({ place }) => place));
    const hour = this.find("hour", (clue) => !clue.isShort || (clue.place === last + 1 && isWithin(clue, 0, 24)));
    const clocks = this.all.filter(
      ({ role, group }) =>
        role === "clock" &&
        (group === this.first.group ||
          !this.all.some((other) => other.group === group && /date|year/.test(other.role))),
    );
    const written = clocks.filter(({ values }) => typeof values[0] === "string");
    const pool = written.length > 0 || hour ? written : clocks;
    const clock =
      pool.find(({ group, isLocal }) => group === this.first.group && !isLocal) ??
      pool.find(({ group }) => group === this.first.group) ??
      pool.find(({ name }) => CLOCK_NAME.test(name)) ??
      pool[0];
    if (clock && (clock.group === this.first.group || !hour)) {
      this.clues.push(clock);
      const isNamed =
        clock.group === this.first.group ||
        (CLOCK_NAME.test(clock.name) && clock.place === last + 1 && /^(start|begin|obs|sampl|meas)/.test(clock.group));
      if (!isNamed) this.doubts.push(`column ${quote(clock.name)} is taken for the time of day`);
      if (clock.hasNulls && !this.first.hasNulls) this.doubts.push(`rows that lack ${quote(clock.name)} get no time`);
    } else if (hour) this.takeHours(hour);
  }

  private takeHours(hour: Clue): void {
    const minute = this.find("minute", (clue) => !clue.isShort || this.isMinutes(clue, hour));
    const numbers = numbersOf(hour);
    const isPacked =
      !minute &&
      areWhole(hour) &&
      numbers.some((value) => value >= 100 || (value > 24 && numbers.every((own) => own % 5 === 0) && value >= 30)) &&
      numbers.every((value) => value >= 0 && value <= 2400 && value % 100 < 60);
    const isLenient =
      this.first.role === "year" &&
      this.clues.length === 2 &&
      isWithin(hour, -24, 48) &&
      !/^(doy|day.?of)/i.test(this.clues[1].name);
    if (isPacked && !isLenient)
      this.clues.push({
        ...hour,
        format: "%H%M",
        doubt:
          numbers.some((value) => value >= 100) && numbers.length > 2
            ? undefined
            : "is taken for hours and minutes, as HHMM",
      });
    else this.clues.push(hour.isShort && !minute ? { ...hour, doubt: "is taken for the hour of the day" } : hour);
    if (!minute) return;
    const second = this.find(
      "second",
      (clue) => !clue.isShort || (clue.place === minute.place + 1 && isWithin(clue, 0, 61)),
    );
    this.clues.push(
      minute.isShort && !second && !this.areRegular(minute, hour)
        ? { ...minute, doubt: "is taken for minutes, but may be a measurement" }
        : minute,
      ...(second?.name.length === 1
        ? [{ ...second, doubt: "is taken for seconds, but may be a measurement" }]
        : second
          ? [second]
          : []),
    );
  }

  /** A short name counts only straight after the hour, and only with values that minutes can have. */
  private isMinutes(clue: Clue, hour: Clue): boolean {
    const isPaired = /^min$/i.test(clue.name) && /^max$/i.test(this.names[clue.place + 1] ?? "");
    return clue.place === hour.place + 1 && areWhole(clue) && isWithin(clue, 0, 59) && !isPaired;
  }

  /** `mm` is sure beside `hh`. Other minutes are where they keep to one value or to fives, or rise within an hour. */
  private areRegular(minute: Clue, hour: Clue): boolean {
    if (/^mm$/i.test(minute.name)) return /^hh$/i.test(hour.name);
    const [minutes, hours] = [numbersOf(minute), numbersOf(hour)];
    const steps = minutes.flatMap((value, row) =>
      row > 0 && Math.floor(hours[row]) === Math.floor(hours[row - 1]) ? [Math.sign(value - minutes[row - 1])] : [],
    );
    const rise = steps.length > 2 && steps.some(Boolean) && !(steps.includes(1) && steps.includes(-1));
    return (
      rise ||
      !areWhole(hour) ||
      /^(mn|mi)$/i.test(minute.name) ||
      new Set(minutes).size === 1 ||
      minutes.every((value) => value % 5 === 0)
    );
  }

  /** A column that could be the next finer part, and is not used. */
  private doubtUnused(): void {
    const format = formatOf(this.clues);
    const finest = this.clues[this.clues.length - 1];
    if (/%S/.test(format) || (!areWhole(finest) && finest.role !== "year")) return;
    const { roles, most } = FINER.find(({ has }) => has.test(format)) as (typeof FINER)[number];
    const hasOwnDate = (group: string): boolean =>
      group !== this.first.group && this.all.some((other) => other.group === group && /date|year/.test(other.role));
    const isLikely = (clue: Clue): boolean => {
      const isMeasured =
        clue.isShort &&
        clue.role !== "hour" &&
        clue.role !== "second" &&
        (!areWhole(clue) || !/%H/.test(format) || this.names.some((name) => /max/i.test(name)));
      return (
        clue.values.length > 0 &&
        isWithin(clue, 0, most) &&
        !isMeasured &&
        clue.name.length > 1 &&
        (clue.group === "" || areWhole(clue) || /%[dj]/.test(format))
      );
    };
    const unused = this.all.find(
      (clue) =>
        roles.includes(clue.role) &&
        !this.clues.some(({ place }) => place === clue.place) &&
        !hasOwnDate(clue.group) &&
        isLikely(clue),
    );
    if (unused) this.doubts.push(`column ${quote(unused.name)} looks like a part of the time, but is not used`);
  }
}
