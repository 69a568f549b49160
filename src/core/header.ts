import type { ColumnStyle } from "./style.js";

/** What a counts line says. */
export interface Counts {
  /** How many lines the header has, with the counts line. */
  headerLines: number;
  /** How many columns there are. */
  columns: number;
  /** How many rows there are. */
  rows?: number;
  /** How many columns come before the first pair of a value and its error. */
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
  /** The header's lines as they stand in the file, without their line ends. */
  lines: string[];
  /** The convention by which the header declares its table. Absent where the layout was guessed. */
  dialect?: string;
  /** What the counts line says, if there is one. */
  counts?: Counts;
  /** With a fixed layout, the format that the rows follow. Otherwise the header's own, which does not fit them. */
  format?: string;
  /** The numbers that the header says stand for null, in every column. */
  missing: number[];
  /** The `Key: value` lines. */
  entries: Record<string, string>;
  /** Every column of the file, whichever of them were read. */
  names: string[];
  /** `aligned` is separated by blanks, with blank cells; `blocks` is a `.mav`. */
  layout: "fixed" | "separated" | "aligned" | "blocks";
  /** What parts the values, where rows are not of fixed width. */
  separator?: Separator;
  /** For fortable's writer: where separated values end in the first rows, if they line up. */
  valueEnds?: number[];
  /** For fortable's writer: for each of `names`, how its cells are written. Null where the format says it all, or no row has a value. */
  styles?: (ColumnStyle | null)[];
  /** For fortable's writer: how many blank lines stand above `lines`. */
  blankLines?: number;
  /** For fortable's writer: which of the format's fields is the marker. */
  markerField?: number;
  /** For fortable's writer: where rows may stop early: how many columns every row has. */
  requiredColumns?: number;
  /** For fortable's writer: with a fixed layout, how many of the last columns stand after the format's fields. */
  tailColumns?: number;
  /** For fortable's writer: whether the last column is free text that runs to the end of the line. */
  freeTail?: boolean;
  /** For fortable's writer: what parts the free text at the end of a row, where it is two columns. */
  tailSplit?: string;
  /** For fortable's writer: set where text is never quoted, since its reader would take the quotes for part of it. */
  unquoted?: boolean;
  /** For fortable's writer: set where separated rows start with text in their first byte. */
  flushLeft?: boolean;
  /** For fortable's writer: how these lines fail to speak for all the rows: where files were joined, or a `field` has another unit now. */
  mismatches?: { source?: string; line?: number; field?: string; reason: string }[];
  /** For fortable's writer: set where rows come from files with other missing values, so that `missing` can be a value among them. */
  hasOtherMissing?: true;
  /** Where files were concatenated: the keys of the entries that are not the same in all. `entries` has the first file's. */
  variedEntries?: string[];
  /** For fortable's writer: the entries that netCDF held as numbers, each with its type, such as `f4`. */
  entryTypes?: Record<string, string>;
  /** For fortable's writer: which of `lines` has each part. */
  lineOf: { counts?: number; format?: number; missing?: number; names?: number; units?: number };
  /** For fortable's writer: set where the lines alone would not give this layout again, as when an option overrode them. */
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
  /** The columns that the time is made from. */
  from: string[];
  /** strftime's codes, a unit `since` a date, `iso`, or `ggg`. */
  format: string;
  /** The zone of times that state none; UTC by default. */
  zone?: string;
}
