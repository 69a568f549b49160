/** A condition's text → its tree. */

import type { Value } from "../../core/column.js";
import type { ErrorCode } from "../../core/errors.js";
import { describe, excerptOf, FortableError } from "../../core/errors.js";
import { Jsep } from "./jsep.js";

/** jsep's nodes. A leaf has its place in the text. */
export type Tree = { start?: number; end?: number } & (
  | { type: "Identifier"; name: string; isQuoted?: boolean }
  | { type: "Literal"; value: string | number | boolean | null; raw: string }
  | { type: "UnaryExpression"; operator: string; argument: Tree }
  | { type: "BinaryExpression"; operator: string; left: Tree; right: Tree }
  | { type: "CallExpression"; callee: Tree; arguments: Tree[] }
  | { type: "ArrayExpression"; elements: Tree[] }
  | { type: "SequenceExpression"; expressions: Tree[] }
  | { type: "Compound"; body: Tree[] }
  | { type: "Nothing" }
);

export interface Condition {
  text: string;
  tree: Tree;
  /** Every word that may be a column. */
  names: string[];
}

const NOT = /^(not\b|!(?![=~]))/i;
const COMPARING = 6;

/** Each operator's name, spellings and precedence. `not` binds more loosely than a comparison, so it is one of these, with nothing to its left. */
const OPERATORS: [string, RegExp, number][] = [
  ["or", /^(or\b|\|\|?)/i, 1],
  ["and", /^(and\b|&&?)/i, 2],
  ["not in", /^not\s+in\b/i, COMPARING],
  ["not like", /^not\s+like\b/i, COMPARING],
  ["not", NOT, 3],
  ["in", /^in\b/i, COMPARING],
  ["is not", /^is\s+not\b/i, COMPARING],
  ["is", /^is\b/i, COMPARING],
  ["like", /^like\b/i, COMPARING],
  ["startswith", /^starts\s?with\b/i, COMPARING],
  ["matches", /^(matches\b|=~)/i, COMPARING],
  ["==", /^={1,3}/, COMPARING],
  ["!=", /^(!==?|<>|\/=)/, COMPARING],
];

class ConditionParser extends Jsep<Tree> {
  readonly names: string[] = [];

  override gobbleToken(): Tree | false {
    this.gobbleSpaces();
    const start = this.index;
    const rest = this.expr.slice(start);
    const token = NOT.test(rest) ? { type: "Nothing" as const } : (this.quoted(rest) ?? super.gobbleToken());
    if (token && token.type === "Identifier") this.names.push(token.name);
    return token && { ...token, start, end: start + this.expr.slice(start, this.index).trimEnd().length };
  }

  override gobbleBinaryOp(): string | false {
    this.gobbleSpaces();
    for (const [name, spelling] of OPERATORS) {
      const [found] = spelling.exec(this.expr.slice(this.index)) ?? [];
      if (found === undefined) continue;
      this.index += found.length;
      return name;
    }
    return super.gobbleBinaryOp();
  }

  /** A backslash stays, since patterns need it; a quote is doubled. */
  private quoted(rest: string): Tree | undefined {
    const [mark] = rest;
    if (!mark || !"\"'`".includes(mark)) return undefined;
    const [raw] =
      new RegExp(`^(${mark}[^${mark}]*${mark})+`).exec(rest) ?? this.throwError(`this ${mark} is never closed`);
    this.index += raw.length;
    const value = raw.slice(1, -1).replaceAll(mark + mark, mark);
    return mark === "`" ? { type: "Identifier", name: value, isQuoted: true } : { type: "Literal", value, raw };
  }
}

const FORTRAN_WORDS: Record<string, string> = {
  lt: "<",
  le: "<=",
  gt: ">",
  ge: ">=",
  eq: "==",
  ne: "!=",
  and: "and",
  or: "or",
  not: "not",
  true: "true",
  false: "false",
};

/** Fortran's `.lt.` and kin in the usual spelling, with all else in its place. */
function withoutFortran(text: string): string {
  return text.replace(
    /"[^"]*"|'[^']*'|`[^`]*`|\.(l[te]|g[te]|eq|ne|and|or|not|true|false)\./gi,
    (found, word?: string) => (word ? ` ${FORTRAN_WORDS[word.toLowerCase()]}`.padEnd(found.length) : found),
  );
}

export function parseCondition(text: string): Condition {
  if (typeof text !== "string") throw new FortableError("BAD_OPTION", `where is text, not ${describe(text)}`);
  for (const [name, , precedence] of OPERATORS) Jsep.addBinaryOp(name, precedence, name === "not");
  const parser = new ConditionParser(withoutFortran(text));
  try {
    return { text, tree: parser.parse(), names: parser.names };
  } catch (error) {
    const { index = 0, description = "it is nested too deeply" } = error as { index?: number; description?: string };
    const reason = description
      .replace(/^Expected expression/, "expected a value")
      .replace(/^Variable names/, "a name")
      .replace(/^\w/, (first) => first.toLowerCase());
    throw faultIn(text, { start: index, end: index + 1 }, reason);
  }
}

export function spanOf(tree: Tree): { start: number; end: number } {
  const isJoint = tree.start === undefined && tree.type === "BinaryExpression";
  return isJoint
    ? { start: spanOf(tree.left).start, end: spanOf(tree.right).end }
    : { start: tree.start ?? 0, end: tree.end ?? 0 };
}

export function faultIn(
  text: string,
  { start, end }: { start: number; end: number },
  reason: string,
  code: ErrorCode = "BAD_OPTION",
): FortableError {
  const excerpt = excerptOf(text.slice(0, start), text.slice(start, end), text.slice(end));
  return new FortableError(code, `in the condition, ${reason}`, { excerpt });
}

/** Undefined for what is no literal. A long integer keeps its digits. */
export function literalOf(tree: Tree): Value | undefined {
  if (tree.type === "Literal") return /^\d{16,}$/.test(tree.raw) ? BigInt(tree.raw) : tree.value;
  if (tree.type === "Identifier" && !tree.isQuoted && /^(NULL|TRUE|FALSE|True|False)$/.test(tree.name))
    return JSON.parse(tree.name.toLowerCase());
  const inner = tree.type === "UnaryExpression" && tree.operator === "-" ? literalOf(tree.argument) : undefined;
  return typeof inner === "number" || typeof inner === "bigint" ? -inner : undefined;
}

/** The name of the function that is called here, if one is. */
export function calleeOf(tree: Tree): string | undefined {
  return tree.type === "CallExpression" && tree.callee.type === "Identifier"
    ? tree.callee.name.toLowerCase()
    : undefined;
}

export function isNanWord(tree: Tree): boolean {
  return tree.type === "Identifier" && !tree.isQuoted && /^nan$/i.test(tree.name);
}

/** The values that a node is worked out from. */
export function operandsOf(tree: Tree): Tree[] {
  if (tree.type === "BinaryExpression") return [tree.left, tree.right];
  if (tree.type === "UnaryExpression") return [tree.argument];
  if (tree.type === "CallExpression") return tree.arguments;
  if (tree.type === "ArrayExpression") return tree.elements;
  return tree.type === "SequenceExpression" ? tree.expressions : [];
}
