/** Why a table reads as it does: which lines were taken for what, and the options that would pin that. */

import { namesOf, positionalName } from "../../../core/column.js";
import { SEPARATOR_NAMES } from "../../../core/header.js";
import { shortestText } from "../../../fortran/numbers/shortest.js";
import { dialectOf } from "../dialects/dialects.js";
import type { Layout } from "./layout.js";
import { widthsOfSpans } from "./rows/widths.js";

/** The part that a line plays in a text table. */
export type LineRole = "skipped" | "header" | "counts" | "format" | "missing" | "names" | "units" | "rows";

/** Which lines of a text were taken for what. */
export interface Explanation {
  /** The header's dialect; `guess` where it has none. */
  dialect: string;
  /** Lines count from 1. The rows have no `last`. */
  lines: { role: LineRole; first: number; last?: number }[];
  /** What else is passed over among the rows. */
  passedOver: string[];
  /** The command's flags that give this layout with no guess. Empty where only the header can give it. */
  flags: string[];
}

export function explain(layout: Layout): Explanation {
  const { header, linesBefore, lines: rules } = layout;
  const skipped = linesBefore - header.lines.length;
  const parts = new Map(Object.entries(header.lineOf).map(([part, at]) => [at, part as LineRole]));
  const lines: Explanation["lines"] = skipped > 0 ? [{ role: "skipped", first: 1, last: skipped }] : [];
  for (const at of header.lines.keys()) {
    const [role, line, last] = [parts.get(at) ?? "header", skipped + at + 1, lines.at(-1)];
    if (last?.role === role) last.last = line;
    else lines.push({ role, first: line, last: line });
  }
  const marks = [...rules.marks, ...(rules.comment === undefined ? [] : [rules.comment])];
  return {
    dialect: header.dialect ?? "guess",
    lines: [...lines, { role: "rows", first: linesBefore + 1 }],
    passedOver: [
      ...(marks.length > 0 ? [`lines that start with ${marks.join(" or ")}`] : []),
      ...(rules.repeats?.length ? ["header lines that come again"] : []),
      ...(rules.match ? [`lines that do not match ${rules.match.source}`] : []),
    ],
    flags: flagsFor(layout),
  };
}

function flagsFor(layout: Layout): string[] {
  const { header, linesBefore, columns, cells, lines } = layout;
  const fields = fieldFlags(layout);
  if (!fields || header.layout === "blocks" || (header.dialect && !dialectOf(header)?.needsNoHeader)) return [];
  const isNamed = columns.some(({ name }, index) => name !== positionalName(index));
  const listed = (items: readonly string[]): string => items.map((item) => item.replaceAll(",", "\\,")).join(",");
  const spelled = cells.map(({ missing }) => [
    ...new Set([...(missing?.numbers.map(shortestText) ?? []), ...(missing?.texts ?? [])]),
  ]);
  const common = spelled[0].filter((text) => spelled.every((own) => own.includes(text)));
  const missing = [
    ...common,
    ...columns.flatMap(({ name }, index) =>
      spelled[index].filter((text) => !common.includes(text)).map((text) => `${name}=${text}`),
    ),
  ];
  return [
    ...(linesBefore > 0 ? ["--skip-lines", String(linesBefore)] : []),
    "--no-header",
    ...fields,
    ...(isNamed ? [`--names=${listed(namesOf(columns))}`] : []),
    ...(missing.length > 0 ? [`--missing=${listed(missing)}`] : []),
    ...(lines.comment === undefined ? [] : [`--comment=${lines.comment}`]),
    ...(lines.match ? [`--match=${lines.match.source}`] : []),
  ];
}

function fieldFlags({ rows, header, required, columns, inCharacters }: Layout): string[] | undefined {
  if (rows.kind === "listed") return undefined;
  if (rows.kind === "separated") return ["--separator", SEPARATOR_NAMES[rows.separator]];
  const rest = [
    ...(required < columns.length ? ["--short-rows", "null"] : []),
    ...(inCharacters ? ["--char-widths"] : []),
  ];
  if (header.format !== undefined) return ["--format", header.format, ...rest];
  const isInOrder = rows.spans.every(
    ({ start, end }, index) => end < Infinity && start >= (rows.spans[index - 1]?.end ?? 0),
  );
  return isInOrder ? [`--widths=${widthsOfSpans(rows.spans)}`, ...rest] : undefined;
}
