import { utf8Bytes } from "../../core/bytes/text.js";
import type { Syntax } from "../numbers/syntax.js";
import {
  countFields,
  type DataDescriptor,
  type Descriptor,
  type FieldType,
  type Item,
  isEndless,
  typeOfKind,
} from "./descriptors.js";
import { type Edit, INITIAL_MODES, MODE_EFFECTS, type Modes, syntaxOf } from "./modes.js";

export type DataStep = { role: "data"; type: FieldType; syntax: Syntax } & Edit;

/** What a format does next. `revert` is its end: with values left, a new record starts. */
export type Step =
  DataStep | Extract<Descriptor, { role: "move" | "literal" | "slash" | "colon" }> | { role: "revert" };

/** So many of a format's steps are kept for its next record. */
const MOST_KEPT = 2 ** 12;
const made = new WeakMap<Item[], { steps: Step[]; rest: Iterator<Step, void>; fieldCount: number }>();

/** Gives a format's steps in turn, and undefined after the last. They end only if reversion would meet no field. */
export class Walk {
  /** Of one pass through the format. Infinity for one with `*(…)`. */
  readonly fieldCount: number;
  private readonly steps: Step[];
  private rest: Iterator<Step, void>;
  private at = 0;

  constructor(private readonly items: Item[]) {
    let known = made.get(items);
    if (!known) {
      known = { steps: [], rest: walk(items), fieldCount: isEndless(items) ? Infinity : countFields(items) };
      made.set(items, known);
    }
    this.fieldCount = known.fieldCount;
    this.steps = known.steps;
    this.rest = known.rest;
  }

  next(): Step | undefined {
    return this.at < this.steps.length ? this.steps[this.at++] : this.make();
  }

  private make(): Step | undefined {
    if (this.at === MOST_KEPT) {
      this.rest = walk(this.items);
      for (let count = 0; count < MOST_KEPT; count++) this.rest.next();
    }
    const step = this.rest.next().value ?? undefined;
    if (step && this.at++ < MOST_KEPT) this.steps.push(step);
    return step;
  }
}

/** The steps of a format, made one at a time. */
export function* walk(items: Item[]): Generator<Step, void> {
  const lastGroup = items.findLastIndex(({ node }) => node.role === "group");
  const reverted = items.slice(Math.max(lastGroup, 0));
  let modes = INITIAL_MODES;

  function* pass(group: Item[]): Generator<Step, void> {
    for (const { repeat, node } of group) {
      for (let turn = 0; turn < repeat; turn++) {
        if (node.role === "group") yield* pass(node.items);
        else if (node.role === "data") yield dataStep(node, modes);
        else if (node.role === "scale") modes = { ...modes, scale: node.factor };
        else if (node.role === "mode") modes = { ...modes, ...MODE_EFFECTS[node.name] };
        else yield node;
      }
    }
  }

  yield* pass(items);
  if (countFields(reverted) === 0) return;
  for (;;) {
    yield { role: "revert" };
    yield* pass(reverted);
  }
}

function dataStep(data: DataDescriptor, modes: Modes): DataStep {
  return { role: "data", type: typeOfKind(data.kind), data, modes, syntax: syntaxOf({ data, modes }, "fortran") };
}

/** The position in the record after a move or a literal. */
export function positionAfter(step: Extract<Step, { role: "move" | "literal" }>, position: number): number {
  if (step.role === "literal") return position + (/^[ -~]*$/.test(step.text) ? step.text : utf8Bytes(step.text)).length;
  if (step.kind === "t") return step.count - 1;
  return step.kind === "tl" ? Math.max(position - step.count, 0) : position + step.count;
}

/** Whether a record that has no values left ends at this step. */
export function stopsRecord({ role }: Step): boolean {
  return role === "data" || role === "colon" || role === "revert";
}
