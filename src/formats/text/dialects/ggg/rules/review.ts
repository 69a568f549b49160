/** Holds a file against the rules of its kind: one that is checked, or one that is being written. */

import type { Batch } from "../../../../../core/batch.js";
import { BLANK } from "../../../../../core/bytes/ascii.js";
import type { Diagnostic } from "../../../../../core/errors.js";
import type { Header } from "../../../../../core/header.js";
import { advice, option } from "../../../../../core/hint.js";
import { isPath } from "../../../../bytes.js";
import type { WriteTarget } from "../../../../file-format.js";
import { extensionOf } from "../../../../paths.js";
import { isCommentMark } from "../../../layout/layout.js";
import type { FileCheck } from "../../dialect.js";
import { type FileType, fileTypeOf, fileTypesNamed } from "./file-types.js";

export function checkGggFile(header: Header): FileCheck {
  const rules = fileTypeOf(header)?.rules ?? [];
  return {
    header: rules.flatMap((rule) => rule.header?.(header, undefined) ?? []),
    rows: (batch, names) =>
      rules
        .flatMap((rule) => rule.rows?.(batch, names, header) ?? [])
        .map(({ row, reason, field, isComment }) => ({
          code: "GGG_RULE",
          reason,
          field,
          line: lineOf(batch, row, isComment),
        })),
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

  /** `model` is the header that the file had, and is undefined for one that is made from nothing. */
  constructor(
    private readonly type: FileType | undefined,
    private readonly model: Header | undefined,
    private readonly target: WriteTarget,
  ) {}

  /** `written` is the new header as it reads back. */
  header(written: Header | undefined, renamed = this.model): void {
    const { type, model, target } = this;
    const breachesOf = (header: Header | undefined, named: Header | undefined): Diagnostic[] =>
      (header && type?.rules.flatMap((rule) => rule.header?.(header, model, model && named) ?? [])) ?? [];
    const before = breachesOf(model, model).map(({ reason }) => reason);
    const breaches = breachesOf(written, renamed).filter(({ reason }) => !before.includes(reason));
    target.log.report(breaches.map((one) => ({ ...one, source: "<output>" })));
    // A kind whose rules were just reviewed has had its say.
    this.name(breaches.length > 0 ? type : fileTypeOf(written));
  }

  /** Each fault is told for the first row that has it. */
  rows(batch: Batch, header: Header, rowsBefore: number, isKept: Uint8Array | undefined): void {
    const breaches =
      this.type?.rules.flatMap((rule) => rule.rows?.({ ...batch, comments: undefined }, header.names, header) ?? []) ??
      [];
    for (const { row, reason, field, isComment } of breaches) {
      const wasSo = isComment ? batch.comments?.some((line) => line.isRow && line.row === row) : isKept?.[row];
      if (wasSo || this.told.has(reason)) continue;
      this.told.add(reason);
      this.target.log.add("GGG_RULE", [{ reason, field, row: rowsBefore + row + 1 }]);
    }
  }

  /** A file's name promises a kind. */
  private name(found: FileType | undefined): void {
    const { destination, log } = this.target;
    const extension = isPath(destination) ? extensionOf(String(destination)) : "";
    const promised = fileTypesNamed(extension);
    if (promised.length === 0 || promised.some((type) => type === found)) return;
    const [{ as }] = promised;
    const reason = `a name that ends in .${extension} promises ${promised.map(({ title }) => title).join(" or ")}, and GGG cannot read this table as one`;
    const copy = advice`to keep some of a file's rows, use ${{ flags: "fortable filter", options: "`filterTable`" }}`;
    const ways = advice`give ${as ? advice`${option("as", as)}, or ` : ""}a model with ${option("like")}; ${copy}`;
    log.add("GGG_RULE", [{ reason, hint: extension === "mav" ? copy : ways }]);
  }
}
