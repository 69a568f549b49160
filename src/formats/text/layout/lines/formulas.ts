/** In CSV, an apostrophe keeps a spreadsheet from running text as a formula. */

/** Text that already starts with apostrophes gets one more, so that taking one off always gives the original. */
export const FORMULA = /^'*[=+\-@\t\r]/;

export function withoutFormulaEscape(text: string): string {
  return text[0] === "'" && FORMULA.test(text) ? text.slice(1) : text;
}
