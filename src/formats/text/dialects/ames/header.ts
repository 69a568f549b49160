/** Reads a NASA Ames or ICARTT header, whose lists of numbers may wrap over lines. */

import { textReader } from "../../../../core/bytes/text.js";
import { FortableError, plural } from "../../../../core/errors.js";
import type { Header } from "../../../../core/header.js";
import { advice, option } from "../../../../core/hint.js";
import { enforce } from "../../../../core/limits.js";
import { isNumber, isPlaceholder, numberOf } from "../../../../fortran/numbers/words.js";
import type { Declared } from "../../layout/draft.js";
import type { Line } from "../../layout/lines/sample.js";
import { decoded } from "../../layout/lines/sample.js";
import { isUnit } from "../../layout/names/units.js";
import type { LayoutOptions } from "../../layout/options.js";
import { missingOf } from "../dialect.js";

export interface Variable extends Declared {
  name: string;
  isText?: boolean;
  /** As the header has them: the name line, the missing value, and a text's length. */
  line: string;
  missingText?: string;
  length?: string;
}

export interface AmesHeader {
  /** The day of the data, in ISO form. */
  date: string | undefined;
  /** A row's own variables, and then those of its block. */
  own: Variable[];
  block: Variable[];
  comments: Line[];
  /** Indexes of the lines where the first name line and the special comments' count stand. */
  variablesAt: number;
  commentsAt: number;
  /** How many lines were read. */
  length: number;
}

export const KINDS_READ = ["1001", "2110", "2160"];

class Cursor {
  at = 0;

  constructor(
    private readonly lines: readonly Line[],
    private readonly options: LayoutOptions,
    private readonly isIcartt: boolean,
  ) {}

  take(count: number, what: string): Line[] {
    if (this.at + count > this.lines.length) throw this.expected(what, this.lines[this.lines.length - 1]);
    this.at += count;
    return this.lines.slice(this.at - count, this.at);
  }

