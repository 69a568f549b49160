/** What is left of a text after an error, in which a hint looks for a footer. */

/** A text from the start of some line on. */
export interface Unread {
  linesBefore: number;
  chunks: Uint8Array[];
  /** Whether it reaches the end of the file. */
  isWhole: boolean;
}

/** How far past an error the end of the file is looked for. */
export const MOST_UNREAD = 2 ** 24;
