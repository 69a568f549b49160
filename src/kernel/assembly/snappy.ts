// Snappy's raw format: a length, and then literals and copies from up to 64 kB back.

const TABLE_BYTES = 4 << 14;

/** `table` is 64 kB to work in. `out` needs room for a sixth more than the input, and 64 bytes. Returns where it ends. */
export function snappy(start: usize, length: i32, out: usize, table: usize): usize {
  for (let rest = u32(length); ; rest >>= 7) {
    store<u8>(out++, rest > 0x7f ? rest | 0x80 : rest);
    if (rest <= 0x7f) break;
  }
  memory.fill(table, 0, TABLE_BYTES);
  const end = start + length;
  let pending = start;
  // The longer nothing has matched, the larger the steps.
  for (let at = start, misses = 32; at + 16 < end; ) {
    const word = load<u32>(at);
    const slot = table + 4 * ((word * 0x1e35a7bd) >>> 18);
    const earlier = load<usize>(slot);
    store<usize>(slot, at);
    if (earlier < start || at - earlier > 0xffff || load<u32>(earlier) !== word) {
      at += misses++ >> 5;
      continue;
    }
    out = inline.always(putLiteral(out, pending, i32(at - pending)));
    let size = 4;
    for (; size < 60 && at + size + 8 <= end; size += 8) {
      const difference = load<u64>(at + size) ^ load<u64>(earlier + size);
      if (!difference) continue;
      size += i32(ctz(difference)) >> 3;
      break;
    }
    const back = i32(at - earlier);
    const isShort = size < 12 && back < 2048;
    store<u32>(
      out,
      isShort ? 1 | ((size - 4) << 2) | ((back >> 8) << 5) | (back << 8) : 2 | ((size - 1) << 2) | (back << 8),
    );
    out += 3 - usize(isShort);
    at += size;
    pending = at;
    misses = 32;
  }
  return putLiteral(out, pending, i32(end - pending));
}

function putLiteral(out: usize, from: usize, size: i32): usize {
  if (size === 0) return out;
  if (size <= 16) {
    store<u8>(out, (size - 1) << 2);
    v128.store(out, v128.load(from), 1);
    return out + 1 + size;
  }
  const sizeBytes = size <= 60 ? 0 : (39 - clz(size - 1)) >> 3;
  store<u8>(out, (sizeBytes ? 59 + sizeBytes : size - 1) << 2);
  store<u32>(out, size - 1, 1);
  memory.copy(out + 1 + sizeBytes, from, size);
  return out + 1 + sizeBytes + size;
}
