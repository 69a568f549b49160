/** What a chart shows, and what it shows before anyone has chosen. The page and the figure both ask here. */

import { type Column, isNumeric } from "../core/column.js";
import type { Header } from "../core/header.js";
import { extentOf } from "./axes.js";
import {
  axisCandidates,
  errorColumnOf,
  isNamedAsAxis,
  isNamedAsCounter,
  isVertical,
  valueCandidates,
} from "./candidates.js";
import { Colouring } from "./colouring.js";
import { allRows, type Course, courseOf } from "./course.js";
import { type ChartOptions, listOf, valuesAsked } from "./request.js";
import { isLabel, type Rows } from "./rows.js";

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
  if (usual === undefined) return undefined;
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
  const { runsOneWay, isOrdered } = courseAlong(rows, against, color);
  return { against, color, isUpright: runsOneWay && isVertical(column), hasLines: isOrdered && rows.length > 2 };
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

/**
 * Whether rows of one colour belong to one line. Numbers that only happen to be equal make no group: those of a single
 * profile, and those that few rows share.
 */
export function linesByColour(rows: Rows, against: string, color: string): boolean {
  const colouring = Colouring.of(rows, color);
  if (colouring.labels) return true;
  const places = rows.numbers(against);
  const whole = courseOf(places, [allRows(rows.length)]);
  const isOneSweep = whole.isOrdered && whole.sweeps === 1 && whole.steps > 0.9 * (rows.length - 1);
  return !isOneSweep && courseOf(places, colouring.groups.flat()).steps >= rows.length / 2;
}

function courseAlong(rows: Rows, against: string, color: string | undefined): Course {
  const isGrouped = color !== undefined && linesByColour(rows, against, color);
  const groups = isGrouped ? Colouring.of(rows, color).groups.flat() : [allRows(rows.length)];
  return courseOf(rows.numbers(against), groups);
}

function varies(rows: Rows, column: Column): boolean {
  if (!isLabel(column)) {
    const [least, most] = extentOf(rows.numbers(column.name));
    return least < most;
  }
  const seen = new Set<unknown>();
  for (const value of rows.values(column.name)) if (value !== null && seen.add(value).size > 1) return true;
  return false;
}

function hasValues(rows: Rows, { name }: Column): boolean {
  return rows.numbers(name).some(Number.isFinite);
}

/** Whether each row has one more than the row before. */
function countsUp(rows: Rows, column: Column): boolean {
  const numbers = rows.numbers(column.name);
  const isCounted = (number: number, row: number): boolean => number === numbers[0] + row;
  return isNumeric(column) && numbers.length > 2 && Number.isInteger(numbers[0]) && numbers.every(isCounted);
}

/** Years and wavenumbers count up too, but not from 0 or 1. */
function isCounter(rows: Rows, column: Column): boolean {
  if (isNamedAsCounter(column)) return true;
  return countsUp(rows, column) && [0, 1].includes(rows.numbers(column.name)[0]) && !isNamedAsAxis(column);
}

function firstAxis(
  rows: Rows,
  header: Header | undefined,
  values: readonly string[],
  color: string | undefined,
): string | undefined {
  const isFree = ({ name }: Column): boolean => !values.includes(name);
  const isMoving = (column: Column): boolean => isFree(column) && varies(rows, column);
  const { times, levels, leading } = axisCandidates(rows.columns);
  const time = times.find(isMoving);
  // Profiles that follow each other have one time for all their levels.
  const timeSteps = time ? courseAlong(rows, time.name, undefined).steps : 0;
  const isProfile = ({ name }: Column): boolean => {
    const { runsOneWay, steps, sweeps } = courseAlong(rows, name, color);
    return runsOneWay && (!time || (timeSteps < sweeps && steps > 2 * timeSteps));
  };
  const level = levels.filter(isFree).find(isProfile);
  if (level ?? time) return (level ?? time)?.name;

  // A counter is passed over only where that leaves one column to run along, and another to show.
  const isUsable = (column: Column): boolean => isMoving(column) && !isCounter(rows, column);
  const shown = values.length > 0 ? undefined : valueCandidates(rows.columns, header).filter(isUsable);
  const leavesValue = (column: Column): boolean => !shown || shown.some(({ name }) => name !== column.name);
  const usable = leading.filter((column) => column.name !== color && isUsable(column) && leavesValue(column));
  if (usable.length > 0 && usable[0] === leading[0]) return usable[0].name;
  const stepsEachRow = (column: Column): boolean => {
    const { isOrdered, steps } = courseAlong(rows, column.name, undefined);
    return isNumeric(column) && isOrdered && steps === rows.length - 1;
  };
  const moving = leading.find((column) => isMoving(column) && leavesValue(column));
  const lastResort = moving ?? times[0] ?? leading.find(isFree) ?? leading[0];
  return (usable.find(stepsEachRow) ?? usable[0] ?? lastResort)?.name;
}

/** `axis` is the one that the table would have by itself, so that asking for another does not change the value. */
function firstValue(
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
  const moving = free.filter((column) => varies(rows, column));
  const measured = moving.find((column) => !isNamedAsCounter(column) && !countsUp(rows, column));
  return (measured ?? moving[0] ?? free.find((column) => hasValues(rows, column)) ?? free[0] ?? all[0])?.name;
}
