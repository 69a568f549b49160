import { quote } from "../../core/errors.js";
import { advice, option } from "../../core/hint.js";
import type { Nullable } from "../../core/vector.js";
import { setNull } from "../../core/vector.js";
import type { Warnings } from "../../core/warnings.js";
import { missingOption } from "../../steps/missing.js";
import type { ReadSettings } from "../read-options.js";
import { fillsOf, GGG_MISSING, unpackedFills, validRange } from "./conventions.js";
import type { Attributes, Numbers, NumberType } from "./dataset.js";

/** Which of a variable's stored numbers are null. */

export interface ReadingContext {
  settings: ReadSettings;
  log: Warnings;
  /** Whether we wrote the file, so that every value and blank in it is meant. */
  isOwn: boolean;
}

/** What numpy has in a 64-bit time that is missing. */
const NOT_A_TIME = -(2n ** 63n);

interface NumberVariable {
  stated: NumberType;
  type: NumberType;
  attributes: Attributes;
  name: string;
  isTime: boolean;
  unpack: ((stored: number) => number) | undefined;
}

export class NullRules {
  private readonly fills: (number | bigint)[];
  private readonly plainFills: number[];
  private readonly range: ReturnType<typeof validRange>;
  private readonly hasGggMissing: boolean;

  constructor(
    private readonly variable: NumberVariable,
    private readonly context: ReadingContext,
  ) {
    const { stated, type, attributes, name, isTime, unpack } = variable;
    const { settings, isOwn } = context;
    // A time cannot keep a number that is no date.
    const applies = !settings.keepMissing || isTime;
    // The caller sees the stored code in other tools, and the step for `missing` only what has become of it.
    const asked = unpack || isTime ? missingOption(settings, name).numbers : [];
    const own = asked.flatMap((fill) =>
      [Math.fround(fill), fill, ...(Number.isInteger(fill) ? [BigInt(fill)] : [])].slice(Number(type !== "f4")),
    );
    this.fills = [
      ...(applies ? fillsOf(stated, type, attributes) : []),
      ...own,
      ...(isTime && type === "i8" ? [NOT_A_TIME] : []),
    ];
    this.plainFills = applies ? unpackedFills(type, attributes) : [];
    this.range = settings.keepMissing ? undefined : validRange(stated, type, attributes);
    this.hasGggMissing = applies && !isOwn && type[0] === "f";
  }

  validityOf(stored: Numbers): Uint8Array | undefined {
    const { fills, range, plainFills, hasGggMissing } = this;
    const { name, unpack = Number } = this.variable;
    const nullable: Nullable = { validity: undefined };
    const outside: (number | bigint)[] = [];
    for (let row = 0; row < stored.length; row++) {
      const value = stored[row];
      const isFill =
        fills.includes(value) ||
        (hasGggMissing && value >= GGG_MISSING[0] && value <= GGG_MISSING[1]) ||
        (plainFills.length > 0 && plainFills.includes(unpack(Number(value))));
      const compared = range?.isUnpacked ? unpack(Number(value)) : value;
      const isOutside = range !== undefined && !isFill && (compared < range.least || compared > range.most);
      if (isOutside) outside.push(compared);
      if (isFill || isOutside) setNull(nullable, row, stored.length);
    }
    if (outside.length === 0) return nullable.validity;
    const reason = `variable ${quote(name)} has ${outside[0]}, outside its valid_range of ${range?.least} to ${range?.most}`;
    const hint = advice`${option("keepMissing", true)} keeps such values`;
    this.context.log.add("OUT_OF_RANGE", [{ reason, hint, field: name }], outside.length);
    return nullable.validity;
  }
}
