/** How rows run along an axis: one way, in repeated sweeps as profiles do, or in no order. */

/** The numbers of some rows, from 0, in the table's order. */
export type RowList = Int32Array;

export interface Course {
  /** Whether nearly every step goes one way, as the heights of a sonde do. */
  runsOneWay: boolean;
  /** Whether a line through each sweep never turns back, and seldom stands still. */
  isOrdered: boolean;
  /** How many steps it takes, leaving out those between equal places. */
  steps: number;
  sweeps: number;
}

/** Shares of the steps that go the usual way. Below the first, rows have no direction to sweep in. */
const STEADINESS = { ofSweeps: 0.6, oneWay: 0.8 };
/** A jump back over this share of the axis starts a new sweep. */
const RESTART = 0.25;
/** With fewer, several rows share each place, and a line would zigzag among them. */
const STEPS_PER_STOP = 3;

export function allRows(count: number): RowList {
  const rows = new Int32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}

function stepsOf(places: Float64Array, rows: RowList): Record<"rises" | "falls" | "ties" | "span", number> {
  let ties = 0;
  let rises = 0;
  let falls = 0;
  let least = Infinity;
  let most = -Infinity;
  let last = Number.NaN;
  for (let at = 0; at < rows.length; at++) {
    const place = places[rows[at]];
    if (!Number.isFinite(place)) continue;
    if (place > last) rises++;
    if (place < last) falls++;
    if (place === last) ties++;
    if (place < least) least = place;
    if (place > most) most = place;
    last = place;
  }
  return { rises, falls, ties, span: most - least };
}

/** Cuts the rows where they start over, so that no line runs from the top of a profile to the foot of the next. */
export function sweepsOf(places: Float64Array, rows: RowList): RowList[] {
  const { rises, falls, span } = stepsOf(places, rows);
  if (Math.min(rises, falls) === 0 || Math.max(rises, falls) < STEADINESS.ofSweeps * (rises + falls)) return [rows];
  const direction = Math.sign(rises - falls);
  const sweeps: RowList[] = [];
  let start = 0;
  let last = Number.NaN;
  for (let at = 0; at < rows.length; at++) {
    const place = places[rows[at]];
    if (!Number.isFinite(place)) continue;
    if (direction * (last - place) > RESTART * span) {
      sweeps.push(rows.subarray(start, at));
      start = at;
    }
    last = place;
  }
  return [...sweeps, rows.subarray(start)];
}

/** Each group has a course of its own, so that one file may run up and the next down. */
export function courseOf(places: Float64Array, groups: readonly RowList[]): Course {
  let steps = 0;
  let usualSteps = 0;
  let stops = 0;
  let count = 0;
  let neverTurns = true;
  let sharesStart = true;
  for (const rows of groups) {
    const { rises, falls, ties } = stepsOf(places, rows);
    stops += ties;
    steps += rises + falls;
    usualSteps += Math.max(rises, falls);
    const sweeps = sweepsOf(places, rows);
    count += sweeps.length;
    neverTurns &&= sweeps.length - 1 === Math.min(rises, falls);
    sharesStart &&= sweeps.every(([first]) => places[first] === places[rows[0]]) || sweeps.length === 1;
  }
  const isSteady = usualSteps > STEADINESS.oneWay * steps;
  const isOrdered = steps > STEPS_PER_STOP * stops && neverTurns && (isSteady || sharesStart);
  return { runsOneWay: isSteady || isOrdered, isOrdered, steps, sweeps: count };
}
