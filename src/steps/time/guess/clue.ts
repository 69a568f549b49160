import type { Part } from "../parts.js";

/** What one column may hold of a time. */

export type Role = Part | "date" | "clock" | "stamp";

export interface Clue {
  name: string;
  /** Among the table's columns. */
  place: number;
  role: Role;
  /** How it is read. */
  format: string;
  /** The rest of its name, which parts of one time share: `sample` in `sample_year`. */
  group: string;
  /** The values that are not null. */
  values: (number | string)[];
  hasNulls: boolean;
  isLocal: boolean;
  /** Set for a name that measurements have too, such as `mm` or `min`. */
  isShort?: boolean;
  /** Why this reading may be wrong. */
  doubt?: string;
  /** Why there is no sure reading, and the formats that would each give one. */
  choice?: { reason: string; formats: string[] };
}
