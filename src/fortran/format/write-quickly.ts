import { BLANK, LF, putAscii } from "../../core/bytes/ascii.js";
import { viewOf } from "../../core/bytes/digits.js";
import { decodeText, utf8Bytes } from "../../core/bytes/text.js";
import { type QuickEncoder, quickIntegerEncoder, quickRealEncoder, type Run } from "../numbers/encode-quickly.js";
import type { Item } from "./descriptors.js";
import { realStyleOf } from "./modes.js";
import { encodeValue } from "./value.js";
import { type DataStep, positionAfter, type Step, stopsRecord, Walk } from "./walk.js";
import { fieldBytes } from "./write-record.js";

/** Writes a record with the number code that tables use. A long one is left to `writeRecord`, whose bytes these are. */

/** A step, with what it needs worked out once. Those of one shape keep the loop over them simple for V8. */
interface Plan {
  step: Step;
  width: number;
  quick: QuickEncoder | undefined;
  literal: Uint8Array | undefined;
}

const MOST_STEPS = 2 ** 12;
/** Blank between records. It serves them all, since a record is written in one go. */
const line = new Uint8Array(2 ** 16).fill(BLANK);
const run: Run = { values: new Float64Array(1), validity: Uint8Array.of(1), out: viewOf(line), origin: 0, stride: 0 };

/** The function gives undefined for a record that it leaves. */
export function quickWriter(items: Item[]): (values: readonly unknown[]) => string | undefined {
  const walk = new Walk(items);
  const plans: Plan[] = [];
  const nextPlan = (): Plan | undefined => {
    const step = plans.length < MOST_STEPS ? walk.next() : undefined;
    return step && plans[plans.push(planOf(step)) - 1];
  };

  return (values) => {
    let lineStart = 0;
    let position = 0;
    let length = 0;
    let index = 0;
    try {
      for (let at = 0; ; at++) {
        const plan = at < plans.length ? plans[at] : nextPlan();
        if (!plan) return undefined;
        const { step, width, quick, literal } = plan;
        if (index === values.length && stopsRecord(step)) return decodeText(line.subarray(0, length));
        const start = lineStart + position;
        if (start + width >= line.length) return undefined;
        let size = width;
        if (step.role === "data") {
          const value = values[index++];
          if (start < length) line.fill(BLANK, start, start + width);
          run.origin = start + width;
          if (quick && typeof value === "number") run.values[0] = value;
          if (!quick || typeof value !== "number" || quick(run, 0, 1) === 0)
            size = putField(step, value, index - 1, start);
          if (size < 0) return undefined;
        } else if (literal) {
          for (let byte = 0; byte < width; byte++) line[start + byte] = literal[byte];
        } else {
          if (step.role === "move") position = positionAfter(step, position);
          else if (step.role !== "colon") {
            line[length++] = LF;
            lineStart = length;
            position = 0;
          }
          continue;
        }
        position += size;
        length = Math.max(length, start + size);
      }
    } finally {
      line.fill(BLANK, 0, length);
    }
  };
}

function planOf(step: Step): Plan {
  const literal = step.role === "literal" ? utf8Bytes(step.text) : undefined;
  if (step.role !== "data") return { step, width: literal?.length ?? 0, quick: undefined, literal };
  return { step, width: step.data.width, quick: quickEncoderOf(step), literal };
}

function quickEncoderOf(step: DataStep): QuickEncoder | undefined {
  const { kind, width, digits } = step.data;
  if (step.type === "real") return quickRealEncoder(realStyleOf(step), false);
  return kind === "i" && width > 0 && digits === undefined && !step.modes.plus ? quickIntegerEncoder(width) : undefined;
}

/** Gives the field's size, or -1 if there is no room for it. */
function putField(step: DataStep, value: unknown, index: number, start: number): number {
  const { kind, width } = step.data;
  const isNumber = kind !== "a" && (typeof value === "number" || typeof value === "boolean");
  const text = isNumber ? encodeValue(value, step, index + 1) : kind === "a" && value;
  const field = typeof text === "string" && /^[\0-\x7f]*$/.test(text) ? text : fieldBytes(step, value, index);
  const size = width || field.length;
  if (start + size >= line.length) return -1;
  // Text stands against the field's end, and is cut to its width.
  if (typeof field === "string") putAscii(field.slice(0, size), line, start + Math.max(size - field.length, 0));
  else line.set(field, start);
  return size;
}
