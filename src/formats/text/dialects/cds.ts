/** The byte-by-byte descriptions of CDS and the AAS journals: above the rows, or in a `ReadMe` beside them. */

import type { ColumnType } from "../../../core/column.js";
import { FortableError, quote } from "../../../core/errors.js";
import { advice, option } from "../../../core/hint.js";
import { enforce } from "../../../core/limits.js";
import type { Declared, Draft, FileHead } from "../layout/draft.js";
import { doubt } from "../layout/draft.js";
import type { Line, Resumable } from "../layout/lines/sample.js";
import { decoded } from "../layout/lines/sample.js";
import type { LayoutOptions } from "../layout/options.js";
import type { PlacedColumn } from "./dialect.js";
import { type Dialect, findSpill, missingOf, planPlacedRows } from "./dialect.js";

const TITLE = /^\s*Byte-(?:by|per)-byte Description of (?:files?\s*:?)?(.*)$/i;
const FIELD = /^\s*(\d+)(?:\s*-\s*(\d+))?\s+(\d*)([AIFED])(\d+(?:\.\d+)?)\s+(\S+)\s+(\S+)\s*(.*)$/i;
/** A note's star, limits in brackets, and then the mark of a column that may be null. */
const NULL_MARK = /^\*?\s*(?:[[\]][^[\]]*[[\]])?\s*\?(?:=(\S+))?[-+=]*\s*/;
const LOOK = { title: 300, notes: 4000, bytes: 2 ** 18 };

type CdsField = PlacedColumn & Declared;

export interface ByteTable {
  /** The files that it describes, by name or by a pattern. */
  files: string[];
  fields: CdsField[];
}

function isLongRule({ text }: Line): boolean {
  return /^(-{20,}|={20,})\s*$/.test(text);
}

export const cds: Dialect = { names: ["cds"], read };

function* read(head: FileHead): Resumable<Draft | undefined> {
  const { sample, start, options } = head;
  const isTitle = ({ text }: Line): boolean => TITLE.test(text);
  if (!(yield* sample.take(start, LOOK.title, 2 ** 15, () => true)).some(isTitle)) return undefined;
  const lines = yield* sample.take(start, LOOK.notes, LOOK.bytes, () => true);
  const tables = byteTablesIn(lines, options);
  if (tables.length > 1 || lines.some(({ text }) => text.startsWith("(End)"))) {
    const hint = advice`read the table's own file, and give this one with ${option("layout")}`;
    throw new FortableError("BAD_HEADER", "this is a ReadMe, which describes tables that are in other files", { hint });
  }
  const header = lines.slice(0, lines.findLastIndex(isLongRule) + 1);
  return { ...(yield* draftOfByteTable(head, start + header.length, tables[0])), header };
}

export function* draftOfByteTable(head: FileHead, firstRow: number, { fields }: ByteTable): Resumable<Draft> {
  const rows = yield* planPlacedRows(head, firstRow, fields);
  const spill = findSpill(rows.seen, fields);
  const what = `a number runs past the bytes of column ${quote(spill?.name ?? "")}, so the description may not be of these rows`;
  return {
    ...rows,
    header: [],
    declared: fields,
    stated: { dialect: "cds" },
    lines: { marks: [] },
    diagnostics: spill
      ? [doubt(spill.row, what, advice`give the fields with ${option("format")} or ${option("widths")}`)]
      : [],
  };
}

export function byteTablesIn(lines: readonly Line[], options: LayoutOptions): ByteTable[] {
  return lines.flatMap((title, at) => {
    const files = TITLE.exec(title.text)?.[1];
    if (files === undefined) return [];
    const rules = lines.slice(at).flatMap((line, index) => (isLongRule(line) ? [at + index] : []));
    const fields = rules.length < 3 ? [] : fieldsIn(lines.slice(rules[1] + 1, rules[2]), options);
    if (fields.length === 0) {
      throw new FortableError("BAD_HEADER", "this byte-by-byte description has no fields between rules", {
        line: title.index + 1,
      });
    }
    const named = [files, ...lines.slice(at + 1, rules[0]).map(({ text }) => text)].join(" ");
    return [{ files: named.split(/[\s,]+/).filter(Boolean), fields }];
  });
}

function fieldsIn(lines: readonly Line[], options: LayoutOptions): CdsField[] {
  const entries: string[][] = [];
  for (const { text, index } of lines) {
    const match = FIELD.exec(text);
    const last = entries.at(-1);
    if (match) entries.push(match.slice(1));
    else if (/^ {0,4}\d+\s*-\s*\d+\s+\S+\d/.test(text)) {
      throw new FortableError("BAD_HEADER", "cannot read this field: it needs bytes, a format, a unit and a label", {
        line: index + 1,
        column: 1,
      });
    } else if (last) last[last.length - 1] += ` ${text.trim()}`;
  }
  return entries.flatMap(([from, to = from, repeat, letter, size, unit, label, explanation]) => {
    const count = Number(repeat || 1);
    enforce("columns", count);
    const width = Math.floor((Number(to) - Number(from) + 1) / count);
    const type: ColumnType = /a/i.test(letter) ? "text" : /i/i.test(letter) ? "integer" : "real";
    const [mark = "", word] = NULL_MARK.exec(explanation) ?? [];
    const dashes = Array.from({ length: Math.min(width, 100) }, (_, length) => "-".repeat(length + 1));
    const nulls = word === undefined ? [] : /^-+$/.test(word) ? dashes : [word.replace(/^"(.*)"$/, "$1")];
    return Array.from({ length: count }, (_, index) => ({
      name: decoded(label, options) + (count > 1 ? `_${index + 1}` : ""),
      type,
      descriptor: letter.toLowerCase() + size,
      start: Number(from) - 1 + index * width,
      end: Number(from) - 1 + (index + 1) * width,
      unit: /^-+$/.test(unit) ? undefined : decoded(unit, options),
      description: decoded(explanation.slice(mark.length), options),
      missing: type === "text" ? { texts: nulls } : missingOf(nulls),
    }));
  });
}
