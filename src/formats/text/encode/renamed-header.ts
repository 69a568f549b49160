/** A renamed column is the same column, so a writer works under the header as it would be with the new name. */

import { type Column, distinctNames } from "../../../core/column.js";
import type { Header } from "../../../core/header.js";

/** The header itself where no column is renamed. It is `overridden` if its names line could not be mended. */
export function renamedHeader(header: Header, columns: readonly Column[]): Header {
  const newNames = new Map(columns.flatMap(({ name, formerName }) => (formerName ? [[formerName, name]] : [])));
  if (newNames.size === 0) return header;
  const taken = [...newNames.values()];
  // A dropped column gives way to one that has taken its name.
  const untaken = (name: string): string =>
    taken.includes(name) ? (distinctNames([...header.names, ...taken, name]).pop() ?? name) : name;
  const names = header.names.map((name) => newNames.get(name) ?? untaken(name));
  const at = header.lineOf.names;
  const line = at === undefined ? undefined : renamedLine(header.lines[at], header, names);
  if (at !== undefined && line !== undefined) return { ...header, names, lines: header.lines.with(at, line) };
  // The titles of GGG's lists are prose, in which no name can be replaced.
  return header.unquoted ? header : { ...header, names, overridden: true };
}

/** Undefined where the line does not have the old names in turn, or a new one would fall apart in it. */
function renamedLine(line: string, { names: oldNames, layout }: Header, names: readonly string[]): string | undefined {
  const last = names.findLastIndex((name, index) => name !== oldNames[index]);
  let done = "";
  let rest = line;
  for (const [index, old] of oldNames.slice(0, last + 1).entries()) {
    const start = wordAt(rest, old);
    const name = names[index];
    if (start < 0 || (name !== old && /[\s,]/.test(name))) return undefined;
    done += rest.slice(0, start);
    rest = rest.slice(start + old.length);
    // Where values stand under their names, the later names must not move.
    if (layout === "aligned" && rest !== "") {
      const gap = rest.length - rest.trimStart().length;
      rest = " ".repeat(Math.max(gap + old.length - name.length, 1)) + rest.trimStart();
    }
    done += name;
  }
  return done + rest;
}

function wordAt(text: string, word: string): number {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1))
    if (!/\w/.test(text.charAt(at - 1) + text.charAt(at + word.length))) return at;
  return -1;
}
