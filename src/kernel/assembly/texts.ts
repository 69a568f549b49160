/**
 * Copies a column of plain text without the blanks around it: bytes `from` to `to` of each line or separated value.
 * Returns their length, or -1 on a byte past ASCII and, if it `isWary`, on a text that is empty or starts with a quote.
 */
export function copyTexts(
  starts: usize,
  ends: usize,
  step: i32,
  rows: i32,
  from: i32,
  to: i32,
  isWary: bool,
  out: usize,
  offsets: usize,
): i32 {
  let length = 0;
  let allBits = 0;
  store<i32>(offsets, 0);
  for (let row = 0; row < rows; row++) {
    const origin = load<i32>(starts + step * row);
    let start = origin + from;
    let end = origin + min(to, load<i32>(ends + step * row) - origin);
    while (end - start >= 4 && load<u32>(end - 4) === 0x20202020) end -= 4;
    while (start < end && isBlank(end - 1)) end--;
    while (start < end && isBlank(start)) start++;
    if (isWary && (start >= end || load<u8>(start) === 0x22 || load<u8>(start) === 0x27)) return -1;
    for (; start < end; start++) {
      allBits |= load<u8>(start);
      store<u8>(out + length++, load<u8>(start));
    }
    store<i32>(offsets + 4 * row, length, 4);
  }
  return allBits < 0x80 ? length : -1;
}

export function isBlank(at: usize): bool {
  return load<u8>(at) === 0x20 || load<u8>(at) === 9;
}
