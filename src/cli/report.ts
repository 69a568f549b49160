/** Errors and warnings as the command shows them. */

import { type FortableError, printable, type Warning, withPlace } from "../core/errors.js";
import type { TimeSpan } from "../steps/time/span.js";
import { progress } from "./progress.js";
import { displayWidth, type Paint, painterFor, STDERR, say, widthOf, wrapped } from "./terminal.js";

export function errorLines(error: FortableError, paint: Paint, width = Infinity): string[] {
  const place = printable(withPlace(error, ""));
  const lines = [`${paint("bold", place || "fortable")}: ${printable(error.reason)}`];
  if (error.excerpt) {
    const [before, at, after] = [error.excerpt.before, error.excerpt.at, error.excerpt.after].map(printable);
    const number = String(error.line ?? "");
    const carets = "^".repeat(Math.max(displayWidth(at), 1));
    lines.push(`  ${paint("dim", `${number} |`)} ${before}${paint("red", at)}${after}`);
    lines.push(
      `  ${paint("dim", `${" ".repeat(number.length)} |`)} ${" ".repeat(displayWidth(before))}${paint("red", carets)}`,
    );
  }
  if (error.hint) lines.push(paint("cyan", "hint:") + wrapped(`hint: ${printable(error.hint)}`, width, 6).slice(5));
  return lines;
}

export function tell(lines: readonly string[]): void {
  progress.clear();
  say(process.stderr, `${lines.join("\n")}\n`);
}

export function reportError(error: FortableError): void {
  tell(errorLines(error, painterFor(STDERR), widthOf(STDERR)));
}

export function reportWarning(warning: Warning): void {
  tell(warningLines(warning));
}

export function warningLines({ message, places }: Warning): string[] {
  const others = places.slice(1).map((place) => `  also ${printable(withPlace(place, place.message))}`);
  return [`${painterFor(STDERR)("yellow", "warning:")} ${message}`, ...others];
}

/** The flags are on one line however long, so that they can be pasted. */
export function timeLines(span: TimeSpan | undefined): string[] {
  if (!span) return [];
  const { first, last, flags, doubts } = span;
  return [
    `time     ${first ? `${first} to ${last}` : "none in any row"}`,
    `made by  ${flags}`,
    ...doubts.map((doubt) => `doubt    ${doubt}`),
  ].map(printable);
}
