/** What a chart shows, and what it shows before anyone has chosen. The page and the figure both ask here. */

import { isNumeric } from "../core/column.js";
import type { Header } from "../core/header.js";
import { axisCandidates, errorColumnOf, isVertical } from "./candidates.js";
import { firstAxis, firstValue } from "./first.js";
import { courseAlong } from "./lines.js";
import { type ChartOptions, listOf, valuesAsked } from "./request.js";
import type { Rows } from "./rows.js";

export interface Choice {
  values: string[];
  against: string;
  /** The column that the rows are coloured by. */
  color: string | undefined;
  /** The columns that were picked to give the bars, by their value's name. */
  errors: ReadonlyMap<string, string>;
  /** Whether `against` runs up the page, as a height does. */
  isUpright: boolean;
  hasLines: boolean;
  hasErrors: boolean;
  isLog: boolean;
}

/** More rows than this are a cloud, and bars would hide it. */
const MOST_ROWS_WITH_BARS = 2000;

/** Undefined for a table that has no numbers. The asked columns must be the table's. */
export function choiceFor(rows: Rows, header: Header | undefined, asked: ChartOptions = {}): Choice | undefined {
  const { x, color } = asked;
  const errors = listOf(asked.error);
  const given = valuesAsked(rows.columns, asked);
  const usual = x !== undefined && given.length > 0 ? x : firstAxis(rows, header, given, color);
  const against = x ?? usual;
  const values = given.length > 0 ? given : listOf(firstValue(rows, header, usual, [against, color, ...errors]));
  if (values.length === 0) return undefined;
  return {
    values,
    errors: new Map(errors.map((name, at) => [values[at], name])),
    hasErrors: errors.length > 0 || rows.length <= MOST_ROWS_WITH_BARS,
    isLog: false,
    ...arrangement(rows, against, color),
  };
}

/** All that follows from the axis and the colour, whether they come from flags or are picked on the page. */
export function arrangement(
  rows: Rows,
  against: string,
  color: string | undefined,
): Pick<Choice, "against" | "color" | "isUpright" | "hasLines"> {
  const column = rows.column(against);
  if (!isNumeric(column)) return { against, color, isUpright: false, hasLines: false };
  const { runsOneWay, isOrdered, steps, sweeps } = courseAlong(rows, against, color);
  const isUpright = runsOneWay && isVertical(column);
  // Rows that each have their own time are separate measurements, whatever they are drawn against.
  const [time] = axisCandidates(rows.columns).times;
  const areSeparate = !isUpright && time && 2 * courseAlong(rows, time.name, undefined).steps > steps;
  // Any two rows run one way, so it takes three to suggest a line.
  const areLong = steps >= 2 * sweeps;
  return { against, color, isUpright, hasLines: isOrdered && areLong && !areSeparate };
}

/** The column that gives a value's bars, if they are shown. */
export function barsOf(rows: Rows, { errors }: Choice, value: string): string | undefined {
  return errors.get(value) ?? errorColumnOf(rows.columns, value);
}

/** The columns that a chart draws, its bars among them. */
export function namesDrawn(rows: Rows, choice: Choice): string[] {
  const bars = choice.hasErrors ? choice.values.map((value) => barsOf(rows, choice, value)) : [];
  return [...new Set([choice.against, ...choice.values, choice.color, ...bars].flatMap(listOf))];
}
