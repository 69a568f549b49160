// AssemblyScript, built by scripts/build.js. It reads the usual numbers, 16 bytes at a time, and lists every
// other cell for the plain decoder.
import { readNumber } from "./any-number";
import { Job } from "./memory";
import { learn, readPairs } from "./pattern";

export { putExponents, putFixed } from "./fields";
export { EXACT_POWERS, EXPONENT_OFFSETS, FREE, KEEP_MASKS, ROUGH_POWERS, SHUFFLES, SPLIT_POWERS } from "./memory";
export { joinSlots, spellReals } from "./print";
export { findByte, findLineFeeds, splitOnBlanks, splitOnMark } from "./split";
export { copyTexts } from "./texts";

/** A strip's text stays in the cache while each column passes over it. */
const STRIP_BYTES = 128 * 1024;
const ROWS_TO_LEARN_FROM = 8;

/** `step` is the distance between two rows' starts and ends; no line is shorter than `shortest`. */
export function decodeColumns(jobs: usize, jobCount: i32, rows: i32, step: i32, shortest: i32, bytesPerRow: i32): void {
  const strip = max(STRIP_BYTES / bytesPerRow, 16) & ~1;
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
    if (!Number.isNaN(readRow(job, row, step))) learn(job, endOf(job, row, step), widthOf(job, row, step));
  }
}

function decodeStrip(job: Job, from: i32, to: i32, step: i32): void {
  const earlier = job.leftCount;
  const paired = job.hasPattern ? to - ((to - from) & 1) : from;
  if (paired > from) readPairs(job, from, paired, step);
  for (let row = paired; row < to; row++) store<i32>(job.left + 4 * job.leftCount++, row);

  const listed = job.leftCount;
  job.leftCount = earlier;
  for (let index = earlier; index < listed; index++) {
    const row = load<i32>(job.left + 4 * index);
    const isNull = job.emptyIsNull && widthOf(job, row, step) === 0;
    const value = isNull ? 0 : readRow(job, row, step);
    if (Number.isNaN(value)) {
      store<i32>(job.left + 4 * job.leftCount++, row);
      continue;
    }
    if (job.isInteger) store<i32>(job.values + 4 * row, i32(value));
    else store<f64>(job.values + 8 * row, value);
    if (!isNull && (value < job.missingFrom || value > job.missingTo)) continue;
    store<u8>(job.validity + (row >> 3), i32(load<u8>(job.validity + (row >> 3))) & ~(1 << (row & 7)));
    job.hasNulls = 1;
  }
}

function readRow(job: Job, row: i32, step: i32): f64 {
  const end = endOf(job, row, step);
  const width = widthOf(job, row, step);
  return end <= load<usize>(job.ends + step * row) && u32(width - 1) < 16 ? readNumber(job, end, width) : NaN;
}

function endOf(job: Job, row: i32, step: i32): usize {
  return job.place ? load<usize>(job.starts + step * row) + job.place : load<usize>(job.ends + step * row);
}

function widthOf(job: Job, row: i32, step: i32): i32 {
  return job.place ? job.width : load<i32>(job.ends + step * row) - load<i32>(job.starts + step * row);
}
