import { byteString, COMMA } from "../../core/bytes/ascii.js";
import type { Separator } from "../../core/header.js";
import type { Writer } from "../file-format.js";
import { hasCrLf, lineSpeller } from "../text/encode/line-ends.js";
import type { DialectWriter, OutputPlan, SeparatedOutput } from "../text/encode/output-layout.js";
import { selectColumns } from "../text/encode/selection.js";
import { textWriter } from "../text/encode/table-encoder.js";
import type { Layout } from "../text/layout/layout.js";

/** A CSV that takes its own place keeps its separator, its quotes, its comments and the cells that have not changed. */

import { stringify } from "csv-stringify/browser/esm/sync";

export function hasDecimalCommas({ cells }: Layout): boolean {
  return cells.some(({ syntax }) => syntax.point === COMMA);
}

/** `start` is the first bytes of the file, which show its line ends and any byte order mark. */
export function editedCsvWriter(layout: Layout, start: Uint8Array): Writer {
  const writer = textWriter(editedCsv(layout));
  const respell = lineSpeller(hasCrLf(start), undefined);
  return {
    ...writer,
    async *write(...asked) {
      if (byteString(start, 0, 3) === "\xef\xbb\xbf") yield start.subarray(0, 3);
      for await (const chunk of writer.write(...asked)) yield respell(chunk);
    },
  };
}

function editedCsv(layout: Layout): DialectWriter {
  const { header } = layout;
  return {
    name: "csv",
    extensions: [],
    takes: [],
    plan(input, settings): OutputPlan {
      const { columns, names, markerIndex, model = header, hasModelsColumns } = selectColumns(input, settings);
      const separator = header.separator as Separator;
      const rows: SeparatedOutput = {
        kind: "separated",
        separator,
        isCsv: true,
        decimalComma: hasDecimalCommas(layout),
        escapesFormulas: settings.escapeFormulas !== false,
      };
      const retitled = (line: string, words: string[]): string =>
        stringify([words], { delimiter: separator[0], quoted: line.startsWith('"'), eof: false });
      const isAsBefore = hasModelsColumns && !model.overridden;

      return {
        markerIndex,
        textHeader: model,
        layout: () => ({
          rows,
          columns: columns.map(({ name, index }) => ({ name, index })),
          keeps: hasModelsColumns ? "rows" : "cells",
          hasInputsFields: hasModelsColumns,
          encoding: header.encoding,
        }),
        header(): string[] {
          const { lineOf, lines } = model;
          const hasOtherUnits = !isAsBefore || !!model.mismatches?.some(({ field }) => field);
          if (lineOf.names === undefined) return isAsBefore ? lines : [...lines, retitled("", names)];
          const units = columns.map(({ unit = "" }) => unit);
          return lines.map((line, at) =>
            at === lineOf.names && !isAsBefore
              ? retitled(line, names)
              : at === lineOf.units && hasOtherUnits
                ? retitled(line, units)
                : line,
          );
        },
      };
    },
  };
}
