/** The start of a file → its Layout: as a description or its own header declares it, or else by a guess. */

import { FortableError } from "../../../core/errors.js";
import { withBrackets } from "../../../fortran/format/parse.js";
import { DIALECTS } from "../dialects/dialects.js";
import { sniff } from "../sniff/sniff.js";
import { readDescribed } from "./described.js";
import type { Draft, FileHead } from "./draft.js";
import { finishLayout } from "./finish.js";
import type { Layout } from "./layout.js";
import type { Resumable } from "./lines/sample.js";
import { enforceHeaderSize, isBlankLine, type Sample } from "./lines/sample.js";
import type { LayoutOptions } from "./options.js";
import { stylesOf } from "./styles.js";

const OPENING = { lines: 8, bytes: 2 ** 13 };

export function* chooseLayout(sample: Sample, hints: LayoutOptions): Resumable<Layout> {
  const options = { ...hints, format: hints.format && withBrackets(hints.format) };
  const start = yield* firstFilledLine(sample, options.skipLines ?? 0);
  const lines = yield* sample.take(start, OPENING.lines, OPENING.bytes, () => true);
  if (lines.length === 0 && options.header !== false) {
    throw new FortableError("EMPTY", options.skipLines ? "nothing follows the skipped lines" : "the file is empty");
  }
  const head: FileHead = { sample, start, lines, options };
  const draft = yield* draftOf(head);
  const layout = finishLayout(draft, options);
  const styles = stylesOf(layout, draft.seen);
  const blankLines = options.skipLines || draft.header.length === 0 ? 0 : start;
  return { ...layout, header: { ...layout.header, ...(styles && { styles }), ...(blankLines > 0 && { blankLines }) } };
}

function* draftOf(head: FileHead): Resumable<Draft> {
  const { options } = head;
  if (options.description) return yield* readDescribed(head, options.description);
  for (const dialect of DIALECTS.filter(({ needsNoHeader }) => needsNoHeader || options.header !== false)) {
    const draft = yield* dialect.read(head);
    if (draft) return draft;
  }
  return yield* sniff(head);
}

function* firstFilledLine(sample: Sample, skipLines: number): Resumable<number> {
  for (let index = 0; ; index++) {
    const line = yield* sample.line(index);
    if (!line || (index >= skipLines && !isBlankLine(line))) return index;
    enforceHeaderSize(sample, index);
  }
}
