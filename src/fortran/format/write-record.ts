import { BLANK, LF } from "../../core/bytes/ascii.js";
import { ByteBuffer } from "../../core/bytes/byte-buffer.js";
import { cutUtf8, decodeText, utf8Bytes } from "../../core/bytes/text.js";
import { FortableError } from "../../core/errors.js";
import { enforce } from "../../core/limits.js";
import type { Item } from "./descriptors.js";
import type { Edit } from "./modes.js";
import { encodeValue } from "./value.js";
import { positionAfter, stopsRecord, Walk } from "./walk.js";

/** Writes as WRITE does. */
export function writeRecord(items: Item[], values: readonly unknown[]): string {
  return decodeText(layOut(items, values.length, (edit, index) => fieldBytes(edit, values[index], index)));
}

/** Runs a format over `count` values, placing the bytes that `bytesOf` gives for each. Lines are joined by LF. */
export function layOut(items: Item[], count: number, bytesOf: (edit: Edit, index: number) => Uint8Array): Uint8Array {
  const out = new ByteBuffer();
  let lineStart = 0;
  let position = 0;
  let index = 0;

  const put = (bytes: Uint8Array): void => {
    const start = lineStart + position;
    const growth = Math.max(start + bytes.length - out.length, 0);
    enforce("recordText", out.length + growth);
    out.reserve(growth).fill(BLANK, out.length, start).set(bytes, start);
    out.length += growth;
    position += bytes.length;
  };

  for (let walk = new Walk(items), step = walk.next(); step; step = walk.next()) {
    if (index === count && stopsRecord(step)) break;
    if (step.role === "data") put(bytesOf(step, index++));
    else if (step.role === "literal") put(utf8Bytes(step.text));
    else if (step.role === "move") position = positionAfter(step, position);
    else if (step.role !== "colon") {
      enforce("recordText", out.length + 1);
      out.appendByte(LF);
      lineStart = out.length;
      position = 0;
    }
  }
  if (index < count) throw new FortableError("BAD_FORMAT", `the format has no field for value ${index + 1}`);
  return out.view();
}

export function fieldBytes(edit: Edit, value: unknown, index: number): Uint8Array {
  const { kind, width } = edit.data;
  if (kind === "a" && value === null) return utf8Bytes(" ".repeat(width));
  if ((kind === "a" || kind === "g") && typeof value === "string") return textBytes(value, width);
  const text = value === null ? undefined : encodeValue(value, edit, index + 1);
  return utf8Bytes(text ?? "*".repeat(width || 1));
}

function textBytes(text: string, width: number): Uint8Array {
  const bytes = utf8Bytes(text);
  if (width === 0) return bytes;
  const field = new Uint8Array(width).fill(BLANK);
  field.set(cutUtf8(bytes, width), Math.max(width - bytes.length, 0));
  return field;
}
