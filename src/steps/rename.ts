/** The `rename` option. */

import { type Column, indexesOf, namesOf } from "../core/column.js";
import { FortableError, quote } from "../core/errors.js";
import type { Header } from "../core/header.js";
import type { Schema } from "../core/schema.js";
import type { Step, StepKind } from "./step.js";

/** The options that rename columns and state their units. */
export interface RenameOptions {
  /** New names, by old name. The other options use the old ones. */
  rename?: Readonly<Record<string, string>>;
  /** Units, by old or new name. No value is converted. */
  unit?: Readonly<Record<string, string>>;
}

export const renameStep: StepKind<Pick<RenameOptions, "rename">> = {
  options: { rename: { kind: "pairs", value: "old=new", help: "give a column another name" } },
  stage: "result",
  changesColumns: true,
  uses: () => [],
  make: rename,
};

/** By way of names that no column has, so that two may swap. */
function rename(input: Schema, options: RenameOptions): Step[] {
  const renamed = options.rename ?? {};
  const pairs = Object.entries(renamed);
  if (pairs.length === 0) return [];
  if (pairs.some(([, name]) => name === "")) throw new FortableError("BAD_OPTION", "a new name cannot be empty");
  const nameOf = (name: string): string => (Object.hasOwn(renamed, name) ? renamed[name] : name);
  indexesOf(Object.keys(renamed), namesOf(input.columns));
  const columns = input.columns.map((column) => renamedColumn(column, nameOf, input.header));
  const clash = pairs.find(([, name]) => columns.filter((column) => column.name === name).length > 1);
  if (clash)
    throw new FortableError(
      "BAD_OPTION",
      `${quote(clash[0])} cannot be renamed ${quote(clash[1])}, which another column is called`,
    );
  const schema = {
    header: input.header && withNewNames(input.header, nameOf),
    columns,
    madeTime: input.madeTime && { ...input.madeTime, from: input.madeTime.from.map(nameOf) },
  };
  const move = (from: string, to: string): Step => ({
    schema,
    inputs: [from],
    output: to,
    apply: ({ vectors }) => vectors[0],
  });
  return [...pairs.map(([old]) => move(old, `\0${old}`)), ...pairs.map(([old, name]) => move(`\0${old}`, name))];
}

type Renaming = (name: string) => string;

function renamedColumn(old: Column, nameOf: Renaming, header: Header | undefined): Column {
  const { formerName = old.name, errorOf, ...column } = old;
  const name = nameOf(old.name);
  const hasPlace = header?.names.includes(formerName);
  return {
    ...column,
    name,
    ...(errorOf && { errorOf: nameOf(errorOf) }),
    ...(hasPlace && formerName !== name && { formerName }),
  };
}

/** The header's lines and `names` stay the file's own. What was understood of them follows the columns. */
function withNewNames(header: Header, nameOf: Renaming): Header {
  const { clock, time, mismatches } = header;
  if (!clock && !time && !mismatches) return header;
  return {
    ...header,
    ...(clock && { clock: { ...clock, column: nameOf(clock.column) } }),
    ...(time && { time: { ...time, from: time.from.map(nameOf) } }),
    ...(mismatches && {
      mismatches: mismatches.map((one) => (one.field ? { ...one, field: nameOf(one.field) } : one)),
    }),
  };
}
