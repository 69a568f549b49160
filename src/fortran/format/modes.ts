/** The settings that control descriptors leave in force, and what they mean for a data descriptor. */
import { COMMA, POINT } from "../../core/bytes/ascii.js";
import type { IntegerStyle } from "../numbers/integer.js";
import type { RealStyle } from "../numbers/real-encode.js";
import type { Rounding, Syntax } from "../numbers/syntax.js";
import { type DataDescriptor, isIntegerKind, type ModeName, RADIXES } from "./descriptors.js";

export interface Modes {
  scale: number;
  plus: boolean;
  /** Undefined until the format says `BN` or `BZ`. */
  blanks: "ignore" | "zero" | undefined;
  decimalComma: boolean;
  rounding: Rounding | undefined;
}

export const INITIAL_MODES: Modes = {
  scale: 0,
  plus: false,
  blanks: undefined,
  decimalComma: false,
  rounding: undefined,
};

export const MODE_EFFECTS: Record<ModeName, Partial<Modes>> = {
  s: { plus: false },
  ss: { plus: false },
  sp: { plus: true },
  bn: { blanks: "ignore" },
  bz: { blanks: "zero" },
  dc: { decimalComma: true },
  dp: { decimalComma: false },
  ru: { rounding: "up" },
  rd: { rounding: "down" },
  rz: { rounding: "zero" },
  rn: { rounding: "nearest" },
  rp: { rounding: undefined },
  rc: { rounding: "compatible" },
};

/** A data descriptor with the modes in force where it stands. */
export interface Edit {
  data: DataDescriptor;
  modes: Modes;
}

export function syntaxOf({ data, modes }: Edit, dialect: "fortran" | "table"): Syntax {
  return {
    decimals: data.digits ?? 0,
    scale: modes.scale,
    point: modes.decimalComma ? COMMA : POINT,
    blanks: modes.blanks ?? (dialect === "table" ? "refuse" : "ignore"),
    rounding: modes.rounding ?? "nearest",
    dialect,
  };
}

export function realStyleOf({ data, modes }: Edit): RealStyle {
  return {
    kind: data.kind as RealStyle["kind"],
    width: data.width,
    decimals: data.digits,
    exponentDigits: data.exponentDigits,
    scale: modes.scale,
    plus: modes.plus,
    point: modes.decimalComma ? "," : ".",
    rounding: modes.rounding,
  };
}

export function integerStyleOf({ data, modes }: Edit): IntegerStyle {
  if (!isIntegerKind(data.kind)) return { radix: 10, width: data.width, minimumDigits: undefined, plus: modes.plus };
  return { radix: RADIXES[data.kind], width: data.width, minimumDigits: data.digits, plus: modes.plus };
}
