import { describe, type ErrorDetails, excerptOf, FortableError, quote } from "../../core/errors.js";
import { enforce, LIMITS, type Limit, limitError } from "../../core/limits.js";
import {
  countDescriptors,
  countFields,
  type DataDescriptor,
  type DataKind,
  type Descriptor,
  type Item,
  isIntegerKind,
  type ModeName,
} from "./descriptors.js";

const DATA_KINDS: DataKind[] = ["es", "en", "a", "l", "i", "b", "o", "z", "f", "e", "d", "g"];
const MODES: ModeName[] = ["sp", "ss", "s", "bn", "bz", "dc", "dp", "ru", "rd", "rz", "rn", "rc", "rp"];
const TABS = ["tl", "tr", "t"] as const;

/** The items inside a format's outer brackets. Repeats stay as counts. */
export function parseItems(text: string): Item[] {
  if (typeof text !== "string") throw new FortableError("BAD_FORMAT", `a format is text, not ${describe(text)}`);
  const scanner = new Scanner(text);
  if (!scanner.take("(")) throw scanner.expected('"(" to start the format');
  const items = parseGroup(scanner, 1);
  if (scanner.peek() !== "") throw scanner.expected("nothing after the closing bracket");
  enforce("fields", countFields(items));
  const steps = countDescriptors(items, () => true);
  enforce("steps", steps);
  return items;
}

function parseGroup(scanner: Scanner, depth: number): Item[] {
  if (depth > LIMITS.nesting.most) throw limitError("nesting", scanner.place());
  const items: Item[] = [];
  for (;;) {
    while (scanner.take(","));
    if (scanner.take(")")) return items;
    if (scanner.peek() === "") throw scanner.expected('")"');
    if (items.at(-1)?.repeat === Infinity) throw scanner.expected('")", since nothing can follow *(…)');
    // gfortran's `$` only keeps back a last line end, which a write here never has.
    if (scanner.take("$")) continue;
    const item = parseItem(scanner, depth);
    if (item.node.role !== "group" || item.node.items.length > 0) items.push(item);
  }
}

function parseItem(scanner: Scanner, depth: number): Item {
  if (depth === 1 && scanner.take("*")) {
    if (!scanner.take("(")) throw scanner.expected('"(" after "*"');
    const items = parseGroup(scanner, depth + 1);
    if (countFields(items) === 0) throw scanner.expected("a data descriptor inside *(…)", scanner.at - 1);
    return { repeat: Infinity, node: { role: "group", items } };
  }
  const start = scanner.at;
  const sign = scanner.takeOneOf(["+", "-"]);
  const count = scanner.number("repeat");
  if (count !== undefined && scanner.take("p")) {
    return { repeat: 1, node: { role: "scale", factor: sign === "-" ? 0 - count : count } };
  }
  if (sign) throw scanner.expected('a scale factor such as "-2p"');
  if (count === 0) throw scanner.expected("a count of 1 or more", start);
  if (scanner.take("x")) return { repeat: 1, node: { role: "move", kind: "x", count: count ?? 1 } };
  if (count !== undefined && scanner.take("h"))
    return { repeat: 1, node: { role: "literal", text: scanner.raw(count) } };

  const repeat = count ?? 1;
  if (scanner.take("(")) return { repeat, node: { role: "group", items: parseGroup(scanner, depth + 1) } };
  if (scanner.take("/")) return { repeat, node: { role: "slash" } };
  const control = count === undefined ? parseControl(scanner) : undefined;
  return { repeat, node: control ?? parseData(scanner) };
}

function parseControl(scanner: Scanner): Descriptor | undefined {
  if (scanner.take(":")) return { role: "colon" };
  const delimiter = scanner.takeOneOf(["'", '"']);
  if (delimiter) return { role: "literal", text: scanner.quoted(delimiter) };
  const name = scanner.takeOneOf(MODES);
  if (name) return { role: "mode", name };
  const kind = scanner.takeOneOf(TABS);
  return kind && { role: "move", kind, count: scanner.required(`a position of 1 or more after "${kind}"`, 1) };
}

