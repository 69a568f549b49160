import { countFields, type FieldType, type Item, typeOfKind } from "./descriptors.js";
import type { Edit } from "./modes.js";
import { printNode } from "./print.js";
import { positionAfter, stopsRecord, Walk } from "./walk.js";

/** Where a data descriptor falls in the text. */
export interface Field {
  /** What the field holds. */
  type: FieldType;
  /** With the scale factor in force, as in `1pe13.5`. */
  descriptor: string;
  /** The line of a multi-line record, from 0. */
  line: number;
  /** The byte offset in that line, from 0. */
  start: number;
  /** 0 where the descriptor sets none. */
  width: number;
}

export type PlacedEdit = Field & Edit;

/** The first `count` fields, with reversion where the format has fewer. By default, those of one pass. */
export function placeFields(items: Item[], count: number = countFields(items)): PlacedEdit[] {
  const fields: PlacedEdit[] = [];
  let line = 0;
  let start = 0;
  for (let walk = new Walk(items), step = walk.next(); step; step = walk.next()) {
    if (fields.length >= count) break;
    if (step.role === "data") {
      const { type, data, modes } = step;
      fields.push({ type, descriptor: descriptorOf(step), line, start, width: data.width, data, modes });
      start += data.width;
    } else if (step.role === "slash" || step.role === "revert") {
      line++;
      start = 0;
    } else if (step.role !== "colon") start = positionAfter(step, start);
  }
  return fields;
}

/** The length of each line of a record of `count` values; Infinity where a field has no width. */
export function lineLengths(items: Item[], count: number): number[] {
  const lengths = [0];
  let position = 0;
  let left = count;
  for (let walk = new Walk(items), step = walk.next(); step; step = walk.next()) {
    if (left === 0 && stopsRecord(step)) break;
    if (step.role === "slash" || step.role === "revert") {
      lengths.push(0);
      position = 0;
    } else if (step.role !== "colon") {
      position = step.role === "data" ? position + (step.data.width || Infinity) : positionAfter(step, position);
      if (step.role === "data") left--;
      if (step.role !== "move") lengths[lengths.length - 1] = Math.max(lengths[lengths.length - 1], position);
    }
  }
  return lengths;
}

export function descriptorOf({ data, modes }: Edit): string {
  const scaled = modes.scale !== 0 && typeOfKind(data.kind) === "real";
  return (scaled ? `${modes.scale}p` : "") + printNode(data);
}
