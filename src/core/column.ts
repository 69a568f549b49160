import { FortableError, plural, quote } from "./errors.js";
import { advice, option } from "./hint.js";

/** What a column holds. A time is text, with `isTime`. */
export type ColumnType = "real" | "integer" | "logical" | "text";

/** What one cell holds. A bigint is an integer beyond 2^53. */
export type Value = number | bigint | string | boolean | null;

/** What a column means beyond its type. `time` is text that holds ISO times, and `direction` is in degrees. */
export type ColumnRole = "time" | "direction" | "longitude" | "flag" | "error";

/** What is known of one column. */
export interface Column {
  /** The column's name, which no other column of its table has. */
  name: string;
  /** What its values are. */
  type: ColumnType;
  /** How an integer column is stored: 32 bits up to `I9`, else 64. */
  bits?: 32 | 64;
  /** The Fortran descriptor, such as `f13.5` or `1pe13.5`, where a format describes the column. */
  descriptor?: string;
  /** The unit that the file or the caller states. Values are never converted. */
  unit?: string;
  /** Set where the text is a time: ISO in UTC here, and a timestamp in Arrow, Parquet and netCDF. */
  isTime?: true;
  /** For fortable's writer: set on a time that netCDF output added, which fixed-width output leaves out again. */
  isAdded?: true;
  /** For fortable's writer: set where `set` has worked the values out, so that they are no longer the file's. */
  isComputed?: true;
  /** What the file says that the column holds. */
  description?: string;
  /** Set on reals that were stored in single precision. A condition rounds its numbers likewise to compare them. */
  isSingle?: true;
  /** Set on text that is all digits, such as the month `02`. A condition can use it as a number. */
  isDigits?: true;
  /** What the column means beyond its type, where its file, its name or its first values say so. A column with `isTime` needs none. */
  role?: ColumnRole;
  /** With the role `error`: the column whose uncertainty it gives. */
  errorOf?: string;
  /** Set on a renamed column: its name in the table's header. */
  formerName?: string;
  /** The file's other attributes for the column, such as netCDF's `standard_name` and `calendar`. */
  attributes?: Record<string, string | number[]>;
}

export function roleOf({ isTime, role }: Column): ColumnRole | undefined {
  return isTime ? "time" : role;
}

export function namesOf(columns: readonly Column[]): string[] {
  return columns.map(({ name }) => name);
}

/** The words of a name in lower case, without a unit in brackets: `WindDir_2 (deg)` gives wind, dir and 2. */
export function wordsOfName(name: string): string[] {
  return name
    .replace(/[([].*/, "")
    .replace(/([a-z])([A-Z][a-z]|[A-Z]{2})/g, "$1 $2")
    .replace(/(\D)(\d+)$/, "$1 $2")
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean);
}

export function sameNames(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((name, index) => name === b[index]);
}

/** The name of a column that its file leaves unnamed. */
export function positionalName(index: number): string {
  return `column_${index + 1}`;
}

/** Makes names distinct as `name`, `name_2`, `name_3`, and tells `onRepeat` of each change. */
export function distinctNames(names: readonly string[], onRepeat?: (name: string, renamed: string) => void): string[] {
  const taken = new Set(names);
  const lastNumber = new Map<string, number>();
  return names.map((name) => {
    let number = lastNumber.get(name);
    if (number === undefined) {
      lastNumber.set(name, 1);
      return name;
    }
    while (taken.has(`${name}_${++number}`));
    lastNumber.set(name, number);
    taken.add(`${name}_${number}`);
    onRepeat?.(name, `${name}_${number}`);
    return `${name}_${number}`;
  });
}

/** Where each wanted name is. A name that is absent or wanted twice is an error. */
export function indexesOf(wanted: readonly string[], names: readonly string[]): number[] {
  const indexes = new Map(names.map((name, index) => [name, index]));
  const seen = new Set<string>();
  return wanted.map((name) => {
    if (seen.has(name)) throw new FortableError("BAD_OPTION", `column ${quote(name)} is asked for twice`);
    seen.add(name);
    const index = indexes.get(name);
    if (index === undefined) throw unknownColumn(name, names);
    return index;
  });
}

export function columnNamed(columns: readonly Column[], name: string): Column {
  const column = columns.find((one) => one.name === name);
  if (!column) throw unknownColumn(name, namesOf(columns));
  return column;
}

export function unknownColumn(name: string, names: readonly string[]): FortableError {
  const nearest = nearestName(name, names);
  const help = nearest === undefined ? ` among ${plural(0, "column")}` : `; the nearest name is ${quote(nearest)}`;
  return new FortableError("UNKNOWN_COLUMN", `no column ${quote(name)}${help}`, { field: name });
}

/** The name with its unit, or after a small slip in typing; else one that holds `name`, as `Spectrum_File_Name` holds `spectrum`. */
export function nearestName(name: string, names: readonly string[]): string | undefined {
  const withUnit = names.find((other) => other.replace(/\s*[([].*?[)\]]/, "").toLowerCase() === name.toLowerCase());
  if (withUnit !== undefined) return withUnit;
  const distances = names.map((other) => editDistance(name.toLowerCase(), other.toLowerCase()));
  const least = Math.min(...distances);
  const longer = least > 2 ? names.find((other) => other.toLowerCase().includes(name.toLowerCase())) : undefined;
  return longer ?? names[distances.indexOf(least)];
}

/** Levenshtein's distance over the first 64 characters, which is all that a typing slip needs. */
function editDistance(a: string, b: string): number {
  let above = Array.from({ length: Math.min(b.length, 64) + 1 }, (_, index) => index);
  for (let i = 0; i < Math.min(a.length, 64); i++) {
    const row = [i + 1];
    for (let j = 1; j < above.length; j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + Number(a[i] !== b[j - 1]));
    }
    above = row;
  }
  return above[above.length - 1];
}

export function unsupportedColumn(field: string, type: string): FortableError {
  const reason = `column ${quote(field)} is of type ${type}, which a table of numbers and text cannot hold`;
  return new FortableError("BAD_TYPE", reason, { field, hint: advice`leave it out with ${option("columns")}` });
}

export function isNumeric({ type }: Pick<Column, "type">): boolean {
  return type === "real" || type === "integer";
}
