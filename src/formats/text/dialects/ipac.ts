/** IPAC tables: keywords behind backslashes, and then names, types, units and null texts between bars. */

import type { ColumnType } from "../../../core/column.js";
import { positionalName } from "../../../core/column.js";
import { quote } from "../../../core/errors.js";
import { LIMITS } from "../../../core/limits.js";
import type { Draft, FileHead } from "../layout/draft.js";
import type { Line, Resumable } from "../layout/lines/sample.js";
import { decoded, isBlankLine } from "../layout/lines/sample.js";
import type { LayoutOptions } from "../layout/options.js";
import { type Dialect, findSpill, missingOf, planPlacedRows } from "./dialect.js";

const MOST_BAR_LINES = 4;
const TYPES: [string, ColumnType][] = [
  ["integer", "integer"],
  ["long", "integer"],
  ["double", "real"],
  ["float", "real"],
  ["real", "real"],
  ["char", "text"],
  ["date", "text"],
];

export const ipac: Dialect = { names: ["ipac"], read };

function* read(head: FileHead): Resumable<Draft | undefined> {
  const { sample, options } = head;
  if (!/^[\\|]/.test(head.lines[0].text)) return undefined;
  const isBars = ({ text }: Line): boolean => /^\|.*\|\s*$/.test(text);
  const start = yield* sample.take(
    head.start,
    MOST_BAR_LINES + 1,
    LIMITS.headerBytes.most,
    (line) => !isBlankLine(line) && line.text[0] !== "\\",
  );
  const [first, ...others] = start.filter((line) => !isBlankLine(line) && line.text[0] !== "\\");
  if (!first || !isBars(first)) return undefined;
  const barLines = [first, ...others.filter(isBars)];
  // A table that is drawn with bars has them on its rows too.
  const hasRows = !others.every(isBars);
  const cellsOf = (line: Line | undefined): string[] => line?.text.trimEnd().slice(1, -1).split("|") ?? [];
  const bare = (cell: string): string => decoded(cell.replace(/^[- ]+|[- ]+$/g, ""), options);
  const types = cellsOf(barLines[1]).map(
    (cell) => TYPES.find(([word]) => bare(cell) && word.startsWith(bare(cell).toLowerCase()))?.[1],
  );
  const isTyped = types.length > 0 && types.every(Boolean);
  if (barLines.length > MOST_BAR_LINES || !(isTyped || (hasRows && (barLines.length === 1 || start[0] !== first))))
    return undefined;

  const [names, units, nulls] = [barLines[0], barLines[2], barLines[3]].map(cellsOf);
  const bars = Array.from(first.text.matchAll(/\|/g), ({ index }) => index);
  const fields = names.map((name, index) => ({
    name: bare(name) || positionalName(index),
    type: types[index],
    start: bars[index] + 1,
    end: bars[index + 1],
    nulls: [nulls[index]?.trim() || "null"],
  }));
  const header = start.slice(0, start.indexOf(barLines[barLines.length - 1]) + 1);
  const rows = yield* planPlacedRows(head, head.start + header.length, fields);
  const spill = findSpill(rows.seen, fields);
  const reason = `a digit beside column ${quote(spill?.name ?? "")} stands under a bar, and is not read`;
  return {
    ...rows,
    header,
    declared: fields.map(({ type, nulls }, index) => ({
      unit: decoded(units[index] ?? "", options),
      missing: type === "text" ? { texts: nulls } : missingOf(nulls),
    })),
    parts: { names: first, units: barLines[2], missing: barLines[3] },
    stated: { dialect: "ipac", entries: keywordsIn(header, options) },
    lines: { marks: ["\\"] },
    diagnostics: spill ? [{ code: "UNREAD_TEXT", reason, line: spill.row.index + 1 }] : [],
  };
}

/** A keyword that comes again goes on with its text. */
function keywordsIn(header: readonly Line[], options: LayoutOptions): Record<string, string> {
  const keywords = new Map<string, string>();
  for (const { text } of header) {
    const [, key, value] = /^\\(\w+)\s*=(.*)$/.exec(text) ?? [];
    if (key) keywords.set(key, (keywords.get(key) ?? "") + decoded(value, options).replace(/^(["'])(.*)\1$/, "$2"));
  }
  return Object.fromEntries(keywords);
}
