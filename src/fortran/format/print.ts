import type { Descriptor, Group, Item } from "./descriptors.js";

/** A format in compact form: lower case, no blanks, and equal neighbours joined under one repeat. */
export function printItems(items: Item[]): string {
  // Reversion returns to the last group with its repeat, so that one must not absorb its neighbours.
  const reversionGroup = items.findLast(({ node }) => node.role === "group");
  const runs: { repeat: number; text: string }[] = [];
  for (const item of items) {
    const text = printNode(item.node);
    const last = runs.at(-1);
    const repeatable = ["data", "group", "slash"].includes(item.node.role) && item !== reversionGroup;
    if (repeatable && last?.text === text) last.repeat += item.repeat;
    else runs.push({ repeat: item.repeat, text });
  }
  const repeatText = (repeat: number): string => (repeat === Infinity ? "*" : repeat === 1 ? "" : String(repeat));
  const parts = runs.map(({ repeat, text }, index) => {
    const followsScale = index > 0 && /^-?\d+p$/.test(runs[index - 1].text) && /^[fedg]\d/.test(text);
    return (index === 0 || followsScale ? "" : ",") + repeatText(repeat) + text;
  });
  return `(${parts.join("")})`;
}

export function printNode(node: Descriptor | Group): string {
  switch (node.role) {
    case "group":
      return printItems(node.items);
    case "data": {
      const digits = node.digits === undefined ? "" : `.${node.digits}`;
      const exponent = node.exponentDigits === undefined ? "" : `e${node.exponentDigits}`;
      return node.kind === "a" && node.width === 0 ? "a" : node.kind + node.width + digits + exponent;
    }
    case "move":
      return node.kind === "x" ? `${node.count}x` : node.kind + node.count;
    case "literal":
      return `'${node.text.replaceAll("'", "''")}'`;
    case "scale":
      return `${node.factor}p`;
    case "mode":
      return node.name;
    case "slash":
      return "/";
    case "colon":
      return ":";
  }
}
