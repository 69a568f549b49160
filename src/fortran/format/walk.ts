import { utf8Bytes } from "../../core/bytes/text.js";
import { countFields, type Descriptor, type Item } from "./descriptors.js";
import { type Edit, INITIAL_MODES, MODE_EFFECTS } from "./modes.js";

/** What a format does next. `revert` is its end: with values left, a new record starts. */
export type Step =
  | ({ role: "data" } & Edit)
  | Extract<Descriptor, { role: "move" | "literal" | "slash" | "colon" }>
  | { role: "revert" };

/** The steps of a format, made one at a time. They end only if reversion would meet no field. */
export function* walk(items: Item[]): Generator<Step, void> {
  const lastGroup = items.findLastIndex(({ node }) => node.role === "group");
  const reverted = items.slice(Math.max(lastGroup, 0));
  let modes = INITIAL_MODES;

  function* pass(group: Item[]): Generator<Step, void> {
    for (const { repeat, node } of group) {
      for (let turn = 0; turn < repeat; turn++) {
        if (node.role === "group") yield* pass(node.items);
        else if (node.role === "data") yield { role: "data", data: node, modes };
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

/** The position in the record after a move or a literal. */
export function positionAfter(step: Extract<Step, { role: "move" | "literal" }>, position: number): number {
  if (step.role === "literal") return position + utf8Bytes(step.text).length;
  if (step.kind === "t") return step.count - 1;
  return step.kind === "tl" ? Math.max(position - step.count, 0) : position + step.count;
}
