/** What passes between a dialect's writer and the text encoder. */
import type { Header, Separator } from "../../../core/header.js";
import type { Schema } from "../../../core/schema.js";
import type { Warnings } from "../../../core/warnings.js";
import type { Writer } from "../../file-format.js";
import type { WriteSettings } from "../../write-options.js";
import type { FieldRules } from "./encode-field.js";
import type { Pairing } from "./pairing.js";
import type { Profile } from "./profile.js";

/** Writes one value of the option `to`, in some dialect. */
export interface DialectWriter extends Pick<Writer, "name" | "extensions" | "takes"> {
  plan(input: Schema, settings: WriteSettings, log: Warnings): OutputPlan;
}

export interface OutputPlan {
  /** By their place among the input's columns: those whose values must all be seen before `layout` is asked. */
  profiles: Map<number, Profile>;
  /** Whether the header says how many rows there are. */
  countsRows: boolean;
  /** The input's column that holds each row's marker, if one does. */
  markerIndex?: number;
  layout(): OutputLayout;
  /** `readBack` gives what a reader makes of some lines above the first rows. */
  header(counts: RowCounts, readBack: (lines: string[]) => Header | undefined): string[];
}

/** Where each column is written, and by which rules. */
export interface OutputLayout extends Pairing {
  columns: OutputColumn[];
  separator?: Separator;
  /** How many leading columns every row has. Nulls after them are left off a row's end. */
  required: number;
  encoding?: string;
}

export interface OutputColumn extends FieldRules {
  name: string;
  /** Its place among the input's columns. */
  index: number;
}

export interface RowCounts {
  live: number;
  commented: number;
}