  /** What follows the last number on its line is an annotation. */
  numbers(count: number, what: string): string[] {
    const numbers: string[] = [];
    while (numbers.length < count) {
      const [line] = this.take(1, what);
      const words = line.text.split(/[\s,;{]+/).filter(Boolean);
      const other = words.findIndex((word) => !isNumber(word));
      numbers.push(...(other < 0 ? words : words.slice(0, other)));
      if (numbers.length > count || (other >= 0 && numbers.length < count)) throw this.expected(what, line);
    }
    return numbers;
  }

  count(what: string): number {
    const [text] = this.numbers(1, `the number of ${what}`);
    if (!/^\d+$/.test(text)) throw this.expected(`the number of ${what}`, this.lines[this.at - 1]);
    return Number(text);
  }

  names(count: number): Variable[] {
    return this.take(count, plural(count, "name line")).map(({ text, bytes }) => ({
      ...variableIn(decoded(text, this.options), this.isIcartt),
      line: textReader(this.options.encoding)(bytes),
    }));
  }

  /** Scale factors and then missing values, for `count` variables. */
  codings(count: number): Partial<Variable>[] {
    const factors = this.numbers(count, plural(count, "scale factor"));
    if (!factors.every((factor) => Number.isFinite(numberOf(factor))))
      throw this.expected("scale factors that are finite", this.lines[this.at - 1]);
    const missing = this.numbers(count, plural(count, "missing value"));
    return factors.map((factor, index) => ({
      factor,
      missingText: missing[index],
      missing: { numbers: [numberOf(missing[index])] },
    }));
  }

  private expected(what: string, line: Line): FortableError {
    const hint = advice`to read the rows as they stand, with no scale factors or missing values, pass over the header with ${option("skipLines")}`;
    return new FortableError("BAD_HEADER", `the NASA Ames header should have ${what} here`, {
      line: line.index + 1,
      column: 1,
      hint,
    });
  }
}

/** `lines` start with the one that gives the kind, and may go on past the header. */
export function readAmesHeader(
  lines: readonly Line[],
  kind: string,
  isIcartt: boolean,
  options: LayoutOptions,
): AmesHeader {
  const cursor = new Cursor(lines, options, isIcartt);
  const [year, month, day] = cursor.take(7, "its dates")[6].text.match(/\d+/g) ?? [];
  const date = year?.length === 4 && day ? `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}` : undefined;
  cursor.take(kind === "2160" ? 2 : 1, "its intervals");
  const variablesAt = cursor.at;
  const [inner, outer] = cursor.names(kind === "1001" ? 1 : 2);
  const count = cursor.count("variables");
  enforce("columns", count);
  const codings = cursor.codings(count);
  const own = [inner, ...cursor.names(count).map((variable, index) => ({ ...variable, ...codings[index] }))];
  const block = outer ? [{ ...outer, isText: kind === "2160" }, ...auxiliaries(cursor, kind, options)] : [];
  const commentsAt = cursor.at;
  cursor.take(cursor.count("special comments"), "more special comments");
  const comments = cursor.take(cursor.count("normal comments"), "more normal comments");
  return { date, own, block, comments, variablesAt, commentsAt, length: cursor.at };
}

function auxiliaries(cursor: Cursor, kind: string, options: LayoutOptions): Variable[] {
  const count = cursor.count("auxiliary variables");
  enforce("columns", count);
  const textCount = kind === "2160" ? cursor.count("auxiliary variables that are text") : 0;
  const numeric = cursor.codings(count - textCount);
  const lengths = cursor.numbers(textCount, "the lengths of its text variables");
  const texts = cursor.take(textCount, "the missing values of its text variables");
  const codings = [
    ...numeric,
    ...texts.map(({ text }, index) => ({
      isText: true,
      length: lengths[index],
      missingText: decoded(text, options),
      missing: { texts: [decoded(text, options)] },
    })),
  ];
  return cursor.names(count).map((variable, index) => ({ ...variable, ...codings[index] }));
}

/** `name (unit)`, `name [unit]`, or ICARTT's `name, unit, description`. */
function variableIn(line: string, isIcartt: boolean): Omit<Variable, "line"> {
  const text = line.replace(/\s*\{[^{}]*\}$/, "");
  if (isIcartt && text.includes(",")) {
    const [name, unit, ...rest] = text.split(",").map((part) => part.trim());
    return {
      name,
      unit: /^(none|unitless|n\/a)$/i.test(unit) ? undefined : unit,
      description: rest.filter(Boolean).join(", "),
    };
  }
  const [, name, unit, rest] = /^(.+?)\s*(?:[([]((?:[^()[\]]|\([^()]*\))*)[)\]])\s*([;,].*)?$/.exec(text) ?? [];
  // EBAS files have `name, unit, more`, as ICARTT does.
  const listed = /^[^,([]+,\s*([^,=]+?)\s*(,|$)/.exec(text)?.[1];
  const listedUnit =
    listed && (isUnit(listed) || /^\S+( \w+)?\/\S+$|^(deg ?C|no unit)$|^days from/.test(listed)) && listed !== "no unit"
      ? listed
      : undefined;
  return name
    ? { name, unit: listedUnit ?? unit.trim(), description: rest ? text : name }
    : { name: text, unit: listedUnit, description: text };
}

/** The header's length and the file's kind. */
export const FIRST_LINE = /^\s*(\d+)[\s,;]+(1001|1010|1020|2010|2110|2160|2310|3010|4010)(?![\d.]|\s+\d)/;

/** ICARTT flags values beyond the limits of detection: with one number, or one for each variable. */
export function withLimitFlags(variables: Variable[], comments: readonly Line[]): Variable[] {
  const lists = comments.flatMap(({ text }) => {
    const listed = /^\s*[UL]LOD_FLAG\s*[:=](.*)$/i.exec(text)?.[1];
    // The list has numbers, and N/A for a variable without a flag. Any other word starts a remark.
    const words = listed?.split(/[\s,;]+/).filter(Boolean) ?? [];
    const remark = words.findIndex((word) => !isNumber(word) && !isPlaceholder(word));
    return listed ? [remark < 0 ? words : words.slice(0, remark)] : [];
  });
  return variables.map((variable, index) => {
    if (!variable.missing?.numbers) return variable;
    const flags = lists.flatMap((list) => (list.length === variables.length - 1 ? [list[index - 1]] : list));
    return {
      ...variable,
      missing: { numbers: [...new Set([...variable.missing.numbers, ...missingOf(flags).numbers])] },
    };
  });
}

/** What these rows lose if they are written from their values alone. */
export function onlyInText({ lines }: Header, text: string): string | undefined {
  const flags = lines.flatMap((line) => (/^\s*[UL]LOD_FLAG/i.test(line) ? (line.match(/-?\d{3,}/g) ?? []) : []));
  const hasFlag =
    flags.length > 0 && new RegExp(`(^|[\\s,])(${[...new Set(flags)].join("|")})(\\.0*)?(?=[\\s,])`).test(text);
  return hasFlag ? "the flags of the detection limits (LLOD and ULOD), which become the missing value" : undefined;
}
