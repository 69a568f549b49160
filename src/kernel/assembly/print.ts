// Rows of CSV and JSON. Numbers are spelled a column at a time, each into a slot, and the slots are then joined.
import { timesSplitPower } from "./any-number";
import { productError } from "./decimals";
import { eightDigits, MIDDLE, wholeOf, ZEROS } from "./fields";
import { EXACT_POWERS, ROUGH_POWERS, SLOT } from "./memory";
import { copySlot, spellShort } from "./print-short";
import { copyText } from "./texts";

/**
 * `putShortest` of `numbers/shortest.ts`. Lists the values that it leaves at `left`, and returns how many they are.
 * With a `validity`, each null gets the text of the slot at `nullSlot`. NaN gets that of the slot after it.
 */
export function spellReals(
  values: usize,
  count: i32,
  slots: usize,
  left: usize,
  validity: usize,
  nullSlot: usize,
): i32 {
  for (let index = 0; validity && index < count; index++) {
    const isValue = (load<u8>(validity + (index >> 3)) >> u8(index & 7)) & 1;
    store<i64>(values + 8 * index, load<i64>(values + 8 * index) & -i64(isValue));
  }
  const listed = spellShort(values, count, slots, left);
  let leftCount = 0;
  for (let at = 0; at < listed; at++) {
    const index = load<i32>(left + 4 * at);
    const bits = load<i64>(values + 8 * index);
    const slot = slots + SLOT * index;
    if (Number.isNaN(reinterpret<f64>(bits))) {
      inline.always(copySlot(slot, nullSlot + SLOT));
      continue;
    }
    const end = inline.always(spell(bits, slot));
    if (end) store<u8>(slot, end - slot, SLOT - 1);
    else store<i32>(left + 4 * leftCount++, index);
  }
  for (let at = 0; validity && at < count; at += 8) {
    for (let nulls = load<u8>(validity + (at >> 3)) ^ 0xff; nulls && at + ctz(nulls) < count; nulls &= nulls - 1) {
      v128.store(slots + SLOT * (at + ctz(nulls)), v128.load(nullSlot));
      store<u8>(slots + SLOT * (at + ctz(nulls)), load<u8>(nullSlot, SLOT - 1), SLOT - 1);
    }
  }
  return leftCount;
}

function spell(bits: i64, at: usize): usize {
  const magnitude = abs(reinterpret<f64>(bits));
  store<u8>(at, 0x2d);
  at += usize(bits >>> 63);
  let decade = (((i32(bits >> 52) & 0x7ff) - 1023) * 78913) >> 18;
  if (u32(decade + 98) > 195) {
    store<u8>(at, 0x30);
    return magnitude === 0 ? at + 1 : 0;
  }
  decade += i32(magnitude >= load<f64>(ROUGH_POWERS + 8 * (MIDDLE + decade + 1)));

  let high: u64;
  let low = ZEROS;
  let length: i32;
  const eight = nearest(magnitude * load<f64>(ROUGH_POWERS + 8 * (MIDDLE + 7 - decade)));
  if (eight < 1e8 && inline.always(timesSplitPower(eight, decade - 7)) === magnitude) {
    high = inline.always(eightDigits(u32(wholeOf(eight))));
    length = 8 - (i32(clz(high ^ ZEROS)) >> 3);
  } else {
    const power = decade - 14;
    if (u32(power + 22) > 44) return 0;
    const fifteen = nearest(magnitude * load<f64>(ROUGH_POWERS + 8 * (MIDDLE - power)));
    const ten = load<f64>(EXACT_POWERS + 8 * abs(power));
    if (fifteen >= 1e15) return 0;
    if ((power > 0 ? fifteen * ten : fifteen / ten) !== magnitude) return spellInFull(magnitude, decade, at);
    const first = wholeOf(fifteen) / 10_000_000;
    high = eightDigits(u32(first));
    low = eightDigits(10 * u32(wholeOf(fifteen) - 10_000_000 * first));
    length = low === ZEROS ? 8 - (i32(clz(high ^ ZEROS)) >> 3) : 16 - (i32(clz(low ^ ZEROS)) >> 3);
  }
  return inline.always(layOut(i64x2.replace_lane(i64x2.splat(high), 1, low), length, decade, at));
}

