/** Whether the bytes are UTF-8. The three before them must be ASCII, and the sixteen after them become zeros. */
export function isUtf8(start: usize, end: usize): bool {
  v128.store(end, i8x16.splat(0));
  let faults = i8x16.splat(0);
  for (let at = start; at <= end; at += 16) {
    const byte = v128.load(at);
    const before = v128.load(at - 1);
    const isAwaited = v128.or(
      i8x16.ge_u(before, splat(0xc0)),
      v128.or(i8x16.ge_u(v128.load(at - 2), splat(0xe0)), i8x16.ge_u(v128.load(at - 3), splat(0xf0))),
    );
    const isContinuation = i8x16.lt_s(byte, splat(0xc0));
    const isUnused = v128.or(i8x16.eq(v128.and(byte, splat(0xfe)), splat(0xc0)), i8x16.gt_u(byte, splat(0xf4)));
    // Forms that are longer than they need be, halves of surrogate pairs, and what lies past U+10FFFF.
    const isBadThree = i8x16.eq(before, v128.bitselect(splat(0xe0), splat(0xed), i8x16.lt_u(byte, splat(0xa0))));
    const isBadFour = i8x16.eq(before, v128.bitselect(splat(0xf0), splat(0xf4), i8x16.lt_u(byte, splat(0x90))));
    const found = v128.or(v128.or(v128.xor(isAwaited, isContinuation), isUnused), v128.or(isBadThree, isBadFour));
    faults = v128.or(faults, found);
  }
  return !v128.any_true(faults);
}

/** Whether the byte is no character's first. */
export function continues(at: usize): i32 {
  return i32(load<i8>(at) < -0x40);
}

export function splat(byte: i32): v128 {
  return i8x16.splat(i8(byte));
}

/** Returns where the character ends. */
export function putUtf8(out: usize, code: i32): usize {
  const more = i32(code > 0x7f) + i32(code > 0x7ff) + i32(code > 0xffff);
  store<u8>(out++, (more ? 0xff80 >> more : 0) | (code >> (6 * more)));
  for (let rest = more - 1; rest >= 0; rest--) store<u8>(out++, 0x80 | ((code >> (6 * rest)) & 0x3f));
  return out;
}
