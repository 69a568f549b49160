import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { utf8Bytes } from "../core/bytes/text.js";
import { FortableError, printable } from "../core/errors.js";
import { extensionOf } from "../formats/paths.js";
import type { ReadSettings } from "../formats/read-options.js";
import { writerOfPath } from "../formats/writers.js";
import { ioError } from "../hosts/node/io-error.js";
import { writeTo } from "../hosts/node/write-file.js";
import { MOST_SERIES } from "../view/payload.js";
import { inputsOf } from "./input.js";
import { destinationOf, isAmong, refuseUnwritten } from "./output.js";
import { progress } from "./progress.js";
import { isTerminal, printLines, STDOUT } from "./terminal.js";
import { payloadOf, plainOptions } from "./view-payload.js";

const PLACE_OF_PAYLOAD = "<!-- payload -->";

export async function view(
  given: string[],
  { output, x, y, ...flags }: ReadSettings & { output?: string; x?: string; y?: string[] },
): Promise<number> {
  const paths = inputsOf(given, { ...flags, output });
  if (output !== undefined && isAmong(output, paths))
    throw new FortableError("BAD_OPTION", "the page would replace its own input; give -o another name");
  if (output !== undefined && !/^html?$/.test(extensionOf(output))) {
    const hint = "view writes a page, so end the name in .html; a browser can print it or take its picture";
    refuseUnwritten(output, hint);
    if (writerOfPath(output))
      throw new FortableError("BAD_OPTION", `a .${extensionOf(output)} file is written by convert`, { hint });
  }
  if (y && y.length > MOST_SERIES) throw new FortableError("BAD_OPTION", `a chart has at most ${MOST_SERIES} columns`);
  progress.start(paths);
  const payload =
    paths.length > 0 ? await payloadOf(paths, flags, { x, y }) : { name: "", options: await plainOptions(flags) };
  progress.stop();
  const page = fs.readFileSync(path.join(fileURLToPath(import.meta.url), "../../view.html"), "utf8");
  // With no "<", nothing in it can end its element.
  const json = JSON.stringify({ ...payload, chart: { x, y } }).replaceAll("<", "\\u003c");
  const at = page.indexOf(PLACE_OF_PAYLOAD);
  const parts = [
    page.slice(0, at),
    `<script type="application/json" id="payload">${json}</script>`,
    page.slice(at + PLACE_OF_PAYLOAD.length),
  ];
  const destination = output === undefined ? temporaryPage(paths[0]) : destinationOf(output);
  await writeTo(destination, parts.map(utf8Bytes));
  if (destination !== "/dev/stdout") await printLines([isTerminal(STDOUT) ? printable(destination) : destination]);
  if (output === undefined && hasDisplay()) await openInBrowser(destination);
  return 0;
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
