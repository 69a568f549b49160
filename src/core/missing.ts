/** A missing value that has been through real*4 changes: 9.8765E+29 comes back as 9.8764E+29. */
const MISSING_TOLERANCE = 1e-4;

const TOLERANT_FROM = 1e20;

/** The least and the greatest number that stand for this missing value. */
export function missingRange(missing: number): [number, number] {
  const slack =
    Math.abs(missing) >= TOLERANT_FROM && Number.isFinite(missing) ? Math.abs(missing) * MISSING_TOLERANCE : 0;
  return [missing - slack, missing + slack];
}

/** What stands for null: a value, or the text of a whole field. */
export interface Missing {
  numbers: number[];
  texts: string[];
}
