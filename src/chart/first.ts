/** The columns of a first chart. Names make the candidates, and their values decide among them. */

import { type Column, isNumeric } from "../core/column.js";
import type { Header } from "../core/header.js";
import { extentOf } from "./axes.js";
import {
  axisCandidates,
  isBookkeeping,
  isNamedAsAxis,
  isNamedAsCounter,
  isVertical,
  valueCandidates,
} from "./candidates.js";
import type { Course } from "./course.js";
import { courseAlong } from "./lines.js";
import { isLabel, ROW_NUMBER, type Rows } from "./rows.js";

/** Of a counter's steps, this share goes up by one. The others start it over. */
const SHARE_OF_ONES = 0.8;

function varies(rows: Rows, column: Column): boolean {
  if (!isLabel(column)) {
    const [least, most] = extentOf(rows.numbers(column.name));
    return least < most;
  }
  const seen = new Set<unknown>();
  for (const value of rows.values(column.name)) if (value !== null && seen.add(value).size > 1) return true;
  return false;
}

/** Whether it has whole numbers that go up by one, as records, days and months do. */
function countsUp(rows: Rows, { name }: Column): boolean {
  const numbers = rows.numbers(name);
  if (numbers.length < 3 || !numbers.every(Number.isInteger)) return false;
  let steps = 0;
  let ones = 0;
  for (let row = 1; row < numbers.length; row++) {
    if (numbers[row] !== numbers[row - 1]) steps++;
    if (numbers[row] === numbers[row - 1] + 1) ones++;
  }
  return ones >= SHARE_OF_ONES * steps;
}

/** Years and wavenumbers count up too, but not from 0 or 1. */
function isCounter(rows: Rows, column: Column): boolean {
  if (isNamedAsCounter(column)) return true;
  if (!isNumeric(column) || isNamedAsAxis(column)) return false;
  const [first, second] = rows.numbers(column.name);
  return (first === 0 || first === 1) && second === first + 1 && countsUp(rows, column);
}

/** A time, or else the levels of a profile, or else one of the first columns. `values` are those that were asked for. */
export function firstAxis(
  rows: Rows,
  header: Header | undefined,
  values: readonly string[],
  color: string | undefined,
): string {
  const isMoving = (column: Column): boolean => !values.includes(column.name) && varies(rows, column);
  const { times, levels, leading } = axisCandidates(rows.columns);
  const time = times.find(isMoving);
  // Profiles that follow each other have one time for all their levels.
  const timeSteps = time ? courseAlong(rows, time.name, undefined).steps : 0;
  const isProfile = ({ name }: Column): boolean => {
    const { runsOneWay, steps, sweeps } = courseAlong(rows, name, color);
    return runsOneWay && (!time || (timeSteps < sweeps && steps > 2 * timeSteps));
  };
  const chosen = levels.filter(isMoving).find(isProfile) ?? time;
  if (chosen) return chosen.name;
  // With one row, every column is constant.
  const others = [...times, ...leading].filter(({ name }) => !values.includes(name));
  if (rows.length < 2 && rows.columns.length > 1) return others[0]?.name ?? ROW_NUMBER;

  // The axis must leave a column to be shown.
  const isUsable = (column: Column): boolean => isMoving(column) && !isCounter(rows, column);
  const shown = values.length > 0 ? undefined : valueCandidates(rows.columns, header).filter(isUsable);
  const leavesValue = (column: Column): boolean => !shown || shown.some(({ name }) => name !== column.name);
  const free = leading.filter((column) => column.name !== color && isMoving(column) && leavesValue(column));
  // What only looks like a counter is still better than the rows' own numbers.
  const best = amongLeading(rows, free.filter(isUsable)) ?? free.find((column) => !isNamedAsCounter(column));
  return best?.name ?? ROW_NUMBER;
}

/** The table's first column, unless it is passed over or as coarse as a year. Then one that moves on with each row. */
function amongLeading(rows: Rows, columns: readonly Column[]): Column | undefined {
  const courseOf = ({ name }: Column): Course => courseAlong(rows, name, undefined);
  const [first] = columns;
  if (first === undefined) return undefined;
  const { runsOneWay, isOrdered } = courseOf(first);
  const isCoarse = runsOneWay && !isOrdered;
  if (first === rows.columns[0] && !isCoarse) return first;
  const movesOn = (column: Column): boolean => {
    const { isOrdered, steps, sweeps } = courseOf(column);
    return isOrdered && sweeps === 1 && steps === rows.length - 1;
  };
  return columns.filter(isNumeric).find(movesOn) ?? first;
}

/** `axis` is the one that the table would have by itself, so that asking for another does not change the value. */
export function firstValue(
  rows: Rows,
  header: Header | undefined,
  axis: string,
  taken: readonly (string | undefined)[],
): string | undefined {
  const all = valueCandidates(rows.columns, header);
  const isProfile = isVertical(rows.column(axis));
  const isSecondChoice = (column: Column): boolean => column.name === axis || (isProfile && isVertical(column));
  const free = all
    .filter(({ name }) => !taken.includes(name))
    .sort((a, b) => Number(isSecondChoice(a)) - Number(isSecondChoice(b)));
  const moving = free.filter((column) => varies(rows, column) && !isNamedAsCounter(column));
  const own = moving.filter((column) => !isBookkeeping(column, header));
  const hasValues = ({ name }: Column): boolean => rows.numbers(name).some(Number.isFinite);
  const measured = own.find((column) => !countsUp(rows, column)) ?? own[0] ?? moving[0];
  return (measured ?? free.find(hasValues) ?? free[0] ?? all[0])?.name;
}
