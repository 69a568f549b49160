// Text as CSV and JSON have it.

import { bitsBefore, matches } from "./quotes";
import { copyText } from "./texts";
import { continues, isUtf8, splat } from "./utf8";

const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/** The rules for a format's text, as `TextRules` in `../print.ts` lays them out. */
@unmanaged
class TextRules {
  /** A text with this byte, or a quote, goes in quotes. */
  separator: i32 = 0;
  /** What goes before a quote. If it is a backslash, it goes before a backslash too, and all texts go in quotes. */
  escape: i32 = 0;
  /** Up to four bytes. */
  nullText: u32 = 0;
  nullLength: i32 = 0;
}
/** After the rules come two tables, set for each byte that a text is left for if it starts or ends with it. */
const FIRSTS = 16;
const LASTS = FIRSTS + 256;

/**
 * Spells texts into `out`, and stores where each ends at `ends`. Lists those that it leaves empty at `left`, and returns how many
 * they are, or -1 if the texts are not UTF-8.
 */
export function quoteTexts(
  origin: usize,
  offsets: usize,
  rows: i32,
  validity: usize,
  rulesAt: usize,
  out: usize,
  ends: usize,
  left: usize,
): i32 {
  const first = origin + load<usize>(offsets);
  const last = origin + load<usize>(offsets + 4 * rows);
  store<u32>(first - 4, 0);
  if (!isUtf8(first, last)) return -1;
  const rules = changetype<TextRules>(rulesAt);
  const mayHoldControls = holdsControls(first, last);
  const start = out;
  let leftCount = 0;
  let splitsCharacter = 0;
  for (let row = 0; row < rows; row++) {
    const from = origin + load<usize>(offsets + 4 * row);
    const to = origin + load<usize>(offsets + 4 * row, 4);
    const hasOddEnd =
      i32(to > from) & (load<u8>(rulesAt + load<u8>(from), FIRSTS) | load<u8>(rulesAt + load<u8>(to - 1), LASTS));
    splitsCharacter |= continues(from);
    if (validity && !((load<u8>(validity + (row >> 3)) >> u8(row & 7)) & 1)) {
      store<u32>(out, rules.nullText);
      out += rules.nullLength;
    } else if (hasOddEnd || (mayHoldControls && holdsControls(from, to))) store<i32>(left + 4 * leftCount++, row);
    else out = inline.always(putText(from, to, out, rules));
    store<usize>(ends + 4 * row, out - start);
  }
  return splitsCharacter ? -1 : leftCount;
}

function putText(from: usize, to: usize, out: usize, rules: TextRules): usize {
  const escapeByte = rules.escape;
  const separator = rules.separator;
  let escaped = 0;
  let separators = 0;
  let next = from;
  // Two vectors at a time, so that few texts take a second turn.
  do {
    const own = inline.always(bitsBefore(next, to));
    escaped |=
      (inline.always(matches(next, i8x16.splat(i8(QUOTE)))) |
        inline.always(matches(next, i8x16.splat(i8(escapeByte))))) &
      own;
    separators |= inline.always(matches(next, i8x16.splat(i8(separator)))) & own;
    next += 32;
  } while (next < to);
  const quotes = usize((escaped | separators | i32(escapeByte === BACKSLASH)) !== 0);
  store<u8>(out, QUOTE);
  out += quotes;
  if (escaped) {
    for (let at = from; at < to; at++) {
      const byte = i32(load<u8>(at));
      store<u8>(out, escapeByte);
      out += usize(byte === QUOTE) | usize(byte === escapeByte);
      store<u8>(out++, byte);
    }
  } else {
    out = inline.always(copyText(out, from, to - from));
  }
  store<u8>(out, QUOTE);
  return out + quotes;
}

/** Control characters, and U+2028 to U+207F, among which are those that break lines or turn text round. */
function holdsControls(start: usize, end: usize): bool {
  for (let at = start; at < end; at += 16) {
    const first = v128.load(at);
    const second = v128.load(at, 1);
    const ofOneByte = v128.or(i8x16.lt_u(first, splat(0x20)), i8x16.eq(first, splat(0x7f)));
    const ofTwo = v128.and(i8x16.eq(first, splat(0xc2)), i8x16.lt_u(second, splat(0xa0)));
    const isLate = v128.and(i8x16.eq(second, splat(0x80)), i8x16.ge_u(v128.load(at, 2), splat(0xa8)));
    const ofThree = v128.and(i8x16.eq(first, splat(0xe2)), v128.or(isLate, i8x16.eq(second, splat(0x81))));
    const found = i8x16.bitmask(v128.or(ofOneByte, v128.or(ofTwo, ofThree)));
    if (found) return at + ctz(found) < end;
  }
  return false;
}

/** Whether these texts have only letters, digits and `-./:_`, and start with a letter, a digit or a point. No format quotes those. */
export function areWords(origin: usize, offsets: usize, rows: i32): bool {
  const end = origin + load<usize>(offsets + 4 * rows);
  let others = 0;
  for (let at = origin + load<usize>(offsets); at < end; at += 16) {
    const bytes = v128.load(at);
    const isLetter = i8x16.le_u(i8x16.sub(v128.or(bytes, i8x16.splat(0x20)), i8x16.splat(0x61)), i8x16.splat(25));
    const isOther = v128.or(
      i8x16.le_u(i8x16.sub(bytes, i8x16.splat(0x2d)), i8x16.splat(13)),
      i8x16.eq(bytes, i8x16.splat(0x5f)),
    );
    others |= ~i8x16.bitmask(v128.or(isLetter, isOther)) & ((1 << min(i32(end - at), 16)) - 1);
  }
  for (let row = 0; row < rows; row++) {
    const first = load<u8>(origin + load<usize>(offsets + 4 * row));
    others |= i32(first === 0x2d) | i32(first === 0x3a) | i32(first === 0x5f);
  }
  return others === 0;
}
