/** Campbell Scientific's loggers: a line on the logger, and then names, units, and how each column was sampled. */

import { wordsOf } from "../../../core/bytes/text.js";
import type { Draft, FileHead } from "../layout/draft.js";
import type { Resumable } from "../layout/lines/sample.js";
import { decoded } from "../layout/lines/sample.js";
import { tokensOf } from "../layout/lines/split.js";
import { type Dialect, planNamedRows, readStatedHeader } from "./dialect.js";

const HEADER_LINES = 4;
/** What the logger writes in place of a unit, for the time stamp and the record's number. */
const NO_UNITS = ["TS", "RN"];
const NOT_A_NUMBER = ["NAN", '"NAN"'];

export const toa5: Dialect = { names: ["toa5"], read };

function* read(head: FileHead): Resumable<Draft | undefined> {
  const { sample, lines, options } = head;
  if (!/^"?TOA5"?,/.test(lines[0].text)) return undefined;
  const header = yield* readStatedHeader(sample, lines[0], HEADER_LINES, "TOA5");
  const [, names, units, sampling] = header.map((line) =>
    tokensOf(line, ",").map(({ text }) => decoded(text, options)),
  );
  const asCsv = { ...head, options: { separator: "," as const, ...options } };
  return {
    ...(yield* planNamedRows(asCsv, head.start + HEADER_LINES, names, header[1], true)),
    header,
    declared: names.map((_, index) => ({
      unit: NO_UNITS.includes(units[index]) ? undefined : units[index],
      description: sampling[index],
      missing: { texts: NOT_A_NUMBER },
    })),
    parts: { names: header[1], units: header[2] },
    stated: { dialect: "toa5" },
    lines: { marks: [], repeats: header.map(({ text }) => wordsOf(text)) },
  };
}
