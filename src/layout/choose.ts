/** Header lines and first rows → Layout. */
import { FortableError, placed, plural, quote } from "../errors.js";
import { asciiBytes } from "../field/ascii.js";
import { decodeUtf8, encodingName, textReader, WINDOWS_1252 } from "../field/text.js";
import { parseItems } from "../format/parse.js";
import { enforce } from "../limits.js";
import { type Column, distinctNames, namesOf } from "../table/column.js";
import type { Header } from "../table/header.js";
import { isLive, RowModel } from "./first-row.js";
import { freeCell, missingOption, statedTypes } from "./guess-type.js";
import { entriesIn, formatIn, missingIn } from "./header-lines.js";
import { isRunlog } from "./implied.js";
import type { Layout, LayoutHints, Note, RowPlan } from "./layout.js";
import { findTitles, phrasesOf, type Titles, unitsOf, withoutRemark } from "./names.js";
import { planRows } from "./plan.js";
import { FIRST_LOOK, type Preamble, readPreamble, untilNextBlock } from "./preamble.js";
import { isBlankLine, isRule, type Line, type Sample, type Waiting } from "./sample.js";
import type { Token } from "./split.js";

/** The leading column of a `.mav`. */
export const BLOCK_COLUMN = "spectrum";

const LOOKS = {
  first: FIRST_LOOK,
  guessing: { rows: 256, bytes: 2 ** 17 },
  unsettled: { rows: 20_000, bytes: 2 ** 20 },
};

export function* chooseLayout(sample: Sample, options: LayoutHints): Waiting<Layout> {
  const preamble = yield* readPreamble(sample, options);
  const { header, firstRow, cutter } = preamble;
  const readText = textReader(options.encoding);
  const decode = ({ text }: Token): string => readText(asciiBytes(text)).trim();
  const stated = findFormat(header);

  function* look({ rows, bytes }: typeof FIRST_LOOK): Waiting<{ lines: Line[]; complete: boolean }> {
    const lines = yield* sample.take(firstRow, rows, bytes, (line) => isLive(line, cutter.separator));
    const complete = (yield* sample.line(firstRow + lines.length)) === undefined;
    return { lines: untilNextBlock(lines, preamble.blockLine), complete };
  }

  let seen = yield* look(LOOKS.first);
  const titles = titlesOf(preamble, seen.lines, stated?.line, options);
  const names = options.names ?? withoutRemark(titles?.names.map(decode) ?? []);
  enforce("columns", names.length);
  const clues = { preamble, titles, names, headerFormat: stated?.format, options };
  let plan = planRows({ ...clues, ...seen });
  if (!seen.complete && plan.cells.some(({ guessed }) => guessed)) {
    seen = yield* look(LOOKS.guessing);
    plan = planRows({ ...clues, ...seen });
  }
  if (!seen.complete && plan.unsettled) {
    seen = yield* look(LOOKS.unsettled);
    plan = planRows({ ...clues, ...seen });
  }
  if (plan.columns.length === 0) throw new FortableError("EMPTY", "the file has no names and no rows");

  const notes = notesOn(preamble, plan, names, titles);
  const units = titles ? unitsOf(titles, plan.columns.length).map((unit) => unit && decode(unit)) : [];
  const leading = preamble.blockLine ? [BLOCK_COLUMN] : [];
  const allNames = distinctNames([...leading, ...namesOf(plan.columns)], (name, renamed) => {
    const reason = `the name ${quote(name)} is repeated, and becomes ${quote(renamed)}`;
    notes.push({ code: "REPEATED_NAME", reason, line: titles && titles.line.index + 1, field: renamed });
  });
  const types = statedTypes(options.types, allNames).slice(leading.length);
  const cells = [...plan.cells];
  const columns = plan.columns.map((planned, index): Column => {
    const [name, type, unit] = [allNames[leading.length + index], types[index], units[index]];
    if (type) cells[index] = { ...cells[index], guessed: false };
    if (!type || type === planned.type) return { ...planned, name, ...(unit && { unit }) };
    cells[index] = freeCell(type, cells[index].syntax.point !== 0x2e, false);
    return { name, type, ...(type === "integer" && { bits: 64 }), ...(unit && { unit }) };
  });

  const described = describeHeader(preamble, plan, titles, stated, allNames, options);
  const legacy = options.encoding
    ? []
    : [...header, ...seen.lines].filter(({ bytes }) => decodeUtf8(bytes) === undefined);
  if (legacy.length > 0) described.encoding = WINDOWS_1252;
  notes.push(...doubtsOnEncoding(legacy));
  const extra = missingOption(options);
  return {
    header: described,
    columns,
    cells,
    rows: plan.rows,
    required: plan.required,
    named: plan.named,
    markerAt: plan.markerAt,
    missing: { numbers: [...(options.keepMissing ? [] : described.missing), ...extra.numbers], texts: extra.texts },
    missingNumberTexts: options.keepMissing ? [] : (plan.missingTexts ?? []),
    linesBefore: firstRow,
    notes,
  };
}

