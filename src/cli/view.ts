import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { ChartSettings } from "../chart/open.js";
import { checkCounts } from "../chart/request.js";
import { utf8Bytes } from "../core/bytes/text.js";
import { FortableError, printable } from "../core/errors.js";
import { checkAgainst } from "../core/options.js";
import { FIGURE_KINDS, FIGURE_OPTIONS } from "../figure/options.js";
import { extensionOf } from "../formats/paths.js";
import { writerOfPath } from "../formats/writers.js";
import { ioError } from "../hosts/node/io-error.js";
import { writeTo } from "../hosts/node/write-file.js";
import type { PageChart, Payload } from "../view/payload.js";
import { openAsking } from "./ask-format.js";
import { settingsOf } from "./flags.js";
import { inputsOf, sourceOf } from "./input.js";
import { destinationOf, isAmong, refuseUnwritten } from "./output.js";
import { progress } from "./progress.js";
import { isTerminal, printLines, STDOUT } from "./terminal.js";
import { contentsOf, plainOptions } from "./view-payload.js";

const PLACE_OF_PAYLOAD = "<!-- payload -->";

type ViewFlags = ChartSettings & PageChart & { output?: string };

export async function view(inputs: string[], { output, ...given }: ViewFlags): Promise<number> {
  const { x, y, color, error, title, size, ...flags } = given;
  const chart = { x, y, color, error, title, size };
  checkAgainst(FIGURE_OPTIONS, chart);
  checkCounts(chart);
  const paths = inputsOf(inputs, { ...flags, output });
  const isFigure = FIGURE_KINDS.some((kind) => kind === extensionOf(output ?? ""));
  if (output !== undefined) checkOutput(output, paths, isFigure);
  progress.start(paths);
  if (output !== undefined && isFigure) {
    const { writeFigureOf } = await import("../figure/write.js");
    await writeFigureOf(output, paths.map(sourceOf), { ...settingsOf(flags), ...chart }, openAsking);
    await printPath(output);
    return 0;
  }
  const contents = paths.length > 0 ? await contentsOf(paths, flags, chart) : { name: "" };
  const layoutPath = flags.layout as string | undefined;
  const page = pageWith({ ...contents, inputs, options: await plainOptions(flags), layoutPath, chart });
  const destination = output === undefined ? temporaryPage(paths[0]) : destinationOf(output);
  await writeTo(destination, page);
  await printPath(destination);
  if (output === undefined && hasDisplay()) await openInBrowser(destination);
  return 0;
}

function checkOutput(output: string, paths: readonly string[], isFigure: boolean): void {
  const what = isFigure ? "figure" : "page";
  if (isAmong(output, paths))
    throw new FortableError("BAD_OPTION", `the ${what} would replace its own input; give -o another name`);
  if (isFigure && paths.length === 0)
    throw new FortableError("BAD_OPTION", "a figure needs an input; - is standard input");
  if (isFigure || /^html?$/.test(extensionOf(output))) return;
  const hint = "end the name in .html for a page, or in .svg or .png for a figure";
  refuseUnwritten(output, hint);
  if (writerOfPath(output))
    throw new FortableError("BAD_OPTION", `a .${extensionOf(output)} file is written by convert`, { hint });
}

async function printPath(destination: string): Promise<void> {
  progress.stop();
  if (destination !== "/dev/stdout") await printLines([isTerminal(STDOUT) ? printable(destination) : destination]);
}

function pageWith(payload: Payload): Uint8Array[] {
  const page = fs.readFileSync(path.join(fileURLToPath(import.meta.url), "../../view.html"), "utf8");
  // With no "<", nothing in it can end its element.
  const json = JSON.stringify(payload).replaceAll("<", "\\u003c");
  const at = page.indexOf(PLACE_OF_PAYLOAD);
  const parts = [
    page.slice(0, at),
    `<script type="application/json" id="payload">${json}</script>`,
    page.slice(at + PLACE_OF_PAYLOAD.length),
  ];
  return parts.map(utf8Bytes);
}

/** In a folder that only its owner can read. */
function temporaryPage(input = ""): string {
  try {
    return path.join(
      fs.mkdtempSync(path.join(tmpdir(), "fortable-")),
      `${path.basename(input).replace(/^\W+|[^\w.-]/g, "") || "view"}.html`,
    );
  } catch (error) {
    throw ioError(error, tmpdir(), "write");
  }
}

function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  return /^(darwin|win32)$/.test(process.platform) ? !SSH_CONNECTION : Boolean(DISPLAY || WAYLAND_DISPLAY);
}

/** The path has been printed, so a failure needs no word. */
async function openInBrowser(page: string): Promise<void> {
  const { spawn } = await import("node:child_process");
  const opener =
    process.env.BROWSER ||
    ({ darwin: "open", win32: "explorer" } as Record<string, string>)[process.platform] ||
    "xdg-open";
  spawn(opener, [page], { detached: true, stdio: "ignore" })
    .on("error", () => {})
    .unref();
}
