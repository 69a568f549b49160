/** A hint is a reading that was tried: this ranks the candidates, and puts the best into a message. */

import { joinBytes, LF } from "../../../core/bytes/ascii.js";
import { attempt, type Diagnostic, type ErrorCode, FortableError } from "../../../core/errors.js";
import { advice, type Hint, option } from "../../../core/hint.js";
import type { ReadSettings } from "../../read-options.js";
import type { Unread } from "../decode/unread.js";
import type { Layout } from "../layout/layout.js";
import { LEAST_BUDGET, workDone } from "../layout/lines/budget.js";
import { isBlankLine, isLive, type Line, Sample } from "../layout/lines/sample.js";
import { tokensOf } from "../layout/lines/split.js";
import { linesPerRowIn, WRAPPED_HINT } from "../layout/rows/wrapping.js";
import { candidatesFor } from "./candidates.js";
import type { Candidate } from "./trial.js";
import { doubtsOf, type Piece, type Trial, tryReading } from "./trial.js";

/** A file may need a later start, an earlier end and a cut, but more than that is no help. */
const MOST_STEPS = 3;
/** These keep the search within a second. */
const MOST_TRIALS = 24;
const TRIED = { lines: 600, bytes: 2 ** 17 };

const OF_LAYOUT: ErrorCode[] = ["BAD_VALUE", "LONG_ROW", "NO_LAYOUT", "SHORT_ROW", "SLIPPED_ROW"];
const UNTRIED = advice`say how the file is laid out, with ${option("skipLines")}, ${option("names")} or ${option("format")}`;

/** The lines that a layout was chosen from. */
export interface Sampled {
  lines: readonly Line[];
  isWhole: boolean;
}

interface Remedy {
  trial: Trial;
  steps: Candidate[];
}

export function mayHaveRemedy(error: unknown): error is FortableError {
  return error instanceof FortableError && OF_LAYOUT.includes(error.code);
}

/** The layout's diagnostics, in which a doubt leads with the best reading, and offers none that fails. */
export function withTriedHints(layout: Layout, sampled: Sampled, options: ReadSettings): Diagnostic[] {
  const doubts = doubtsOf(layout);
  if (doubts.length === 0) return layout.diagnostics;
  const piece = pieceOf(sampled, layout, options);
  const base = tryReading(piece, {});
  const remedy = bestRemedy(piece, { ...base, layout, doubts });
  return layout.diagnostics.map((diagnostic) => {
    if (!doubts.includes(diagnostic)) return diagnostic;
    const { settings, flags = "" } = (diagnostic.hint ?? {}) as Partial<Hint>;
    const fails = settings && !base.error && tryReading(piece, settings).error;
    const isSettled = remedy && !remedy.trial.doubts.some(({ line }) => line === diagnostic.line);
    if (isSettled && (fails || flags.includes("--widths") || remedy.steps.every(({ tier }) => tier === 0)))
      return { ...diagnostic, hint: hintOf(remedy) };
    return fails ? { ...diagnostic, hint: UNTRIED } : diagnostic;
  });
}

/** The error, with a reading that has none before its own hint. `unread` is the text from before the error on. */
export function withTriedHint(
  error: FortableError,
  layout: Layout | undefined,
  sampled: Sampled,
  unread: Unread | undefined,
  options: ReadSettings,
): FortableError {
  let piece = pieceOf(sampled, layout, options);
  const otherCause = layout && error.code === "SHORT_ROW" ? causeOfShortRows(layout, piece.lines) : undefined;
  if (otherCause) return new FortableError(error.code, error.reason, { ...error.details, hint: otherCause });
  let { line } = error;
  if (unread && line) {
    // The lines just before the error show whether a gap or a title comes first.
    const from = Math.max(line - 8, unread.linesBefore);
    const head = piece.lines.slice(0, Math.max(from, 0));
    const { lines, linesAfter } = linesIn(unread, from, head.length);
    piece = { options, lines: [...head, ...lines], linesAfter };
    line -= from - head.length;
  }
  const { code, field, text } = error;
  const base = {
    settings: {},
    layout,
    error: { code, line, field, text },
    doubts: layout ? doubtsOf(layout) : [],
    end: piece.lines.length,
    rows: 0,
  };
  const remedy = bestRemedy(piece, base);
  if (!remedy) return error;
  const own = error.details.hint;
  const keepsOwn = own && remedy.steps.some(({ tier }) => tier === 2);
  return new FortableError(code, error.reason, {
    ...error.details,
    hint: keepsOwn ? advice`${hintOf(remedy)}; ${own}` : hintOf(remedy),
  });
}

