import type { Column } from "./column.js";
import type { Header } from "./header.js";

/** What is known of a table before its rows. */
export interface Schema {
  header: Header | undefined;
  columns: Column[];
  /** Columns that are given whichever others are picked: a time that was asked for, and the marker of commented rows. */
  leading?: string[];
  /** A column that is given only if it is asked for by name. */
  unlisted?: string;
}
