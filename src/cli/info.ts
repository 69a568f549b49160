import type { Column } from "../core/column.js";
import { roleOf } from "../core/column.js";
import { plural, printable } from "../core/errors.js";
import type { Header } from "../core/header.js";
import { SEPARATOR_NAMES } from "../core/header.js";
import { shellWord } from "../core/hint.js";
import type { Contents, FormatName } from "../formats/file-format.js";
import { safeJson } from "../formats/json/write.js";
import type { ReadSettings } from "../formats/read-options.js";
import { explain } from "../formats/text/layout/explain.js";
import { shortestText } from "../fortran/numbers/shortest.js";
import { SpanWatcher } from "../steps/time/span.js";
import { settingsOf } from "./flags.js";
import { nameOf, onlyInput, openPaths } from "./input.js";
import { progress } from "./progress.js";
import { timeLines } from "./report.js";
import { alignedLines, painterFor, printLines, STDOUT, type TextColumn, widthOf, wrapped } from "./terminal.js";

const KINDS = { csv: "CSV", json: "JSON", arrow: "Arrow", parquet: "Parquet", netcdf: "netCDF" };
const LABEL_WIDTH = 9;

export async function info(given: string, flags: ReadSettings & { json?: boolean }): Promise<number> {
  const path = onlyInput(given);
  progress.start([path]);
  const watcher = new SpanWatcher();
  const stream = await openPaths([path], settingsOf({ ...flags, describesTime: true }), watcher.steps);
  let numRows = 0;
  for await (const batch of stream.batches({ borrow: true })) numRows += batch.numRows;
  progress.stop();
  const { kind = "text", layout, header, columns, contents } = stream;
  const [warnings, time] = [stream.log.list, watcher.span];
  const explanation = layout && explain(layout);
  if (flags.json) {
    await printLines([
      safeJson(
        { source: nameOf(path), kind, numRows, header: header ?? null, columns, warnings, explanation, contents, time },
        2,
      ),
    ]);
    return 0;
  }

  const facts = {
    file: nameOf(path),
    layout: layoutOf(kind, header),
    size: `${plural(numRows, "row")}, ${plural(columns.length, "column")}`,
    ...(contents && contentFacts(contents)),
    header: header?.lines.length && plural(header.lines.length, "line"),
    dialect: explanation && (explanation.dialect === "guess" ? "none, so the layout is a guess" : explanation.dialect),
    lines: explanation?.lines
      .map(({ role, first, last }) => `${first}${last === first ? "" : `-${last ?? ""}`} ${role}`)
      .join(", "),
    ignored: explanation?.passedOver.join("; "),
    format: header?.format && header.format + formatRemark(header),
    missing: header?.missing.map(shortestText).join(", "),
  };
  const doubts = warnings.flatMap(({ code, places }) => (code === "LAYOUT_DOUBT" ? places : []));
  const labelled = [
    ...Object.entries(facts),
    ...doubts.map(({ line, message }) => ["doubt", `line ${line}: ${message}`]),
  ];
  const lines = labelled.flatMap(([label, fact]) =>
    fact ? [wrapped(label.padEnd(LABEL_WIDTH) + printable(fact), widthOf(STDOUT), LABEL_WIDTH)] : [],
  );
  // On one line however long, so that it can be pasted.
  if (explanation?.flags.length)
    lines.push("flags".padEnd(LABEL_WIDTH) + printable(explanation.flags.map(shellWord).join(" ")));
  await printLines([...lines, ...timeLines(time), "", ...alignedLines(columnList(columns), painterFor(STDOUT))]);
  return 0;
}

function contentFacts({ dimension, dimensions, groups, leftOut }: Contents): Record<string, string> {
  const others = dimensions.filter(({ name }) => name !== dimension);
  return {
    along: dimension,
    others: others
      .map(({ name, length, columns }) => `${name} (${plural(length, "row")}, ${plural(columns, "column")})`)
      .join(", "),
    groups: groups.join(", "),
    "left out": leftOut.join(", "),
    "to read": leftOut.length > 0 ? `name any of these, as in --columns ${shellWord(leftOut[0])}` : "",
  };
}

function layoutOf(kind: FormatName, header: Header | undefined): string {
  if (kind !== "text") return KINDS[kind];
  if (header?.layout === "fixed") return header.markerField === undefined ? "fixed width" : "fixed width, with markers";
  if (header?.layout === "aligned") return "values aligned under their names";
  return `${header?.layout === "blocks" ? "blocks of values" : "values"} separated by ${SEPARATOR_NAMES[header?.separator ?? " "].replace("-or-", " and ").replace("boxed", "bars")}`;
}

function formatRemark({ layout, lineOf, overridden }: Header): string {
  if (layout !== "fixed") return " (in the header, but it does not fit the rows)";
  return lineOf.format === undefined && !overridden ? " (implied by the names and rows)" : "";
}

function columnList(columns: readonly Column[]): TextColumn[] {
  const roleText = (column: Column): string | undefined =>
    column.errorOf ? `error of ${column.errorOf}` : roleOf(column);
  const details = (["name", "type", "descriptor", "unit", "role", "description"] as const).map((title) => ({
    title,
    most: title === "description" ? 60 : undefined,
    cells: columns.map((column) => (title === "role" ? roleText(column) : column[title]) ?? ""),
  }));
  const numbers = { title: "#", cells: columns.map((_, index) => String(index + 1)), right: true };
  return [numbers, ...details.filter(({ cells }) => cells.some(Boolean))];
}
