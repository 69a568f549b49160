import type { Radix } from "../numbers/integer.js";
import type { RealStyle } from "../numbers/real-encode.js";

/** What a format's field holds. */
export type FieldType = "real" | "integer" | "logical" | "text";

/** What one field holds. A bigint is an integer beyond 2^53. */
export type FieldValue = number | bigint | string | boolean | null;

export type IntegerKind = "i" | "b" | "o" | "z";
export type DataKind = "a" | "l" | IntegerKind | RealStyle["kind"];
export type ModeName = "s" | "sp" | "ss" | "bn" | "bz" | "dc" | "dp" | "ru" | "rd" | "rz" | "rn" | "rc" | "rp";

export interface DataDescriptor {
  role: "data";
  kind: DataKind;
  /** 0 for `A`, `I0`, `F0.d` and the like, which take what the value needs. */
  width: number;
  /** The `d` of `Fw.d`, or the `m` of `Iw.m`. */
  digits?: number;
  exponentDigits?: number;
}

export type Descriptor =
  | DataDescriptor
  | { role: "move"; kind: "x" | "t" | "tl" | "tr"; count: number }
  | { role: "literal"; text: string }
  | { role: "scale"; factor: number }
  | { role: "mode"; name: ModeName }
  | { role: "slash" }
  | { role: "colon" };

export interface Group {
  role: "group";
  items: Item[];
}

export interface Item {
  /** Infinity for `*(…)`. */
  repeat: number;
  node: Descriptor | Group;
}

export const RADIXES: Record<IntegerKind, Radix> = { i: 10, b: 2, o: 8, z: 16 };

export function isIntegerKind(kind: string): kind is IntegerKind {
  return Object.hasOwn(RADIXES, kind);
}

export function typeOfKind(kind: DataKind): FieldType {
  if (kind === "a") return "text";
  if (kind === "l") return "logical";
  return isIntegerKind(kind) ? "integer" : "real";
}

/** How many descriptors that `matches` one pass meets, repeats included and an endless group taken once. */
export function countDescriptors(items: Item[], matches: (descriptor: Descriptor) => boolean): number {
  let count = 0;
  for (const { repeat, node } of items) {
    const once = node.role === "group" ? countDescriptors(node.items, matches) : Number(matches(node));
    count += once * (repeat === Infinity ? 1 : repeat);
  }
  return count;
}

export function countFields(items: Item[]): number {
  return countDescriptors(items, ({ role }) => role === "data");
}

export function isEndless(items: Item[]): boolean {
  return items.at(-1)?.repeat === Infinity;
}
