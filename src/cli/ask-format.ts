/** On a terminal, asks for the format of a file whose layout cannot be worked out. */

import { openInput } from "../api/open.js";
import { canReopenSource, openBytes } from "../api/source.js";
import { queried } from "../api/stream.js";
import { decodeText } from "../core/bytes/text.js";
import { FortableError, plural, printable, withPlace } from "../core/errors.js";
import { shellWord } from "../core/hint.js";
import type { Source } from "../formats/bytes.js";
import { peek } from "../formats/bytes.js";
import type { OpenedTable } from "../formats/file-format.js";
import type { ReadSettings } from "../formats/read-options.js";
import { PlainText } from "../formats/text/decode/plain-text.js";
import { withBrackets } from "../fortran/format/parse.js";

import { errorLines, tell } from "./report.js";
import { cutTo, isTerminal, painterFor, STDERR, STDIN, widthOf } from "./terminal.js";

const ROWS_SHOWN = 4;
/** The answers so far, since a file may be opened twice. */
const answers = new Map<string, string>();

export async function openAsking(source: Source, settings: ReadSettings): Promise<OpenedTable> {
  if (typeof source !== "string") return openInput(source, settings);
  try {
    return await openInput(source, { ...settings, format: answers.get(source) ?? settings.format });
  } catch (error) {
    const canAsk = !("outDir" in settings) && isTerminal(STDIN) && isTerminal(STDERR) && canReopenSource(source);
    if (!(error instanceof FortableError) || error.code !== "NO_LAYOUT" || !canAsk) throw error;
    const format = await askUntilFitting(source, settings, error);
    if (format === undefined) throw error;
    answers.set(source, format);
    tell([`Next time, pass --format ${shellWord(printable(format))}`]);
    return openInput(source, { ...settings, format });
  }
}

async function askUntilFitting(
  path: string,
  settings: ReadSettings,
  problem: FortableError,
): Promise<string | undefined> {
  const [paint, width] = [painterFor(STDERR), widthOf(STDERR)];
  const ruler = Array.from({ length: Math.floor(width / 10) }, (_, index) =>
    String(10 * index + 10).padStart(10, "."),
  ).join("");
  const rows = await firstRows(path, settings, problem.line ?? 1);
  tell([
    printable(withPlace(problem, problem.reason)),
    paint("dim", ruler),
    ...rows.map((row) => cutTo(printable(row), width)),
  ]);

  const { createInterface } = await import("node:readline");
  const lines = createInterface({
    input: process.stdin,
    output: process.stderr,
    prompt: "Fortran format (empty to give up): ",
  });
  lines.on("SIGINT", () => lines.close()).prompt();
  try {
    for await (const line of lines) {
      const answer = line.trim();
      if (answer === "") break;
      const format = withBrackets(answer);
      const objection = await objectionTo(path, { ...settings, format });
      if (!objection) return format;
      tell(objection);
      lines.prompt();
    }
    return undefined;
  } finally {
    lines.close();
  }
}

async function firstRows(path: string, settings: ReadSettings, line: number): Promise<string[]> {
  const { head, source } = await peek(await openBytes(path, {}), 2 ** 20);
  const text = decodeText(new PlainText(settings.encoding).push(head, true));
  await source.close();
  return text.split(/\r?\n/, line - 1 + ROWS_SHOWN).slice(line - 1);
}

/** Why the first rows cannot be read with these settings, if they cannot. */
async function objectionTo(path: string, settings: ReadSettings): Promise<string[] | undefined> {
  try {
    const stream = await queried(
      await openInput(path, { ...settings, onError: "fail", onWarning: undefined, minBlockBytes: 0 }),
      settings,
    );
    let rows = 0;
    for await (const batch of stream.batches()) {
      rows += batch.numRows;
      if (rows > 100) break;
    }
    const misfit = stream.log.list.find(({ code }) => code === "UNREAD_TEXT" || code === "NAME_COUNT");
    const { tailColumns, freeTail } = stream.header ?? {};
    if (tailColumns && !freeTail) return [`the format leaves ${plural(tailColumns, "name")} with no field`];
    return misfit && [misfit.message];
  } catch (error) {
    if (!(error instanceof FortableError)) throw error;
    return errorLines(error, painterFor(STDERR)).slice(0, error.hint ? -1 : undefined);
  }
}
