import type { Batch } from "../../../../core/batch.js";
import { vectorFromValues } from "../../../../core/build.js";
import { type Column, namesOf, roleOf } from "../../../../core/column.js";
import { quote } from "../../../../core/errors.js";
import type { Schema } from "../../../../core/schema.js";
import { DAY, instantOfDate, instantsOf, isoText, startOfDay } from "../../../../core/time.js";
import { realsOf } from "../../../../core/vector.js";
import type { Warnings } from "../../../../core/warnings.js";
import { likeOf, type WriteSettings } from "../../../write-options.js";

/** Under another file's header, a table's own time gives the date and the seconds. */

export class Clock {
  /** The day from which the seconds count, once it is known. */
  date: string | undefined;
  /** The least step between the first rows, where their seconds are made here. */
  interval: number | undefined;
  readonly schema: Schema;
  /** Those of the input's columns that are written. */
  private readonly places: number[];
  private readonly timeAt: number;
  private readonly secondsAt: number;
  private isTold = false;

  private constructor(
    private readonly input: Schema,
    private readonly name: string,
    modelNames: readonly string[],
    private readonly log: Warnings,
  ) {
    const { columns } = input;
    // A mean of the seconds is not when its period starts, and a period's count has no place under a model that lacks it.
    const isResampled = columns.some(({ attributes }) => attributes?.cell_methods);
    const isLeftOut = (column: Column, at: number): boolean =>
      at === this.timeAt ||
      (isResampled && (column.name === name || (column.name === "count" && !modelNames.includes("count"))));
    this.timeAt = columns.findIndex((column) => roleOf(column) === "time");
    this.places = [...columns.keys()].filter((at) => !isLeftOut(columns[at], at));
    this.secondsAt = this.places.find((at) => columns[at].name === name) ?? -1;
    const others = this.places.map((at) => columns[at]);
    this.schema = { ...input, columns: this.secondsAt < 0 ? [...others, { name, type: "real" }] : others };
  }

  /** Undefined unless the model counts seconds from a date, and the table has a time. Appended rows keep the file's date. */
  static of(input: Schema, settings: WriteSettings, log: Warnings): Clock | undefined {
    const stated = likeOf(settings)?.header?.clock;
    if (!stated || !input.columns.some((column) => roleOf(column) === "time")) return undefined;
    const clock = new Clock(input, stated.column, likeOf(settings)?.names ?? [], log);
    if (settings.isAppended) clock.date = stated.date;
    return clock;
  }

  /** The names to write, where the caller has listed some. */
  names(listed: readonly string[] | undefined): string[] | undefined {
    return (
      listed && [
        ...new Set([
          this.name,
          ...listed.filter(
            (name) => namesOf(this.schema.columns).includes(name) || !namesOf(this.input.columns).includes(name),
          ),
        ]),
      ]
    );
  }

  apply(batch: Batch): Batch {
    const { timeAt, secondsAt, name } = this;
    const { numRows, vectors } = batch;
    const instants = instantsOf(batch, timeAt, this.input.columns[timeAt].name);
    const own = vectors[secondsAt];
    const seconds = own?.type === "real" || own?.type === "integer" ? realsOf(own, numRows) : undefined;
    // The table's own seconds may be means, or lie past midnight.
    const dayOf = (row: number): number =>
      DAY * (seconds ? Math.round((instants[row] - 1000 * seconds[row]) / DAY) : Math.floor(instants[row] / DAY));
    const first = instants.subarray(0, numRows).findIndex((_, row) => Number.isFinite(dayOf(row)));
    if (first >= 0) this.date ??= isoText(dayOf(first), name).slice(0, 10);
    const midnight = instantOfDate(this.date ?? "");
    const others = this.places.map((at) => vectors[at]);

    if (own) {
      const stray = this.isTold
        ? -1
        : instants.subarray(0, numRows).findIndex((_, row) => Math.abs(dayOf(row) - midnight) > 0);
      if (stray >= 0) {
        const reason = `${quote(name)} counts from another day here than from ${this.date}, the file's date`;
        this.log.add("TIME_DOUBT", [
          { reason, field: name, line: batch.lines?.[stray], hint: "drop that column, and it is made from the time" },
        ]);
        this.isTold = true;
      }
      return { ...batch, vectors: others };
    }
    const made = Array.from({ length: numRows }, (_, row) =>
      Number.isNaN(instants[row]) ? null : (instants[row] - midnight) / 1000,
    );
    const steps = made
      .slice(1, 256)
      .map((second, row) => Math.round(1000 * (Number(second) - Number(made[row]))) / 1000);
    if (steps.length > 0) this.interval ??= Math.min(...steps);
    return { ...batch, vectors: [...others, vectorFromValues({ name, type: "real" }, made)] };
  }
}

/** The header's lines, with this as the date of the data. The date of revision is not left before it. */
export function withDate(lines: readonly string[], first: number, date: string): string[] {
  const line = lines[first + 6];
  const old = (line.match(/\d+/g) ?? []).map(Number);
  const parts = date.split("-").map(Number);
  const isRevisedBefore = old.length >= 6 && startOfDay(old[3], old[4], old[5]) < instantOfDate(date);
  const numbers = [...parts, ...(isRevisedBefore ? parts : [])];
  let at = 0;
  return lines.with(
    first + 6,
    line.replace(/\d+/g, (digits) => String(numbers[at++] ?? digits).padStart(digits.length, "0")),
  );
}

/** A header that states an interval gets that of the rows. 0 and -1 say that there is none. */
export function withInterval(lines: readonly string[], first: number, interval: number | undefined): string[] {
  const stated = (old: string): string =>
    interval && interval > 0 && Number(old) > 0 && Number(old) !== interval ? String(interval) : old;
  return lines.with(first + 7, lines[first + 7].replace(/-?[\d.]+/, stated));
}
