/** The layout of text that declares nothing. A guess answers for itself: what it is unsure of, it says. */

import { isNumeric } from "../../../core/column.js";
import type { Diagnostic } from "../../../core/errors.js";
import type { Separator } from "../../../core/header.js";
import type { Draft, FileHead } from "../layout/draft.js";
import type { RowPlan } from "../layout/layout.js";
import { withinBudget } from "../layout/lines/budget.js";
import { declaredMissing } from "../layout/lines/declarations.js";
import { callerAllows, isRepeat } from "../layout/lines/rules.js";
import type { Line, Resumable } from "../layout/lines/sample.js";
import { decoded, isLive, isWorded } from "../layout/lines/sample.js";
import { findMissing } from "../layout/lines/statements.js";
import { listedTitles } from "../layout/names/listed.js";
import type { Titles } from "../layout/names/titles.js";
import { nameCountWarning, unitsOf } from "../layout/names/titles.js";
import type { LayoutOptions } from "../layout/options.js";
import { doubtsOnMarker } from "../layout/rows/marker.js";
import { SAMPLE_SIZES } from "../layout/rows/sample-rows.js";
import { separatorIn } from "../layout/rows/separator.js";
import { bodyOf, firstRowOf, repeatsOf, rowsOf, startOf } from "./body.js";
import { doubtsOn } from "./checks.js";
import { cellsOf, planOf } from "./columns.js";
import { surveyOf } from "./cuts.js";
import { bareLine } from "./name-line.js";
import { guessTitles } from "./titles.js";
import { forLaterRows } from "./values.js";

/** Fewer rows than this after a long header are too few to go by. */
const FEWEST_ROWS = 32;

export function* sniff({ sample, start, lines: head, options }: FileHead): Resumable<Draft> {
  const named = options.header === false ? undefined : separatorIn(head[0].text);
  const from = start + Number(named !== undefined);
  const skipped = yield* sample.take(0, Math.min(start, SAMPLE_SIZES.guessing.rows), Infinity, () => true);
  const allows = callerAllows(options);
  const isWanted = (line: Line): boolean => isLive(line, ";") && !/^\s*#(\s|$)/.test(line.text) && allows(line);
  const startsAtOnce = options.header === false && options.format !== undefined && options.format.trim() !== "*";

  for (let look = startsAtOnce ? SAMPLE_SIZES.first : SAMPLE_SIZES.guessing; ; look = SAMPLE_SIZES.unsettled) {
    const lines = yield* sample.take(from, look.rows, look.bytes, isWanted);
    const isComplete = (yield* sample.line(from + lines.length)) === undefined;
    const size = lines.reduce((sum, { bytes }) => sum + bytes.length, 0);
    const draft = withinBudget(size, () =>
      draftOf({ lines, from, skipped, isComplete }, named ?? options.separator, options),
    );
    const isThin =
      draft.seen.length < Math.min(FEWEST_ROWS, lines.filter(isWanted).length / 2) ||
      !draft.plan.columns.some(isNumeric);
    if (isComplete || look === SAMPLE_SIZES.unsettled || !(draft.plan.unsettled || isThin)) return draft;
  }
}

interface Sampled {
  lines: Line[];
  /** The index of the first of them. */
  from: number;
  skipped: Line[];
  isComplete: boolean;
}

