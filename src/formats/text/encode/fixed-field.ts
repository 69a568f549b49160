/** Runs of one column's values → their fields, by the quick paths wherever those serve. */

import { BLANK, byteString } from "../../../core/bytes/ascii.js";
import { missingRange } from "../../../core/missing.js";
import { isNull, type TextVector, type Vector, valueAt } from "../../../core/vector.js";
import type { PlacedEdit } from "../../../fortran/format/fields.js";
import { realStyleOf } from "../../../fortran/format/modes.js";
import { type QuickEncoder, quickIntegerEncoder, quickRealEncoder } from "../../../fortran/numbers/encode-quickly.js";
import {
  type KernelEncoder,
  type KernelScratch,
  kernelIntegerEncoder,
  kernelRealEncoder,
} from "../../../kernel/encode.js";
import { isCommentMark } from "../layout/layout.js";
import { FieldSpeller, LEAST_ACCURACY } from "./field-speller.js";
import type { Losses } from "./losses.js";
import type { OutputColumn } from "./output-layout.js";

/** Where a run of rows goes: row `first` has its field at `at`, and each next row `stride` further on. */
export interface Target {
  out: Uint8Array;
  view: DataView;
  /** Set where `out` is in the kernel's memory. */
  scratch?: KernelScratch;
  /** The validity of a vector that has no nulls. */
  allValid: Uint8Array;
  at: number;
  stride: number;
  first: number;
  end: number;
  /** How many rows of the table come before this batch. */
  rowsBefore: number;
}

export class FieldEncoder extends FieldSpeller {
  private readonly quick: QuickEncoder | undefined;
  private readonly inKernel: KernelEncoder | undefined;

  constructor(
    rules: OutputColumn,
    field: PlacedEdit,
    encoding: string | undefined,
    private readonly losses: Losses,
  ) {
    super(rules, field, encoding);
    const { type, data, modes, width } = field;
    const { keepsDigits = false, style } = rules;
    if (style) return;
    if (type === "real") {
      this.quick = quickRealEncoder(realStyleOf(field), keepsDigits);
      this.inKernel = kernelRealEncoder(realStyleOf(field), keepsDigits);
    } else if (data.kind === "i" && data.digits === undefined && !modes.plus) {
      this.quick = quickIntegerEncoder(width);
      this.inKernel = kernelIntegerEncoder(width);
    }
  }

  /** The fields must hold blanks. */
  encodeRows(vector: Vector, { out, view, scratch, allValid, at, stride, first, end, rowsBefore }: Target): void {
    const { field } = this;
    const quick = (scratch && this.inKernel?.(scratch)) ?? this.quick;
    const { values, validity = allValid } = vector;
    const origin = at - first * stride;
    const hasNumbers = values instanceof Float64Array || values instanceof Int32Array;
    const run = hasNumbers ? { values, validity, out: view, origin: origin + field.width, stride } : undefined;
    const isPlainText = vector.type === "text" && field.type === "text" && !this.rules.style;
    for (let row = first; row < end; row++) {
      if (quick && run) row = quick(run, row, end);
      if (
        row === end ||
        (isPlainText && !isNull(vector, row) && this.copyText(vector, row, out, origin + row * stride))
      )
        continue;
      out.set(this.bytesOf(valueAt(vector, row), rowsBefore + row + 1), origin + row * stride);
    }
  }

  /** Counts the values that `F` turns into zero. No other descriptor does that. */
  countZeros(vector: Vector, numRows: number, rowsBefore: number): void {
    const { data, modes, descriptor } = this.field;
    if (data.kind !== "f" || vector.type !== "real") return;
    const [least, { values }] = [10 ** -((data.digits ?? 0) + modes.scale), vector];
    const tally = this.losses.zerosOf(this.name, descriptor);
    for (let row = 0; row < numRows; row++) {
      const size = Math.abs(values[row]);
      if (!(size > 0) || isNull(vector, row)) continue;
      tally.values++;
      if (size >= least || this.readBack(byteString(this.bytesOf(values[row], rowsBefore + row + 1))) !== 0) continue;
      if (tally.zeros++ === 0) [tally.row, tally.value] = [rowsBefore + row + 1, values[row]];
    }
  }

  /** Finds a value that is written as a number which stands for null. `among` marks the rows that are written anew. */
  findCodes(vector: Vector, numRows: number, rowsBefore: number, among: Uint8Array | undefined): void {
    const { values } = vector;
    if (!(values instanceof Float64Array || values instanceof Int32Array)) return;
    const reals = values instanceof Float64Array ? values : Float64Array.from(values);
    for (const code of this.rules.flags ?? []) {
      const [least, most] = missingRange(code);
      const reach = 0.5 + Math.abs(code) * LEAST_ACCURACY;
      const next = (from: number): number => nextNear(reals, from, numRows, code, reach);
      for (let row = next(0); row < numRows; row = next(row + 1)) {
        if (isNull(vector, row) || among?.[row] === 0) continue;
        const written = Number(this.readBack(byteString(this.bytesOf(values[row], rowsBefore + row + 1))));
        if (!(written >= least && written <= most)) continue;
        this.losses.addCode(this.name, rowsBefore + row + 1, values[row]);
        return;
      }
    }
  }

  private copyText({ values, offsets }: TextVector, row: number, out: Uint8Array, at: number): boolean {
    const [start, length] = [offsets[row], offsets[row + 1] - offsets[row]];
    if (length > this.field.width || (this.opensRow && isCommentMark(values[start]))) return false;
    if (this.rules.align === "right") at += this.field.width - length;
    for (let index = 0; index < length; index++) {
      const byte = values[start + index];
      if (byte < BLANK || byte > 0x7e) return false;
      out[at + index] = byte;
    }
    return true;
  }
}

/** Apart, so that V8 compiles this loop by itself. */
function nextNear(values: Float64Array, row: number, end: number, target: number, reach: number): number {
  while (row < end && !(Math.abs(values[row] - target) <= reach)) row++;
  return row;
}
