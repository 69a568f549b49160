/** Whether a word is a number, or stands in for one. */

const NUMBER = /^[+-]?((\d+([.,]\d*)?|[.,]\d+)([ed][+-]?\d+)?|\d*\.\d+[+-][1-9]\d\d|nan|inf|infinity)$/i;

export const STARS = /^\*+$/;

/** How R, spreadsheets and databases spell a missing number. */
export const MISSING_WORD = /^(NA|N\/A|n\/a|#N\/A|NULL|null)$/;

export function isNumber(text: string): boolean {
  return NUMBER.test(text);
}

/** A number, Fortran's asterisks, or several of them that touch. */
export function isNumberLike(text: string): boolean {
  return isNumber(text) || STARS.test(text) || isTouching(text);
}

/** Such as `3.0-0.9999` or `0.0000183.8772********`, but not a date, a range or a version. */
export function isTouching(text: string): boolean {
  if (!/^[-+.*\d][-+.*\deE]*$/.test(text) || isNumber(text)) return false;
  return /\d\*\*|\*\*[-.\d]|\.\d*(e[-+]\d\d)?-\d*\.|\.\d{5,}\.|e[-+]\d{3,}\./i.test(text);
}

export function numberOf(text: string): number {
  return Number(
    text
      .replace(/d/i, "e")
      .replace(",", ".")
      .replace(/inf(inity)?/i, "Infinity"),
  );
}
