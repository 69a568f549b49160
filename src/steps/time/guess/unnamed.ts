import type { Value } from "../../../core/column.js";
import type { TimeRecipe } from "../../../core/header.js";
import { startOfDay } from "../../../core/time.js";

/** With no names to go by: the first run of columns whose values could be the parts of a time. */

interface Numbers {
  name: string;
  values: number[];
}

/** Every order in which that run could be a date. */
export function runsOfParts(sample: ReadonlyMap<string, readonly Value[]>): TimeRecipe[] {
  const columns = [...sample]
    .filter(([name]) => /^column_\d+$/.test(name))
    .map(([name, values]): Numbers => ({ name, values: values.filter((value) => value !== null).map(Number) }));
  const holds = (at: number, least: number, most: number): boolean =>
    columns[at]?.values.length > 0 &&
    columns[at].values.every((value) => Number.isInteger(value) && value >= least && value <= most);
  const isDateAt = (at: number): boolean => holds(at, 1, 12) && holds(at + 1, 1, 31);
  const yearAt = (at: number): string | undefined =>
    holds(at, 1800, 2100) ? "%Y" : holds(at, 50, 68) ? "%19y" : holds(at, 0, 99) ? "%y" : undefined;
  const recipeOf = (places: number[], codes: string[]): TimeRecipe => {
    const clock = places.length === 3 ? clockAfter(places, columns, holds) : [];
    const from = [...places, ...clock.map((_, next) => places[2] + 1 + next)].map((place) => columns[place].name);
    return { from, format: [...codes, ...clock].join(" ") };
  };

  for (const at of columns.keys()) {
    const [year, lastYear] = [yearAt(at), yearAt(at + 2)];
    // A day of the year may stand between the year and the month.
    const isOrdinal =
      year === "%Y" &&
      isDateAt(at + 2) &&
      columns[at + 1].values.every(
        (day, row) =>
          startOfDay(columns[at].values[row], 1, day) ===
          startOfDay(columns[at].values[row], columns[at + 2].values[row], columns[at + 3].values[row]),
      );
    const three = [at, at + 1, at + 2];
    const found = [
      isOrdinal && recipeOf([at, at + 2, at + 3], ["%Y", "%m", "%d"]),
      !isOrdinal && year && isDateAt(at + 1) && recipeOf(three, [year, "%m", "%d"]),
      !isOrdinal && year === "%Y" && holds(at + 1, 1, 12) && !isDateAt(at + 1) && recipeOf([at, at + 1], [year, "%m"]),
    ].filter((recipe) => !!recipe);
    // A year of two digits could as well come last.
    if (lastYear && (found.length > 0 || lastYear === "%Y")) {
      if (holds(at, 1, 31) && holds(at + 1, 1, 12)) found.push(recipeOf(three, ["%d", "%m", lastYear]));
      if (isDateAt(at)) found.push(recipeOf(three, ["%m", "%d", lastYear]));
    }
    if (found.length > 0) return found;
  }
  return [];
}

/** A finer part is taken only if it is needed to tell rows apart, or never changes. Otherwise it may be a measurement. */
function clockAfter(
  places: number[],
  columns: readonly Numbers[],
  holds: (at: number, least: number, most: number) => boolean,
): string[] {
  const first = places[2] + 1;
  const isNeeded = (at: number): boolean => {
    const coarser = [...places, ...(at > first ? [first] : [])];
    const keys = columns[at].values.map((_, row) => coarser.map((place) => columns[place].values[row]).join());
    return new Set(keys).size < keys.length || new Set(columns[at].values).size === 1;
  };
  if (holds(first, 0, 24) && isNeeded(first))
    return holds(first + 1, 0, 59) && isNeeded(first + 1) ? ["%H", "%M"] : ["%H"];
  const isPacked =
    holds(first, 0, 2400) && columns[first].values.every((value) => value % 100 < 60) && !holds(first, 0, 99);
  return isPacked && isNeeded(first) ? ["%H%M"] : [];
}
