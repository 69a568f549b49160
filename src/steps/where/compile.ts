/** A condition's tree → a test of a batch's rows. Names and types are checked here, before any row is read. */

import { namesOf } from "../../core/column.js";
import type { FortableError } from "../../core/errors.js";
import { quote, reasonOf } from "../../core/errors.js";
import type { Schema } from "../../core/schema.js";
import { instantOf, instantsOf } from "../../core/time.js";
import type { Warnings } from "../../core/warnings.js";
import { datedComparison } from "./dated-text.js";
import type { NumberFunction } from "./functions.js";
import { decimalSum, FUNCTIONS } from "./functions.js";
import { countInWords, unknownName } from "./messages.js";
import { nullsIn } from "./nulls.js";
import type { Condition, Tree } from "./parse.js";
import { calleeOf, faultIn, isNanWord, literalOf, operandsOf, spanOf } from "./parse.js";
import type { Of, Term } from "./terms.js";
import {
  ARITHMETIC,
  COMPARISONS,
  calculated,
  columnTerm,
  comparable,
  constant,
  digitsTerm,
  literalTerm,
  numberTerm,
  oncePerBatch,
  pairwise,
  truthTerm,
} from "./terms.js";
import { joined, nansOf, negated, nullsOf, patternSource } from "./tests.js";
import { type Operands, TYPED_FUNCTIONS } from "./typed-functions.js";

type Known = Pick<Schema, "columns" | "header">;

type Binary = Tree & { type: "BinaryExpression" };

export interface RowTest {
  /** The columns that a batch must have, in this order. */
  names: string[];
  test: Of<Uint8Array>;
}

const TITLES = { number: "a number", text: "text", time: "a time", truth: "true or false" };

export function compileCondition(condition: Condition, schema: Known, log: Warnings): RowTest {
  const compiler = new Compiler(condition.text, schema, log);
  return { test: withinStack(condition, () => compiler.truths(condition.tree)), names: compiler.names };
}

/** For `set`: the values, and the rows in which they are null. A bare `null` has no term. */
export function compileValue(
  expression: Condition,
  schema: Known,
  log: Warnings,
): { names: string[]; term: Term | undefined; nulls: Of<Uint8Array> } {
  const { text, tree } = expression;
  const compiler = new Compiler(text, schema, log);
  return withinStack(expression, () => ({
    term: literalOf(tree) === null ? undefined : compiler.term(tree),
    nulls: nullsIn(tree, compiler),
    names: compiler.names,
  }));
}

function withinStack<Result>({ text }: Condition, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof RangeError ? faultIn(text, { start: 0, end: 0 }, "there are too many parts") : error;
  }
}

class Compiler {
  readonly names: string[] = [];
  private readonly terms = new Map<Tree, Term>();

  constructor(
    private readonly text: string,
    private readonly schema: Known,
    private readonly log: Warnings,
  ) {}

  truths(tree: Tree): Of<Uint8Array> {
    const term = this.term(tree);
    return term.truths ?? this.refuseType(tree, term, "a comparison");
  }

  private numbers(tree: Tree): Of<Float64Array> {
    const term = this.term(tree);
    return (term.column?.isDigits ? digitsTerm(term) : term).numbers ?? this.refuseType(tree, term, "a number");
  }

  term(tree: Tree): Term {
    if (!this.terms.has(tree)) this.terms.set(tree, this.compiled(tree));
    return this.terms.get(tree) as Term;
  }

  private compiled(tree: Tree): Term {
    const value = literalOf(tree);
    if (value === null) throw this.fault(tree, "nothing equals null; write `is null` or `is not null`");
    if (value !== undefined) return literalTerm(value);
    if (tree.type === "Identifier") return this.column(tree, tree.name);
    if (tree.type === "BinaryExpression") return this.binary(tree);
    if (tree.type === "UnaryExpression" && tree.operator !== "~")
      return this.mapped(tree.argument, tree.operator === "-" ? (x) => -x : (x) => x);
    if (tree.type === "Compound" && tree.body.length > 0)
      throw this.fault(tree.body[1], "expected an operator, such as `and`, before this");
    if (tree.type === "Compound" || tree.type === "Nothing") throw this.fault(tree, "expected a value");
    if (calleeOf(tree) === "if" && operandsOf(tree).length === 3) return this.choice(tree);
    const called = FUNCTIONS.get(calleeOf(tree) ?? "");
    if (called) return this.call(tree, called);
    const typed = TYPED_FUNCTIONS.get(calleeOf(tree) ?? "");
    if (typed) return typed.term(this.operands(tree, typed));
    const hint = namesOf(this.schema.columns).includes(this.source(tree))
      ? "put such a name in backticks"
      : `an odd name goes in backticks, and the functions are ${[...FUNCTIONS.keys(), ...TYPED_FUNCTIONS.keys()].join(", ")} and if(condition, a, b)`;
    throw this.fault(tree, `this is not understood; ${hint}`);
  }

