/** The rows in which an expression is null: null in gives null out. A NaN is a value, and no null. */

import { calleeOf, literalOf, operandsOf, type Tree } from "./parse.js";
import { combine, maskOf, type Of, oncePerBatch, type Term } from "./terms.js";
import { TYPED_FUNCTIONS } from "./typed-functions.js";

interface Terms {
  term(tree: Tree): Term;
  truths(tree: Tree): Of<Uint8Array>;
}

const known = new WeakMap<Terms, Map<Tree, Of<Uint8Array>>>();

export function nullsIn(tree: Tree, terms: Terms): Of<Uint8Array> {
  const own = known.get(terms) ?? new Map<Tree, Of<Uint8Array>>();
  known.set(terms, own);
  if (!own.has(tree))
    own.set(tree, calleeOf(tree) === "if" ? oncePerBatch(findNulls(tree, terms)) : findNulls(tree, terms));
  return own.get(tree) as Of<Uint8Array>;
}

function findNulls(tree: Tree, terms: Terms): Of<Uint8Array> {
  const value = literalOf(tree);
  const operator = tree.type === "BinaryExpression" ? tree.operator : "";
  if (value !== undefined || operator.startsWith("is"))
    return ({ numRows }) => new Uint8Array(numRows).fill(Number(value === null));
  if (tree.type === "Identifier") return terms.term(tree).nulls as Of<Uint8Array>;
  const ownNulls = TYPED_FUNCTIONS.has(calleeOf(tree) ?? "") && terms.term(tree).nulls;
  if (ownNulls) return ownNulls;
  const operands = operandsOf(tree);
  const own = operands.map((operand) => nullsIn(operand, terms));
  if (calleeOf(tree) === "if") {
    const truths = terms.truths(operands[0]);
    return (batch) => {
      const [picks, condition, a, b] = [truths, ...own].map((of) => of(batch));
      return maskOf(batch.numRows, (row) => (condition[row] || (picks[row] ? a : b)[row]) === 1);
    };
  }
  const sides = operator === "and" || operator === "or" ? operands.map((operand) => terms.truths(operand)) : [];
  return (batch) => {
    const [masks, any] = [own.map((of) => of(batch)), new Uint8Array(batch.numRows)];
    for (const mask of masks) combine(any, mask, "or");
    // One side alone can settle `and` or `or`.
    for (const [side, truths] of sides.entries()) {
      const settles = truths(batch).map((truth, row) =>
        Number(truth === Number(operator === "or") && !masks[side][row]),
      );
      combine(
        any,
        settles.map((bit) => bit ^ 1),
        "and",
      );
    }
    return any;
  };
}
