// AssemblyScript, built by scripts/build.js. It reads the usual numbers, 16 bytes at a time, and lists every
// other cell for the plain decoder. `../kernel.ts` lays out the memory and fills the tables.

/** For each width to 16: a mask of that many last bytes. */
export const KEEP_MASKS: usize = 16;
/** For each place of the point, without and then with an exponent: the shuffle that packs the digits to the right. */
export const SHUFFLES: usize = KEEP_MASKS + 17 * 16;
export const EXACT_POWERS: usize = SHUFFLES + 2 * 17 * 16;
export const SPLIT_POWERS: usize = EXACT_POWERS + 24 * 8;
export const FREE: usize = SPLIT_POWERS + 221 * 16;

/** A strip's text stays in the cache while each column passes over it. */
const STRIP_BYTES = 24 * 1024;

@unmanaged
class Job {
  /** The field's end in its line, or the column's place among a row's cells. */
  place: i32 = 0;
  width: i32 = 0;
  line: i32 = 0;
  isInteger: i32 = 0;
  decimals: i32 = 0;
  scale: i32 = 0;
  values: usize = 0;
  validity: usize = 0;
  hasNulls: i32 = 0;
  /** The rows left for the plain decoder. */
  left: usize = 0;
  leftCount: i32 = 0;
}

/** Stores where up to `most` line feeds are, and returns how many. */
export function findLineFeeds(start: usize, end: usize, out: usize, most: i32): i32 {
  const lineFeeds = i8x16.splat(10);
  let count = 0;
  for (let at = start; at < end; at += 32) {
    const low = i8x16.eq(v128.load(at), lineFeeds);
    const high = i8x16.eq(v128.load(at, 16), lineFeeds);
    for (let found = i8x16.bitmask(low) | (i8x16.bitmask(high) << 16); found; found &= found - 1) {
      if (count === most || at + ctz(found) >= end) return count;
      store<i32>(out + 4 * count++, at + ctz(found));
    }
  }
  return count;
}

/** Splits rows on blanks into `width` cells each. A row with a quote, a tab or a `!` gets the count -1. */
export function splitOnBlanks(starts: usize, ends: usize, rows: i32, cells: usize, width: i32, counts: usize): void {
  for (let row = 0; row < rows; row++) {
    const count = splitRow(load<usize>(starts + 4 * row), load<usize>(ends + 4 * row), cells + 8 * width * row, width);
    store<i32>(counts + 4 * row, count);
  }
}

function splitRow(start: usize, end: usize, cells: usize, width: i32): i32 {
  const blanks = i8x16.splat(0x20);
  const firstOrdinary = i8x16.splat(0x28);
  const full = cells + 8 * width;
  let out = cells;
  let before = 0;
  for (let at = start; at <= end; at += 32) {
    const low = v128.load(at);
    const high = v128.load(at, 16);
    const inside = end - at < 32 ? (1 << i32(end - at)) - 1 : -1;
    const filled = ~(i8x16.bitmask(i8x16.eq(low, blanks)) | (i8x16.bitmask(i8x16.eq(high, blanks)) << 16)) & inside;
    if (
      filled &
      (i8x16.bitmask(i8x16.lt_s(low, firstOrdinary)) | (i8x16.bitmask(i8x16.lt_s(high, firstOrdinary)) << 16))
    ) {
      return -1;
    }
    for (let edges = filled ^ ((filled << 1) | before); edges; edges &= edges - 1) {
      if (out === full) return -1;
      store<i32>(out, at + ctz(edges));
      out += 4;
    }
    before = filled >>> 31;
  }
  return i32(out - cells) >> 3;
}

/** With `cells` 0, fields are found from each row's `stride` lines; otherwise each row has `stride` cells. */
export function decodeColumns(
  jobs: usize,
  jobCount: i32,
  rows: i32,
  starts: usize,
  ends: usize,
  cells: usize,
  stride: i32,
  bytesPerRow: i32,
  missingFrom: f64,
  missingTo: f64,
): void {
  const strip = max(STRIP_BYTES / bytesPerRow, 16);
  for (let from = 0; from < rows; from += strip) {
    for (let index = 0; index < jobCount; index++) {
      const job = changetype<Job>(jobs + index * offsetof<Job>());
      const to = min(from + strip, rows);
      if (cells) decodeCells(job, from, to, cells + 8 * job.place, 8 * stride, missingFrom, missingTo);
      else decodeFields(job, from, to, starts + 4 * job.line, ends + 4 * job.line, 4 * stride, missingFrom, missingTo);
    }
  }
}

