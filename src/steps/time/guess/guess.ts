/** The time of a table that declares none. A guess answers for itself: rather no time than a wrong one. */

import { columnOfValues, vectorFromValues } from "../../../core/build.js";
import { type Column, namesOf, type Value } from "../../../core/column.js";
import { type Diagnostic, FortableError, quote, quoteAll } from "../../../core/errors.js";
import type { TimeRecipe } from "../../../core/header.js";
import { advice, type Hint, option } from "../../../core/hint.js";
import type { Schema } from "../../../core/schema.js";
import { majority } from "../../../core/tally.js";
import { DAY, isoText } from "../../../core/time.js";
import { clockOf } from "../clock.js";
import { isSince } from "../since.js";
import { type Candidate, candidatesOf, formatOf } from "./candidates.js";
import { cluesOf } from "./clues.js";
import { withCompanions, withPartedName } from "./companions.js";
import { runsOfParts } from "./unnamed.js";

export interface FoundTime {
  recipe: TimeRecipe;
  /** Each with the options that settle it. */
  doubts: Diagnostic[];
  /** Set where GGG's way to count hours is taken on the strength of the names alone. */
  isPerhapsGggs?: boolean;
  /** Set where a name says that the time is local. */
  localName?: string;
}

/** Groups that name a table's own time, where others name that of an analysis or of an interval's end. */
const OWN_GROUP = /^(|start|begin|sample|sampling|obs|observation|measurement)$/;

/** The options that give this recipe. */
export function optionsFor({ from, format, zone }: TimeRecipe): Hint {
  return advice`${option("timeFrom", from)} ${option("timeFormat", format)}${zone && zone !== "UTC" ? advice` ${option("timeZone", zone)}` : ""}`;
}

/** An error, where there is no time to be had without the caller's word. */
export function guessTime({ header, columns, sample = new Map() }: Schema): FoundTime | FortableError {
  const names = namesOf(columns);
  const clues = columns.flatMap((column, place) =>
    sample.has(column.name) || sample.size === 0
      ? cluesOf({ ...column, name: withPartedName(column.name, names) }, place, sample.get(column.name) ?? []).map(
          (clue) => ({ ...clue, name: column.name }),
        )
      : [],
  );
  const recipeOf = ({ clues: used }: Candidate, format = formatOf(used)): TimeRecipe => ({
    from: used.map(({ name }) => name),
    format,
  });
  const ranked = candidatesOf(clues, names).sort(
    (a, b) =>
      rankOf(a) - rankOf(b) || a.step - b.step || a.doubts.length - b.doubts.length || a.clues.length - b.clues.length,
  );
  const timesOf = (candidate: Candidate): Float64Array => sampledTimes(recipeOf(candidate), columns, sample);
  const agrees = (a: Candidate, b: Candidate): boolean => {
    const [own, others] = [timesOf(a), timesOf(b)];
    return own.every((time, row) => !(Math.abs(time - others[row]) > Math.max(a.step, b.step, 60_000)));
  };
  // A finer reading of the same times is better, whatever its name.
  const best =
    ranked.find((one) => !one.choice && one.step < ranked[0].step && rankOf(one) < 4 && agrees(ranked[0], one)) ??
    ranked[0];
  const firstOf = (recipe: TimeRecipe): Float64Array => sampledTimes(recipe, columns, sample);
  const runs = (): TimeRecipe[] => runsOfParts(sample).filter((run) => !firstOf(run).includes(Infinity));
  if (!best) return noTime(columns, runs(), firstOf);
  const clock = isSince(best.clues[0].format) ? clues.find(({ role }) => role === "clock") : undefined;
  if (best.choice)
    return refusal(
      best.choice.reason + (clock ? `, to which the clock in ${quote(clock.name)} would not be added` : ""),
      best.choice.formats.map((format) => recipeOf(best, format)),
      firstOf,
    );
  if (best.step > 31 * DAY)
    return refusal(
      `column ${quote(best.clues[0].name)} gives only a year`,
      runs().length > 0 ? runs() : [recipeOf(best)],
      firstOf,
    );

  const isGggs =
    /^year (day|doy) (ut)?hour$/i.test(recipeOf(best).from.join(" ")) &&
    formatOf(best.clues) === "%Y %j %H" &&
    (header?.dialect === "ggg" || /day|uthour/i.test(recipeOf(best).from.join()));
  const { recipe, doubts: unused } = withCompanions(
    recipeOf(best, isGggs ? "ggg" : undefined),
    sample,
    (one) => !firstOf(one).includes(Infinity),
  );
  // An interval's start is no rival of a column that is called just that: the time.
  const isItsStart = ({ clues: [first] }: Candidate): boolean =>
    best.clues[0].group === "" && best.clues[0].role === "stamp" && /^(start|begin)$/.test(first.group);
  // Nor are parts a rival of a `time` that states UTC: in a table of means, they are means too.
  const [own] = best.clues;
  const isStated =
    own.name === "time" && own.role === "stamp" && own.values.every((value) => /:\d\d(\.\d+)?Z$/.test(String(value)));
  const rival = ranked.find(
    (one) =>
      !(isStated && one.clues[0].role !== "stamp") &&
      one.clues[0] !== best.clues[0] &&
      !one.choice &&
      !isItsStart(one) &&
      one.step <= best.step &&
      (rankOf(one) <= rankOf(best) || one.step < best.step) &&
      !agrees(best, one),
  );
  const hint = advice`if that is right, give ${optionsFor(recipe)}; if not, change those to suit`;
  const reasons = [
    ...best.doubts,
    ...unused,
    ...(rival
      ? [`the time is taken from ${quoteAll(recipe.from)}, but ${quoteAll(recipeOf(rival).from)} gives another`]
      : []),
  ];
  return {
    recipe,
    doubts: reasons.map((reason) => ({ code: "TIME_DOUBT", reason, hint })),
    isPerhapsGggs: isGggs && header?.dialect !== "ggg" && !names.some((name) => /^spectrum/i.test(name)),
    localName: best.clues.find(({ isLocal }) => isLocal)?.name,
  };
}

