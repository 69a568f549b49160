/** The hints that have been followed, the last of which can be taken back. */

import type { JoinOptions, Suggestion } from "../browser.js";
import { flagsFor } from "./command.js";

export class FollowedHints {
  /** Each with what its options were before. */
  private readonly followed: { flags: string; before: JoinOptions }[] = [];

  /** The last one's flags. */
  get last(): string | undefined {
    return this.followed.at(-1)?.flags;
  }

  follow(options: JoinOptions, suggestion: Suggestion): JoinOptions {
    const changes = changesFor(options, suggestion);
    const before = Object.keys(changes).map((name) => [name, options[name as keyof JoinOptions]]);
    this.followed.push({ flags: flagsFor(suggestion).join(" "), before: Object.fromEntries(before) });
    return { ...options, ...changes };
  }

  /** What has been typed since then stays. */
  undo(options: JoinOptions): JoinOptions {
    return { ...options, ...this.followed.pop()?.before };
  }
}

/** Missing values and types add to those that were given, and a format and widths replace each other. */
function changesFor({ missing = [], types }: JoinOptions, suggestion: Suggestion): JoinOptions {
  const changes: Record<string, unknown> = { ...suggestion };
  if ("missing" in suggestion) changes.missing = [missing, suggestion.missing].flat();
  if ("types" in suggestion && !Array.isArray(types)) changes.types = { ...types, ...(suggestion.types as object) };
  if ("format" in suggestion) changes.widths = undefined;
  if ("widths" in suggestion) changes.format = undefined;
  return changes;
}
