/** The `rename` option. */

import { indexesOf, namesOf } from "../core/column.js";
import { FortableError, quote } from "../core/errors.js";
import type { Schema } from "../core/schema.js";
import type { Step, StepKind } from "./step.js";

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
  if (pairs.some(([, name]) => name === "")) throw new FortableError("BAD_OPTION", "a new name cannot be empty");
  const nameOf = (name: string): string => (Object.hasOwn(renamed, name) ? renamed[name] : name);
  indexesOf(Object.keys(renamed), namesOf(input.columns));
  const columns = input.columns.map((column) => ({ ...column, name: nameOf(column.name) }));
  const clash = pairs.find(([, name]) => columns.filter((column) => column.name === name).length > 1);
  if (clash)
    throw new FortableError(
      "BAD_OPTION",
      `${quote(clash[0])} cannot be renamed ${quote(clash[1])}, which another column is called`,
    );
  const schema = { header: input.header, columns };
  const move = (from: string, to: string): Step => ({
    schema,
    inputs: [from],
    output: to,
    apply: ({ vectors }) => vectors[0],
  });
  return [...pairs.map(([old]) => move(old, `\0${old}`)), ...pairs.map(([old, name]) => move(`\0${old}`, name))];
}
