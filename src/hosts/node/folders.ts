/** Folders and patterns, as lists of files. */

import fs from "node:fs";
import path from "node:path";
import { FortableError } from "../../core/errors.js";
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

/** Links to folders are not followed, since they may lead in a circle. */
function below(folder: string): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const name = path.join(folder, entry.name);
    return entry.isDirectory() ? below(name) : entry.isFile() || statOf(name)?.isFile() ? [name] : [];
  });
}

export function filesIn(folder: string): string[] | undefined {
  if (!statOf(folder)?.isDirectory()) return undefined;
  const files = below(folder);
  if (files.length === 0) throw new FortableError("EMPTY", "this folder has no files", { source: folder });
  return files;
}

/** The file, the folder's files, or those that match a pattern with `*`, or `**` for any folders. */
export function filesMatching(pattern: string): string[] {
  if (statOf(pattern)) return filesIn(pattern) ?? [pattern];
  const parts = pattern.split("/");
  const at = parts.findIndex((part) => part.includes("*"));
  const folder = at === 0 ? "." : parts.slice(0, at).join("/") || "/";
  if (at < 0 || !statOf(folder)?.isDirectory()) return [];
  const rest = parts.slice(at + 1);
  if (parts[at] === "**")
    return below(folder).filter(
      (name) =>
        matchesPattern(rest.length > 0 ? `*/${rest.join("/")}` : "*", `/${name}`) &&
        matchesPattern(rest.at(-1) ?? "*", path.basename(name)),
    );
  return entriesOf(folder)
    .filter((entry) => matchesPattern(parts[at], entry.name))
    .flatMap((entry) => filesMatching(path.join(folder, entry.name, ...rest)));
}
