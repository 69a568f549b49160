import { type ErrorDetails, FortableError, plural } from "../../core/errors.js";
import type { FieldValue, Item } from "./descriptors.js";
import { LineReader, type RecordOptions } from "./read-field.js";
import { positionAfter, stopsRecord, Walk } from "./walk.js";

/** Reads as READ does, except that text which is not there never turns into zeros. */
export function readRecord(items: Item[], text: string, options: RecordOptions): FieldValue[] {
  const { count = Infinity } = options;
  const lines = text.includes("\n") ? text.replace(/\r?\n$/, "").split(/\r?\n/) : [text];
  const walk = new Walk(items);
  // Growing an array costs as much as reading a few fields.
  const values = new Array<FieldValue>(Math.min(walk.fieldCount, count, text.length));
  const reader = new LineReader(options);
  let filled = 0;
  let line = 0;
  // Fields past the end of a line count only if a later field has text: then nulls keep the values in place.
  let absent = 0;
  let step = walk.next();
  for (reader.load(lines[0], 0); step && filled < count; step = walk.next()) {
    if (step.role === "data" && reader.position < reader.length) {
      // An endless group that steps back would never reach the end of the text.
      if (count === Infinity && filled > 16 * text.length && walk.fieldCount === Infinity) throw neverEnds();
      for (; absent > 0; absent--) values[filled++] = null;
      values[filled++] = reader.read(step);
    } else if (step.role === "data") {
      const hasNoMore = walk.fieldCount === Infinity && (line === lines.length - 1 || absent > text.length);
      if (count < Infinity || hasNoMore) break;
      absent++;
      reader.position += step.data.width;
    } else if (step.role === "slash" || step.role === "revert") {
      if (line + 1 === lines.length || (step.role === "revert" && count === Infinity)) break;
      reader.load(lines[++line], line);
    } else if (step.role !== "colon") {
      reader.position = positionAfter(step, reader.position);
    }
  }
  if (filled < values.length) values.length = filled;
  if (!step && count < Infinity && filled < count)
    throw new FortableError("BAD_FORMAT", `the format has no field for value ${filled + 1}`);
  return finish(values, count, { line: line + 1, column: reader.length + 1 });
}

/** As a READ on a unit: a short line has blanks after it, and the format runs on to its next field. Gives the next line too. */
export function readFromUnit(
  items: Item[],
  lines: readonly string[],
  first: number,
  count: number,
  options: RecordOptions,
): { values: FieldValue[]; next: number } {
  const values: FieldValue[] = [];
  let line = first;
  const reader = new LineReader(options);
  const load = (): void => {
    if (line >= lines.length) throw endOfFile(lines.length);
    reader.load(lines[line], line);
  };
  load();
  for (let walk = new Walk(items), step = walk.next(); step; step = walk.next()) {
    if (values.length === count && stopsRecord(step)) break;
    if (step.role === "data") values.push(reader.read(step));
    else if (step.role === "slash" || step.role === "revert") {
      line++;
      load();
    } else if (step.role !== "colon") reader.position = positionAfter(step, reader.position);
  }
  if (values.length < count)
    throw new FortableError("BAD_FORMAT", `the format has no field for value ${values.length + 1}`);
  return { values, next: line + 1 };
}

export function endOfFile(lineCount: number): FortableError {
  return new FortableError("END_OF_FILE", `the text ends after ${plural(lineCount, "line")}`, { line: lineCount + 1 });
}

export function finish(values: FieldValue[], count: number, place: ErrorDetails): FieldValue[] {
  if (count === Infinity || values.length === count) return values;
  throw new FortableError("SHORT_ROW", `the text ends after ${plural(values.length, "value")} of ${count}`, place);
}

function neverEnds(): FortableError {
  return new FortableError("BAD_FORMAT", "the format's *(…) never moves on through the text");
}
