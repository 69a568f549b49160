import { quoteAll } from "../../../../../core/errors.js";
import type { Header } from "../../../../../core/header.js";
import type { Rule } from "../../rules.js";
import { auxiliaryCount, pairsIn } from "../postproc.js";
import { breach } from "./rule.js";

/** What GGG needs of the names in a post-processing file. It cuts them, searches them and counts them in fixed room. */

const LONGEST_NAME = 19;
/** Before a window's `_`, and without the x of a dry-air fraction. */
const LONGEST_GAS = 6;
/** Before the in-situ correction, whose line of names has room for so many, and after it. */
const MOST_GASES = { before: 32, after: 36 };

const TIME_NAMES = ["year", "day", "hour"];

/** A rule that picks the names at fault. */
function onNames(
  picks: (names: string[], model: Header | undefined) => string[],
  reasonFor: (quoted: string) => string,
): Rule {
  return {
    header({ names, lineOf }, model) {
      const found = picks(names, model);
      return found.length > 0 ? breach(lineOf.names, reasonFor(quoteAll(found))) : [];
    },
  };
}

function auxiliariesIn(names: readonly string[]): string[] {
  return names.slice(0, auxiliaryCount(names));
}

/** None where the values are gases already. */
function windowsIn(names: readonly string[]): string[] {
  const { paired } = pairsIn(names);
  return paired.some((name) => /_\d{3,5}[a-z]?$/.test(name)) ? paired : [];
}

function gasOf(window: string): string {
  return window.split(/[_-]/)[0];
}

function surplusGases(names: readonly string[], model: Header | undefined): string[] {
  if (!model || windowsIn(names).length > 0) return [];
  const most = model.markerField === undefined ? MOST_GASES.after : MOST_GASES.before;
  return pairsIn(names).paired.slice(Math.max(most, pairsIn(model.names).paired.length));
}

function droppedFrom(model: Header | undefined, names: readonly string[]): string[] {
  return model?.names.filter((name) => !names.includes(name)) ?? [];
}

export const NAME_RULES: Rule[] = [
  onNames(
    (names, model) => {
      // Once the gases are dry-air fractions and averaged, nothing more needs these.
      const isDone = pairsIn(model?.names ?? []).paired.every((name) => /^x[^_]*(_\D.*)?$/.test(name));
      return isDone
        ? []
        : droppedFrom(model, names).filter((name) => /^(x?o2(_7885)?|luft(_6146)?|solzen)$/.test(name));
    },
    (quoted) => `without ${quoted}, GGG's airmass correction will stop`,
  ),
  onNames(
    (names, model) => {
      const first = names.findIndex((name) => /^year$/i.test(name));
      return TIME_NAMES.filter(
        (name, at) => first >= 0 && (model?.names ?? names).includes(name) && names[first + at] !== name,
      );
    },
    (quoted) => `GGG reads the year, day and hour by position: with ${quoted} out of place, it will give wrong times`,
  ),
  onNames(
    (names, model) => droppedFrom(model, names).filter((name) => /^(lat|long|zobs)$/.test(name)),
    (quoted) => `GGG's later programs expect ${quoted}: they will crash, or give the site as 0`,
  ),
  onNames(
    (names) =>
      names.filter((name, at) => name.length + Number(at >= auxiliaryCount(names) && name[0] !== "x") > LONGEST_NAME),
    (quoted) =>
      `GGG has room for ${LONGEST_NAME} characters of a name, with the x that it puts before a gas: ${quoted} will run into the next`,
  ),
  onNames(
    ([first]) => (/^spectrum$/i.test(first) && first !== "spectrum" ? [first] : []),
    (quoted) => `GGG looks for "spectrum" in lower case, and will stop at ${quoted}`,
  ),
  onNames(
    (names) => names.filter((name) => /.year$/.test(name)),
    (quoted) =>
      `GGG takes the last name that ends in "year" for the year: ${quoted} will give the errors another day's factors`,
  ),
  onNames(
    (names) =>
      windowsIn(names).filter((name) => gasOf(name) === name || gasOf(name).replace(/^x/, "").length > LONGEST_GAS),
    (quoted) =>
      `a window's name is a gas of at most ${LONGEST_GAS} characters, a "_" and the rest: GGG will garble ${quoted}`,
  ),
  onNames(
    (names) =>
      windowsIn(names)
        .slice(0, 1)
        .flatMap((first) =>
          auxiliariesIn(names)
            .slice(1)
            .filter((name) => name.includes(gasOf(first))),
        ),
    (quoted) => `GGG finds where the windows start by searching for the first one's gas, and will find it in ${quoted}`,
  ),
  onNames(
    (names) => {
      const windows = windowsIn(names);
      const gases = [...new Set(windows.map(gasOf))];
      return windows.filter(
        (name, at) => /^x?o2_/.test(name) && at > gases.indexOf(gasOf(name)) && at + 1 < gases.length,
      );
    },
    (quoted) =>
      `with ${quoted} this early among the windows, GGG will give later gases another window's error for that of O2`,
  ),
  onNames(surplusGases, (quoted) => `GGG has no room for more gases, and will stop at ${quoted}`),
];