function decodeFields(job: Job, from: i32, to: i32, starts: usize, ends: usize, step: i32, low: f64, high: f64): void {
  const keep = v128.load(KEEP_MASKS + 16 * job.width);
  const place = job.place;
  for (let row = from; row < to; row++) {
    const end = load<usize>(starts + step * row) + place;
    inline.always(
      put(job, row, end <= load<usize>(ends + step * row) ? inline.always(read(job, end, keep)) : NaN, low, high),
    );
  }
}

function decodeCells(job: Job, from: i32, to: i32, cells: usize, step: i32, low: f64, high: f64): void {
  for (let row = from; row < to; row++) {
    const end = load<usize>(cells + step * row, 4);
    const width = end - load<usize>(cells + step * row);
    const value = width - 1 < 16 ? inline.always(read(job, end, v128.load(KEEP_MASKS + 16 * width))) : NaN;
    inline.always(put(job, row, value, low, high));
  }
}

function put(job: Job, row: i32, value: f64, missingFrom: f64, missingTo: f64): void {
  if (job.isInteger) store<i32>(job.values + 4 * row, i32(value));
  else store<f64>(job.values + 8 * row, value);
  if (value < missingFrom || value > missingTo) return;
  if (Number.isNaN(value)) {
    store<i32>(job.left + 4 * job.leftCount++, row);
  } else {
    const byte = job.validity + (row >> 3);
    store<u8>(byte, i32(load<u8>(byte)) & ~(1 << (row & 7)));
    job.hasNulls = 1;
  }
}

/** Reads blanks, an optional minus, digits with at most one point, and an optional `E+dd`. NaN for anything else. */
function read(job: Job, end: usize, keep: v128): f64 {
  const blanks = i8x16.splat(0x20);
  const bytes = v128.bitselect(v128.load(end - 16), blanks, keep);
  const digits = i8x16.sub(bytes, i8x16.splat(0x30));
  const isDigit = i8x16.le_u(digits, i8x16.splat(9));
  const digitBits = i8x16.bitmask(isDigit);
  const pointBits = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(0x2e)));
  const first = ctz(~i8x16.bitmask(i8x16.eq(bytes, blanks)));
  const negative = i32(load<u8>(end - 16 + first) === 0x2d);

  const tail = load<i32>(end - 4);
  const hasExponent = (digitBits & 0xf000) === 0xc000 && (tail & 0xde) === 0x44;
  const reach = hasExponent ? 0x0fff : 0xffff;
  const body = (0xffff << (first + negative)) & reach;
  if (((digitBits | pointBits) & reach) !== body || pointBits & (pointBits - 1) || !(digitBits & body)) return NaN;
  if (job.isInteger && (pointBits || hasExponent)) return NaN;

  const pointAt = ctz(pointBits | 0x10000);
  const packed = i8x16.swizzle(
    v128.and(digits, isDigit),
    v128.load(SHUFFLES + 16 * (hasExponent ? 17 + pointAt : pointAt)),
  );
  const pairs = i16x8.shr_u(i16x8.mul(packed, i16x8.splat(0x0a01)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x10064));
  const eights = i64x2.extract_lane(i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), i32x4.splat(0x12710)), 0);
  const mantissa = (eights & 0xffffffff) * 100_000_000 + (eights >>> 32);

  let power = pointBits ? pointAt - (hasExponent ? 11 : 15) : -job.decimals;
  let magnitude = NaN;
  if (hasExponent) {
    const sign = 0x2c - ((tail >> 8) & 0xff);
    if (sign * sign !== 1) return NaN;
    power += sign * (((tail >> 16) & 0xf) * 10 + ((tail >> 24) & 0xf));
    if (mantissa < 1 << 27 && u32(power + 110) <= 220) magnitude = inline.always(timesSplitPower(f64(mantissa), power));
  } else {
    power -= job.scale;
  }
  if (Number.isNaN(magnitude)) {
    if (mantissa >= i64(1) << 53 || u32(power + 22) > 44) return NaN;
    if (power > 0) magnitude = f64(mantissa) * load<f64>(EXACT_POWERS + 8 * power);
    else magnitude = f64(mantissa) / load<f64>(EXACT_POWERS - 8 * power);
  }
  return reinterpret<f64>(reinterpret<i64>(magnitude) | (i64(negative) << 63));
}

/** The same sum as `timesPowerOfTen` in `field/powers.ts`, with no branch on the power's size. */
function timesSplitPower(mantissa: f64, power: i32): f64 {
  const head = mantissa * load<f64>(SPLIT_POWERS + 16 * (power + 110));
  const tail = mantissa * load<f64>(SPLIT_POWERS + 16 * (power + 110), 8);
  const sum = head + tail * (1 + 8.881784197001252e-16);
  return sum === head + tail * (1 - 8.881784197001252e-16) ? sum : NaN;
}
