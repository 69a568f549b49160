/** The writer that CSV and JSON share, which prints each value by its own type. */

import { type Batch, withVectors } from "../../core/batch.js";
import { utf8Bytes } from "../../core/bytes/text.js";
import { type Column, namesOf } from "../../core/column.js";
import { isCsvHeader } from "../../core/header.js";
import { advice, option } from "../../core/hint.js";
import type { Schema } from "../../core/schema.js";
import { abortable } from "../bytes.js";
import type { Writer } from "../file-format.js";
import { pickColumns } from "../pick.js";
import { warnOfStatedUnits } from "../stated-units.js";
import type { OutputName, WriteSettings } from "../write-options.js";
import type { RowSyntax } from "./row-printer.js";
import { RowPrinter } from "./row-printer.js";

/** What a format puts between its values and around its rows. */
export interface TextForm {
  opening: string;
  syntax: RowSyntax;
  /** How many bytes the first row does without: the comma that the others start with. */
  firstSkips?: number;
  closing(hasRows: boolean): string;
}

export interface PrintingWriter extends Writer {
  form(schema: Schema, settings: WriteSettings): TextForm;
}

export function printingWriter(name: OutputName, extensions: string[], form: PrintingWriter["form"]): PrintingWriter {
  return {
    name,
    extensions,
    isBinary: false,
    storesHeader: false,
    isTextTable: false,
    takes: [],
    form,
    async *write(table, settings, { log }) {
      const { escapeFormulas, forTerminal, separator, decimalComma, signal } = settings;
      const { indexes, ...schema } = pickColumns(table, settings);
      const frame = new Frame(form(schema, settings));
      if (table.header && table.header.lines.length > Number(isCsvHeader(table.header)))
        settings.onLoss?.("its header");
      const isPlaced = ({ name, unit = "" }: Column): boolean => settings.unitsInNames || name.includes(unit);
      const unplaced = namesOf(schema.columns.filter((column) => !isPlaced(column)));
      const hint = advice`put it in the name${/sv$/.test(name) ? advice` with ${option("unitsInNames", true)}` : ""}, or write Parquet or netCDF`;
      warnOfStatedUnits(unplaced, settings, hint, log);
      const batches = table.batches({ borrow: true });
      const printed = batches.printed?.({
        to: name,
        escapeFormulas,
        forTerminal,
        separator,
        decimalComma,
        names: namesOf(schema.columns),
      });
      if (printed) for await (const rows of abortable(printed, signal)) yield* frame.pass(rows);
      else for await (const batch of abortable(batches, signal)) yield* frame.print(withVectors(batch, indexes));
      yield frame.end();
    },
    *writeSync(table, settings) {
      const { indexes, ...schema } = pickColumns(table, settings);
      const frame = new Frame(form(schema, settings));
      for (const batch of table.batches) yield* frame.print(withVectors(batch, indexes));
      yield frame.end();
    },
  };
}

/** The opening waits for the first rows, so that a file that is refused at once prints nothing. */
class Frame {
  private hasRows = false;
  private printer: RowPrinter | undefined;

  constructor(private readonly form: TextForm) {}

  *print(batch: Batch): Generator<Uint8Array, void> {
    this.printer ??= new RowPrinter(this.form.syntax);
    for (const rows of this.printer.print(batch)) yield* this.pass(rows);
  }

  *pass(rows: Uint8Array): Generator<Uint8Array, void> {
    if (rows.length === 0) return;
    if (!this.hasRows) yield utf8Bytes(this.form.opening);
    yield this.hasRows ? rows : rows.subarray(this.form.firstSkips);
    this.hasRows = true;
  }

  end(): Uint8Array {
    return utf8Bytes((this.hasRows ? "" : this.form.opening) + this.form.closing(this.hasRows));
  }
}
