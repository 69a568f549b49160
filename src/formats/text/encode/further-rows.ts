/** Rows alone, in a layout that was read, for adding to a file whose dialect has no writer of its own. */

import type { Column, ColumnType } from "../../../core/column.js";
import type { Separator } from "../../../core/header.js";
import type { FixedRows, Layout, Span } from "../layout/layout.js";
import type { DialectWriter, OutputLayout, OutputPlan } from "./output-layout.js";
import { pairWith } from "./pairing.js";
import { selectColumns } from "./selection.js";
import { StyledColumns } from "./styled-columns.js";

export function furtherRows(layout: Layout): DialectWriter {
  const { header, rows, cells } = layout;
  const nullOf = (at: number): number | string | undefined =>
    cells[at].missing?.numbers[0] ?? cells[at].missing?.texts[0];
  return {
    name: "fixed",
    extensions: [],
    takes: ["fill", "overflow"],
    plan(input, settings): OutputPlan {
      const { columns, markerIndex } = selectColumns(input, settings);
      const { fill, overflow } = settings;
      const styled = new StyledColumns(header, columns);
      const separated = (separator: Separator): OutputLayout => ({
        rows: { kind: "separated", separator, freeTail: header.freeTail },
        columns: columns.map(({ name, index }, at) => {
          const missing = nullOf(at);
          return { name, index, fill, missing, style: styled.styleAt(at, cells[at].missing?.numbers[0]) };
        }),
      });
      const placed = ({ spans }: FixedRows): OutputLayout => ({
        rows: { kind: "fixed", ...pairWith(formatOfSpans(layout.columns, spans), columns.length, undefined) },
        columns: columns.map(({ name, index }, at) => ({
          name,
          index,
          overflow,
          missing: nullOf(at),
          fill: fill ?? cells[at].missing?.texts[0] ?? "",
          keepsDigits: true,
          style: header.styles?.[at] ?? undefined,
        })),
      });
      return {
        profiles: rows.kind === "fixed" ? undefined : styled.profiles,
        markerIndex,
        layout: () => ({
          ...(rows.kind === "fixed" ? placed(rows) : separated(rows.separator)),
          encoding: header.encoding,
        }),
        header: () => [],
      };
    },
  };
}

/** A field that runs to the end of the line is written this wide. */
const OPEN_WIDTH = 80;
const LETTERS: Record<ColumnType, string> = { real: "f", integer: "i", logical: "l", text: "a" };

function formatOfSpans(columns: readonly Column[], spans: readonly Span[]): string {
  const fields = spans.map(({ line, start, end }, at) => {
    const { type, descriptor } = columns[at];
    const width = end < Infinity ? end - start : OPEN_WIDTH;
    const own = descriptor ?? `${LETTERS[type]}${width}${type === "real" ? ".0" : ""}`;
    const breaks = "/".repeat(line - (spans[at - 1]?.line ?? 0));
    return `${breaks}t${start + 1},${type === "real" && !own.includes("p") ? "0p" : ""}${own}`;
  });
  return `(${fields})`;
}