/** Lower is better: a table's own time before another, UTC before local time, and last a year alone or no values. */
function rankOf({ clues, step }: Candidate): number {
  const isPoor = step > 31 * DAY || (clues[0].hasNulls && clues[0].values.length === 0);
  return (
    4 * Number(isPoor) + 2 * Number(!OWN_GROUP.test(clues[0].group)) + Number(clues.some(({ isLocal }) => isLocal))
  );
}

export function sampledTimes(
  recipe: TimeRecipe,
  columns: readonly Column[],
  sample: ReadonlyMap<string, Value[]>,
): Float64Array {
  const values = recipe.from.map((name) => sample.get(name) ?? []);
  const vectors = values.map((own, at) => vectorFromValues(columnOfValues(recipe.from[at], own), own));
  try {
    return clockOf(recipe, columns).instants(vectors, Math.min(...values.map(({ length }) => length)));
  } catch (error) {
    if (!(error instanceof FortableError)) throw error;
    return Float64Array.of(Infinity);
  }
}

type TimesOf = (recipe: TimeRecipe) => Float64Array;

/** A reading under which the sample has no times is no help. Where several are left, each shows its first time. */
function refusal(reason: string, all: readonly TimeRecipe[], timesOf: TimesOf): FortableError {
  const readable = all.filter((recipe) => majority([...timesOf(recipe)], (time) => time !== Infinity));
  const recipes = readable.length > 0 ? readable : all;
  const firsts = recipes
    .flatMap((recipe) => timesOf(recipe).find(Number.isFinite) ?? [])
    .map((first) => isoText(first, "time").slice(0, 10));
  const shown = firsts.length > 1 ? `; the first date would be ${firsts.join(" or ")}` : "";
  const hint = recipes.map(optionsFor).reduce((others, one) => advice`${others}, or ${one}`);
  return new FortableError("UNKNOWN_COLUMN", `cannot be sure of the time: ${reason}${shown}`, {
    field: "time",
    hint: advice`give ${hint}`,
  });
}

function noTime(columns: readonly Column[], runs: readonly TimeRecipe[], timesOf: TimesOf): FortableError {
  if (runs.length > 0)
    return refusal(`no name says so, but ${quoteAll(runs[0].from)} could be its parts`, runs, timesOf);
  const [first] = columns;
  const remark = first?.unit ? `, and the first column, ${quote(first.name)}, is in ${first.unit}` : "";
  const reason = `no column "time", and nothing to make one from: no column has dates, or is named as a year is${remark}`;
  return new FortableError("UNKNOWN_COLUMN", reason, {
    field: "time",
    hint: advice`say how to make one with ${option("timeFrom")} and ${option("timeFormat")}`,
  });
}
