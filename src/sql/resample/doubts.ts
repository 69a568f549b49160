import type { Batch } from "../../core/batch.js";
import { type Column, indexesOf, namesOf } from "../../core/column.js";
import { type Diagnostic, quoteAll } from "../../core/errors.js";
import { advice, type Hint, option } from "../../core/hint.js";
import { shortestText } from "../../fortran/numbers/shortest.js";
import { Summary } from "../../steps/stats/summary.js";
import { canBeWeighted, type Figure } from "./figures.js";

/** Figures that are worked out as asked, and are still not what they seem. */

function doubt(
  columns: readonly Column[],
  reasonFor: (quoted: string) => string,
  hintFor?: (names: string[]) => Hint,
): Diagnostic[] {
  const names = [...new Set(namesOf(columns))];
  if (names.length === 0) return [];
  return [{ code: "FIGURE_DOUBT", reason: reasonFor(quoteAll(names)), field: names[0], hint: hintFor?.(names) }];
}

/** `leftOut` are the picked columns that hold no numbers. The parts of the time are of no interest as figures. */
export function doubtsOnFigures(
  figures: readonly Figure[],
  leftOut: readonly Column[],
  timeParts: readonly string[],
  isWeighted: boolean,
): Diagnostic[] {
  const isData = ({ name }: Column): boolean => !timeParts.includes(name);
  const columnsWhere = (holds: (figure: Figure) => boolean): Column[] =>
    figures
      .filter(holds)
      .map(({ column }) => column)
      .filter(isData);
  return [
    ...doubt(
      columnsWhere(({ column, stat }) => column.role === "flag" && /mean|std|sem/.test(stat)),
      (quoted) => `the mean or the spread of a flag is no flag, as in ${quoted}`,
      (names) =>
        advice`pick rows with ${option("where")} and leave it out with ${option("drop", names)}, or group with ${option("by", names)}`,
    ),
    ...doubt(
      leftOut.filter((column) => column.isDigits && isData(column)),
      (quoted) => `left out ${quoted}, whose numerals are held as text`,
      (names) =>
        advice`make numbers of them with ${option("types", Object.fromEntries(names.map((name) => [name, "real"])))}`,
    ),
    ...doubt(
      columnsWhere(({ column, stat, error }) => isWeighted && canBeWeighted(stat) && !error && column.role !== "error"),
      (quoted) => `${quoted} could not be weighted, for want of a NAME_error beside it`,
    ),
  ];
}

/** Looks for fill values that no one has declared, as `stats` does, and for directions that nothing names. */
export class FillWatcher {
  private readonly summaries: Map<number, Summary>;

  constructor(
    private readonly columns: readonly Column[],
    private readonly figures: readonly Figure[],
  ) {
    const names = figures.flatMap(({ column, stat }) => (stat === "count" ? [] : column.name));
    this.summaries = new Map(indexesOf([...new Set(names)], namesOf(columns)).map((index) => [index, new Summary()]));
  }

  add({ vectors, numRows }: Batch): void {
    for (const [index, summary] of this.summaries) summary.add(vectors[index], numRows);
  }

  get doubts(): Diagnostic[] {
    const goesRound = ([index, { min = 0, max = 0 }]: [number, Summary]): boolean => {
      const { unit = "", role } =
        this.figures.find(({ column }) => column.name === this.columns[index].name)?.column ?? {};
      return !role && /^(°|deg(ree)?s?\.?)$/i.test(unit) && min >= 0 && min < 45 && max > 315 && max <= 360;
    };
    const angles = doubt(
      [...this.summaries].filter(goesRound).map(([index]) => this.columns[index]),
      (quoted) => `${quoted} has degrees on both sides of north, and is taken for a plain number`,
      (names) => advice`if it is a direction, use ${option("direction", names)}`,
    );
    const fills = [...this.summaries].flatMap(([index, { suspectedFill }]) => {
      const fill = suspectedFill === undefined ? "" : shortestText(suspectedFill);
      return doubt(
        fill ? [this.columns[index]] : [],
        (quoted) => `${fill} in column ${quoted} looks like a fill value, and has entered the figures`,
        ([name]) => advice`if it is one, use ${option("missing", { [name]: fill })}`,
      );
    });
    return [...fills, ...angles];
  }
}
