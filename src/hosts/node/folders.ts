/** Folders and patterns, as lists of files. */

import fs from "node:fs";
import path from "node:path";
import { type Diagnostic, FortableError } from "../../core/errors.js";
import type { Listing } from "../../formats/host.js";
import { matchesPattern } from "../../steps/select.js";
import { ioError } from "./io-error.js";

function statOf(name: string): fs.Stats | undefined {
  try {
    return fs.statSync(name);
  } catch {
    return undefined;
  }
}

/** In the order of their names, without hidden ones and the likes of Spark's `_SUCCESS`. */
function entriesOf(folder: string): fs.Dirent[] {
  try {
    const entries = fs.readdirSync(folder, { withFileTypes: true });
    return entries.filter(({ name }) => !/^[._]/.test(name)).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    throw ioError(error, folder, "read");
  }
}

const NO_TABLES: [RegExp, string][] = [
  [/(~|\.(bak|old|orig|swp))$|^#.*#$/i, "a backup"],
  [/^(00)?_?(read_?me|licen[cs]e)\b(?!.*\.(csv|tsv|dat)$)|\.md$/i, "no table, by its name"],
];

function whyLeftOut(entry: fs.Dirent, name: string): string | undefined {
  const target = entry.isFile() ? entry : statOf(name);
  if (!target) return "a broken link";
  // Such a link may lead in a circle.
  if (target.isDirectory()) return "a link to a folder";
  return target.isFile() ? NO_TABLES.find(([pattern]) => pattern.test(entry.name))?.[1] : "no regular file";
}

function addFolder(folder: string, listing: Listing, isWanted: (name: string) => boolean = () => true): void {
  for (const entry of entriesOf(folder)) {
    const name = path.join(folder, entry.name);
    const why = entry.isDirectory() ? undefined : whyLeftOut(entry, name);
    if (entry.isDirectory()) addFolder(name, listing, isWanted);
    else if (why && (isWanted(name) || statOf(name)?.isDirectory())) listing.leftOut.push(leftOut(name, why));
    else if (isWanted(name)) listing.files.push(name);
  }
}

function leftOut(source: string, why: string): Diagnostic {
  return { code: "LEFT_OUT", source, reason: `this is ${why}, and is left out; name it to read it` };
}

/** `*` stands for any characters of a name, and `**` for any folders. */
function addMatches(folder: string, [part, ...rest]: readonly string[], listing: Listing): void {
  const stats = statOf(folder);
  if (part === undefined) {
    if (stats?.isDirectory()) addFolder(folder, listing);
    else if (stats) listing.files.push(folder);
    else if (fs.lstatSync(folder, { throwIfNoEntry: false })) listing.leftOut.push(leftOut(folder, "a broken link"));
  } else if (stats?.isDirectory() && part === "**") {
    const ending = rest.length > 0 ? rest : ["*"];
    const isWanted = (name: string): boolean => {
      const own = path.relative(folder, name).split(path.sep).slice(-ending.length);
      return own.length === ending.length && ending.every((pattern, at) => matchesName(pattern, own[at]));
    };
    addFolder(folder, listing, isWanted);
  } else if (stats?.isDirectory()) {
    const names = part.includes("*")
      ? entriesOf(folder)
          .map(({ name }) => name)
          .filter((name) => matchesName(part, name))
      : [part];
    for (const name of names) addMatches(path.join(folder, name), rest, listing);
  }
}

function matchesName(pattern: string, name: string): boolean {
  return process.platform === "win32"
    ? matchesPattern(pattern.toLowerCase(), name.toLowerCase())
    : matchesPattern(pattern, name);
}

/** The shells of Windows leave a pattern to the program, so either slash parts its folders. */
export function filesIn(source: string): Listing | undefined {
  const stats = statOf(source);
  const listing: Listing = { files: [], leftOut: [] };
  if (stats?.isDirectory()) addFolder(source, listing);
  else if (stats || !source.includes("*") || /^\w{2,}:\/\//.test(source)) return undefined;
  else {
    const [, root, pattern] = /^([^*]*\/|)(.*)$/s.exec(source.replaceAll("\\", "/")) ?? [];
    addMatches(root || ".", pattern.split("/"), listing);
  }
  if (listing.files.length > 0) return listing;
  if (stats) throw new FortableError("EMPTY", "this folder has no files to read", { source });
  throw new FortableError("IO", "no file matches this pattern", { source });
}
