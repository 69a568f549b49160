/** Draft → Layout: what is the same for every dialect, and for the guess. */

import { POINT } from "../../../core/bytes/ascii.js";
import { decodeUtf8, encodingName, textReader, WINDOWS_1252 } from "../../../core/bytes/text.js";
import type { Column } from "../../../core/column.js";
import { distinctNames, indexesOf, namesOf } from "../../../core/column.js";
import type { Diagnostic } from "../../../core/errors.js";
import { FortableError, quote } from "../../../core/errors.js";
import type { Header } from "../../../core/header.js";
import { advice, option } from "../../../core/hint.js";
import type { Missing } from "../../../core/missing.js";
import { greatest } from "../../../core/tally.js";
import { numberOf } from "../../../fortran/numbers/words.js";
import { columnsWithMissing, missingOption } from "../../../steps/missing.js";
import type { SharingOptions } from "../../../steps/step.js";
import type { Declared, Draft } from "./draft.js";
import { doubt } from "./draft.js";
import type { ColumnCodec, FixedRows, Layout } from "./layout.js";
import { rulesOf } from "./lines/rules.js";
import type { Line } from "./lines/sample.js";
import { isLive, narrowed } from "./lines/sample.js";
import { entriesIn } from "./lines/statements.js";
import { givesFields, type LayoutOptions, statedTypes } from "./options.js";
import { freeCodec } from "./rows/column-type.js";

export function finishLayout(draft: Draft, options: LayoutOptions & SharingOptions): Layout {
  const { plan, declared = [], parts = {} } = draft;
  if (plan.columns.length === 0) throw new FortableError("EMPTY", "the file has no names and no rows");
  const diagnostics = [...(draft.diagnostics ?? [])];
  const leading = draft.blockColumn === undefined ? [] : [draft.blockColumn];
  const names = distinctNames([...leading, ...namesOf(plan.columns)], (name, renamed) => {
    const reason = `the name ${quote(name)} is repeated, and becomes ${quote(renamed)}`;
    diagnostics.push({ code: "REPEATED_NAME", reason, line: parts.names && parts.names.index + 1, field: renamed });
  });
  const types = statedTypes(options, names).slice(leading.length);
  if (!options.isOneOfSeveral) indexesOf(columnsWithMissing(options), names);

  const header = headerOf(draft, names, options);
  const legacy = options.encoding
    ? []
    : [...draft.header, ...draft.seen].filter(({ bytes }) => decodeUtf8(bytes) === undefined);
  if (legacy.length > 0) header.encoding = WINDOWS_1252;
  diagnostics.push(...doubtsOnEncoding(legacy));
  const inCharacters = options.charWidths ?? draft.inCharacters;
  if (!inCharacters && plan.rows.kind === "fixed") diagnostics.push(...doubtsOnWidths(draft.seen, plan.rows));

  const columns = plan.columns.map((planned, index): Column => {
    const [name, type] = [names[leading.length + index], types[index]];
    const { unit, description } = declared[index] ?? {};
    const storage =
      !type || type === planned.type ? planned : { name, type, ...(type === "integer" && { bits: 64 as const }) };
    return { ...storage, name, ...(unit && { unit }), ...(description && { description }) };
  });
  const cells = columns.map((column, index): ColumnCodec => {
    const planned = plan.cells[index];
    const isRetyped = column.type !== plan.columns[index].type;
    const free = isRetyped ? freeCodec(column.type, planned.syntax.point !== POINT, false) : planned;
    // In a column that the caller calls real, 1.25+2 is no range or date, but a number as Fortran reads it.
    const isFortran = types[index] === "real" && free.syntax.dialect === "token" && isRetyped;
    const cell = isFortran ? { ...free, syntax: { ...free.syntax, dialect: "table" as const } } : free;
    const numberWords = column.type === "text" ? [] : (plan.missingTexts ?? []);
    return {
      ...cell,
      guessed: cell.guessed && !types[index],
      clamps: options.keepMissing ? undefined : declared[index]?.clamps,
      ...nullsAndScale(column, declared[index] ?? {}, { numbers: header.missing, texts: numberWords }, options),
    };
  });
  return {
    header,
    columns,
    cells,
    rows: plan.rows,
    lines: { marks: [":", ";"], ...draft.lines, ...rulesOf(options) },
    inCharacters,
    required: plan.required,
    named: plan.named,
    markerAt: plan.markerAt,
    linesBefore: draft.firstRow,
    statedRows: draft.statedRows,
    diagnostics,
  };
}

