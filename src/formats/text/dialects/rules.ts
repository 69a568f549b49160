import type { Batch } from "../../../core/batch.js";
import { BLANK } from "../../../core/bytes/ascii.js";
import { type Diagnostic, quote, type WarningCode } from "../../../core/errors.js";
import type { Header } from "../../../core/header.js";
import { isNull, realsOf } from "../../../core/vector.js";
import type { Warnings } from "../../../core/warnings.js";
import { isCommentMark } from "../layout/layout.js";
import type { FileCheck } from "./dialect.js";

/** What a kind of file's programs need of it, as data. `check` and the writer both go by these. */

/** One thing that must hold. Its message says what happens otherwise. */
export interface Rule {
  /** For the rules on what an edit may do, `model` is the header before it, and `renamed` is that with any new names. */
  header?(header: Header, model: Header | undefined, renamed?: Header): Diagnostic[];
  /** `rows` has the columns that `names` gives, and their text if it is at hand. `row` counts from 0. */
  rows?(rows: Batch, names: readonly string[], header: Header): RowBreach[];
  /** For a rule on the rows' order: gives what is shown each batch of one file in turn. */
  order?(header: Header): (rows: Batch, names: readonly string[]) => RowBreach[];
  /** For a rule on what is left once rows are dropped or changed. It is not held against an untouched file. */
  whole?(header: Header): WholeRule;
  /** Why no row may be moved, where no value shows the right order. */
  keepsOrder?: string;
  /** Set where the writer leaves the rule to `check`: it keeps it by itself, or has its own warning. */
  isForCheck?: true;
  /** Set where the kind's own programs write such values too, so that only an edit is warned of. */
  isForEdit?: true;
}

export interface WholeRule {
  see(rows: Batch, names: readonly string[]): void;
  /** `changed` are the columns whose values were worked out anew. */
  fault(edit: { lacksRows: boolean; changed: readonly string[] }): string | undefined;
}

export interface RowBreach {
  row: number;
  reason: string;
  field?: string;
  /** Set where the fault is that the row is commented out. */
  isComment?: true;
}

export function checkBy(all: readonly Rule[], code: WarningCode, header: Header): FileCheck {
  const rules = all.filter(({ isForEdit }) => !isForEdit);
  const followers = rules.flatMap((rule) => rule.order?.(header) ?? []);
  const wholes = rules.flatMap((rule) => rule.whole?.(header) ?? []);
  const placedIn = (batch: Batch, breaches: RowBreach[]): Diagnostic[] =>
    breaches.map(({ row, reason, field, isComment }) => ({ code, reason, field, line: lineOf(batch, row, isComment) }));
  return {
    header: rules.flatMap((rule) => rule.header?.(header, undefined) ?? []),
    rows: (batch, names) =>
      placedIn(
        batch,
        rules.flatMap((rule) => rule.rows?.(batch, names, header) ?? []),
      ),
    order(batch, names): Diagnostic[] {
      for (const rule of wholes) rule.see(batch, names);
      return placedIn(
        batch,
        followers.flatMap((follow) => follow(batch, names)),
      );
    },
    rest: () =>
      wholes.flatMap((rule) => rule.fault({ lacksRows: true, changed: [] }) ?? []).map((reason) => ({ code, reason })),
  };
}

/** A commented line is known by the row that it stands before, or else by the last one. */
function lineOf({ lines, numRows, markers }: Batch, row: number, isComment: boolean | undefined): number | undefined {
  if (!lines || numRows === 0) return undefined;
  if (row >= numRows) return lines[numRows - 1] + 1;
  return lines[row] - Number(isComment === true && !isCommentMark(markers?.[row] ?? BLANK));
}

/** Warns of what an edit has broken. What was wrong with the model already is no fault of the edit. */
export class Review {
  private readonly told = new Set<string>();
  private followers: ReturnType<NonNullable<Rule["order"]>>[] | undefined;
  private wholes: WholeRule[] | undefined;
  private lastLine = 0;

  /** `model` is the header that the file had, and is undefined for one that is made from nothing. */
  constructor(
    private readonly rules: readonly Rule[],
    private readonly code: WarningCode,
    private readonly model: Header | undefined,
    private readonly log: Warnings,
  ) {}

  /** `written` is the new header as it reads back. Gives whether it has a new fault. */
  header(written: Header | undefined, renamed = this.model): boolean {
    const { rules, model } = this;
    const breachesOf = (header: Header | undefined, named: Header | undefined): Diagnostic[] =>
      header
        ? rules.flatMap((rule) => (rule.isForCheck ? [] : (rule.header?.(header, model, model && named) ?? [])))
        : [];
    const before = breachesOf(model, model).map(({ reason }) => reason);
    const breaches = breachesOf(written, renamed).filter(({ reason }) => !before.includes(reason));
    this.log.report(breaches.map((one) => ({ ...one, source: "<output>" })));
    return breaches.length > 0;
  }

