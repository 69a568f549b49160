/** Rows coloured by a column: a legend for text and flags, and a colour bar for numbers and times. */

import type { Column, Value } from "../core/column.js";
import { type Axis, type Extent, extentOf } from "./axes.js";
import type { RowList } from "./course.js";
import { ON_LIGHT, type Palette, SHADES } from "./palette.js";
import { isLabel, type Rows } from "./rows.js";
import { labelOf, spell, visible } from "./text.js";

/** What tells the reader which colour is which. */
export interface Key {
  title: string;
  entries: { label: string; colour: string }[];
  bar?: { axis: Axis; extent: Extent; colours: readonly string[] };
}

/** The rows of one colour. */
export interface Layer {
  shade: number;
  rows: RowList;
}

/** The shade of the rows that have no value. */
const NONE = -1;
/** Of more groups than this, a legend names some at even steps. */
const MOST_NAMED = 14;
/** It shares no factor with the number of shades, so that its multiples visit each. */
const STRIDE = 27;

const made = new WeakMap<Rows, Map<string, Colouring>>();

export class Colouring {
  /** In the order in which they are drawn, so that a rare group lies on top. */
  readonly layers: Layer[];
  /** Whether the colours are a ramp's, as they are for numbers and for too many groups. */
  readonly isRamp: boolean;
  /** The groups' names. Numbers have none. */
  readonly labels: string[] | undefined;
  private readonly column: Column;
  /** Each row's number, or the place of its group, or NaN. */
  private readonly codes: Float64Array;
  private readonly extent: Extent;
  private groupsOfLayers: RowList[][] | undefined;

  private constructor(rows: Rows, name: string) {
    this.column = rows.column(name);
    const { type, role } = this.column;
    const isCategory = isLabel(this.column) || type === "logical" || role === "flag";
    const [least, most] = isCategory ? [0, 0] : extentOf(rows.numbers(name));
    const categories = least < most ? undefined : categoriesOf(rows, name);
    this.codes = categories?.codes ?? rows.numbers(name);
    this.labels = categories?.labels;
    this.extent = categories ? [0, categories.labels.length - 1] : [least, most];
    this.isRamp = !categories || categories.labels.length > ON_LIGHT.distinct.length;
    this.layers = this.layered();
  }

  static of(rows: Rows, name: string): Colouring {
    const known = made.get(rows) ?? new Map<string, Colouring>();
    const colouring = known.get(name) ?? new Colouring(rows, name);
    made.set(rows, known.set(name, colouring));
    return colouring;
  }

  /** For each layer, its rows by their exact value. A line is drawn for each such group. */
  get groups(): RowList[][] {
    this.groupsOfLayers ??= this.layers.map(({ rows }) => (this.isRamp ? this.splitByCode(rows) : [rows]));
    return this.groupsOfLayers;
  }

  colourOf(shade: number, palette: Palette): string {
    if (shade === NONE) return palette.none;
    return (this.isRamp ? palette.ramp : palette.distinct)[shade];
  }

  key(palette: Palette): Key {
    const { labels, column, extent } = this;
    const title = labelOf(column);
    const nulls = this.layers.some(({ shade }) => shade === NONE) ? [{ label: "null", colour: palette.none }] : [];
    if (!labels) {
      const axis = { columns: [column], isLog: false, isReversed: false };
      return { title, entries: nulls, bar: { axis, extent, colours: palette.ramp } };
    }
    const count = Math.min(labels.length, MOST_NAMED);
    const entries = Array.from({ length: count }, (_, at) => {
      const code = Math.round((at * (labels.length - 1)) / Math.max(count - 1, 1));
      return { label: labels[code], colour: this.colourOf(this.shadeOf(code), palette) };
    });
    const note = count < labels.length ? `, ${count} of ${labels.length.toLocaleString("en")} named` : "";
    return { title: title + note, entries: [...entries, ...nulls] };
  }

  private shadeOf(code: number): number {
    const [least, most] = this.extent;
    if (!this.isRamp) return Number.isNaN(code) ? NONE : code;
    return code >= least && code <= most ? Math.round(((SHADES - 1) * (code - least)) / (most - least)) : NONE;
  }

  private layered(): Layer[] {
    const byShade: number[][] = Array.from({ length: SHADES + 1 }, () => []);
    for (let row = 0; row < this.codes.length; row++) byShade[this.shadeOf(this.codes[row]) + 1].push(row);
    const layers = byShade.map((rows, at) => ({ shade: at - 1, rows: Int32Array.from(rows) }));
    // A ramp's shades take turns, so that neither of its ends hides the other.
    const turnOf = ({ shade, rows }: Layer): number => {
      if (shade === NONE) return -Infinity;
      return this.isRamp ? (shade * STRIDE) % SHADES : -rows.length;
    };
    return layers.filter(({ rows }) => rows.length > 0).sort((a, b) => turnOf(a) - turnOf(b));
  }

  private splitByCode(rows: RowList): RowList[] {
    const { codes } = this;
    const sorted = rows.toSorted((a, b) => codes[a] - codes[b] || a - b);
    const groups: RowList[] = [];
    let start = 0;
    for (let at = 1; at <= sorted.length; at++) {
      if (at < sorted.length && Object.is(codes[sorted[at]], codes[sorted[start]])) continue;
      groups.push(sorted.subarray(start, at));
      start = at;
    }
    return groups;
  }
}

/** Text keeps the order in which it first comes, as files do. Flags are in rising order, or as text the commonest first. */
function categoriesOf(rows: Rows, name: string): { codes: Float64Array; labels: string[] } {
  const column = rows.column(name);
  const counts = new Map<Value, number>();
  for (const value of rows.values(name)) counts.set(value, (counts.get(value) ?? 0) + 1);
  const distinct = [...counts.keys()].filter((value) => value !== null && !Number.isNaN(value));
  if (column.role === "flag") distinct.sort((a, b) => Number(counts.get(b)) - Number(counts.get(a)));
  if (column.type !== "text") distinct.sort((a, b) => Number(a) - Number(b));
  const places = new Map<Value, number>(distinct.map((value, place) => [value, place]));
  const codes = Float64Array.from(rows.values(name), (value) => places.get(value) ?? Number.NaN);
  const meanings = meaningsOf(column);
  const labels = withoutSharedFolder(distinct.map(spell)).map((label) => {
    const meaning = meanings.get(label);
    return meaning === undefined ? label.trim() || `"${label}"` : `${label}: ${visible(meaning)}`;
  });
  return { codes, labels };
}

/** What netCDF's `flag_values` and `flag_meanings` say of each value. */
function meaningsOf({ attributes = {} }: Column): Map<string, string> {
  const { flag_values: values, flag_meanings: text } = attributes;
  const meanings = typeof text === "string" ? text.trim().split(/\s+/) : [];
  if (!Array.isArray(values) || values.length !== meanings.length) return new Map();
  return new Map(values.map((value, at) => [String(value), meanings[at]]));
}

/** Only for paths, which a date such as `2024/06/15` or a unit such as `m/s` is not. */
function withoutSharedFolder(labels: string[]): string[] {
  const arePaths = labels.length > 0 && labels.every((label) => /^(\.{0,2}\/|[a-z]:\\)|\.[a-z]\w*$/i.test(label));
  if (!arePaths) return labels;
  const folders = labels[0].match(/[^/\\]*[/\\]/g) ?? [];
  while (!labels.every((label) => label.startsWith(folders.join("")))) folders.pop();
  const { length } = folders.join("");
  return labels.map((label) => label.slice(length) || label);
}
