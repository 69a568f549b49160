import { plural, printable } from "../errors.js";
import { shortestText } from "../field/shortest.js";
import { safeJson } from "../interchange/json-write.js";
import type { Column } from "../table/column.js";
import type { Header } from "../table/header.js";
import { openAsking } from "./ask-format.js";
import { type ReadFlags, settingsOf } from "./flags.js";
import { type InputKind, nameOf } from "./input.js";
import { progress } from "./progress.js";
import { alignedLines, painterFor, printLines, STDOUT, type TextColumn, widthOf, wrapped } from "./terminal.js";

const KINDS = { csv: "CSV", json: "JSON", arrow: "Arrow", parquet: "Parquet" };
const SEPARATORS = { " ": "blanks", ", ": "blanks and commas", ",": "commas", ";": "semicolons", "\t": "tabs" };
const LABEL_WIDTH = 9;

export async function info(path: string, flags: ReadFlags & { json?: boolean }): Promise<number> {
  progress.start([path]);
  const { kind, stream } = await openAsking(path, settingsOf(flags));
  let numRows = 0;
  for await (const batch of stream.batches()) numRows += batch.numRows;
  progress.stop();
  const { header, columns, warnings } = stream;
  if (flags.json) {
    await printLines([safeJson({ source: nameOf(path), kind, numRows, header: header ?? null, columns, warnings }, 2)]);
    return 0;
  }

  const facts = {
    file: nameOf(path),
    layout: layoutOf(kind, header),
    size: `${plural(numRows, "row")}, ${plural(columns.length, "column")}`,
    header: header?.lines.length && plural(header.lines.length, "line"),
    format: header?.format && header.format + formatRemark(header),
    missing: header?.missing.map(shortestText).join(", "),
  };
  const lines = Object.entries(facts).flatMap(([label, fact]) =>
    fact ? [wrapped(label.padEnd(LABEL_WIDTH) + printable(fact), widthOf(STDOUT), LABEL_WIDTH)] : [],
  );
  await printLines([...lines, "", ...alignedLines(columnList(columns), painterFor(STDOUT))]);
  return 0;
}

function layoutOf(kind: InputKind, header: Header | undefined): string {
  if (kind !== "text") return KINDS[kind];
  if (header?.layout === "fixed") return header.markerField === undefined ? "fixed width" : "fixed width, with markers";
  if (header?.layout === "aligned") return "values aligned under their names";
  return `${header?.layout === "blocks" ? "blocks of values" : "values"} separated by ${SEPARATORS[header?.separator ?? " "]}`;
}

function formatRemark({ layout, lineOf, overridden }: Header): string {
  if (layout !== "fixed") return " (in the header, but it does not fit the rows)";
  return lineOf.format === undefined && !overridden ? " (implied by the names and rows)" : "";
}

function columnList(columns: readonly Column[]): TextColumn[] {
  const details = (["name", "type", "descriptor", "unit"] as const).map((title) => ({
    title,
    cells: columns.map((column) => column[title] ?? ""),
  }));
  const numbers = { title: "#", cells: columns.map((_, index) => String(index + 1)), right: true };
  return [numbers, ...details.filter(({ cells }) => cells.some(Boolean))];
}
