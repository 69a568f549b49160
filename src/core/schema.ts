import type { Column, Value } from "./column.js";
import type { Header, TimeRecipe } from "./header.js";

/** What is known of a table before its rows. */
export interface Schema {
  header: Header | undefined;
  columns: Column[];
  /** Columns that are given whichever others are picked: a time that was asked for, and the marker of commented rows. */
  leading?: string[];
  /** A column that is given only if it is asked for by name. */
  unlisted?: string;
  /** The columns from which a step has made the time, and any zone that it has taken them to be in. */
  madeTime?: Pick<TimeRecipe, "from" | "zone">;
  /** Where a file with no header says how to make the time, or why its time cannot be made. */
  time?: TimeRecipe | { whyNot: string };
  /** The first values of the columns that a time might be made from, if one is wanted. */
  sample?: Map<string, Value[]>;
}
