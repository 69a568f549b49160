/** A text file's own lines, with each field tinted under its name and each problem at its place. */

import type { Preview } from "../browser.js";
import { visible } from "../chart/text.js";
import { button, counted, element, tinted } from "./dom.js";
import { folded } from "./problems.js";

type Line = Preview["lines"][number];
type Problem = Preview["problems"][number];

/** A longer run of plain header lines keeps only this many at each end, until it is unfolded. */
const UNFOLDED = 4;
const FIRST_ROWS = 40;
/** In pixels: a mark this near to the right edge is scrolled to. */
const MARGIN = 60;
const LABELS: Partial<Record<Line["role"], string>> = { rows: "", unknown: "", other: "ignored" };

/** What is folded away: a long header's middle, and problems that repeat. */
interface Folds {
  header: boolean;
  problems: boolean;
}

export function showRawText(
  target: HTMLElement,
  preview: Preview,
  folds: Folds = { header: true, problems: true },
): void {
  const shown = folds.problems ? folded(preview.problems) : new Map(preview.problems.map((problem) => [problem, 0]));
  const problems = [...shown.keys()];
  const lines = linesFor(preview, problems);
  const unfold = (label: string, fold: keyof Folds): HTMLElement =>
    button(label, () => showRawText(target, preview, { ...folds, [fold]: false }));
  const messageOf = (problem: Problem): HTMLElement => {
    const more = shown.get(problem) ?? 0;
    return noteOf(problem, more > 0 ? [unfold(`Show ${more} more like it`, "problems")] : []);
  };
  const isPlain = (line: Line | undefined): boolean =>
    line?.role === "header" && !problems.some((problem) => problem.line === line.number);
  const firstRow =
    lines.find(({ fields }) => fields.length > 0) ?? lines.find(({ number }) => number === (problems[0]?.line ?? 1));
  const parts = problems.filter((problem) => !lines.some(({ number }) => number === problem.line)).map(messageOf);
  let before = 0;
  for (const [index, line] of lines.entries()) {
    if (folds.header && index >= UNFOLDED && lines.slice(index - UNFOLDED, index + UNFOLDED + 1).every(isPlain))
      continue;
    const gap = line.number - before - 1;
    if (gap > 0 && lines[index - 1]?.number === line.number - 1)
      parts.push(rowOf("aside", "", unfold(`Show ${counted(gap, "more header line")}`, "header")));
    else if (gap > 0) parts.push(rowOf("quiet", "", `⋮ ${counted(gap, "line")}`));
    if (line === firstRow) parts.push(rulerOver(line), ...namesOver(line, preview.names));
    const own = problems.filter((problem) => problem.line === line.number);
    const label = LABELS[line.role] ?? line.role;
    parts.push(
      rowOf(
        label ? "aside" : "",
        `${label} ${String(line.number).padStart(String(lines[lines.length - 1].number).length)}`,
        ...piecesOf(line, own, preview.names),
      ),
      ...own.map(messageOf),
    );
    before = line.number;
  }
  target.replaceChildren(...parts);
}

/** Without the lines that are there only for a problem that is folded away. */
function linesFor({ lines }: Preview, problems: readonly Problem[]): Line[] {
  const firstRow = lines.findIndex(({ role }) => role === "rows" || role === "unknown");
  const isNearProblem = ({ number }: Line): boolean => problems.some(({ line = -2 }) => Math.abs(line - number) <= 1);
  const isAmongFirst = (line: Line, at: number): boolean =>
    firstRow < 0 || at < firstRow || line.number < lines[firstRow].number + FIRST_ROWS;
  return lines.filter((line, at) => isAmongFirst(line, at) || isNearProblem(line));
}

/** Brings the first error into sight, with its line above it. */
export function scrollToFault(target: HTMLElement): void {
  const fault = target.querySelector<HTMLElement>(".fault");
  if (!fault) return;
  let line = fault.previousElementSibling;
  while (line?.matches(".doubt")) line = line.previousElementSibling;
  const place = line?.querySelector(".marked") ?? fault;
  const { left, top } = place.getBoundingClientRect();
  const box = target.getBoundingClientRect();
  const isFarRight = place !== fault && left + target.scrollLeft > box.right - MARGIN;
  target.scrollTo(
    isFarRight ? target.scrollLeft + left - box.left - (2 * box.width) / 3 : 0,
    target.scrollTop + top - box.top - box.height / 3,
  );
  // On a phone the page itself scrolls too.
  fault.querySelector(".message")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function rowOf(className: string, gutter: string, ...content: (Node | string)[]): HTMLElement {
  return element("div", className, element("span", "gutter", gutter), element("span", "", ...content));
}

function noteOf({ isError, message, hint }: Problem, buttons: HTMLElement[]): HTMLElement {
  const text = element("span", "message", visible(message) + (hint ? `. Hint: ${visible(hint)}` : ""), ...buttons);
  return element("div", isError ? "fault" : "doubt", element("span", "gutter"), text);
}

function rulerOver({ text }: Line): HTMLElement {
  const tens = Array.from({ length: Math.ceil(text.length / 10) }, (_, index) =>
    String(10 * index + 10).padStart(10, "·"),
  );
  return rowOf("quiet", "", tens.join(""));
}

/** Each name starts where its field does, in the lowest lane that has room. */
function namesOver({ fields }: Line, names: readonly string[]): HTMLElement[] {
  const lanes: { end: number; parts: (Node | string)[] }[] = [];
  for (const { start, column } of fields.toSorted((a, b) => a.start - b.start)) {
    const lane = lanes.find(({ end }) => end < start) ?? { end: 0, parts: [] };
    if (!lanes.includes(lane)) lanes.push(lane);
    lane.parts.push(" ".repeat(start - lane.end), tinted(element("span", "name", visible(names[column])), column));
    lane.end = start + names[column].length;
  }
  return lanes.reverse().map(({ parts }) => rowOf("", "", ...parts));
}

function piecesOf({ text, fields }: Line, problems: readonly Problem[], names: readonly string[]): (Node | string)[] {
  const marks = problems.flatMap(({ column, text: offending }) => {
    // A field's blanks are not part of what a problem quotes.
    const start = column && offending ? Math.max(text.indexOf(offending, column - 1), column - 1) : (column ?? 0) - 1;
    return start < 0 ? [] : [{ start, end: start + (offending?.length || 1) }];
  });
  const padded = visible(text).padEnd(Math.max(0, ...marks.map(({ end }) => end)));
  const edges = [
    ...new Set([0, padded.length, ...[...fields, ...marks].flatMap(({ start, end }) => [start, end])]),
  ].sort((a, b) => a - b);
  return edges.slice(1).map((end, index) => {
    const covers = (stretch: { start: number; end: number }): boolean => stretch.start < end && stretch.end >= end;
    const [field, piece] = [fields.find(covers), padded.slice(edges[index], end)];
    if (marks.some(covers)) return element("span", "marked", piece);
    return field
      ? Object.assign(tinted(element("span", "field", piece), field.column), { title: names[field.column] })
      : piece;
  });
}