/** Sixteen digits if they give the value again, and otherwise seventeen. A case too close to call is left. */
function spellInFull(magnitude: f64, decade: i32, at: usize): usize {
  const bits = reinterpret<i64>(magnitude);
  if (u32(decade + 6) > 20 || !(bits << 12)) return 0;
  const ten = load<f64>(EXACT_POWERS + 8 * (16 - decade));
  const product = magnitude * ten;
  const error = productError(magnitude, ten, product);
  const whole = i64(product) + i64(floor(error));
  const fraction = error - floor(error);
  const halfStep = reinterpret<f64>(((bits >> 52) - 53) << 52) * ten;
  const past = f64(whole % 10) + fraction;
  const distance = min(past, 10 - past);
  const isShorter = distance < halfStep;
  if (abs(distance - halfStep) < 1e-6 || abs(isShorter ? past - 5 : fraction - 0.5) < 1e-6) return 0;
  const digits = isShorter ? 10 * (whole / 10 + i64(past > 5)) : whole + i64(fraction > 0.5);
  if (u64(digits - 10_000_000_000_000_000) >= 90_000_000_000_000_000) return 0;
  const high = eightDigits(u32(digits / 1_000_000_000));
  const low = eightDigits(u32((digits / 10) % 100_000_000));
  const end = layOut(i64x2.replace_lane(i64x2.splat(high), 1, low), 16, decade, at);
  store<u8>(end, 0x30 + i32(digits % 10));
  return end + usize(!isShorter);
}

function layOut(digits: v128, length: i32, decade: i32, at: usize): usize {
  if (u32(decade + 6) < 6) {
    store<u64>(at, 0x3030303030302e30);
    v128.store(at + 1 - decade, digits);
    return at + 1 - decade + length;
  }
  const isPlain = u32(decade) < 15;
  const wholes = isPlain ? decade + 1 : 1;
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  v128.store(at, digits);
  store<u8>(at + wholes, 0x2e);
  const rest = i8x16.swizzle(digits, i8x16.add(places, i8x16.splat(i8(wholes))));
  // All sixteen bytes would reach into the next slot.
  if (wholes < 14) v128.store(at + wholes + 1, rest);
  else v128.store64_lane(at + wholes + 1, rest, 0);
  at += select(length + 1, wholes, length > wholes);
  if (isPlain) return at;
  const size = abs(decade);
  const tens = (size * 103) >> 10;
  const exponent = tens ? tens | ((size - 10 * tens) << 8) : size;
  store<u32>(at, 0x30302b65 + ((decade >> 31) & 0x200) + (exponent << 16));
  return at + 3 + i32(tens > 0);
}

@unmanaged
class Part {
  /** What comes before the cell. */
  joint: usize = 0;
  jointLength: usize = 0;
  /** A column of slots, or else where each of its texts starts and the last ends. */
  slots: usize = 0;
  texts: usize = 0;
  /** What those places count from. */
  origin: usize = 0;
}

/** There is a part for each column, and one more for the row's end. A row of joints alone gets `emptyRow`, if any, first. */
export function joinSlots(
  parts: usize,
  columns: i32,
  rows: i32,
  out: usize,
  jointsLength: usize,
  emptyRow: i32,
): usize {
  const last = parts + columns * offsetof<Part>();
  for (let row = 0; row < rows; row++) {
    const start = out;
    for (let at = parts; ; at += offsetof<Part>()) {
      const part = changetype<Part>(at);
      const joint = part.joint;
      const jointLength = part.jointLength;
      out = inline.always(copy(out, joint, jointLength));
      if (at === last) break;
      if (part.slots) {
        const slot = part.slots + SLOT * row;
        v128.store(out, v128.load(slot));
        v128.store(out, v128.load(slot, 16), 16);
        out += load<u8>(slot, SLOT - 1);
      } else {
        const text = load<usize>(part.texts + 4 * row);
        const length = load<usize>(part.texts + 4 * row, 4) - text;
        const from = part.origin + text;
        out = inline.always(copyText(out, from, length));
      }
    }
    if (!emptyRow || out - start !== jointsLength) continue;
    memory.copy(start + 2, start, jointsLength);
    store<u16>(start, emptyRow);
    out += 2;
  }
  return out;
}

function copy(to: usize, from: usize, length: usize): usize {
  v128.store(to, v128.load(from));
  for (let at: usize = 16; at < length; at += 16) v128.store(to + at, v128.load(from + at));
  return to + length;
}
