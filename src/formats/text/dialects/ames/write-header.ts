/** A NASA Ames or ICARTT header for other columns than it had, or in the other of the two dialects. */

import { wordsOf } from "../../../../core/bytes/text.js";
import type { Column } from "../../../../core/column.js";
import type { Header } from "../../../../core/header.js";
import { isNumber } from "../../../../fortran/numbers/words.js";
import { titlesLine } from "../../encode/titles-line.js";
import type { Variable } from "./header.js";
import { type ParsedModel, parseModel } from "./model.js";
import { lackingKeywords } from "./rules.js";

export interface WrittenVariable extends Variable {
  column: Column & { index: number };
  /** The header's own variable, if it has one for the column. */
  old?: Variable;
  /** Set where its name line must be made anew. */
  isNew: boolean;
  isComputed?: boolean;
}

export type Variables = Record<"own" | "block", WrittenVariable[]>;

export const LIMIT_FLAGS: Record<string, string> = { ULOD_FLAG: "-7777", LLOD_FLAG: "-8888" };

/** `model` has the new names, and its line of short names too. Here each variable's own line follows. */
export function withRenamedVariables(model: Header, original: Header, columns: readonly Column[]): Header {
  if (model === original) return model;
  const { own, block, first, variablesAt } = parseModel(original);
  const variables = [...own, ...block];
  const lines = [...model.lines];
  const hasShortName = (place: number): boolean => model.lineOf.names !== undefined && place < own.length;
  let at = first + variablesAt;
  // The header has the two independent variables first.
  for (const variable of [own[0], ...block.slice(0, 1), ...own.slice(1), ...block.slice(1)]) {
    at = lines.indexOf(variable.line, at) + 1;
    const place = variables.indexOf(variable);
    const [old, name] = [original.names[place], model.names[place]];
    const column = columns.find((one) => one.name === name);
    if (old === name || !column) continue;
    if (variable.name === old) lines[at - 1] = variable.line.replace(old, () => name);
    else if (!hasShortName(place)) lines[at - 1] = nameLine(column, model.dialect === "icartt");
  }
  const lacksShortNames = model.overridden && model.lineOf.names !== undefined;
  return { ...model, lines, overridden: lacksShortNames };
}

export function rewrittenHeader(
  model: Header,
  old: ParsedModel,
  { own, block }: Variables,
  isIcartt: boolean,
): string[] {
  const isSameDialect = isIcartt === (model.dialect === "icartt");
  const lines = model.lines.slice(old.first);
  const joint = (isSameDialect ? lines[0].includes(",") : isIcartt) ? ", " : " ";
  const nameLines = (variables: readonly WrittenVariable[]): string[] =>
    variables.map((one) => (one.isNew || !isSameDialect ? nameLine(describedAsBefore(one), isIcartt) : one.line));
  const list = (variables: readonly WrittenVariable[], key: "factor" | "missingText" | "length"): string[] =>
    variables.length > 0 ? [variables.map((variable) => variable[key]).join(joint)] : [];
  const [primary, auxiliary] = [own.slice(1), block.slice(1)];
  const [numeric, texts] = [auxiliary.filter(({ isText }) => !isText), auxiliary.filter(({ isText }) => isText)];
  const opening = lines.slice(0, old.variablesAt).map((line, at) => {
    const isNumbers = at === 0 || at > 4;
    return isNumbers && !isSameDialect
      ? (line.match(/[-+.\deE]*\d[-+.\deE]*/g) ?? []).slice(0, at === 0 ? 2 : undefined).join(joint)
      : line;
  });
  const countAt = old.length - old.comments.length - 1;
  const comments = normalComments(model, old, lines.slice(countAt + 1), own, isIcartt);
  const written = [
    ...opening,
    ...nameLines([own[0], ...block.slice(0, 1)]),
    ...[String(primary.length), ...list(primary, "factor"), ...list(primary, "missingText"), ...nameLines(primary)],
    ...(block.length > 0 ? [String(auxiliary.length)] : []),
    ...(old.kind === "2160" ? [String(texts.length)] : []),
    ...[...list(numeric, "factor"), ...list(numeric, "missingText"), ...list(texts, "length")],
    ...[...texts.map(({ missingText = "" }) => missingText), ...nameLines(auxiliary)],
    ...lines.slice(old.commentsAt, countAt),
    lines[countAt].replace(/\d+/, String(comments.length)),
    ...comments,
  ];
  return [...model.lines.slice(0, old.first), written[0].replace(/\d+/, String(written.length)), ...written.slice(1)];
}

/** In another unit it is still the same quantity, with the same standard name. */
function describedAsBefore({ column, old }: WrittenVariable): Column {
  return { ...column, description: column.description ?? (column.unit ? old?.description : undefined) };
}

function nameLine({ name, unit, description }: Column, isIcartt: boolean): string {
  const more = description && description !== name ? wordsOf(description) : undefined;
  if (isIcartt) return [name, unit ? wordsOf(unit.replaceAll(",", " ")) : "none", ...(more ? [more] : [])].join(", ");
  return unit ? `${name} (${wordsOf(unit)})${more ? `; ${more}` : ""}` : name;
}

/** The short names and units, and lists with an item for each variable, follow the columns. */
function normalComments(
  model: Header,
  old: ParsedModel,
  comments: readonly string[],
  own: readonly WrittenVariable[],
  isIcartt: boolean,
): string[] {
  const { names: namesAt, units: unitsAt } = model.lineOf;
  const isSameDialect = isIcartt === (model.dialect === "icartt");
  const names = own.map(({ column }) => column.name);
  const units = own.map(({ column }) => column.unit?.replace(/\s+/g, "") || "-");
  const titles = (words: readonly string[], line: string | undefined): string => {
    const hasCommas = isSameDialect && line !== undefined ? line.includes(",") : isIcartt;
    return titlesLine(
      words,
      names,
      hasCommas ? ", " : " ",
      isSameDialect ? { line, names: model.names.slice(0, old.own.length) } : undefined,
    );
  };
  const start = model.lines.length - comments.length;
  const written = comments.flatMap((line, at): string[] => {
    if (start + at === namesAt) return isIcartt ? [] : [titles(names, line)];
    // ICARTT ends in the names.
    if (start + at === unitsAt) return isIcartt ? [] : [titles(units, line)];
    const [, key, kind, listed] = /^(\s*[UL]LOD_(FLAG|VALUE)\s*[:=]\s*)(.*)$/i.exec(line) ?? [];
    const items = listed?.split(",").map((item) => item.trim()) ?? [];
    const isFlag = /flag/i.test(kind);
    // NASA Ames has no such flags, and a file that names them is taken for ICARTT.
    if (isFlag && !isIcartt) return [];
    const isForAll = items.length === 1 && isNumber(items[0]) && !isFlag && own.some(({ isNew }) => isNew);
    if (!isForAll && (items.length < 2 || items.length !== old.own.length - 1)) return [line];
    const itemOf = ({ old: variable, isNew }: WrittenVariable): string => {
      const item = variable && items[isForAll ? 0 : old.own.indexOf(variable) - 1];
      return isFlag ? (item ?? items[0]) : (!isNew && item) || "N/A";
    };
    return [key + own.slice(1).map(itemOf).join(", ")];
  });
  const values: Record<string, string> = { ...LIMIT_FLAGS, REVISION: "R0" };
  const keywords = isSameDialect
    ? []
    : lackingKeywords(written).map((keyword) => `${keyword}: ${values[keyword] ?? "N/A"}`);
  return isIcartt ? [...written, ...keywords, titles(names, model.lines[namesAt ?? -1])] : written;
}