  private column(tree: Tree, name: string): Term {
    const column = this.schema.columns.find((one) => one.name === name);
    if (!column && isNanWord(tree)) throw this.fault(tree, "nothing equals NaN; write `is nan` or `is not nan`");
    if (!column) throw unknownName(this.text, tree, name, namesOf(this.schema.columns));
    if (!this.names.includes(name)) this.names.push(name);
    return columnTerm(column, this.names.indexOf(name));
  }

  private mapped(tree: Tree, work: (value: number) => number): Term {
    const numbers = this.numbers(tree);
    return numberTerm((batch) => numbers(batch).map((value) => work(value)));
  }

  private operands(tree: Tree, { least, most }: Pick<NumberFunction, "least" | "most">): Operands {
    const all = operandsOf(tree);
    if (all.length < least || all.length > most)
      throw this.fault(tree, `${calleeOf(tree)} takes ${countInWords(least, most)}`);
    return {
      count: all.length,
      header: this.schema.header,
      log: this.log,
      numbers: (at) => this.numbers(all[at]),
      instants: (at) => {
        const term = this.term(all[at]);
        const { column } = term;
        if (column?.role === "time") return (batch) => instantsOf(batch, column.index, column.name);
        return (
          this.instants(all[at], term, { ...term, type: "time", instants: constant(0) }) ??
          this.refuseType(all[at], term, "a time")
        );
      },
      texts: (at) => {
        const term = this.term(all[at]);
        return term.type === "text" || term.type === "time" ? term.values : this.refuseType(all[at], term, "text");
      },
      literal: (at) => {
        const value = literalOf(all[at]);
        if (typeof value === "string") return value;
        throw this.fault(all[at], `${calleeOf(tree)} takes text in quotes here`);
      },
      refuse: (at, reason) => {
        throw this.fault(all[at], reason);
      },
    };
  }

  private call(tree: Tree, called: NumberFunction): Term {
    const { work } = called;
    if (this.operands(tree, called).count === 1) return this.mapped(operandsOf(tree)[0], work);
    const [first, ...others] = operandsOf(tree).map((operand) => this.numbers(operand));
    return numberTerm((batch) => others.reduce((sofar, other) => calculated(sofar, other(batch), work), first(batch)));
  }

  private choice(tree: Tree): Term {
    const [condition, ...branches] = operandsOf(tree);
    const truths = oncePerBatch(this.truths(condition));
    this.terms.set(condition, { ...this.term(condition), truths });
    const nulls = nullsIn(tree, this);
    const terms = branches.map((branch) => (literalOf(branch) === null ? undefined : this.term(branch)));
    const { type } = terms[0] ?? terms[1] ?? { type: "number" };
    if (terms[1] && terms[1].type !== type)
      this.refuseType(branches[1], terms[1], `${TITLES[type]}, as ${this.source(branches[0])} is`);
    const values: Term["values"] = (batch) => {
      const [picks, lacks, a, b] = [
        truths(batch),
        nulls(batch),
        ...terms.map((term) => (term?.numbers ?? term?.values)?.(batch) ?? []),
      ];
      return Array.from(picks as Uint8Array, (pick, row) => (lacks[row] ? null : (pick ? a : b)[row]));
    };
    if (type === "number")
      return {
        ...numberTerm((batch) => Float64Array.from(values(batch) as number[], (value) => value ?? Number.NaN)),
        nulls,
      };
    return type === "truth"
      ? { ...truthTerm((batch) => Uint8Array.from(values(batch) as number[])), nulls }
      : { type, values, nulls };
  }

