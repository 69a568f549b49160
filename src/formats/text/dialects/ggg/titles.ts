import { FortableError, plural } from "../../../../core/errors.js";
import { advice, option } from "../../../../core/hint.js";
import { isBlankLine, isLive, isRule, type Line, withPlainBlanks } from "../../layout/lines/sample.js";
import { findTitles, phrasesOf, type Titles } from "../../layout/names/titles.js";
import { givesFields, type LayoutOptions } from "../../layout/options.js";
import { UsualRow } from "./first-row.js";
import { isRunlog } from "./implied.js";
import type { Preamble } from "./preamble.js";

/** The header's names and units, split so as to suit the rows in `lines`. */
export function titlesOf(
  preamble: Preamble,
  lines: readonly Line[],
  formatLine: Line | undefined,
  options: LayoutOptions,
): Titles | undefined {
  const { header, cut, counts, countsLine } = preamble;
  const rows = lines.filter((line) => isLive(line, cut.separator));
  const afterCounts = header.slice(countsLine ? header.indexOf(countsLine) + 1 : 0);
  const isKeyed = (line: Line): boolean => line === formatLine || /^\s*missing\s*:/i.test(line.text);
  const afterKeyed = afterCounts.slice(afterCounts.findLastIndex(isKeyed) + 1);
  const worded = afterKeyed.some((line) => !isBlankLine(line))
    ? afterKeyed
    : afterCounts.filter((line) => !isKeyed(line));
  const expected = rows.length > 0 ? new UsualRow(rows, cut).widest : (counts?.columns ?? 0);
  const titles = findTitles(worded.map(withPlainBlanks), cut.separator, expected);
  if (titles && titles.names.length !== expected && titles.names.length !== counts?.columns) {
    const isOwn = givesFields(options);
    // Where fields can touch, the rows' count of values says nothing about the names.
    const isSeparated = !isOwn && !formatLine && !isRunlog(titles.names[0]?.text);
    const fields =
      isOwn && !counts ? cut.cellsOf(titles.line).map((text) => ({ text, start: 0, end: 0, quoted: false })) : [];
    const others = isSeparated ? phrasesOf(titles.line) : fields;
    if (others.length === expected && others.every(({ text }) => text)) titles.names = others;
  }
  const last = afterCounts.at(-1);
  const endsWithoutNames = last && (isRule(last.text) || worded.at(-1) !== last || !isLive(last));
  if (!counts || options.names || !endsWithoutNames || [expected, counts.columns].includes(titles?.names.length ?? 0))
    return titles;
  throw new FortableError("BAD_HEADER", "the header has no names line", {
    line: last.index + 1,
    column: 1,
    hint: advice`give the ${plural(expected, "name")} with ${option("names")}, or use ${option("skipLines", preamble.firstRow)} with ${option("header", false)}`,
  });
}
