// AssemblyScript, built by scripts/build.js. It reads the usual numbers, 16 bytes at a time, and lists every
// other cell for the plain decoder.
import { readNumber } from "./any-number";
import { readDecimals, readLong } from "./decimals";
import { Job, KEEP_MASKS, MOST_STRIP_ROWS, WORD } from "./memory";
import { learn, readPairs } from "./pattern";

export { putExponents, putFixed } from "./fields";
export { readJson } from "./json";
export { findByte, findLineFeeds, takePlainLines } from "./lines";
export { EXACT_POWERS, EXPONENT_OFFSETS, FREE, KEEP_MASKS, ROUGH_POWERS, SHUFFLES, SPLIT_POWERS } from "./memory";
export { dictionaryOf, findExtremes, packKeys, prefixTexts } from "./parquet";
export { joinSlots, spellReals } from "./print";
export { areWords, quoteTexts } from "./print-texts";
export { snappy } from "./snappy";
export { splitOnBlanks, splitOnMark } from "./split";
export { copyTexts, gatherTexts, holdsOnly } from "./texts";

/** A strip's text stays in the cache while each column passes over it. */
const STRIP_BYTES = 128 * 1024;
const ROWS_TO_LEARN_FROM = 8;

/** `step` is the distance between two rows' starts and ends; no line is shorter than `shortest`. */
export function decodeColumns(jobs: usize, jobCount: i32, rows: i32, step: i32, shortest: i32, bytesPerRow: i32): void {
  const strip = min(max(STRIP_BYTES / bytesPerRow, 16), MOST_STRIP_ROWS) & ~1;
  for (let from = 0; from < rows; from += strip) {
    for (let index = 0; index < jobCount; index++) {
      const job = changetype<Job>(jobs + index * offsetof<Job>());
      if (from === 0 && job.place <= shortest) findPattern(job, rows, step);
      decodeStrip(job, from, min(from + strip, rows), step);
    }
  }
}

function findPattern(job: Job, rows: i32, step: i32): void {
  for (let row = 0; row < min(rows, ROWS_TO_LEARN_FROM) && !job.hasPattern; row++) {
    if (widthOf(job, row, step) <= 16 && !Number.isNaN(readRow(job, row, step)))
      learn(job, endOf(job, row, step), widthOf(job, row, step));
  }
}

function decodeStrip(job: Job, from: i32, to: i32, step: i32): void {
  const earlier = job.leftCount;
  for (let row = from; job.hasQuotes && row < to; row++) {
    const cell = job.starts + step * row;
    inline.always(unquote(cell));
  }
  const paired = job.hasPattern ? to - ((to - from) & 1) : from;
  if (paired > from) readPairs(job, from, paired, step);
  if (!job.hasPattern && !job.place) readDecimals(job, from, to, step);
  else for (let row = paired; row < to; row++) store<i32>(job.left + 4 * job.leftCount++, row);

  const listed = job.leftCount;
  // Values of any width follow no pattern.
  if (!job.place && !job.hasExponent && 8 * (listed - earlier) > to - from) job.hasPattern = 0;
  job.leftCount = earlier;
  for (let index = earlier; index < listed; index++) {
    const row = load<i32>(job.left + 4 * index);
    if (!job.place && unquote(job.starts + step * row)) job.hasQuotes = 1;
    if (job.wordCount && repeatWord(job, row, step)) continue;
    const isEmpty = job.emptyIsNull && widthOf(job, row, step) === 0;
    const value = isEmpty ? 0 : readRow(job, row, step);
    const range = abs(value) < job.missingFrom || abs(value) > job.missingTo ? -1 : rangeOf(job, value);
    if (Number.isNaN(value) || (range >= job.nullCount && !isEmpty)) {
      store<i32>(job.left + 4 * job.leftCount++, row);
      continue;
    }
    if (job.isInteger) store<i32>(job.values + 4 * row, i32(value));
    else store<f64>(job.values + 8 * row, value);
    if (isEmpty || range >= 0) setNull(job, row);
  }
}

function setNull(job: Job, row: i32): void {
  store<u8>(job.validity + (row >> 3), i32(load<u8>(job.validity + (row >> 3))) & ~(1 << (row & 7)));
  job.hasNulls = 1;
}

/** Gives a cell the value that the plain decoder gave to one with the same bytes, if there was one. */
function repeatWord(job: Job, row: i32, step: i32): bool {
  const end = inline.always(endOf(job, row, step));
  const width = inline.always(widthOf(job, row, step));
  if (end > load<usize>(job.ends + step * row) || u32(width - 1) > 15) return false;
  const bytes = v128.bitselect(v128.load(end - 16), i8x16.splat(0x20), v128.load(KEEP_MASKS + 16 * width));
  for (let word = job.words; word < job.words + WORD * job.wordCount; word += WORD) {
    if (v128.any_true(v128.xor(bytes, v128.load(word)))) continue;
    if (job.isInteger) store<i32>(job.values + 4 * row, 0);
    else store<u64>(job.values + 8 * row, load<u64>(word, 16));
    if (load<u8>(word, 24)) inline.always(setNull(job, row));
    return true;
  }
  return false;
}

/** Moves a separated cell's start and end inside its quotes, if it has them and no further ones. */
function unquote(cell: usize): bool {
  const start = load<i32>(cell);
  const end = load<i32>(cell, 4);
  if (end - start < 2 || load<u8>(start) !== 0x22 || load<u8>(end - 1) !== 0x22) return false;
  if (end - start > 2 && (load<u8>(start, 1) === 0x22 || load<u8>(start, 1) === 0x27)) return false;
  store<i32>(cell, start + 1);
  store<i32>(cell, end - 1, 4);
  return true;
}

function rangeOf(job: Job, value: f64): i32 {
  for (let range = 0; range < job.rangeCount; range++)
    if (value >= load<f64>(job.ranges + 16 * range) && value <= load<f64>(job.ranges + 16 * range, 8)) return range;
  return -1;
}

function readRow(job: Job, row: i32, step: i32): f64 {
  const end = endOf(job, row, step);
  const width = widthOf(job, row, step);
  if (end > load<usize>(job.ends + step * row) || width < 1) return NaN;
  if (width <= 16) return readNumber(job, end, width);
  return job.isInteger ? NaN : readLong(end - width, end, job.point);
}

function endOf(job: Job, row: i32, step: i32): usize {
  return job.place ? load<usize>(job.starts + step * row) + job.place : load<usize>(job.ends + step * row);
}

function widthOf(job: Job, row: i32, step: i32): i32 {
  return job.place ? job.width : load<i32>(job.ends + step * row) - load<i32>(job.starts + step * row);
}
