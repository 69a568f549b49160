// Rows of JSON that are all written alike: the same keys in the same order, with the same blanks.
import { readNumber } from "./any-number";
import { readLong } from "./decimals";
import { Job } from "./memory";
import { putUtf8 } from "./utf8";

/** The first four bytes of `"NaN"`. */
const QUOTE_AND_NAN: u32 = 0x4e614e22;
/** The three bytes of `NaN`, as Python writes it. */
const BARE_NAN: u32 = 0x4e614e;

@unmanaged
class Member {
  /** The bytes between the value before and this one. */
  joint: usize = 0;
  jointLength: i32 = 0;
  isText: i32 = 0;
  /** Eight bytes a row: the number, or where the text starts and ends. A number that is left to the caller is NaN. */
  values: usize = 0;
  validity: usize = 0;
}

/**
 * Reads up to `most` rows, and returns how many came before one that is different. There is a member for each column, and one
 * more for the row's end. For each row, `places` gets where it ends, and how many line feeds came before it between rows.
 */
export function readJson(
  at: usize,
  end: usize,
  members: usize,
  columns: i32,
  most: i32,
  allowsCommas: bool,
  places: usize,
  job: usize,
): i32 {
  changetype<Job>(job).point = 0x2e;
  let lineFeeds = 0;
  for (let row = 0; row < most; row++) {
    for (; at < end && (load<u8>(at) <= 0x20 || (allowsCommas && load<u8>(at) === 0x2c)); at++)
      lineFeeds += i32(load<u8>(at) === 10);
    for (let column = 0; ; column++) {
      const member = changetype<Member>(members + column * offsetof<Member>());
      const joint = member.joint;
      const length = member.jointLength;
      const cell = member.values + 8 * row;
      if (!inline.always(startsWith(at, joint, length))) return row;
      at += length;
      if (at > end) return row;
      if (column === columns) break;
      if (load<u32>(at) === 0x6c6c756e) {
        store<u8>(member.validity + (row >> 3), i32(load<u8>(member.validity + (row >> 3))) & ~(1 << (row & 7)));
        store<u64>(cell, 0);
        at += 4;
      } else if (member.isText) at = inline.always(readText(at, end, cell));
      else if (load<u32>(at) === QUOTE_AND_NAN && load<u8>(at, 4) === 0x22) {
        store<f64>(cell, NaN);
        at += 5;
      } else if ((load<u32>(at) & 0xffffff) === BARE_NAN) {
        store<f64>(cell, NaN);
        at += 3;
      } else at = readValue(at, cell, changetype<Job>(job));
      if (!at) return row;
    }
    store<usize>(places + 8 * row, at);
    store<i32>(places + 8 * row, lineFeeds, 4);
  }
  return most;
}

function startsWith(at: usize, joint: usize, length: i32): bool {
  let differing = 0;
  for (let done = 0; done < length; done += 16)
    differing |=
      i8x16.bitmask(i8x16.ne(v128.load(at + done), v128.load(joint + done))) & ((1 << min(length - done, 16)) - 1);
  return differing === 0;
}

/** Gives where the value ends, or 0 for a text with a control character or a bad escape. */
function readText(at: usize, end: usize, cell: usize): usize {
  if (load<u8>(at++) !== 0x22) return 0;
  store<usize>(cell, at);
  for (let stops = 0; !stops && at < end; at += ctz(stops | 0x10000)) {
    const bytes = v128.load(at);
    const marks = v128.or(i8x16.eq(bytes, i8x16.splat(0x22)), i8x16.eq(bytes, i8x16.splat(0x5c)));
    stops = i8x16.bitmask(v128.or(marks, i8x16.lt_u(bytes, i8x16.splat(0x20))));
  }
  store<usize>(cell, at, 4);
  return load<u8>(at) === 0x22 ? at + 1 : readEscaped(at, end, cell);
}

/** The rest of a text, from its first escape on. It is moved down in place, since no escape is shorter than its character. */
function readEscaped(at: usize, end: usize, cell: usize): usize {
  let out = at;
  while (at < end && load<u8>(at) !== 0x22) {
    let code = i32(load<u8>(at++));
    if (code < 0x20) return 0;
    if (code !== 0x5c) {
      store<u8>(out++, code);
      continue;
    }
    const letter = i32(load<u8>(at++));
    code = letter === 0x75 ? hexAt(at) : unescaped(letter);
    at += letter === 0x75 ? 4 : 0;
    if ((code & ~0x3ff) === 0xd800 && load<u16>(at) === 0x755c && (hexAt(at + 2) & ~0x3ff) === 0xdc00) {
      code = 0x10000 + ((code & 0x3ff) << 10) + (hexAt(at + 2) & 0x3ff);
      at += 6;
    }
    if (code < 0 || (code & ~0x7ff) === 0xd800) return 0;
    out = putUtf8(out, code);
  }
  store<usize>(cell, out, 4);
  return at < end ? at + 1 : 0;
}

/** The character for the letter after a backslash, or -1. */
function unescaped(letter: i32): i32 {
  if (letter === 0x22 || letter === 0x5c || letter === 0x2f) return letter;
  if (letter === 0x6e) return 10;
  if (letter === 0x72) return 13;
  return letter === 0x74 ? 9 : -1;
}

/** Four hexadecimal digits, or -1. */
function hexAt(at: usize): i32 {
  let code = 0;
  for (let place: usize = 0; place < 4; place++) {
    const digit = u32(load<u8>(at + place)) - 0x30;
    const letter = u32(load<u8>(at + place) | 0x20) - 0x61;
    if (digit > 9 && letter > 5) return -1;
    code = 16 * code + i32(digit <= 9 ? digit : letter + 10);
  }
  return code;
}

/** Gives where the value ends, or 0 if it is no number as JSON has them. */
function readValue(start: usize, value: usize, job: Job): usize {
  const first = start + usize(load<u8>(start) === 0x2d);
  let at = inline.always(afterDigits(first));
  if (at === first || (load<u8>(first) === 0x30 && at > first + 1) || at - first > 15) return 0;
  if (load<u8>(at) === 0x2e) {
    if (u32(load<u8>(at + 1)) - 0x30 > 9) return 0;
    at = inline.always(afterDigits(at + 1));
  }
  if ((load<u8>(at) | 0x20) === 0x65) {
    at += 1 + usize(load<u8>(at + 1) === 0x2b || load<u8>(at + 1) === 0x2d);
    if (u32(load<u8>(at)) - 0x30 > 9) return 0;
    at = afterDigits(at);
  }
  const number = at - start <= 16 ? readNumber(job, at, at - start) : readLong(start, at, job.point);
  // A NaN can hold the place of its text.
  store<u64>(
    value,
    Number.isNaN(number) ? (u64(0x7ff80000 | i32(at - start)) << 32) | u64(start) : reinterpret<u64>(number),
  );
  return at;
}

/** Up to 32 of them. */
function afterDigits(at: usize): usize {
  const low = i8x16.bitmask(i8x16.le_u(i8x16.sub(v128.load(at), i8x16.splat(0x30)), i8x16.splat(9)));
  if (low !== 0xffff) return at + ctz(~low);
  return at + 16 + ctz(~i8x16.bitmask(i8x16.le_u(i8x16.sub(v128.load(at, 16), i8x16.splat(0x30)), i8x16.splat(9))));
}
