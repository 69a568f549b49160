import { hasBit, isNull, type TextVector, type Vector } from "./vector.js";

/** The first of `count` rows, from `at` on, that is not plainly the same in both. */
export function nextUnlike(a: Vector, aRow: number, b: Vector, bRow: number, at: number, count: number): number {
  if (a.type === "text" && b.type === "text") {
    while (at < count && isNull(a, aRow + at) === isNull(b, bRow + at) && isSameText(a, aRow + at, b, bRow + at)) at++;
  } else if (a.type === "real" && b.type === "real") {
    const [left, right, leftBits, rightBits] = [a.values, b.values, a.validity, b.validity];
    for (; at < count; at++) {
      const isThere = leftBits === undefined || hasBit(leftBits, aRow + at);
      if (
        isThere !== (rightBits === undefined || hasBit(rightBits, bRow + at)) ||
        (isThere && left[aRow + at] !== right[bRow + at])
      )
        break;
    }
  } else if (a.type === "integer" && b.type === "integer") {
    while (at < count && isNull(a, aRow + at) === isNull(b, bRow + at) && a.values[aRow + at] === b.values[bRow + at])
      at++;
  }
  return at;
}

function isSameText(a: TextVector, aRow: number, b: TextVector, bRow: number): boolean {
  const [aStart, bStart, length] = [a.offsets[aRow], b.offsets[bRow], a.offsets[aRow + 1] - a.offsets[aRow]];
  let at = 0;
  while (at < length && a.values[aStart + at] === b.values[bStart + at]) at++;
  return at === length && b.offsets[bRow + 1] - bStart === length;
}
