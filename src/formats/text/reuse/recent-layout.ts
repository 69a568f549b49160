/**
 * Among many small files, choosing a layout takes ten times as long as reading the rows. So the last files' layouts are
 * tried on the next. One is taken only where that file, read alone, must give the same table: its header declares the
 * same, every line after that is a usual row, and the first rows have the same kinds of value.
 */

import { type Batch, countRows } from "../../../core/batch.js";
import { CR, LF, POINT } from "../../../core/bytes/ascii.js";
import { isNumeric } from "../../../core/column.js";
import { attempt } from "../../../core/errors.js";
import { type Header, isByBlanks } from "../../../core/header.js";
import type { Allocator } from "../../../core/source.js";
import { Warnings } from "../../../core/warnings.js";
import { isNumberLike, MISSING_WORD, numberOf } from "../../../fortran/numbers/words.js";
import type { OpenedTable } from "../../file-format.js";
import type { ReadSettings } from "../../read-options.js";
import { RowDecoder } from "../decode/row-decoder.js";
import { schemaOfLayout } from "../decode/table-decoder.js";
import type { FixedRows, Layout } from "../layout/layout.js";
import { numbersCalledMissing } from "../layout/lines/declarations.js";
import { HeaderPattern } from "./same-header.js";
import { RowPattern } from "./same-rows.js";

/** So many kinds of file may take turns. */
const MOST_KEPT = 4;
/** With fewer rows, the choice of a layout turns on single values. */
const FEWEST_ROWS = 3;
/** The options that could make a layout depend on more than is checked here. */
const LAYOUT_OPTIONS = ["description", "skipFooter", "comment", "match", "encoding", "decimalComma"] as const;

export type FileSchema = Pick<OpenedTable, "kind" | "header" | "columns" | "leading">;

export class RecentLayouts {
  private readonly kept: Candidate[] = [];

  /** The settings are the same for every file. */
  constructor(
    private readonly settings: ReadSettings,
    private readonly allocate?: Allocator,
  ) {}

  /** `batches` are what the layout has read of its own file, with no fault. */
  offer(layout: Layout, batches: readonly Batch[]): void {
    if (countRows(batches) < FEWEST_ROWS || !mayServeOthers(layout, this.settings)) return;
    this.kept.unshift(new Candidate(layout, batches[0], this.settings, this.allocate));
    this.kept.splice(MOST_KEPT);
  }

  /** Undefined if the file must be read by itself. The header's styles, which only a writer needs, are another file's. */
  read(bytes: Uint8Array, isWhole: boolean): { schema: FileSchema; batches: Batch[] } | undefined {
    if (bytes.at(-1) !== LF) return undefined;
    for (const candidate of this.kept) {
      const matched = candidate.header.match(bytes);
      if (!matched) continue;
      const batches = candidate.read(
        bytes.subarray(matched.rowsStart, endOfRows(bytes)),
        isWhole ? matched.statedRows : undefined,
      );
      return batches && { schema: { ...candidate.schema, header: matched.header }, batches };
    }
    return undefined;
  }
}

class Candidate {
  readonly schema: FileSchema;
  readonly header: HeaderPattern;
  private readonly rows: RowPattern;
  private readonly log = new Warnings(undefined);
  private decoder: RowDecoder | undefined;

  constructor(
    private readonly layout: Layout,
    first: Batch,
    private readonly settings: ReadSettings,
    private readonly allocate: Allocator | undefined,
  ) {
    const { kind, header, columns } = schemaOfLayout(layout, this.log, settings);
    this.schema = { kind, header, columns };
    this.header = new HeaderPattern(layout);
    this.rows = new RowPattern(layout, first);
  }

  read(text: Uint8Array, statedRows: number | undefined): Batch[] | undefined {
    const { layout, settings, allocate, log } = this;
    this.decoder ??= new RowDecoder(
      { ...layout, statedRows: undefined },
      { ...settings, onError: "fail", keepText: settings.keepText !== false, kernel: settings.kernel ?? true },
      { indexes: [...layout.columns.keys()], allocate },
      log,
    );
    const { decoder } = this;
    const unusual = decoder.unusualRows;
    decoder.resume({ line: layout.linesBefore, liveRows: 0, commentedRows: 0 });
    const batches = attempt(() => [...decoder.push(text, true)]);
    const { line, liveRows } = decoder.progress;
    const isRegular =
      log.drain().length === 0 && decoder.unusualRows === unusual && line - layout.linesBefore === liveRows;
    const isCounted = liveRows >= FEWEST_ROWS && liveRows === (statedRows ?? liveRows);
    return batches && isRegular && isCounted && this.rows.matches(text, batches[0]) ? batches : undefined;
  }
}

/** Whether nothing about the layout was doubted, or owed to its file's irregular rows. */
function mayServeOthers(layout: Layout, settings: ReadSettings): boolean {
  const { header, rows, columns, cells, diagnostics, required, named, lines } = layout;
  const isPlain =
    diagnostics.length === 0 &&
    !settings.markers &&
    !LAYOUT_OPTIONS.some((name) => settings[name] !== undefined) &&
    layout.linesBefore - header.lines.length === (settings.skipLines ?? 0) &&
    !(header.encoding || header.freeTail || header.tailColumns || layout.inCharacters || lines.footer) &&
    required === columns.length &&
    (named === columns.length || header.counts !== undefined) &&
    columns.some(isNumeric) &&
    !columns.some(({ name }) => isNumberLike(name)) &&
    (header.dialect !== undefined || isSureGuess(header, settings));
  if (!isPlain) return false;
  if (rows.kind === "fixed") {
    const isStated = header.layout === "fixed" && cells.every(({ guessed }) => !guessed) && rows.linesPerRow === 1;
    return isStated && isNumeric(columns[columns.length - 1]) && (!!settings.format || skipsOnlyBlanks(layout, rows));
  }
  return (
    rows.kind === "separated" &&
    header.layout === "separated" &&
    header.format === undefined &&
    !(isByBlanks(rows.separator) && columns.some(({ name }) => name.includes(" "))) &&
    columns.every(({ type, isDigits }) => type === "real" || (type === "text" && !isDigits)) &&
    cells.every(
      ({ missing, syntax }) => syntax.point === POINT && !missing?.texts.some((text) => MISSING_WORD.test(text)),
    )
  );
}

/** Whether the rows have no say in where the header ends, nor in what it means. */
function isSureGuess({ lines, lineOf, names, missing }: Header, settings: ReadSettings): boolean {
  const namesLine = lines[lineOf.names ?? -1];
  const isNamed = namesLine !== undefined && (!!settings.names || names.every((name) => namesLine.includes(name)));
  const hasNoNames = settings.header === false || (lines.length === 0 && !!settings.format);
  return (
    (isNamed || hasNoNames) && lines.flatMap(numbersCalledMissing).every((word) => missing.includes(numberOf(word)))
  );
}

/** Text in a skipped byte is a fault in some files, and not in others. */
function skipsOnlyBlanks({ markerAt }: Layout, { spans, gaps }: FixedRows): boolean {
  const read = spans.reduce((sum, { start, end }) => sum + end - start, markerAt === undefined ? 0 : 1);
  return read + gaps.length === spans[spans.length - 1].end;
}

/** Before any empty lines at the end. */
function endOfRows(bytes: Uint8Array): number {
  let last = bytes.length - 1;
  while (bytes[last] === LF || bytes[last] === CR) last--;
  return bytes.indexOf(LF, last + 1) + 1;
}
