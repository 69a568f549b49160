// The tables at the start of memory, which `../kernel.ts` fills, and the record that describes a column.

/** The optimiser takes smaller constants for field offsets, which it adds to pointers without wrapping. */
const FIRST_TABLE: usize = 1024;

/** For each width to 16, a mask of that many last bytes; then an empty one, for all greater widths. */
export const KEEP_MASKS: usize = FIRST_TABLE;
/** For each place of the point, with no exponent, one of two digits and one of one: the shuffle that packs the digits to the right. */
export const SHUFFLES: usize = KEEP_MASKS + 18 * 16;
export const EXACT_POWERS: usize = SHUFFLES + 3 * 17 * 16;
/** Heads and tails of 10^-110 to 10^110, and then eight pairs of NaN. */
export const SPLIT_POWERS: usize = EXACT_POWERS + 24 * 8;
/** By an exponent's three bytes read as digits, with `+` as 0 and `-` as 2: its offset in SPLIT_POWERS. */
export const EXPONENT_OFFSETS: usize = SPLIT_POWERS + (221 + 8) * 16;
/** The doubles nearest to 10^-128 to 10^128. */
export const ROUGH_POWERS: usize = EXPONENT_OFFSETS + 304 * 2;
export const SCRATCH: usize = ROUGH_POWERS + 258 * 8;
export const MOST_STRIP_ROWS = 128;
/** Half-read numbers of one column in a strip of rows. */
export const PAIRS: usize = SCRATCH + 128;
/** A bit for each byte of a line, set inside quotes. */
export const QUOTED: usize = PAIRS + 16 * MOST_STRIP_ROWS;
export const QUOTED_BYTES: usize = 8192;
export const FREE: usize = QUOTED + QUOTED_BYTES;
/** A cell that is no number, such as `nan` or `NA`: 16 bytes of text with blanks before it, its value, and whether it is null. */
export const WORD: usize = 32;

/** A number is spelled into a slot of this size, whose last byte is the length of its text. */
export const SLOT: usize = 32;

export const TAIL_DOUBT: f64 = 8.881784197001252e-16;

@unmanaged
export class Job {
  /** The field's end in its line; 0 for separated values. */
  place: i32 = 0;
  width: i32 = 0;
  /** For the first row, where its start and end are stored: those of its line, or of its separated value. */
  starts: usize = 0;
  ends: usize = 0;
  isInteger: i32 = 0;
  decimals: i32 = 0;
  scale: i32 = 0;
  values: usize = 0;
  validity: usize = 0;
  hasNulls: i32 = 0;
  /** The rows that are still to be read. */
  left: usize = 0;
  leftCount: i32 = 0;
  emptyIsNull: i32 = 0;

  /** The pattern that `learn` found, if any. */
  hasExponent: i32 = 0;
  hasPattern: i32 = 0;
  /** The digits after the point, and so the power of ten to divide by. */
  places: i32 = 0;
  /** For each byte: the least that it may be, and how many values from there it may have. */
  least: v128 = i8x16.splat(0);
  choices: v128 = i8x16.splat(0);
  /** The bytes that may instead be a leading blank or minus. */
  leading: v128 = i8x16.splat(0);
  shuffle: v128 = i8x16.splat(0);

  /** Any value whose magnitude is outside these two is an ordinary one. */
  missingFrom: f64 = 0;
  missingTo: f64 = 0;
  /** Pairs of a least and a most: first those that are null, and then those that need a closer look. */
  ranges: usize = 0;
  nullCount: i32 = 0;
  rangeCount: i32 = 0;
  wordCount: i32 = 0;
  /** What the plain decoder has made of some cells that are no numbers. */
  words: usize = 0;
  /** Set once a separated number has been found in quotes. */
  hasQuotes: i32 = 0;
  /** The byte of the decimal mark. */
  point: i32 = 0;
  padding: i32 = 0;
}
