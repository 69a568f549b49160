/** Cuts a JSON array, or lines of JSON, into its items as they stream in. */

import { asciiBytes, byteString, COMMA, joinBytes, LF, QUOTE } from "../../core/bytes/ascii.js";
import { ByteBuffer } from "../../core/bytes/byte-buffer.js";
import { decodeText } from "../../core/bytes/text.js";
import { FortableError, quote, reasonOf } from "../../core/errors.js";
import { enforce, LIMITS } from "../../core/limits.js";
import { signatureOf } from "../signature.js";
import { PlainText } from "../text/decode/plain-text.js";

export interface Item {
  text: string;
  line: number;
}

export const [OPEN_LIST, BACKSLASH, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5c, 0x5d, 0x7b, 0x7d];

const WRAPPER = /^\{\s*"[^"]*"\s*:\s*(?=\[\s*\{)/;
const REMARK_STARTS = asciiBytes("/#`");

export function looksLikeJson(head: Uint8Array, encoding: string | undefined): boolean {
  if (![OPEN_LIST, OPEN_OBJECT].some((byte) => head.subarray(0, 4096).includes(byte)) || signatureOf(head))
    return false;
  const text = byteString(new PlainText(encoding).push(head.subarray(0, 4096), true)).replace(
    /^(\s*(\/\/|#|```).*\n)+/,
    "",
  );
  return /^\s*(\[\s*([{["]|\]\s*$|(-?[\d.e+-]+|null|true|false)\s*(,[^\n]*(\]\s*|,\s*\n[\s\S]*|[^\]\n]*)|\]\s*)$)|\{\s*["}])/.test(
    text,
  );
}

export class ItemCutter {
  private readonly held = new ByteBuffer();
  private list: "none" | "open" | "closed" | undefined;
  private depth = 0;
  private inText = false;
  private escaped = false;
  /** In a comment line or a Markdown fence, between rows. */
  private inRemark = false;
  private isFirst = true;
  private isWrapped = false;
  line = 1;
  private itemLine = 1;

  /** Whether the next bytes can only be further rows, or their end. */
  get isBetweenRows(): boolean {
    return this.depth === 0 && !this.inRemark && (this.list === "open" || this.list === "none");
  }

  get isInList(): boolean {
    return this.list === "open";
  }

  push(chunk: Uint8Array): Item[] {
    const items: Item[] = [];
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte === LF) this.line++;
      if (this.inRemark) {
        this.inRemark = byte !== LF;
      } else if (this.inText) {
        this.inText = this.escaped || byte !== QUOTE;
        this.escaped = !this.escaped && byte === BACKSLASH;
      } else if (this.depth === 0) {
        this.between(byte);
        start = at;
      } else if (byte === QUOTE) {
        this.inText = true;
      } else if (byte === OPEN_OBJECT) {
        this.depth++;
      } else if (byte === CLOSE_OBJECT && --this.depth === 0) {
        this.held.append(chunk.subarray(start, at + 1));
        if (this.isWrapper()) return this.unwrap(chunk.subarray(at + 1));
        enforce("lineLength", this.held.length, { line: this.itemLine });
        items.push({ text: decodeText(this.held.view()), line: this.itemLine });
        [this.held.length, this.isFirst] = [0, false];
      }
    }
    if (this.depth === 0) return items;
    this.held.append(chunk.subarray(start));
    if (this.held.length > LIMITS.lineLength.most && this.isWrapper()) return this.unwrap(new Uint8Array(0));
    enforce("lineLength", this.held.length, { line: this.itemLine });
    return items;
  }

  /** Whether the object so far is no row, but has the rows under its only key. */
  private isWrapper(): boolean {
    if (!this.isFirst || this.list !== "none" || !WRAPPER.test(byteString(this.held.view().subarray(0, 1024))))
      return false;
    if (this.held.length > LIMITS.lineLength.most) return true;
    return Object.keys(parseItem({ text: decodeText(this.held.view()), line: this.itemLine })).length === 1;
  }

  /** Starts again at the list. */
  private unwrap(rest: Uint8Array): Item[] {
    const text = joinBytes([this.held.view(), rest]).slice();
    const [opening] = WRAPPER.exec(byteString(text.subarray(0, 1024))) as RegExpExecArray;
    this.line = this.itemLine + opening.split("\n").length - 1;
    [this.held.length, this.depth, this.list, this.isFirst, this.isWrapped] = [0, 0, undefined, false, true];
    [this.inText, this.escaped] = [false, false];
    return this.push(text.subarray(opening.length));
  }

  end(): void {
    if (this.depth === 0 && this.list !== "open" && !this.isWrapped) return;
    throw new FortableError("BAD_INPUT", "the JSON is cut short", {
      line: this.depth > 0 ? this.itemLine : this.line,
      column: 1,
    });
  }

  private between(byte: number): void {
    if (byte <= 0x20 || (byte === COMMA && this.list === "open")) return;
    if (REMARK_STARTS.includes(byte)) this.inRemark = true;
    else if (byte === OPEN_LIST && this.list === undefined) this.list = "open";
    else if (byte === CLOSE_LIST && this.list === "open") this.list = "closed";
    else if (byte === CLOSE_OBJECT && this.list === "closed" && this.isWrapped) this.isWrapped = false;
    else if (byte === OPEN_OBJECT && this.list !== "closed")
      [this.depth, this.itemLine, this.list] = [1, this.line, this.list ?? "none"];
    else
      throw new FortableError(
        "BAD_INPUT",
        `expected a JSON object for a row, but found ${quote(String.fromCharCode(byte))}`,
        { line: this.line },
      );
  }
}

const STRING_OR_WORD = /"[^"\\]*(?:\\.[^"\\]*)*"|[-+.\w]+/g;
const LONG_INTEGER = "\0";

/** Keeps integers beyond 2^53 whole, and takes the bare NaN and Infinity that Python writes. */
export function parseItem({ text, line }: Item): Record<string, unknown> {
  const respell = (word: string): string => {
    if (/^(NaN|-?Infinity)$/.test(word)) return `"${word}"`;
    return /^-?\d{16,19}$/.test(word) && !Number.isSafeInteger(Number(word))
      ? JSON.stringify({ [LONG_INTEGER]: word })
      : word;
  };
  const revive = (_key: string, value: unknown): unknown => {
    const digits = (value as Record<string, unknown> | null)?.[LONG_INTEGER];
    return typeof digits === "string" && /^-?\d+$/.test(digits) ? BigInt(digits) : value;
  };
  try {
    return /:\s*(-?\d{16}|NaN|-?Inf)/.test(text)
      ? JSON.parse(text.replace(STRING_OR_WORD, respell), revive)
      : JSON.parse(text);
  } catch (error) {
    throw new FortableError("BAD_INPUT", `this row is not valid JSON (${reasonOf(error)})`, { line, column: 1 });
  }
}

/** The keys as they are written: an object would put those that are numbers first. */
export function keysInOrder({ text }: Item): string[] {
  return Array.from(text.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?/g)).flatMap(([, key, colon]) =>
    colon ? [JSON.parse(key)] : [],
  );
}
