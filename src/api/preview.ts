/** A text file's own lines, with where they are cut and what is wrong with them. */

import { joinBytes, LF } from "../core/bytes/ascii.js";
import { ByteBuffer } from "../core/bytes/byte-buffer.js";
import { textReader } from "../core/bytes/text.js";
import { namesOf } from "../core/column.js";
import { FortableError } from "../core/errors.js";
import type { RandomAccess, Source } from "../formats/bytes.js";
import { chunksAt } from "../formats/bytes.js";
import { detectFormat } from "../formats/formats.js";
import { randomAccessTo } from "../formats/host.js";
import { checkOptions } from "../formats/read-options.js";
import type { LineField } from "../formats/text/decode/cut-line.js";
import { cutLine } from "../formats/text/decode/cut-line.js";
import type { Outline } from "../formats/text/decode/outline.js";
import { PlainText } from "../formats/text/decode/plain-text.js";
import type { LineRole } from "../formats/text/layout/explain.js";
import { explain } from "../formats/text/layout/explain.js";
import type { Layout } from "../formats/text/layout/layout.js";
import { textEnd } from "../formats/text/layout/lines/sample.js";
import { text as textFormat } from "../formats/text/text.js";
import { missingStep } from "../steps/missing.js";
import { withoutSteps } from "../steps/steps.js";
import type { CheckOptions, Problem } from "./check.js";
import { checkInput } from "./check.js";
import { openInput } from "./open.js";
import { CHECK_OPTIONS } from "./options.js";
import { warnOfUnknown } from "./slips.js";
import { openBytes, sourceOfFile } from "./source.js";

/** One line of a preview. */
export interface PreviewLine {
  /** The line's number in its file, from 1. */
  number: number;
  /** The line, without its line end. */
  text: string;
  /** `other` lines are passed over. With no layout, all are `unknown`. */
  role: LineRole | "comment" | "other" | "unknown";
  /** For fortable's page: where the line is cut, in characters. */
  fields: LineField[];
}

/** A text file's first lines, as `previewTable` gives them. */
export interface Preview {
  /** The columns' names. */
  names: string[];
  /** The header, the first lines after it, and the lines around each problem. */
  lines: PreviewLine[];
  /** What is wrong with the file. Here a place's column counts characters. */
  problems: Problem[];
}

const SHOWN = { header: 2000, after: 40, problems: 20 };

/**
 * Gives a text file's first lines, with where they are cut and what is wrong with them, also if it is refused.
 * For a file that is not a text table it gives undefined.
 *
 * @param source A path, a file URL, bytes, a Blob, a fetch response or a stream, in any format that is read.
 * @param options The read options, and `maxProblems`.
 * @example
 * import { previewTable } from "fortable";
 * const { lines } = await previewTable("sample-data/site.vav");
 * lines.slice(3, 7).map(({ role }) => role); // → ["missing", "format", "names", "rows"]
 */
export async function previewTable(source: Source, options: CheckOptions = {}): Promise<Preview | undefined> {
  warnOfUnknown(options, CHECK_OPTIONS);
  checkOptions(options);
  const bytes = await openBytes(source, { signal: options.signal });
  const file = await randomAccessTo(bytes);
  try {
    if (detectFormat(await file.read(0, Math.min(file.size, 2 ** 12)), options) !== textFormat) return undefined;
    const roles = new RowLines();
    let layout: Layout | undefined;
    const asked = withoutSteps({ maxProblems: SHOWN.problems, ...options }, (kind) => kind !== missingStep);
    const { problems } = await checkInput(asked, async (settings) => {
      const opened = await openInput(sourceOfFile(file, bytes.name), { ...settings, outline: roles });
      layout = opened.layout;
      return opened;
    }).catch((error) =>
      error instanceof FortableError
        ? { problems: [{ message: error.reason, isError: true } as Problem] }
        : Promise.reject(error),
    );

    const rowsFrom = layout?.linesBefore ?? options.skipLines ?? 0;
    const marked = problems.flatMap(({ line }) => (line ? [line - 1, line, line + 1] : []));
    const isShown = (line: number): boolean =>
      (line <= rowsFrom + SHOWN.after && (line <= SHOWN.header || line > rowsFrom - 2)) || marked.includes(line);
    const texts = await linesOf(file, options.encoding, isShown, Math.max(rowsFrom + SHOWN.after, ...marked));
    const header = layout ? explain(layout).lines : [];
    const readText = textReader(options.encoding);
    const lines = Array.from(texts, ([number, line]): PreviewLine => {
      const { role, first } = roles.of(number);
      const earlier = Array.from(
        { length: number - first },
        (_, index) => texts.get(first + index) ?? new Uint8Array(0),
      );
      const headerRole = header.find(({ first, last = 0 }) => number >= first && number <= last)?.role;
      return {
        number,
        text: readText(line),
        role: layout ? (headerRole ?? role) : "unknown",
        fields: layout && role === "rows" ? cutLine(layout, line, earlier) : [],
      };
    });
    const inCharacters = (problem: Problem): Problem => {
      const line = texts.get(problem.line ?? 0);
      return line && problem.column
        ? { ...problem, column: readText(line.subarray(0, problem.column - 1)).length + 1 }
        : problem;
    };
    return { names: namesOf(layout?.columns ?? []), lines, problems: problems.map(inCharacters) };
  } catch (error) {
    if (error instanceof FortableError && error.code === "BINARY") return undefined;
    throw error;
  } finally {
    await file.close();
  }
}

/** For each line, a byte: 1 for a comment, 2 for a row's first line, and more for its later ones. */
class RowLines implements Outline {
  private readonly marks = new ByteBuffer();

  block(): void {}
  count(): void {}

  row(first: number, last: number): void {
    for (let line = first; line <= last; line++) this.mark(line, Math.min(2 + line - first, 255));
  }

  comment(line: number): void {
    this.mark(line, 1);
  }

  of(line: number): { role: PreviewLine["role"]; first: number } {
    const mark = this.marks.bytes[line] ?? 0;
    return mark > 1 ? { role: "rows", first: line + 2 - mark } : { role: mark ? "comment" : "other", first: line };
  }

  private mark(line: number, mark: number): void {
    this.marks.reserve(line + 1 - this.marks.length)[line] ||= mark;
    this.marks.length = line + 1;
  }
}

async function linesOf(
  file: RandomAccess,
  encoding: string | undefined,
  isWanted: (line: number) => boolean,
  last: number,
): Promise<Map<number, Uint8Array>> {
  const [lines, plain] = [new Map<number, Uint8Array>(), new PlainText(encoding)];
  let [number, read] = [1, 0];
  for await (const chunk of chunksAt(file)) {
    read += chunk.length;
    const text = plain.push(chunk, read === file.size);
    for (let start = 0; start < text.length && number <= last; ) {
      const lineFeed = text.indexOf(LF, start);
      const end = lineFeed < 0 ? text.length : lineFeed;
      const before = lines.get(number) ?? new Uint8Array(0);
      if (isWanted(number) && before.length < 2 ** 16)
        lines.set(number, joinBytes([before, text.subarray(start, end)]));
      if (lineFeed >= 0) number++;
      start = end + 1;
    }
    if (number > last) break;
  }
  return new Map(Array.from(lines, ([line, bytes]) => [line, bytes.subarray(0, textEnd(bytes, 0, bytes.length))]));
}
