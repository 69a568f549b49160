/** What each of Parquet's types becomes. A conversion gets the value as it is stored. */

import type { SchemaElement, SchemaTree } from "hyparquet";
import { TAB } from "../../core/bytes/ascii.js";
import { decodeText, decodeUtf8 } from "../../core/bytes/text.js";
import { unsupportedColumn } from "../../core/column.js";
import { DAY } from "../../core/time.js";
import type { TypeConversion } from "../foreign.js";
import { dateConversion, decimalValue, halfFloat, timeOfDayConversion, timestampConversion } from "../foreign.js";

const PER_SECOND = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };
const JULIAN_1970 = 2_440_588n;

/** For a type that cannot be read, its name. */
export function parquetConversion({ element, children }: SchemaTree): TypeConversion | string {
  const annotation: string = element.logical_type?.type ?? element.converted_type ?? "";
  if (children.length > 0 || element.repetition_type === "REPEATED")
    return annotation.toLowerCase() || (children.length > 0 ? "struct" : "list");
  return (
    annotated(element, annotation) ??
    (/^(U?INT_\d+|INTEGER|NULL|)$/.test(annotation) ? plain(element, annotation) : annotation.toLowerCase())
  );
}

function annotated({ logical_type: logical, scale }: SchemaElement, annotation: string): TypeConversion | undefined {
  const [name, suffix] = annotation.split("_");
  const clock = logical?.type === "TIME" || logical?.type === "TIMESTAMP" ? logical : undefined;
  const perSecond = PER_SECOND[(clock?.unit ?? suffix) as keyof typeof PER_SECOND];
  switch (name) {
    case "DECIMAL":
      return {
        type: "real",
        convert: (stored: Uint8Array | bigint | number) =>
          decimalValue(unscaledOf(stored), logical?.type === "DECIMAL" ? logical.scale : (scale ?? 0)),
      };
    case "DATE":
      return dateConversion(1);
    case "TIME":
      return timeOfDayConversion(perSecond);
    case "TIMESTAMP":
      return timestampConversion(perSecond, clock?.isAdjustedToUTC ?? true);
    case "FLOAT16":
      return { type: "real", convert: (bytes: Uint8Array) => halfFloat(bytes[0] | (bytes[1] << 8)) };
    case "UUID":
      return { type: "text", convert: uuidText };
    default:
      return /^(STRING|UTF8|ENUM|JSON)$/.test(name) ? { type: "text", convert: decodeText } : undefined;
  }
}

function plain(
  { type, logical_type: logical, converted_type }: SchemaElement,
  annotation: string,
): TypeConversion | string {
  const isUnsigned = logical?.type === "INTEGER" ? !logical.isSigned : converted_type?.startsWith("UINT");
  if (type === "FLOAT") return { type: "real", isSingle: true };
  if (annotation === "NULL" || type === "DOUBLE") return { type: "real" };
  if (type === "BOOLEAN") return { type: "logical" };
  if (type === "INT32")
    return isUnsigned
      ? { type: "integer", bits: 64, convert: (stored: number) => stored >>> 0 }
      : { type: "integer", bits: 32 };
  if (type === "INT64")
    return {
      type: "integer",
      bits: 64,
      convert: isUnsigned ? (stored: bigint | number) => BigInt.asUintN(64, BigInt(stored)) : undefined,
    };
  if (type === "INT96") {
    const { convert, ...storage } = timestampConversion(1e9, true);
    const nanoseconds = (stored: bigint): bigint =>
      ((stored >> 64n) - JULIAN_1970) * BigInt(DAY) * 1_000_000n + BigInt.asUintN(64, stored);
    return { ...storage, convert: (stored: bigint, field) => convert?.(nanoseconds(stored), field) };
  }
  return type === "BYTE_ARRAY" ? { type: "text", convert: unmarkedText } : "fixed-length binary";
}

/** Old writers did not mark their text, so bytes are read for as long as they are text. */
function unmarkedText(bytes: Uint8Array, field: string): string {
  const text = bytes.some((byte) => byte < TAB) ? undefined : decodeUtf8(bytes);
  if (text === undefined) throw unsupportedColumn(field, "binary");
  return text;
}

function unscaledOf(stored: Uint8Array | bigint | number): bigint | number {
  if (typeof stored !== "object") return stored;
  return BigInt.asIntN(
    8 * stored.length,
    stored.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
  );
}

function uuidText(bytes: Uint8Array): string {
  return Array.from(
    bytes,
    (byte, at) => ([4, 6, 8, 10].includes(at) ? "-" : "") + byte.toString(16).padStart(2, "0"),
  ).join("");
}
