/** Tables → an SVG or a PNG at a destination. This is the only part of a figure that needs Node. */

import { writeChunksTo } from "../api/destination.js";
import { host } from "../api/host.js";
import type { AnyTable, Opener } from "../api/open.js";
import { isReader } from "../api/reader.js";
import type { ChartSettings } from "../chart/open.js";
import { checkCounts } from "../chart/request.js";
import { utf8Bytes } from "../core/bytes/text.js";
import { type Diagnostic, FortableError, quote } from "../core/errors.js";
import { advice, option } from "../core/hint.js";
import { checkAgainst } from "../core/options.js";
import { isTable } from "../core/table.js";
import { Warnings } from "../core/warnings.js";
import { type Destination, isPath } from "../formats/bytes.js";
import { extensionOf } from "../formats/paths.js";
import { pngOf } from "../hosts/node/png.js";
import { charactersLacking, FONT } from "./font.js";
import { FIGURE_KINDS, FIGURE_OPTIONS, type FigureOptions, sizeOf } from "./options.js";
import { readChart } from "./read.js";
import { svgOf, usualPngSize } from "./svg.js";

export async function writeFigureOf(
  destination: Destination,
  tables: readonly AnyTable[],
  settings: FigureOptions & ChartSettings,
  open?: Opener,
): Promise<void> {
  checkAgainst(FIGURE_OPTIONS, settings);
  checkCounts(settings);
  const kind = kindOf(destination, settings.to);
  refuseOwnInput(destination, tables);
  const log = new Warnings(undefined, settings);
  try {
    const chart = await readChart(tables, settings, log, open);
    const size = sizeOf(settings.size) ?? (kind === "png" ? usualPngSize(chart) : undefined);
    const svg = await svgOf(chart, { title: settings.title, size });
    if (kind === "png") log.report(doubtsOnFont(svg));
    log.failIfStrict();
    const bytes = kind === "png" ? await pngOf(svg, FONT) : utf8Bytes(svg);
    await writeChunksTo(destination, once(bytes), { signal: settings.signal, end: settings.end });
  } finally {
    log.tell();
  }
}

async function* once(bytes: Uint8Array): AsyncGenerator<Uint8Array, void> {
  yield bytes;
}

function kindOf(destination: Destination, to: FigureOptions["to"]): "svg" | "png" {
  const extension = isPath(destination) ? extensionOf(String(destination)) : "";
  const named = FIGURE_KINDS.find((kind) => kind === extension);
  if (to && named && to !== named)
    throw new FortableError("BAD_OPTION", `the name ends in .${named}, but ${to} is asked for`);
  const kind = to ?? named;
  if (kind) return kind;
  const hint = advice`end the name in .svg or .png, or give ${option("to")}`;
  throw new FortableError("BAD_OPTION", "it is unclear which kind of figure to write", { hint });
}

function refuseOwnInput(destination: Destination, tables: readonly AnyTable[]): void {
  const stamp = isPath(destination) ? host.stampOf?.(destination) : undefined;
  if (stamp === undefined) return;
  const paths = tables.flatMap((table) => {
    if (isTable(table) || isReader(table)) return table.source ?? [];
    if (typeof table === "string") return host.filesIn?.(table)?.files ?? table;
    return isPath(table) ? table : [];
  });
  if (paths.some((path) => host.stampOf?.(path) === stamp))
    throw new FortableError("BAD_OPTION", "the figure would replace its own input", { source: String(destination) });
}

/** The `title` element is for screen readers, and is not drawn. */
function doubtsOnFont(svg: string): Diagnostic[] {
  const lacking = charactersLacking(svg.replace(/<title>[^<]*|<[^>]*>|\n/g, ""));
  if (lacking.length === 0) return [];
  const reason = `the PNG's font lacks the characters ${quote(lacking.join(""))}, which are drawn as boxes`;
  return [{ code: "NOT_DRAWN", reason, hint: "an SVG keeps them, and is shown in its reader's fonts" }];
}
