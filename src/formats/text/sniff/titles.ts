/** Which lines of a header are the names and the units. Rather `column_1` than a wrong name. */

import type { Diagnostic } from "../../../core/errors.js";
import { plural, quoteAll } from "../../../core/errors.js";
import { isByBlanks } from "../../../core/header.js";
import { advice, type Hint, option } from "../../../core/hint.js";
import { majority } from "../../../core/tally.js";
import { isFigure, isNumber, numberOf } from "../../../fortran/numbers/words.js";
import { doubt } from "../layout/draft.js";
import type { Line } from "../layout/lines/sample.js";
import type { Token } from "../layout/lines/split.js";
import { tokensOf } from "../layout/lines/split.js";
import { isProse, mayBeProse } from "../layout/names/prose.js";
import type { Titles } from "../layout/names/titles.js";
import { phrasesOf } from "../layout/names/titles.js";
import { isUnit } from "../layout/names/units.js";
import type { SampledRows } from "./name-line.js";
import { namesIn, splitsOf, standsOver } from "./name-line.js";

export interface GuessedTitles {
  titles?: Titles;
  doubt?: Diagnostic;
}

/** A header line without its comment's mark. */
export interface Candidate {
  line: Line;
  isComment: boolean;
}

const NAMES_REMEDY = advice`give the names with ${option("names")}`;
const TIME_WORD = /^(yr|mo|dy|hr|mn|days?|hours?|minutes|sec(onds?)?|UTC?)$/;

export function guessTitles(candidates: readonly Candidate[], body: SampledRows): GuessedTitles {
  const plain = candidates.filter(({ isComment }) => !isComment).map(({ line }) => line);
  const comments = candidates
    .slice(candidates.findLastIndex(({ isComment }) => !isComment) + 1)
    .map(({ line }) => line);
  // A comment that is mostly figures is a row that was put aside, or a record of another kind.
  const below = comments.filter(
    ({ text }) => !majority(text.trim().split(/[\s,;|]+/), (word) => isFigure(word) && !/^(19|20)\d\d$/.test(word)),
  );
  const [inPlain, inComments] = [titlesAtEnd(plain, body), titlesAtEnd(below, body)];
  if (!inPlain && !inComments)
    return {
      doubt: doubtOnUnnamed(
        [
          plain.at(-1),
          below.at(-1),
          plain.at(-2),
          below.at(-1) && areUnits(splitsOf(below[below.length - 1], body.model.cut)[0]) ? below.at(-2) : undefined,
        ],
        body,
      ),
    };
  if (!inPlain || !inComments) {
    const titles = (inPlain ?? inComments) as Titles;
    const passedOver =
      inComments && looksLikeNames(plain.at(-1), body) && !standsOver(titles.names, body.aligned)
        ? plain.at(-1)
        : undefined;
    return {
      titles,
      doubt: passedOver ? rivalDoubt(titles, passedOver) : doubtOnTitles(titles, inPlain ? plain : below, body),
    };
  }
  if (areUnits(inComments.names) && !inPlain.unitsLine)
    return { titles: { ...inPlain, unitsLine: inComments.line, units: inComments.names } };
  const [plainStands, commentStands] = [inPlain, inComments].map(({ names }) => standsOver(names, body.aligned));
  if (commentStands && !plainStands) return { titles: inComments };
  const isSure = (plainStands && !commentStands) || mayBeProse(inComments.line.text);
  return {
    titles: inPlain,
    doubt: isSure ? doubtOnTitles(inPlain, plain, body) : rivalDoubt(inPlain, inComments.line),
  };
}

