/** Errors and warnings in the command's words, each with a button for its hint. */

import { FortableError, type Suggestion, type Warning } from "../browser.js";
import { doubtsOnFills } from "../chart/doubts.js";
import { visible } from "../chart/text.js";
import { flagsFor } from "./command.js";
import { button, element } from "./dom.js";
import type { Reading } from "./reading.js";

export interface Note {
  text: string;
  isError?: boolean;
  suggestions?: Suggestion[];
}

/** The first line of a message has its place and its reason. The next has the hint for programs. */
export function noteOnError(error: Error): Note {
  if (!(error instanceof FortableError)) return { text: error.message, isError: true };
  const { message, hint, suggestion } = error;
  const text = message.split("\n")[0] + (hint ? `\nhint: ${hint}` : "");
  return { text, isError: true, suggestions: suggestion && [suggestion] };
}

export function noteOnDoubt({ reason, hint }: ReturnType<typeof doubtsOnFills>[number]): Note {
  if (typeof hint !== "object") return { text: hint ? `${reason}; ${hint}` : reason };
  return { text: `${reason}; ${hint.flags}`, suggestions: hint.settings && [hint.settings] };
}

export function notesOnReading({ held, all, warnings }: Reading): Note[] {
  const { rows } = all;
  const hasTime = rows.columns.some(({ isTime }) => isTime);
  const noteOf = ({ code, message, places }: Warning): Note => {
    const suggestions = places.flatMap(({ suggestion }) => (suggestion ? [suggestion] : []));
    return { text: message, suggestions: code === "TIME_DOUBT" && !hasTime ? [{ time: true }] : suggestions };
  };
  return [...warnings.map(noteOf), ...doubtsOnFills(rows, held.names).map(noteOnDoubt)];
}

/** Without `follow`, there are no buttons. */
export function showNotes(target: HTMLElement, notes: readonly Note[], follow?: (hint: Suggestion) => void): void {
  const buttonFor = (suggestion: Suggestion): HTMLElement[] =>
    follow ? [button(visible(`Use ${flagsFor(suggestion).join(" ")}`), () => follow(suggestion))] : [];
  const paragraphOf = ({ text, isError, suggestions = [] }: Note): HTMLElement => {
    const lines = text.split("\n").map(visible).join("\n");
    return element("p", isError ? "fault" : "doubt", lines, ...suggestions.flatMap(buttonFor));
  };
  target.replaceChildren(...notes.map(paragraphOf));
}
