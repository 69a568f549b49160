/** The lists that people edit: windows, and menus. GGG takes their text as it stands, quotes and all. */

import type { Column } from "../../../../core/column.js";
import { commonest, majority } from "../../../../core/tally.js";
import { isFigure, isNumber, isNumberLike } from "../../../../fortran/numbers/words.js";
import type { Draft, FileHead } from "../../layout/draft.js";
import type { RowPlan } from "../../layout/layout.js";
import { leadingMark } from "../../layout/lines/rules.js";
import type { Line, Resumable } from "../../layout/lines/sample.js";
import { decoded, isLive, isWorded } from "../../layout/lines/sample.js";
import type { Token } from "../../layout/lines/split.js";
import { tokensOf } from "../../layout/lines/split.js";
import { phrasesOf } from "../../layout/names/titles.js";
import { givesFields, type LayoutOptions } from "../../layout/options.js";
import { freeCodec } from "../../layout/rows/column-type.js";
import { valueEndsOf } from "../../layout/rows/number-style.js";
import { SAMPLE_SIZES, sampleRows } from "../../layout/rows/sample-rows.js";
import type { Preamble } from "./preamble.js";

const WINDOW_NUMBERS = ["Center", "Width", "MIT", "A", "I", "F"];
const FILE_NAME = /^[\w+-][\w.+/-]*\.[a-z]\w{0,4}$/i;

function listPlan(columns: Column[], required: number, valueEnds?: number[]): RowPlan {
  return {
    columns,
    cells: columns.map(({ type }) => freeCodec(type, false, false)),
    rows: { kind: "separated", separator: " ", numberStyles: [] },
    required,
    named: columns.length,
    freeTail: true,
    valueEnds,
  };
}

/** Six numbers a row, and text that is split at its colon. The titles do not match that text word for word. */
export function windowList(
  { header, firstRow, counts, countsLine }: Preamble,
  seen: readonly Line[],
  options: LayoutOptions,
): Draft | undefined {
  const titleLine = header.findLast(isWorded);
  const titles = titleLine?.text.trim().split(/\s+/) ?? [];
  if (titles[0]?.toLowerCase() !== "center" || givesFields(options)) return undefined;
  const count = WINDOW_NUMBERS.length;
  const split = seen.filter((line) => isLive(line)).map((row) => tokensOf(row, " "));
  const isWindow = (words: Token[]): boolean =>
    words.length > count &&
    words.slice(0, count).every(({ text }) => isNumber(text)) &&
    words.some(({ text }) => text.includes(":"));
  if (split.length > 0 ? !split.some(isWindow) : !/gases/i.test(titles.join())) return undefined;

  const names = [...(titles.length > count ? titles.slice(0, count) : WINDOW_NUMBERS), "parameters", "gases"];
  const columns = names.map(
    (name, index): Column => ({ name: options.names?.[index] ?? name, type: index < count ? "real" : "text" }),
  );
  return {
    header,
    firstRow,
    plan: listPlan(columns, count, valueEndsOf(split, count)),
    seen,
    parts: { counts: countsLine, names: titleLine },
    stated: { dialect: "ggg", counts, tailSplit: ":", unquoted: true },
  };
}

/** A title, and then on each row a file's name from column 1, and free text. */
export function* menu({ sample, lines, options }: FileHead): Resumable<Draft | undefined> {
  const [title, first] = lines;
  const startsWithFile = ({ text }: Line): boolean => FILE_NAME.test(text.split(" ")[0]) && !text.includes("\t");
  const isPlain = options.header !== false && !givesFields(options) && !options.names && !options.separator;
  if (!isPlain || !first || startsWithFile(title) || leadingMark(title.text) || !lines.slice(1).some(startsWithFile))
    return undefined;
  const seen = (yield* sampleRows(sample, title.index + 1, SAMPLE_SIZES.guessing, options)).lines;
  const rows = seen.filter((line) => isLive(line));
  const split = rows.map((row) => tokensOf(row, " "));
  const [words, phrases] = [tokensOf(title, " "), phrasesOf(title)];
  const hasMoreColumns =
    words.length > 2 && (phrases.length > 2 || split.every(({ length }) => length === words.length));
  const hasNumbers = majority(
    split,
    (cells) => isNumberLike(cells.at(-1)?.text ?? "") && cells.slice(1).every(({ text }) => isFigure(text)),
  );
  if (!rows.every(startsWithFile) || split.every(({ length }) => length < 2) || hasMoreColumns || hasNumbers)
    return undefined;

  const titles = [words, phrases].find(({ length }) => length === 2)?.map(({ text }) => decoded(text, options));
  const columns = (titles ?? ["file", "description"]).map((name): Column => ({ name, type: "text" }));
  const textStart = commonest(split.flatMap((cells) => cells[1]?.start ?? []));
  return {
    header: [title],
    firstRow: title.index + 1,
    plan: listPlan(columns, 1, [textStart - 1]),
    seen,
    parts: { names: title },
    stated: { dialect: "ggg", unquoted: true, flushLeft: true },
  };
}