function titlesAtEnd(lines: readonly Line[], body: SampledRows): Titles | undefined {
  const [last, before] = lines.slice(-2).reverse();
  if (!last) return undefined;
  const [names, above] = [namesIn(last, body), before && namesIn(before, body)];
  const units = unitsIn(last, above?.length, body);
  if (above && units && !areUnits(above)) return { line: before, names: above, unitsLine: last, units };
  if (
    !names ||
    (names.some(({ text }) => /^[+-]?\d*\.\d/.test(text) && body.model.verdictOf(last) === "words" && isNumber(text)) &&
      !hasRisingRun(names))
  )
    return undefined;
  // Units under names that are too many or too few are no names themselves.
  if (areUnits(names) && looksLikeNames(before, body)) return undefined;
  const isPlain = (tokens: Token[]): boolean =>
    tokens.every(({ text }) => text !== "" && !isFigure(text) && !/^[([]/.test(text));
  if (
    above?.length === names.length &&
    isPlain(above) &&
    !areUnits(above) &&
    before.index + 1 === last.index &&
    names.some(({ text }) => /^[([]/.test(text))
  ) {
    return { line: before, names: above, unitsLine: last, units: names };
  }
  const unitsAbove = before && !areUnits(names) ? unitsIn(before, names.length, body) : undefined;
  return unitsAbove && unitsAbove.length > 1
    ? { line: last, names, unitsLine: before, units: unitsAbove }
    : { line: last, names, units: [] };
}

/** Sizes or wavelengths among names stand side by side and rise, unlike the values on a line of settings. */
function hasRisingRun(names: readonly Token[]): boolean {
  const places = [...names.keys()].filter((at) => isNumber(names[at].text));
  const rises = (at: number): boolean =>
    places.includes(at + 1) && numberOf(names[at + 1].text) > numberOf(names[at].text);
  return places.length > 2 && places.every((at) => rises(at) || (places.includes(at - 1) && rises(at - 1)));
}

function unitsIn(line: Line, count: number | undefined, { model: { cut } }: SampledRows): Token[] | undefined {
  const splits = [...splitsOf(line, cut), tokensOf(line, " ")].filter(areUnits);
  return splits.find(({ length }) => length === count) ?? splits.find(({ length }) => length < (count ?? 0));
}

/** `yr mo dy` are names as often as units, so they count only beside others. */
function areUnits(tokens: readonly Token[]): boolean {
  const filled = tokens.map(({ text }) => text.trim()).filter(Boolean);
  const units = filled.filter(isUnit);
  return 2 * units.length > filled.length && 4 * units.filter((unit) => !TIME_WORD.test(unit)).length >= filled.length;
}

function rivalDoubt({ line }: Titles, rival: Line): Diagnostic {
  return doubt(line, `this line is taken for the names, but line ${rival.index + 1} could be them too`, NAMES_REMEDY);
}

function doubtOnTitles(titles: Titles, lines: readonly Line[], body: SampledRows): Diagnostic | undefined {
  const { line, names, unitsLine } = titles;
  const { aligned, model } = body;
  const stands = standsOver(names, aligned);
  const isLaidOut = stands && /\S {2,}\S/.test(line.text);
  const isBlanks = isByBlanks(model.cut.separator);
  if (isBlanks && !isLaidOut && mayBeProse(line.text) && names.length > 1) {
    return doubt(line, "this line is taken for the names, but it reads like a title", NAMES_REMEDY);
  }
  if (
    !unitsLine &&
    areUnits(names) &&
    names.filter(({ text }) => text.length > 1 && isUnit(text) && !TIME_WORD.test(text)).length * 2 >= names.length
  ) {
    return doubt(line, "this line is taken for the names, but it looks like units", NAMES_REMEDY);
  }
  const phrases = phrasesOf(line);
  if (isBlanks && !stands && phrases.length > 1 && phrases.length < names.length && standsOver(phrases, aligned)) {
    return doubt(
      line,
      `these ${plural(names.length, "name")} stand over only ${plural(phrases.length, "column")}`,
      NAMES_REMEDY,
    );
  }
  const above = lines[lines.indexOf(line) - 1];
  if (!above || above === unitsLine || above.index !== line.index - 1) return undefined;
  const rival = namesIn(above, body);
  const isRival = rival && !rival.some(({ text }) => isNumber(text)) && !mayBeProse(above.text);
  if (
    isRival &&
    (isLaidOut ? standsOver(rival, aligned) && /\S {2,}\S/.test(above.text) : !unitsLine && !isTitleCase(rival, names))
  )
    return rivalDoubt(titles, above);
  const halves = phrasesOf(above);
  const isHalf =
    isBlanks &&
    halves.length > 1 &&
    (standsOver(halves, aligned) || (halves.length > 2 && standsOver(halves.slice(0, -1), aligned) && isLaidOut)) &&
    !isProse(above.text) &&
    !halves.some(({ text }) => isNumber(text));
  return isHalf
    ? doubt(line, `these names may be half of a heading that starts on line ${above.index + 1}`, NAMES_REMEDY)
    : undefined;
}

/** A title in capitals over names that have none, and no unit among them. */
function isTitleCase(above: readonly Token[], names: readonly Token[]): boolean {
  const isPlainName = ({ text }: Token): boolean => /^[a-z]\w*$/.test(text) && !isUnit(text);
  return above.every(({ text }) => /^[A-Z][a-z]+$/.test(text)) && above.length > 1 && names.every(isPlainName);
}

/** Whether a line that does not give one name for each column was all the same meant to. */
function looksLikeNames(line: Line | undefined, { model }: SampledRows): boolean {
  const isList = line && !isByBlanks(model.cut.separator) && /\S[,;|]\S/.test(line.text);
  if (!line || (!isList && isProse(line.text))) return false;
  const [words] = splitsOf(line, model.cut);
  if (2 * words.filter(({ text }) => isFigure(text)).length >= words.length) return false;
  const isSpread = isByBlanks(model.cut.separator) ? /\S( {2,}|\t)\S/.test(line.text) : words.length > 1;
  return isSpread || (Math.abs(words.length - model.count) <= 1 + model.count / 4 && !mayBeProse(line.text));
}

function doubtOnUnnamed(lines: readonly (Line | undefined)[], body: SampledRows): Diagnostic | undefined {
  const named = lines.filter((one): one is Line => looksLikeNames(one, body));
  const line = named.find((one) => !areUnits(splitsOf(one, body.model.cut)[0])) ?? named.at(0);
  if (!line) return undefined;
  const count = splitsOf(line, body.model.cut)[0].length;
  const what =
    count === body.model.count
      ? "this line may have the names, but it is not the last before the rows"
      : `this line has ${plural(count, "name")} for ${plural(body.model.count, "value")} a row`;
  return doubt(line, `${what}, so the columns are numbered`, remedyForCount(line, body));
}

function remedyForCount(line: Line, { model, rows }: SampledRows): Hint {
  const words = tokensOf(line, " ").map(({ text }) => text);
  if (model.cut.separator === "\t" && rows.every((row) => tokensOf(row, " ").length === words.length))
    return advice`if tabs are doubled to line the columns up, use ${option("separator", "blanks")}`;
  const lacking = words.length - model.count;
  const areWords = words.every((word) => /^\w+$/.test(word));
  if (
    model.cut.separator !== " " ||
    lacking < 1 ||
    !areWords ||
    rows.some((row) => model.cut.cellsOf(row).length !== model.count)
  )
    return NAMES_REMEDY;
  return advice`if a name has several words, give one for each column with ${option("names")}; if nothing stands under ${quoteAll(words.slice(-lacking))}, give them all, and ${option("shortRows", "null")}`;
}
