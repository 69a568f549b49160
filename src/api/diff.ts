import { FortableError } from "../core/errors.js";
import { isCsvHeader } from "../core/header.js";
import type { OpenedTable } from "../formats/file-format.js";
import type { InputOptions, ReadSettings } from "../formats/read-options.js";
import { type DiffOptions, diffStreams, type TableDiff } from "../steps/diff/diff.js";
import { heedNow } from "./node-sources.js";
import { type AnyTable, canReopenTable, type Opener, openAny } from "./open.js";
import { DIFF_OPTIONS } from "./options.js";
import { heard, warnOfUnknown } from "./slips.js";
import { queried } from "./stream.js";

/**
 * Compares two tables by value.
 *
 * @param a A source, a table or a reader.
 * @param b The reference, to whose values `rtol` applies.
 * @param options The read options, the tolerances, and a `key` to pair rows by.
 * @example
 * import { diffTables, parseTable } from "fortable";
 * const { equal, onlyInB } = await diffTables(parseTable("x\n1\n"), parseTable("x\n1\n2\n"));
 * [equal, onlyInB.numRows]; // → [false, 1]
 */
export function diffTables(a: AnyTable, b: AnyTable, options: InputOptions & DiffOptions = {}): Promise<TableDiff> {
  warnOfUnknown(options, DIFF_OPTIONS);
  heedNow([a, b]);
  return diffInputs([a, b], heard(options));
}

export async function diffInputs(
  tables: AnyTable[],
  options: ReadSettings & DiffOptions,
  open?: Opener,
): Promise<TableDiff> {
  const { key, columns, rtol = 0, atol = 0 } = options;
  if (!(rtol >= 0 && atol >= 0)) throw new FortableError("BAD_OPTION", "rtol and atol are numbers, 0 or more");
  const settings = {
    ...options,
    columns: columns && key !== undefined && !columns.includes(key) ? [key, ...columns] : columns,
  };
  const sides: OpenedTable[] = [];
  // CSV does not say whether `007` is text, so it takes its types from the other side.
  const isUntyped = (side: OpenedTable | undefined): boolean => !!side?.layout && isCsvHeader(side.layout.header);
  const openSide = (side: number, other?: OpenedTable): Promise<OpenedTable> => {
    const isText = (name: string): boolean =>
      !isUntyped(other) && !!other?.columns.some((column) => column.name === name && column.type === "text");
    return openAny(
      tables[side],
      { ...settings, expectedTypes: (names) => names.map((name) => (isText(name) ? "text" : undefined)) },
      open,
    );
  };
  try {
    sides.push(await openSide(0));
    sides.push(await openSide(1, sides[0]));
    if (isUntyped(sides[0]) && !isUntyped(sides[1]) && canReopenTable(tables[0])) {
      await sides[0].close();
      sides[0] = await openSide(0, sides[1]);
    }
    return await diffStreams([await queried(sides[0], settings), await queried(sides[1], settings)], options);
  } finally {
    for (const side of sides) await side.close();
  }
}
