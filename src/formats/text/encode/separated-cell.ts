/** One column's values → the text of its cells, where rows have no format. Text has a character for each byte. */

import { byteString } from "../../../core/bytes/ascii.js";
import { legacyBytes, utf8Bytes } from "../../../core/bytes/text.js";
import { describe, FortableError, placed, quote } from "../../../core/errors.js";
import { isByBlanks } from "../../../core/header.js";
import { advice, option } from "../../../core/hint.js";
import type { ColumnStyle } from "../../../core/style.js";
import { type Vector, valueAt } from "../../../core/vector.js";
import { spellNumber } from "../../../fortran/numbers/notation.js";
import { QuickNotation } from "../../../fortran/numbers/notation-quickly.js";
import { overDecimal } from "../../../fortran/numbers/scale.js";
import { isNumberLike, MISSING_WORD } from "../../../fortran/numbers/words.js";
import { FORMULA } from "../layout/lines/formulas.js";
import { type Losses, refusingLineBreaks } from "./losses.js";
import type { OutputColumn, OutputLayout, SeparatedOutput } from "./output-layout.js";

/** For a column whose rows have shown no style. */
export const PLAIN_STYLE: ColumnStyle = { anchor: "start", at: 1, width: 0, follows: true };

/** Unquoted, such text would be taken for a number, a null, a remark or a rule. */
const MISTAKABLE = /^(["'!#:;]|(true|false)$|[-=_+|]+$)/i;

export class CellSpeller {
  readonly style: ColumnStyle;
  /** Set where most numbers need no text made of them. */
  readonly quick: QuickNotation | undefined;
  private readonly isFreeText: boolean;
  private readonly codes: number[];

  constructor(
    private readonly column: OutputColumn,
    private readonly place: number,
    private readonly layout: OutputLayout & { rows: SeparatedOutput },
    private readonly losses: Losses,
  ) {
    const { freeTail, tailSplit, blocks } = layout.rows;
    this.style = column.style ?? { ...PLAIN_STYLE, at: Math.min(place, 1) };
    const isBlockText = !!blocks && blocks.opening.includes("line") && place >= blocks.own;
    this.isFreeText = isBlockText || (!!freeTail && place >= layout.columns.length - (tailSplit ? 2 : 1));
    this.codes = [column.missing, ...(column.flags ?? [])].filter((code) => typeof code === "number");
    const isPlain = column.factor === undefined && !this.style.quote && !layout.rows.decimalComma;
    this.quick = isPlain ? QuickNotation.of(this.style) : undefined;
  }

  /** Whether `quick` has taken the number, and is ready to put it. */
  takesQuickly(value: number): boolean {
    return (
      this.quick?.measure(value) === true &&
      !this.codes.includes(value) &&
      this.quick.mantissa <= (this.column.mostDigits ?? Infinity)
    );
  }

  /** `row` numbers the row in a message. */
  spell(vector: Vector, at: number, row: number): string {
    const value = valueAt(vector, at);
    try {
      if (value === null && vector.type === "text" && !this.column.refusesText) return this.nullText();
      if (this.column.refusesText && (typeof value === "string" || typeof value === "boolean"))
        throw new FortableError(
          "BAD_TYPE",
          `column ${quote(this.column.name)} takes numbers, but here is ${describe(value)}`,
        );
      if (typeof value === "string") return this.text(value);
      if (value === null) return this.null(row);
      return this.quoted(typeof value === "boolean" ? String(value) : this.number(value, row));
    } catch (error) {
      throw placed(error, { row, field: this.column.name });
    }
  }

  /** A null among texts is an empty text. */
  private nullText(): string {
    const { missing } = this.column;
    if (typeof missing === "string") return this.text(missing);
    return this.isFreeText || !isByBlanks(this.layout.rows.separator) ? "" : this.text("");
  }

  private number(value: number | bigint, row: number): string {
    const { factor, mostDigits, name } = this.column;
    if (typeof value === "bigint") return spellNumber(value, this.style);
    const scaled = factor === undefined ? value : overDecimal(value, factor);
    // A missing value that was read with `keepMissing` was never scaled.
    const stored = this.codes.includes(value) && Math.abs(scaled) >= Math.abs(value) ? value : scaled;
    if (this.codes.includes(stored)) this.losses.addCode(name, row, value);
    const text = spellNumber(mostDigits && stored !== 0 ? Number(stored.toPrecision(mostDigits)) : stored, this.style);
    const { decimalComma, separator } = this.layout.rows;
    if (!decimalComma || !text.includes(".")) return text;
    return this.quoted(text.replace(".", ","), separator === "," ? '"' : undefined);
  }

  private null(row: number): string {
    const { missing, fill, name } = this.column;
    const given = missing ?? fill;
    if (given !== undefined)
      return typeof given === "number" ? spellNumber(given, this.style) : bytesAsText(given, this.layout.encoding);
    if (this.column.refusesNull)
      throw new FortableError(
        "DOES_NOT_FIT",
        `column ${quote(name)} is null, and the header has no missing value for it`,
        { hint: advice`drop such rows with ${option("where")}` },
      );
    if (!isByBlanks(this.layout.rows.separator)) return "";
    this.losses.addStars(name, row);
    return "*".repeat(Math.max(this.style.width - 1, 4));
  }

  private text(value: string): string {
    const { separator, tailSplit, unquoted, escapesFormulas, isCsv } = this.layout.rows;
    const safe = escapesFormulas && FORMULA.test(value) ? `'${value}` : value;
    const text = bytesAsText(isCsv ? safe : refusingLineBreaks(safe, this.column.name), this.layout.encoding);
    const isLast = this.place === this.layout.columns.length - 1;
    if (unquoted) {
      const end = this.isFreeText ? (isLast ? undefined : tailSplit) : " ";
      if (end === undefined || !text.includes(end)) return text;
      const reason = `column ${quote(this.column.name)} cannot hold ${quote(end)}, where its reader would end it`;
      throw new FortableError("DOES_NOT_FIT", reason, { text: value });
    }
    if (this.isFreeText && !this.style.quote) return text || '""';
    const splits = isByBlanks(separator) ? /[\s,]/.test(text) : text.includes(separator[0]) || /["\r\n]/.test(text);
    const needsQuotes = text === "" || splits || MISTAKABLE.test(text) || MISSING_WORD.test(text) || isNumberLike(text);
    return this.quoted(text, needsQuotes ? '"' : undefined);
  }

  private quoted(text: string, fallback?: string): string {
    const { quote: mark = fallback, quotedWidth = 0 } = this.style;
    return mark ? mark + text.replaceAll(mark, mark + mark).padEnd(quotedWidth) + mark : text;
  }
}

function bytesAsText(text: string, encoding: string | undefined): string {
  return /^[ -~]*$/.test(text) ? text : byteString(legacyBytes(text, encoding) ?? utf8Bytes(text));
}
