/**
 * What Arrow, Parquet and netCDF files carry so that the fixed-width file can be written again. Files written with a
 * version must open in every later release: add optional fields, or raise the version and migrate here.
 */

import type { Column, ColumnRole } from "../core/column.js";
import { FortableError } from "../core/errors.js";
import type { Header } from "../core/header.js";
import { enforce, LIMITS } from "../core/limits.js";
import type { Schema } from "../core/schema.js";
import type { ColumnStyle } from "../core/style.js";
import { stillHolds } from "../steps/roles.js";

export const METADATA_KEY = "fortable";
const VERSION = 1;

/** What is stored of each column beside its name. */
const DETAILS = [
  "descriptor",
  "unit",
  "description",
  "isAdded",
  "isComputed",
  "attributes",
  "role",
  "errorOf",
  "formerName",
  "isDigits",
] as const;
const ROLES: ColumnRole[] = ["time", "direction", "longitude", "flag", "error"];

type StoredDetails = Pick<Column, "name" | (typeof DETAILS)[number]>;

interface Metadata {
  version: number;
  header?: Header;
  columns: StoredDetails[];
}

function detailsOf(column: StoredDetails): StoredDetails {
  const given = DETAILS.flatMap((key) => (column[key] ? [[key, column[key]]] : []));
  return { name: column.name, ...Object.fromEntries(given) };
}

export function metadataOf({ header, columns }: Schema): string {
  const described = columns.map(detailsOf);
  return JSON.stringify({ version: VERSION, header, columns: described } satisfies Metadata);
}

/** The columns with their descriptors and units, and the header. Other tools may have changed the columns since. */
export function withMetadata(columns: readonly Column[], text: string | undefined): Schema {
  enforce("columns", columns.length);
  if (text === undefined) return { header: undefined, columns: [...columns] };
  const metadata = parseMetadata(text);
  enforce("headerLines", metadata.header?.lines.length ?? 0);
  enforce("headerBytes", metadata.header?.lines.join("").length ?? 0);
  const details = new Map(metadata.columns.map((column) => [column.name, column]));
  const describe = (column: Column): Column => {
    const { role, errorOf, isDigits, ...others } = detailsOf(details.get(column.name) ?? { name: column.name });
    const hasRole = role && ROLES.includes(role) && stillHolds(role, column);
    return {
      ...column,
      ...others,
      ...(hasRole && { role, ...(errorOf && { errorOf }) }),
      ...(isDigits && column.type === "text" && { isDigits }),
    };
  };
  return { header: metadata.header, columns: columns.map(describe) };
}

function parseMetadata(text: string): Metadata {
  let metadata: Metadata | undefined;
  try {
    metadata = JSON.parse(text);
  } catch {
    // Reported below.
  }
  if (Number(metadata?.version) > VERSION) {
    throw new FortableError(
      "BAD_INPUT",
      `the file's metadata is of version ${metadata?.version}, from a newer fortable`,
    );
  }
  if (metadata && isSound(metadata)) return metadata;
  throw new FortableError("BAD_INPUT", `the file's "${METADATA_KEY}" metadata is damaged`);
}

function isSound({ version, header, columns }: Metadata): boolean {
  const isListOf = (list: unknown, type: string): boolean =>
    Array.isArray(list) && list.every((item) => typeof item === type && item !== null);
  const isText = (value: unknown): boolean => value === undefined || typeof value === "string";
  if (version !== VERSION || !isListOf(columns, "object")) return false;
  const textsOf = (one: StoredDetails): unknown[] => [
    one.descriptor,
    one.unit,
    one.description,
    one.errorOf,
    one.formerName,
  ];
  if (!columns.flatMap(textsOf).every(isText)) return false;
  const isAttribute = (value: unknown): boolean => typeof value === "string" || isListOf(value, "number");
  if (!columns.every(({ attributes }) => Object.values(attributes ?? {}).every(isAttribute))) return false;
  if (header === undefined) return true;
  const hasLists =
    isListOf(header?.lines, "string") && isListOf(header.names, "string") && isListOf(header.missing, "number");
  return (
    hasLists &&
    isText(header.format) &&
    areSoundStyles(header.styles) &&
    isSize(header.blankLines) &&
    (!header.time ||
      (isListOf(header.time.from, "string") && typeof header.time.format === "string" && isText(header.time.zone))) &&
    Object.values(header.lineOf ?? [-1]).every((index) => index in header.lines)
  );
}

function isSize(value: unknown): boolean {
  return value === undefined || (Number.isInteger(value) && Math.abs(value as number) <= LIMITS.lineLength.most);
}

function areSoundStyles(styles: Header["styles"] = []): boolean {
  const isSound = ({
    at,
    width,
    quotedWidth,
    decimals,
    significant,
    wholeDigits,
    exponent = "e0",
    quote = '"',
  }: ColumnStyle): boolean =>
    [at, width, quotedWidth, decimals, significant, wholeDigits].every(isSize) &&
    /^[ed]\+?0+$/i.test(exponent) &&
    /^["']$/.test(quote);
  return Array.isArray(styles) && styles.every((style) => style === null || isSound(style));
}
