/** The start of a file → its Layout: as a description or its own header declares it, or else by a guess. */

import { FortableError } from "../../../core/errors.js";
import { withBrackets } from "../../../fortran/format/parse.js";
import { dialectsFor } from "../dialects/dialects.js";
import { guess } from "../sniff/sniff.js";
import { readDescribed } from "./described.js";
import type { Opening } from "./draft.js";
import { finishLayout } from "./finish.js";
import type { Layout } from "./layout.js";
import type { Waiting } from "./lines/sample.js";
import { enforceHeaderSize, isBlankLine, type Sample } from "./lines/sample.js";
import type { LayoutHints } from "./options.js";

const OPENING = { lines: 8, bytes: 2 ** 13 };

export function* chooseLayout(sample: Sample, hints: LayoutHints): Waiting<Layout> {
  const options = { ...hints, format: hints.format && withBrackets(hints.format) };
  const start = yield* firstFilledLine(sample, options.skipLines ?? 0);
  const lines = yield* sample.take(start, OPENING.lines, OPENING.bytes, () => true);
  if (lines.length === 0 && options.header !== false) {
    throw new FortableError("EMPTY", options.skipLines ? "nothing follows the skipped lines" : "the file is empty");
  }
  const opening: Opening = { sample, start, lines, options };
  if (options.description) return finishLayout(yield* readDescribed(opening, options.description), options);
  for (const dialect of dialectsFor(options)) {
    const draft = yield* dialect(opening);
    if (draft) return finishLayout(draft, options);
  }
  return finishLayout(yield* guess(opening), options);
}

function* firstFilledLine(sample: Sample, skipLines: number): Waiting<number> {
  for (let index = 0; ; index++) {
    const line = yield* sample.line(index);
    if (!line || (index >= skipLines && !isBlankLine(line))) return index;
    enforceHeaderSize(sample, index);
  }
}
