/** SHADOZ ozonesondes: the header's length, `key : value` lines, names and units. */

import type { TimeRecipe } from "../../../core/header.js";
import { isNumberLike } from "../../../fortran/numbers/words.js";
import { timeScale } from "../../../steps/time/since.js";
import type { Draft, FileHead } from "../layout/draft.js";
import type { Line, Resumable } from "../layout/lines/sample.js";
import { decoded, isWorded } from "../layout/lines/sample.js";
import { tokensOf } from "../layout/lines/split.js";
import { phrasesOf } from "../layout/names/titles.js";
import { type Dialect, headerLengthWarning, missingOf, planNamedRows, readStatedHeader } from "./dialect.js";

const MISSING_KEY = /^\s*missing or bad values\s*:(.*)$/i;

export const shadoz: Dialect = { names: ["shadoz"], read };

function* read(head: FileHead): Resumable<Draft | undefined> {
  const { sample, lines, options } = head;
  const count = Number(/^\s*(\d{1,3})\s*$/.exec(lines[0].text)?.[1]);
  if (!(count > 3) || !lines[1]?.text.includes(":")) return undefined;
  const start = yield* sample.take(head.start, count + 32, 2 ** 16, () => true);
  if (!start.some(({ text }) => /shadoz/i.test(text) || MISSING_KEY.test(text))) return undefined;

  const isRow = ({ text }: Line, index: number): boolean => index > 2 && text.trim().split(/\s+/).every(isNumberLike);
  const rowAt = start.findIndex(isRow);
  const header = rowAt < 0 ? yield* readStatedHeader(sample, lines[0], count) : start.slice(0, rowAt);
  const [namesLine, unitsLine] = header.filter(isWorded).slice(-2);
  const width = tokensOf(start[rowAt] ?? unitsLine, " ").length;
  // Version 5 has single blanks inside its names.
  const titlesIn = (line: Line): string[] => {
    const words = tokensOf(line, " ");
    return (words.length === width ? words : phrasesOf(line)).map(({ text }) => decoded(text, options));
  };
  const units = titlesIn(unitsLine);
  const rows = yield* planNamedRows(head, head.start + header.length, titlesIn(namesLine), namesLine);
  const missingLine = header.find(({ text }) => MISSING_KEY.test(text));
  const numbers = missingOf(
    MISSING_KEY.exec(missingLine?.text ?? "")?.[1]
      .trim()
      .split(/[\s,]+/) ?? [],
  ).numbers;
  return {
    ...rows,
    header,
    // A flight may well pass its 9000th second.
    declared: rows.plan.columns.map((_, index) => ({
      unit: units.length === width ? units[index] : undefined,
      missing: index === 0 ? undefined : { numbers },
    })),
    parts: { names: namesLine, units: unitsLine, missing: missingLine },
    stated: { dialect: "shadoz", time: timeOf(header, rows.plan.columns[0].name) },
    diagnostics: [...headerLengthWarning(lines[0], count, header.length), ...rows.diagnostics],
  };
}

/** The first column counts the seconds since the launch. */
function timeOf(header: readonly Line[], firstName: string): TimeRecipe | undefined {
  const stated = (key: RegExp): string | undefined => header.map(({ text }) => key.exec(text)?.[1]).find(Boolean);
  const format = `seconds since ${stated(/^\s*launch date\s*:\s*(\d{8})/i)} ${stated(/^\s*launch time \((?:UTC?|GMT)\)\s*:\s*(\d\d?:[\d:]+)/i)}`;
  return "whyNot" in timeScale(format) ? undefined : { from: [firstName], format };
}
