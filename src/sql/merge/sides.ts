/** Opens the two tables of a merge, each under the options for both and then its own. */

import { checkNamed } from "../../api/join.js";
import type { AnyTable } from "../../api/open.js";
import { orClosed, queried, type TableStream } from "../../api/stream.js";
import type { Column } from "../../core/column.js";
import { columnNamed, namesOf } from "../../core/column.js";
import { type Diagnostic, FortableError, placed, quote } from "../../core/errors.js";
import { advice, type Hint, option } from "../../core/hint.js";
import { Warnings } from "../../core/warnings.js";
import type { InputOptions } from "../../formats/read-options.js";
import { Query } from "../../steps/query.js";
import { ALL_STEPS, namesChanged, type StepMaker, withoutSteps } from "../../steps/steps.js";
import { doubtsOnZone, TIME } from "../../steps/time/recipe.js";
import { whereStep } from "../../steps/where/where.js";
import { type Input, listOf, openTables, type SqlSettings } from "../inputs.js";
import type { MergeOptions } from "../options.js";
import { sqlName } from "../text.js";

export interface MergeSide {
  table: TableStream;
  /** How SQL names it. */
  sql: string;
  /** The columns that `on` names. */
  keys: Column[];
}

export interface MergeSides {
  a: MergeSide;
  b: MergeSide;
  /** The condition, if it is left for the result. */
  where: string | undefined;
  doubts: Diagnostic[];
}

const OWN_OPTIONS = ["aOptions", "bOptions"] as const;

export async function openSides(
  tables: readonly (AnyTable | readonly AnyTable[])[],
  settings: MergeOptions & SqlSettings,
): Promise<MergeSides> {
  const on = listOf(settings.on);
  const goesAlongTime = (settings.nearest !== undefined || settings.interpolate) && (settings.along ?? TIME) === TIME;
  const time = settings.time || goesAlongTime || on.includes(TIME) || undefined;
  const shared = {
    keepText: true,
    ...withoutSteps(settings, ({ stage }) => stage !== "input"),
    time,
    isOneOfSeveral: true,
  };
  const inputs: Input[] = [];
  try {
    for (const [at, name] of OWN_OPTIONS.entries()) {
      const own = { ...combined(shared, settings[name] ?? {}), afterHints: forOneTable(name) };
      inputs.push(await asSide(name, () => openTables(tables[at], own, ["first", "second"][at])));
      checkNamed(settings[name] ?? {}, [inputs[at].opened]);
    }
    checkNamed(
      shared,
      inputs.map(({ opened }) => opened),
    );
    const names: string[][] = [];
    for (const [at, input] of inputs.entries())
      names.push(await asSide(OWN_OPTIONS[at], async () => namesGiven(input)));
    const pairs = on.map((key) => (names[0].includes(key) ? [key, key] : key.split(/=(.*)/s, 2)));
    const { testedAt, doubts } = placeCondition(
      settings,
      names,
      pairs.map(([own]) => own),
    );
    const sides: MergeSide[] = [];
    for (const [at, { opened, settings: own, sql }] of inputs.entries()) {
      const table = await queried(opened, own, [...ALL_STEPS, keeping(at === testedAt ? settings.where : undefined)]);
      const keys = await orClosed(table, () => pairs.map((pair) => columnNamed(table.columns, pair[at] ?? pair[0])));
      doubts.push(...doubtsOnZone(table, namesOf(keys)));
      sides.push({ table, keys, sql: at > 0 && sql === inputs[0].sql ? sqlName("second") : sql });
    }
    return { a: sides[0], b: sides[1], where: testedAt < 0 ? settings.where : undefined, doubts };
  } catch (error) {
    for (const { opened } of inputs) await opened.close();
    throw error;
  }
}

/** A table's own missing values, and its types by name, are in addition to those for both. */
function combined(shared: SqlSettings, own: InputOptions): SqlSettings {
  const isByName = (types: InputOptions["types"]): boolean => types !== undefined && !Array.isArray(types);
  const given = Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined));
  return {
    ...shared,
    ...given,
    ...(shared.missing !== undefined && own.missing !== undefined && { missing: [shared.missing, own.missing].flat() }),
    ...(isByName(shared.types) && isByName(own.types) && { types: Object.assign({}, shared.types, own.types) }),
  };
}

/** One more `where` step, with a condition of its own. */
export function keeping(where: string | undefined): StepMaker {
  return (schema, _options, context) => whereStep.make(schema, { where }, context);
}

function forOneTable(name: string): Hint {
  return advice`for this table alone, put that in ${option(name)}`;
}

/** A hint's options would otherwise go to both tables, and spoil the other. */
async function asSide<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof FortableError) || typeof error.details.hint !== "object") throw error;
    const hint = advice`${error.details.hint}; ${forOneTable(name)}`;
    throw new FortableError(error.code, error.reason, { ...error.details, hint });
  }
}

function namesGiven({ opened, settings }: Input): string[] {
  try {
    return namesOf(new Query({ ...opened, log: new Warnings(undefined) }, settings).schema.columns);
  } catch (error) {
    throw placed(error, { source: opened.log.source });
  }
}

/** `where` goes to the first table that has all its columns, and otherwise to the result, which is -1. */
function placeCondition(
  settings: MergeOptions,
  names: readonly string[][],
  keys: readonly string[],
): { testedAt: number; doubts: Diagnostic[] } {
  const isWord = (name: string): boolean => /^(nan|null|true|false)$/i.test(name) && !names.flat().includes(name);
  const used = whereStep.uses(settings).filter((name) => !isWord(name));
  const changed = namesChanged(settings);
  const hasAll = names.map((own) => used.every((name) => own.includes(name) && !changed.includes(name)));
  const testedAt = hasAll.indexOf(true);
  const doubt = (reason: string, hint: Hint): Diagnostic[] => [{ code: "MERGE_DOUBT", reason, hint }];
  const inBoth = used.find((name) => names[1].includes(name) && !keys.includes(name) && name !== TIME);
  if (testedAt === 0 && inBoth !== undefined && !used.includes(`${inBoth}_2`)) {
    const reason = `both tables have ${quote(inBoth)}, and the condition tests only the first table's`;
    const hint = advice`${option("having")} tests the result, in which the second's is ${quote(`${inBoth}_2`)}`;
    return { testedAt, doubts: doubt(reason, hint) };
  }
  if (testedAt === 1 && !settings.inner) {
    const reason =
      "the condition drops rows of the second table before the merge, so rows of the first stay, with nulls";
    const hint = advice`to test the result, use ${option("having")}; if this is meant, put the condition in ${option("bOptions")}`;
    return { testedAt, doubts: doubt(reason, hint) };
  }
  return { testedAt, doubts: [] };
}
