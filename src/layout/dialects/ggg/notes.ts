/** What is doubtful about a layout, though not enough to refuse the file. */
import { plural } from "../../../errors.js";
import type { Note, RowPlan } from "../../layout.js";
import type { Line } from "../../lines/sample.js";
import type { Titles } from "../../names/titles.js";
import type { Preamble } from "./preamble.js";

export function notesOn(
  { counts, countsLine, firstRow }: Preamble,
  plan: RowPlan,
  names: readonly string[],
  titles?: Titles,
): Note[] {
  const notes: Note[] = [];
  if (counts && countsLine && firstRow !== countsLine.index + counts.headerLines) {
    const reason = `the counts line gives ${plural(counts.headerLines, "header line")}, but there are ${firstRow - countsLine.index}`;
    notes.push({ code: "HEADER_LENGTH", reason, line: countsLine.index + 1 });
  }
  const count = plan.columns.length;
  const namesMayTouch = names.length > 0 && names.length < count && counts?.columns === count && !plan.freeTail;
  if (names.length > count || namesMayTouch) {
    const reason = `${plural(names.length, "name")} for ${plural(count, "column")}: they are paired from the left`;
    notes.push({ code: "NAME_COUNT", reason, line: titles && titles.line.index + 1 });
  }
  return notes;
}

/** Western text has its accents one or two at a time; whole words of such bytes are from another code page. */
export function doubtsOnEncoding(legacy: readonly Line[]): Note[] {
  const odd = legacy.find(({ text }) => /[\x80-\xff]{3}|\xc3[\x80-\xbf]/.test(text));
  const reason = "this text is not UTF-8, and may not be the Windows-1252 that it is read as; name its encoding";
  return odd ? [{ code: "ENCODING", reason, line: odd.index + 1 }] : [];
}
