/** For fortable's writer: how a file writes the cells of one column. It is learned from the rows and stored in our metadata, so a field's meaning never changes. */
export interface ColumnStyle extends NumberNotation {
  /** The part of a cell that has the same place in every row. `digits` start after any sign, and the `mantissa` ends before any exponent. */
  anchor: "start" | "digits" | "point" | "mantissa" | "end";
  /** The place of the anchor, in bytes from where the column starts. */
  at: number;
  /** How many bytes the column takes, with the blanks before it. The next starts there. */
  width: number;
  /** Set where `at` counts from the end of the cell before, so that a longer cell moves the later ones. */
  follows?: true;
  /** The mark in which every cell is quoted. */
  quote?: string;
  /** Where all texts are padded to one width between their quotes. */
  quotedWidth?: number;
}

/** For fortable's writer: how a column spells its numbers. Each count is the least: a value gets more digits where it needs them. */
export interface NumberNotation {
  /** How many digits follow the point. Without this or `significant`, a whole number has no point. */
  decimals?: number;
  /** Where the count of digits is what stays the same, as in list-directed output. Only large and small values then have an exponent. */
  significant?: number;
  /** How many digits come before the point: 0 for `.25` and `0.25E+01`, 3 for `007`, and 1 by default. */
  wholeDigits?: number;
  /** How an exponent of zero is spelled, such as `E+00` or `e0`. */
  exponent?: string;
  /** Set where positive numbers have a sign. */
  plus?: true;
}