function draftOf(
  { lines, from, skipped, isComplete }: Sampled,
  separator: Separator | undefined,
  options: LayoutOptions,
): Draft {
  const survey = surveyOf(lines, separator, options);
  const { model, live } = survey;
  const start = startOf(survey, options);
  const above = live.slice(0, start.at);
  const firstRow = options.header === false ? from : firstRowOf(lines, live[start.at], above.at(-1), survey, from);
  const header = lines.slice(0, firstRow - from);
  const stated = survey.stated && survey.stated.line.index < firstRow ? survey.stated : undefined;
  const repeats = repeatsOf([...skipped.filter(isWorded), ...above], model);
  const { rows, footer } = rowsOf(
    live.slice(start.at).filter((line) => !isRepeat(line.text, repeats)),
    model,
    isComplete,
  );

  const { body, inCharacters } = bodyOf(rows, model);
  const { missing: keyed, line: missingLine } = findMissing(
    header.map((line) => bareLine(line, survey.markOf(line))),
    stated?.line,
  );
  const missing = [...new Set([...keyed, ...header.flatMap(declaredMissing)])];
  const allows = callerAllows({ match: options.match });
  const candidates = header
    .filter(
      (line) =>
        line.index !== stated?.line.index &&
        line.index !== missingLine?.index &&
        line.index !== survey.types?.line.index &&
        (allows(line) || line === header.findLast(isWorded)),
    )
    .map((line) => ({
      line: bareLine(above.find(({ index }) => index === line.index) ?? line, survey.markOf(line)),
      isComment: survey.markOf(line) !== undefined,
    }))
    .filter(({ line }) => isWorded(line) && !isInsideQuotes(line, above));
  const guessed = guessTitles(candidates, body);
  const listed = listedTitles(header, model.count);
  const isListed =
    listed && (!guessed.titles || guessed.doubt || guessed.titles.line.index === listed.unitsLine?.index);
  const { titles, doubt: namesDoubt } = isListed ? { titles: listed, doubt: undefined } : guessed;
  const plan = planOf(
    body,
    titles,
    { lines: lines.slice(firstRow - from), complete: isComplete, stated: stated?.format, isText: survey.types?.isText },
    options,
  );

  const reading = {
    ...body,
    above,
    header,
    titles,
    plan,
    cells: cellsOf(body.rows, plan),
    missing,
    isComplete,
    footer,
    isText: survey.types?.isText ?? [],
    options,
  };
  const doubts = [
    start.doubt,
    ...(options.names ? [] : doubtsOnMarker(plan, rows, titles?.line)),
    options.names || options.match ? undefined : namesDoubt,
    ...doubtsOn(reading),
  ].filter((diagnostic) => diagnostic !== undefined);
  const units = titles ? unitsOf(titles, plan.columns.length) : [];
  return {
    header,
    firstRow,
    plan,
    seen: rows,
    declared: units.map((unit) =>
      unit && !/^(--+|units?|\d{3,})$|:$/i.test(unit.text) ? { unit: decoded(unit.text, options) } : undefined,
    ),
    parts: { format: stated?.line, missing: missingLine, names: titles?.line, units: titles?.unitsLine },
    stated: {
      format: stated?.format,
      missing,
      flushLeft:
        (plan.columns[0]?.type === "text" &&
          model.cut.separator === " " &&
          rows.length > 0 &&
          rows.every(({ text }) => /^\S/.test(text))) ||
        undefined,
      overridden: doubts.length > 0 || (plan.rows.kind === "fixed" && !plan.format),
    },
    lines: { ...survey.rules, ...repeats, footer, ...forLaterRows(reading) },
    inCharacters: inCharacters && plan.rows.kind === "separated",
    diagnostics: [
      ...doubts,
      ...countWarnings(options.names ?? (plan.format ? titles?.names : undefined) ?? [], plan, titles, options),
    ],
  };
}

/** Whether the line is the later part of one that has a line break between quotes. */
function isInsideQuotes({ index }: Line, above: readonly Line[]): boolean {
  return above.some((line) => index > line.index && index < line.index + line.text.split("\n").length);
}

function countWarnings(
  names: readonly unknown[],
  plan: RowPlan,
  titles: Titles | undefined,
  options: LayoutOptions,
): Diagnostic[] {
  const count = plan.columns.length;
  const isShort = !options.names && names.length > 0 && names.length < count - Number(plan.freeTail);
  return names.length > count || isShort ? [nameCountWarning(names.length, count, titles?.line)] : [];
}
