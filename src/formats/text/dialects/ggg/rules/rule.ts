import { BLANK } from "../../../../../core/bytes/ascii.js";
import { type Diagnostic, plural, quote } from "../../../../../core/errors.js";
import type { Header } from "../../../../../core/header.js";
import { nullRows } from "../../../../../core/vector.js";
import { isCommentMark } from "../../../layout/layout.js";
import type { RowBreach, Rule } from "../../rules.js";

/** The parts that the rules of several of GGG's kinds of file share. */

/** `at` is an index into the header's lines. */
export function breach(at: number | undefined, reason: string): Diagnostic[] {
  return [{ code: "GGG_RULE", reason, line: at === undefined ? undefined : at + 1 }];
}

/** The names as GGG splits them off the names line. */
export function namesOnLine({ lines, lineOf }: Header): string[] {
  return lines[lineOf.names ?? -1]?.trim().split(/[\s,]+/) ?? [];
}

export const countsTheNames: Rule = {
  header(header) {
    const [count, { length }] = [header.counts?.columns, namesOnLine(header)];
    if (count === undefined || count === length) return [];
    return breach(
      header.lineOf.counts,
      `the counts line gives ${plural(count, "column")} for ${plural(length, "name")}: GGG will stop, or misread the rows`,
    );
  },
};

/** `applies` picks the columns, by their place in the file. */
export function noNulls(applies: (place: number, header: Header) => boolean, outcome: string): Rule {
  return {
    rows: ({ vectors, numRows, markers }, names, header) =>
      names.flatMap((field, index) => {
        const rows = nullRows(vectors[index], 0, numRows).filter((row) => !isCommentMark(markers?.[row] ?? BLANK));
        const place = rows.length > 0 ? header.names.indexOf(field) : -1;
        return place >= 0 && applies(place, header)
          ? rows.map((row) => ({ row, field, reason: `column ${quote(field)} is null: ${outcome}` }))
          : [];
      }),
  };
}

/** `marks` are those that fail to take a row out. */
export function noCommentedRows(marks: string, outcome: string): Rule {
  return {
    rows({ comments = [], markers, numRows }) {
      const lines = comments
        .filter(({ isRow, isOther }) => !isRow && !isOther)
        .map(({ row, bytes }) => ({ row, mark: bytes.find(isCommentMark) }));
      const rows = Array.from(markers?.subarray(0, numRows) ?? [], (mark, row) => ({ row, mark }));
      return [...lines, ...rows].flatMap(({ row, mark = 0 }): RowBreach[] => {
        const text = String.fromCharCode(mark);
        return marks.includes(text)
          ? [
              {
                row,
                isComment: true,
                reason: `a ${quote(text)} does not take a row out of this kind of file: ${outcome}`,
              },
            ]
          : [];
      });
    },
  };
}