/** The last line that holds a format. Prose in brackets is passed over, but a format past a limit is refused. */
function findFormat(header: readonly Line[]): { format: string; line: Line } | undefined {
  for (const line of header.toReversed()) {
    const format = formatIn(line.text);
    if (format === undefined) continue;
    try {
      parseItems(format);
      return { format, line };
    } catch (error) {
      if (!(error instanceof FortableError) || error.code === "LIMIT") throw placed(error, { line: line.index + 1 });
    }
  }
  return undefined;
}

function titlesOf(
  preamble: Preamble,
  lines: readonly Line[],
  formatLine: Line | undefined,
  options: LayoutHints,
): Titles | undefined {
  const { header, cutter, counts, countsLine } = preamble;
  const rows = lines.filter((line) => isLive(line, cutter.separator));
  const afterCounts = header.slice(countsLine ? header.indexOf(countsLine) + 1 : 0);
  const isKeyed = (line: Line): boolean => line === formatLine || /^\s*missing\s*:/i.test(line.text);
  const afterKeyed = afterCounts.slice(afterCounts.findLastIndex(isKeyed) + 1);
  const worded = afterKeyed.some((line) => !isBlankLine(line))
    ? afterKeyed
    : afterCounts.filter((line) => !isKeyed(line));
  const expected = rows.length > 0 ? new RowModel(rows, cutter).widest : (counts?.columns ?? 0);
  const titles = findTitles(worded, cutter.separator, expected);
  if (titles && titles.names.length !== expected && titles.names.length !== counts?.columns) {
    const isOwn = options.widths !== undefined || options.format !== undefined;
    // Where fields can touch, the rows' count of values says nothing about the names.
    const isSeparated = !isOwn && !formatLine && !isRunlog(titles.names[0]?.text);
    const cut =
      isOwn && !counts ? cutter.cellsOf(titles.line).map((text) => ({ text, start: 0, end: 0, quoted: false })) : [];
    const others = isSeparated ? phrasesOf(titles.line) : cut;
    if (others.length === expected && others.every(({ text }) => text)) titles.names = others;
  }
  const last = afterCounts.at(-1);
  const endsWithoutNames = last && (isRule(last.text) || worded.at(-1) !== last || !isLive(last));
  if (!counts || options.names || !endsWithoutNames || [expected, counts.columns].includes(titles?.names.length ?? 0))
    return titles;
  throw new FortableError("BAD_HEADER", "the header has no names line", {
    line: last.index + 1,
    column: 1,
    hint: `give the ${plural(expected, "name")} with --names, or use --skip-lines ${preamble.firstRow} with --no-header`,
  });
}

function notesOn(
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
function doubtsOnEncoding(legacy: readonly Line[]): Note[] {
  const odd = legacy.find(({ text }) => /[\x80-\xff]{3}|\xc3[\x80-\xbf]/.test(text));
  const reason = "this text is not UTF-8, and may not be the Windows-1252 that it is read as; name its encoding";
  return odd ? [{ code: "ENCODING", reason, line: odd.index + 1 }] : [];
}

function describeHeader(
  { header, counts, countsLine, blockLine, firstRow }: Preamble,
  plan: RowPlan,
  titles: Titles | undefined,
  stated: { format: string; line: Line } | undefined,
  names: string[],
  options: LayoutHints,
): Header {
  const readText = textReader(options.encoding);
  const lines = header.map(({ bytes }) => readText(bytes));
  const missingByLine = header.map((line, at) =>
    line === countsLine ? undefined : missingIn(line.text, !!stated && header[at + 1] === stated.line),
  );
  const missingLine = header[missingByLine.findLastIndex(Boolean)];
  const places = {
    counts: countsLine,
    format: stated?.line,
    missing: missingLine,
    names: titles?.line,
    units: titles?.unitsLine,
  };
  const { rows } = plan;
  const hasBlankCells = rows.kind === "separated" && rows.spans !== undefined && plan.required === 0;
  const miscounted = counts && countsLine && firstRow !== countsLine.index + counts.headerLines;
  const encoding = options.encoding && encodingName(options.encoding);
  const described: Header = {
    lines,
    counts,
    format: rows.kind === "fixed" ? plan.format : stated?.format,
    missing: [...new Set(missingByLine.flatMap((numbers) => numbers ?? []))],
    entries: entriesIn(lines),
    names,
    layout: blockLine ? "blocks" : hasBlankCells ? "aligned" : rows.kind,
    separator: rows.kind === "separated" ? rows.separator : undefined,
    valueEnds: plan.valueEnds,
    markerField: plan.markerField,
    requiredColumns: plan.required < plan.columns.length ? plan.required : undefined,
    tailColumns: plan.tailColumns || undefined,
    freeTail: plan.freeTail || undefined,
    lineOf: Object.fromEntries(
      Object.entries(places).flatMap(([part, line]) => (line ? [[part, header.indexOf(line)]] : [])),
    ),
    overridden: !!(options.format || options.widths || options.names || options.types || miscounted) || undefined,
    encoding: encoding?.startsWith("utf-") ? undefined : encoding,
  };
  return Object.fromEntries(Object.entries(described).filter(([, value]) => value !== undefined)) as unknown as Header;
}