/** Filling short rows with nulls would make two rows of one that wraps, or put values under the wrong names. */
function causeOfShortRows({ header, linesBefore }: Layout, lines: readonly Line[]): Hint | undefined {
  const rows = lines.slice(linesBefore).filter((line) => isLive(line));
  const counts = rows.map((row) => tokensOf(row, " ").length);
  const namesLine = lines[linesBefore - 1];
  if (
    header.separator === "\t" &&
    namesLine?.text.includes("\t\t") &&
    counts.every((count) => count === tokensOf(namesLine, " ").length)
  )
    return advice`if tabs are doubled to line the columns up, use ${option("separator", "blanks")}`;
  const period = header.separator === " " ? linesPerRowIn(counts) : 1;
  return period > 1 ? advice`a row may take ${String(period)} lines; ${WRAPPED_HINT}` : undefined;
}

function pieceOf({ lines, isWhole }: Sampled, layout: Layout | undefined, options: ReadSettings): Piece {
  const kept = firstLines(lines, layout?.linesBefore ?? 0);
  const filled = lines.findLastIndex((line) => !isBlankLine(line)) + 1;
  const piece = kept.slice(0, isWhole ? filled : undefined);
  return { lines: piece, linesAfter: isWhole ? filled - piece.length : undefined, options };
}

function firstLines(lines: readonly Line[], header: number): Line[] {
  let bytes = 0;
  return lines.filter(({ text }, at) => {
    bytes += at < header ? 0 : text.length;
    return at < header + TRIED.lines && (bytes < TRIED.bytes || at < header + 8);
  });
}

/** Some lines from line `from` on, numbered from `first`, and how many follow them. */
function linesIn({ chunks, linesBefore, isWhole }: Unread, from: number, first: number): Omit<Piece, "options"> {
  const all = joinBytes(chunks);
  let [start, end] = [0, isWhole ? all.length : all.lastIndexOf(LF)];
  for (let line = linesBefore; line < from; line++) start = all.indexOf(LF, start) + 1;
  while (end > start && all[end - 1] <= 0x20) end--;
  let count = 1;
  for (let at = all.indexOf(LF, start); at >= 0 && at < end; at = all.indexOf(LF, at + 1)) count++;
  const sample = new Sample();
  sample.push(all.subarray(start, end));
  sample.end();
  const taken = attempt(() => sample.take(0, TRIED.lines, TRIED.bytes, () => true).next().value) ?? [];
  const lines = taken.map((line) => ({ ...line, index: first + line.index }));
  return { lines, linesAfter: isWhole ? count - lines.length : undefined };
}

/** The best of the readings that have no error and, if the first had none either, fewer doubts. */
function bestRemedy(piece: Piece, base: Trial): Remedy | undefined {
  const found: Remedy[] = [];
  const open: Remedy[] = [{ trial: base, steps: [] }];
  let trials = 0;
  const workBefore = workDone();
  for (const { trial: before, steps } of open) {
    for (const candidate of attempt(() => candidatesFor(piece, before)) ?? []) {
      if (++trials > MOST_TRIALS || workDone() - workBefore > LEAST_BUDGET) break;
      const trial = tryReading(piece, { ...before.settings, ...candidate.settings });
      const { layout, error, doubts } = trial;
      if (!layout || !(error ? goesFurther(trial, before, candidate) : candidate.holds({ ...trial, layout }))) continue;
      const remedy = { trial, steps: [...steps, candidate] };
      const isBetter = base.error ? doubts.length <= base.doubts.length : doubts.length < base.doubts.length;
      if (!error && isBetter && trial.rows > 0) found.push(remedy);
      else if (remedy.steps.length < MOST_STEPS) open.push(remedy);
    }
  }
  const scoreOf = ({ trial, steps }: Remedy): number[] => [
    Math.max(...steps.map(({ tier }) => tier)),
    trial.doubts.length,
    -trial.rows,
    Math.max(...steps.map(({ flaws = 0 }) => flaws)),
    steps.length,
  ];
  const compare = (a: Remedy, b: Remedy): number =>
    scoreOf(a)
      .map((score, at) => score - scoreOf(b)[at])
      .find(Boolean) ?? 0;
  return found.sort(compare)[0];
}

/** Whether a reading that still fails has come further, so that a second step is worth trying. */
function goesFurther(trial: Trial, before: Trial, candidate: Candidate): boolean {
  const [line, lineBefore] = [trial.error?.line ?? 0, before.error?.line ?? 0];
  const isLater =
    line > lineBefore || (line === lineBefore && candidate.tier === 2 && trial.error?.field !== before.error?.field);
  return !!before.error && isLater && candidate.holds({ ...trial, layout: trial.layout as Layout, rows: Infinity });
}

function hintOf({ trial, steps }: Remedy): Hint {
  const options = Object.entries(trial.settings).map(([name, value]) => option(name, value));
  return advice`${steps[0].premise}, give ${options.reduce((all, next) => advice`${all} ${next}`)}`;
}
