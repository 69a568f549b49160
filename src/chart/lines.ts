import { Colouring } from "./colouring.js";
import { allRows, type Course, courseOf } from "./course.js";
import type { Rows } from "./rows.js";

/** Which rows a line would join, given what they are coloured by. */

/** As a share of the rows. */
const RARE = 0.1;

/**
 * Whether rows of one colour belong to one line. Numbers that only happen to be equal make no group: those of a single
 * profile, and those that few rows share.
 */
export function linesByColour(rows: Rows, against: string, color: string): boolean {
  const colouring = Colouring.of(rows, color);

  const places = rows.numbers(against);
  const whole = courseOf(places, [allRows(rows.length)]);
  const isOneSweep = whole.isOrdered && whole.sweeps === 1 && whole.steps > 0.9 * (rows.length - 1);
  // Flags and other rare labels mark rows of one line. A line through them alone would pass for a second series.
  const marksRows =
    rows.column(color).role === "flag" || colouring.layers.some((layer) => layer.rows.length < RARE * rows.length);
  if (colouring.labels) return !(isOneSweep && marksRows && !colouring.isRamp);
  return !isOneSweep && courseOf(places, colouring.groups.flat()).steps >= rows.length / 2;
}

export function courseAlong(rows: Rows, against: string, color: string | undefined): Course {
  const isGrouped = color !== undefined && linesByColour(rows, against, color);
  const groups = isGrouped ? Colouring.of(rows, color).groups.flat() : [allRows(rows.length)];
  return courseOf(rows.numbers(against), groups);
}
