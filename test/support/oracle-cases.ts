/** A case is [mode, types, format, ...lines], just as `oracle.f90` reads it. */
import { FortableError } from "../../src/core/errors.js";
import { compileFormat } from "../../src/fortran/format/format.js";

const view = new DataView(new ArrayBuffer(8));
const hex = (bits) => BigInt.asUintN(64, bits).toString(16).toUpperCase().padStart(16, "0");

export function bitsOf(real) {
  view.setFloat64(0, real);
  return view.getBigUint64(0);
}

export function realOf(bits) {
  view.setBigUint64(0, BigInt.asUintN(64, bits));
  return view.getFloat64(0);
}

export function writeCase(format, types, values) {
  const line = (value, index) => {
    if (types[index] === "a") return `[${value}]`;
    return hex(types[index] === "r" ? bitsOf(value) : BigInt(value));
  };
  return ["W", types, format, ...values.map(line)];
}

export function readCase(format, types, text) {
  const lines = text.split("\n");
  return ["R", types, format, String(lines.length), ...lines.map((line) => `[${line}]`)];
}

function itemOf(line, type) {
  if (type === "a") return line.slice(1, -1);
  const bits = BigInt(`0x${line}`);
  return { r: realOf(bits), i: BigInt.asIntN(64, bits), l: bits !== 0n }[type];
}

/** A value as the oracle prints it. Its variables start as zero or blank, which is where a null leaves them. */
export function shown(value, type) {
  if (type === "r") return Number.isNaN(value) ? "nan" : hex(bitsOf(Number(value ?? 0)));
  if (type === "l") return value ? "T" : "F";
  return type === "i" ? String(value ?? 0) : (value ?? "").trim();
}

/** Our answer to a case, in the oracle's notation. */
export function ourAnswer([mode, types, text, ...lines]) {
  try {
    const format = compileFormat(text);
    if (mode === "W") {
      const written = format.write(lines.map((line, index) => itemOf(line, types[index])));
      return `${written.replaceAll("\n", "|")}|`;
    }
    const record = lines.slice(1).map((line) => `${line.slice(1, -1)}\n`);
    const values = format.read(record.join(""), { count: types.length });
    return values.map((value, index) => `${shown(value, types[index])}|`).join("");
  } catch (error) {
    if (error instanceof FortableError) return "error";
    throw error;
  }
}