  /** Each fault is told for the first row that has it. `isKept` marks the rows that are as their file had them. */
  rows(batch: Batch, header: Header, rowsBefore: number, isKept: Uint8Array | undefined): void {
    const rules = this.rules.filter(({ isForCheck }) => !isForCheck);
    const tell = ({ row, reason, field }: RowBreach): void => {
      if (!this.told.has(reason)) this.log.add(this.code, [{ reason, field, row: rowsBefore + row + 1 }]);
      this.told.add(reason);
    };

    const isCopy = isKept?.includes(0) === false && !batch.markers;
    for (const breach of isCopy
      ? []
      : rules.flatMap((rule) => rule.rows?.({ ...batch, comments: undefined }, header.names, header) ?? [])) {
      const { row, isComment } = breach;
      if (!(isComment ? batch.comments?.some((line) => line.isRow && line.row === row) : isKept?.[row])) tell(breach);
    }

    const { lines, isMoved, numRows } = batch;
    const followsAnotherFile = (row: number): boolean =>
      !!lines && lines[row] < (row > 0 ? lines[row - 1] : this.lastLine);
    this.followers ??= rules.flatMap((rule) => rule.order?.(header) ?? []);
    for (const breach of this.followers.flatMap((follow) => follow(batch, header.names)))
      if (isMoved || followsAnotherFile(breach.row) || !isKept?.[breach.row] || isKept[breach.row - 1] === 0)
        tell(breach);
    for (const { keepsOrder } of isMoved ? rules : []) if (keepsOrder) tell({ row: 0, reason: keepsOrder });
    this.lastLine = lines?.[numRows - 1] ?? this.lastLine;
    for (const rule of this.wholesOf(header)) rule.see(batch, header.names);
  }

  end(header: Header, edit: Parameters<WholeRule["fault"]>[0]): void {
    const reasons = this.wholesOf(header).flatMap((rule) => rule.fault(edit) ?? []);
    this.log.add(
      this.code,
      reasons.map((reason) => ({ reason })),
    );
  }

  private wholesOf(header: Header): WholeRule[] {
    this.wholes ??= this.rules.flatMap((rule) => rule.whole?.(header) ?? []);
    return this.wholes;
  }
}

/** Which way values must go from row to row. `steady` is up or down, as the first rows go. */
export type Course = "rising" | "not falling" | "steady";

/** `valuesIn` gives the batch's numbers, or nothing where it lacks them. Nulls and commented rows are passed over. */
export function inOrder(
  course: Course,
  valuesIn: (rows: Batch, names: readonly string[], header: Header) => Float64Array | undefined,
  reasonFor: (header: Header) => string,
): Rule {
  return {
    order(header) {
      let [last, sign] = [Number.NaN, course === "steady" ? 0 : 1];
      return (rows, names) => {
        const values = valuesIn(rows, names, header);
        const breaches: RowBreach[] = [];
        for (let row = 0; values && row < rows.numRows; row++) {
          if (!Number.isFinite(values[row]) || isCommentMark(rows.markers?.[row] ?? BLANK)) continue;
          const step = Math.sign(values[row] - last);
          sign ||= step || 0;
          if (step === 0 ? course !== "not falling" : step === -sign) breaches.push({ row, reason: reasonFor(header) });
          last = values[row];
        }
        return breaches;
      };
    },
  };
}

/** The numbers of the column that has this place in the file, if it is among `names`. */
export function numbersAt(place: number): Parameters<typeof inOrder>[1] {
  return ({ vectors, numRows }, names, header) => {
    const vector = vectors[names.indexOf(header.names[place])];
    return vector?.type === "real" || vector?.type === "integer" ? realsOf(vector, numRows) : undefined;
  };
}

export function onlyFinite(outcome: string): Rule {
  return {
    rows: ({ vectors, numRows }, names) =>
      vectors.flatMap((vector, at) => {
        const breaches: RowBreach[] = [];
        if (vector.type !== "real") return breaches;
        const next = (from: number): number => nextNotFinite(vector.values, from, numRows);
        for (let row = next(0); row < numRows; row = next(row + 1)) {
          if (isNull(vector, row)) continue;
          breaches.push({
            row,
            field: names[at],
            reason: `column ${quote(names[at])} has ${vector.values[row]}: ${outcome}`,
          });
        }
        return breaches;
      }),
  };
}

/** Apart, so that V8 compiles this loop by itself. */
function nextNotFinite(values: Float64Array, row: number, end: number): number {
  while (row < end && Math.abs(values[row]) < Infinity) row++;
  return row;
}