  private binary(tree: Binary): Term {
    const { operator, left, right } = tree;
    if (operator in COMPARISONS) return this.comparison(operator, left, right);
    if (operator in ARITHMETIC) return this.arithmetic(tree);
    if (operator === "and" || operator === "or") return joined([this.truths(left), this.truths(right)], operator);
    if (operator === "not" && left.type === "Nothing") return negated(this.truths(right));
    if (operator === "is" || operator === "is not") {
      if (literalOf(right) !== null && !isNanWord(right))
        throw this.fault(right, `\`${operator}\` goes with null or nan; compare values with == or !=`);
      const nulls = isNanWord(right) ? nansOf(this.numbers(left), nullsIn(left, this)) : nullsOf(this.term(left));
      return operator === "is" ? truthTerm(nulls) : negated(nulls);
    }
    if (operator === "in" || operator === "not in") {
      const items =
        right.type === "ArrayExpression"
          ? right.elements
          : right.type === "SequenceExpression"
            ? right.expressions
            : [right];
      if (items.length === 0 || items.includes(null as never)) throw this.fault(right, "this list lacks a value");
      const tests = items.map(
        (item) => this.comparison(operator === "in" ? "==" : "!=", left, item).truths as Of<Uint8Array>,
      );
      return joined(tests, operator === "in" ? "or" : "and");
    }
    if (/like|startswith|matches/.test(operator)) return this.pattern(tree);
    throw faultIn(this.text, { start: spanOf(left).end, end: spanOf(right).start }, `${operator} is no operator here`);
  }

  private arithmetic({ operator, left, right }: Binary): Term {
    if (operator === "**" && this.source(left).startsWith("-"))
      throw this.fault(left, "use brackets to say what the minus applies to");
    const [a, b] = [this.numbers(left), this.numbers(right)];
    // An offset must not give a measurement sixteen digits.
    const isOffset = /^[+-]$/.test(operator) && [left, right].some((side) => typeof literalOf(side) === "number");
    const work = !isOffset
      ? ARITHMETIC[operator]
      : operator === "+"
        ? decimalSum
        : (x: number, y: number): number => decimalSum(x, -y);
    return numberTerm((batch) => calculated(a(batch), b(batch), work));
  }

  private comparison(operator: string, left: Tree, right: Tree): Term {
    const [own, other, holds] = [this.term(left), this.term(right), COMPARISONS[operator]];
    const [a, b] = [comparable(own, left, other), comparable(other, right, own)];
    const [from, to] = [this.instants(left, a, b), this.instants(right, b, a)];
    if (from && to) return pairwise(from, to, holds);
    if (a.type === "truth" && left.type === "BinaryExpression" && b.type !== "truth")
      throw this.fault(left, "join two comparisons with `and`");
    if (a.type !== b.type) this.refuseType(right, b, `${TITLES[a.type]}, as ${this.source(left)} is`);
    const literal = [left, right].map(literalOf).find((value) => typeof value === "string");
    const dated = a.type === "text" ? datedComparison(a, b, operator, literal, this.log) : undefined;
    if (dated) return dated;
    return a.numbers && b.numbers && !a.isLong && !b.isLong
      ? pairwise(a.numbers, b.numbers, holds)
      : pairwise(a.values, b.values, holds);
  }

  /** Text stands for a time where it is compared with one. */
  private instants(tree: Tree, term: Term, other: Term): Of<Float64Array> | undefined {
    const value = literalOf(tree);
    if (typeof value !== "string" || !other.instants) return term.instants;
    if (!Number.isNaN(instantOf(value))) return constant(instantOf(value));
    if (other.type !== "time") return undefined;
    throw this.fault(tree, `${quote(value)} is no time; write one as "2024-06-01" or "2024-06-01T12:30"`);
  }

  private pattern({ operator, left, right }: Binary): Term {
    const [subject, given] = [this.term(left), literalOf(right)];
    if (subject.type !== "text" && subject.type !== "time") this.refuseType(left, subject, "text");
    if (typeof given !== "string") throw this.fault(right, `${operator} takes text in quotes`);
    let pattern: RegExp;
    try {
      pattern = new RegExp(patternSource(operator, given), "s");
    } catch (error) {
      throw this.fault(right, reasonOf(error).replace(/^.*: /s, "this pattern is wrong: "));
    }
    return pairwise(
      subject.values,
      literalTerm("").values,
      (text) => pattern.test(text as string) !== (operator === "not like"),
    );
  }

  private source(tree: Tree): string {
    const { start, end } = spanOf(tree);
    return this.text.slice(start, end);
  }

  private refuseType(tree: Tree, { type }: Term, wanted: string): never {
    throw this.fault(tree, `${this.source(tree)} is ${TITLES[type]}, but must be ${wanted}`);
  }

  private fault(tree: Tree, reason: string): FortableError {
    return faultIn(this.text, spanOf(tree), reason);
  }
}