function nullsAndScale(
  column: Column,
  { missing: own = {}, factor }: Declared,
  common: Missing,
  options: LayoutOptions,
): Pick<ColumnCodec, "missing" | "factor" | "unscaled"> {
  const declared = [...common.numbers, ...(own.numbers ?? [])];
  const asked = missingOption(options, column.name);
  const missing = {
    numbers: [...(options.keepMissing ? [] : declared), ...asked.numbers],
    texts: [...common.texts, ...(own.texts ?? []), ...asked.texts],
  };
  if (factor === undefined || numberOf(factor) === 1 || column.type === "text") return { missing };
  if (column.type !== "real") {
    throw new FortableError(
      "BAD_OPTION",
      `column ${quote(column.name)} is scaled by ${factor}, so it must be real or text`,
    );
  }
  return { missing, factor, unscaled: declared };
}

function headerOf({ header, plan, parts = {}, stated = {} }: Draft, names: string[], options: LayoutOptions): Header {
  const readText = textReader(options.encoding);
  const lines = header.map(({ bytes }) => readText(bytes));
  const { rows } = plan;
  const hasBlankCells = rows.kind === "separated" && rows.spans !== undefined && plan.required === 0;
  const encoding = options.encoding && encodingName(options.encoding);
  const isOverridden =
    givesFields(options) || options.names || options.types || options.description || options.match || options.comment;
  const described: Header = {
    lines,
    missing: [],
    entries: entriesIn(lines),
    names,
    layout: hasBlankCells ? "aligned" : rows.kind === "fixed" ? "fixed" : "separated",
    ...stated,
    format: rows.kind === "fixed" ? plan.format : stated.format,
    separator: rows.kind === "fixed" ? undefined : rows.separator,
    valueEnds: plan.valueEnds,
    markerField: plan.markerField,
    requiredColumns: plan.required < plan.columns.length ? plan.required : undefined,
    tailColumns: plan.tailColumns || undefined,
    freeTail: plan.freeTail || undefined,
    lineOf: Object.fromEntries(
      Object.entries(parts).flatMap(([part, line]) =>
        line ? [[part, header.findIndex(({ index }) => index === line.index)]] : [],
      ),
    ),
    overridden: !!(isOverridden || stated.overridden) || undefined,
    encoding: encoding?.startsWith("utf-") ? undefined : encoding,
  };
  return Object.fromEntries(Object.entries(described).filter(([, value]) => value !== undefined)) as unknown as Header;
}

/** Western text has its accents one or two at a time; whole words of such bytes are from another code page. */
function doubtsOnEncoding(legacy: readonly Line[]): Diagnostic[] {
  const odd = legacy.find(({ text }) => /[\x80-\xff]{3}|\xc3[\x80-\xbf]/.test(text));
  const reason = "this text is not UTF-8, and may not be the Windows-1252 that it is read as; name its encoding";
  return odd ? [{ code: "ENCODING", reason, line: odd.index + 1 }] : [];
}

/** A row with accents that is as long as the others only in characters was not padded by Fortran. */
function doubtsOnWidths(seen: readonly Line[], { lineEnds, spans, linesPerRow }: FixedRows): Diagnostic[] {
  const wide = linesPerRow > 1 ? [] : seen.filter((line) => narrowed(line) !== line);
  if (wide.length === 0) return [];
  const plain = seen.filter((line) => !wide.includes(line) && isLive(line));
  const lengths = new Set([lineEnds[0], ...plain.map(({ text }) => text.length)]);
  const lastStart = greatest(spans.map(({ start }) => start));
  const odd = wide.find(
    (line) =>
      /[\x80-\xff]/.test(line.text.slice(0, lastStart)) &&
      !lengths.has(line.text.length) &&
      lengths.has(narrowed(line).text.length),
  );
  const what = "this row fits the fields in characters, but widths count bytes";
  return odd ? [doubt(odd, what, advice`to count characters, use ${option("charWidths", true)}`)] : [];
}
