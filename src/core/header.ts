import type { ColumnStyle } from "./style.js";

/** What a counts line says. */
export interface Counts {
  headerLines: number;
  columns: number;
  rows?: number;
  auxiliaryColumns?: number;
}

/**
 * `" "` is any run of blanks and tabs; `", "` is such a run or a comma, as in list-directed input; `"||"` is bars, with
 * one more at each end of the row.
 */
export type Separator = " " | ", " | "," | ";" | "\t" | "|" | "||";

export function isByBlanks(separator: Separator): boolean {
  return separator === " " || separator === ", ";
}

/**
 * A file's header lines and what was understood of them. It is plain data and is stored in Arrow and Parquet
 * files, so a field's meaning never changes: see `formats/metadata.ts`.
 */
export interface Header {
  /** As they stand in the file, without their line ends. */
  lines: string[];
  /** The convention by which the header declares its table. Absent where the layout was guessed. */
  dialect?: string;
  counts?: Counts;
  /** With a fixed layout, the format that the rows follow. Otherwise the header's own, which does not fit them. */
  format?: string;
  missing: number[];
  /** The `Key: value` lines. */
  entries: Record<string, string>;
  /** Every column of the file, whichever of them were read. */
  names: string[];
  /** `aligned` is separated by blanks, with blank cells; `blocks` is a `.mav`. */
  layout: "fixed" | "separated" | "aligned" | "blocks";
  separator?: Separator;
  /** Where separated values end in the first rows, if they line up. */
  valueEnds?: number[];
  /** For each of `names`, how its cells are written. Null where the format says it all, or no row has a value. */
  styles?: (ColumnStyle | null)[];
  /** How many blank lines stand above `lines`. */
  blankLines?: number;
  /** Which of the format's fields is the marker. */
  markerField?: number;
  /** Where rows may stop early: how many columns every row has. */
  requiredColumns?: number;
  /** With a fixed layout, how many of the last columns stand after the format's fields. */
  tailColumns?: number;
  /** Whether the last column is free text that runs to the end of the line. */
  freeTail?: boolean;
  /** Where that text is two columns: what parts them. */
  tailSplit?: string;
  /** Set where text is never quoted, since its reader would take the quotes for part of it. */
  unquoted?: boolean;
  /** Set where separated rows start with text in their first byte. */
  flushLeft?: boolean;
  /** How these lines fail to speak for all the rows: where files were joined, or a `field` has another unit now. */
  mismatches?: { source?: string; line?: number; field?: string; reason: string }[];
  /** Indexes into `lines`. */
  lineOf: { counts?: number; format?: number; missing?: number; names?: number; units?: number };
  /** Set where the lines alone would not give this layout again, as when an option overrode them. */
  overridden?: boolean;
  /** Set where the file's text is not Unicode. */
  encoding?: string;
  /** Where a column counts the seconds from 0 h UTC of a day, which is in ISO form. */
  clock?: { column: string; date: string };
  /** Where the header says how to make the time. */
  time?: TimeRecipe;
}

/** Whether the lines are those of a delimited file that declares nothing, such as a spreadsheet saves. */
export function isCsvHeader({ layout, separator = " ", counts, dialect }: Header): boolean {
  return layout === "separated" && !isByBlanks(separator) && !counts && !dialect;
}

/** As the command spells them. */
export const SEPARATOR_NAMES: Record<Separator, string> = {
  " ": "blanks",
  ", ": "blanks-or-commas",
  ",": "commas",
  ";": "semicolons",
  "\t": "tabs",
  "|": "bars",
  "||": "boxed",
};

/** How a table's time is made. The caller can say the same with `timeFrom`, `timeFormat` and `timeZone`. */
export interface TimeRecipe {
  from: string[];
  /** strftime's codes, a unit `since` a date, `iso`, or `ggg`. */
  format: string;
  /** For times that state none; UTC by default. */
  zone?: string;
}