function parseData(scanner: Scanner): DataDescriptor {
  const kind = scanner.takeOneOf(DATA_KINDS);
  if (!kind) throw scanner.expected("a descriptor such as a10, i5, f8.3, e12.4 or 1x");
  if (kind === "a" && !/\d/.test(scanner.peek())) return { role: "data", kind, width: 0 };
  const least = kind === "a" || kind === "l" ? 1 : 0;
  const width = scanner.required(`a width${least ? " of 1 or more" : ""} after "${kind}"`, least);
  if (kind === "a" || kind === "l") return { role: "data", kind, width };
  if (!scanner.take(".")) {
    if (isIntegerKind(kind) || (kind === "g" && width === 0)) return { role: "data", kind, width };
    throw scanner.expected(`"." and the decimals after "${kind}${width}"`);
  }
  const digits = scanner.required('digits after "."', 0);
  const hasExponent = (kind.startsWith("e") || kind === "g") && scanner.takeExponentLetter();
  if (!hasExponent) return { role: "data", kind, width, digits };
  return { role: "data", kind, width, digits, exponentDigits: scanner.required('digits after "e"', 0) };
}

/** Reads a format's characters, passing over blanks and letter case as Fortran does outside literals. */
class Scanner {
  at = 0;

  constructor(private readonly text: string) {}

  peek(): string {
    while (this.at < this.text.length && " \t\r\n".includes(this.text[this.at])) this.at++;
    return this.text.charAt(this.at).toLowerCase();
  }

  take(word: string): boolean {
    this.peek();
    const start = this.at;
    for (const character of word) {
      if (this.peek() !== character) {
        this.at = start;
        return false;
      }
      this.at++;
    }
    return true;
  }

  takeOneOf<Word extends string>(words: readonly Word[]): Word | undefined {
    return words.find((word) => this.take(word));
  }

  /** Takes the `e` of `e12.4e3`, but not that of a following `es12.4` with no comma before it. */
  takeExponentLetter(): boolean {
    const start = this.at;
    if (this.take("e") && !/[sn]/.test(this.peek())) return true;
    this.at = start;
    return false;
  }

  number(limit: Limit): number | undefined {
    if (!/\d/.test(this.peek())) return undefined;
    const start = this.at;
    let value = 0;
    while (/\d/.test(this.peek())) value = value * 10 + Number(this.text[this.at++]);
    if (value > LIMITS[limit].most) throw limitError(limit, this.place(start));
    return value;
  }

  required(what: string, least: number): number {
    this.peek();
    const start = this.at;
    const value = this.number("width");
    if (value === undefined || value < least) throw this.expected(what, start);
    return value;
  }

  raw(count: number): string {
    if (this.at + count > this.text.length)
      throw this.expected(`${count} characters after "${count}h"`, this.text.length);
    this.at += count;
    return this.text.slice(this.at - count, this.at);
  }

  quoted(delimiter: string): string {
    let text = "";
    for (;;) {
      const close = this.text.indexOf(delimiter, this.at);
      if (close < 0) throw this.expected(`a closing ${delimiter}`, this.text.length);
      text += this.text.slice(this.at, close);
      this.at = close + 1;
      if (this.text[this.at] !== delimiter) return text;
      text += this.text[this.at++];
    }
  }

  place(at: number = this.at): ErrorDetails {
    const { text } = this;
    return { column: at + 1, text, excerpt: excerptOf(text.slice(0, at), text.charAt(at), text.slice(at + 1)) };
  }

  expected(what: string, at: number = this.at): FortableError {
    const found = at < this.text.length ? quote(this.text[at]) : "its end";
    const reason = `bad format: expected ${what}, but found ${found} at character ${at + 1}`;
    return new FortableError("BAD_FORMAT", reason, this.place(at));
  }
}

/** People leave the outer brackets off a format that stands alone. */
export function withBrackets(format: string): string {
  let depth = 0;
  const bare = format.trim().replace(/'[^']*'|"[^"]*"/g, "x");
  const closesAt = [...bare].findIndex((character) => {
    depth += Number(character === "(") - Number(character === ")");
    return depth === 0;
  });
  const isWhole = bare.startsWith("(") && !/^\s*[,/]/.test(bare.slice(closesAt + 1));
  return isWhole || bare === "*" ? format : `(${format})`;
}
