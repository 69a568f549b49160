import type { TableSource } from "../../core/source.js";
import type { StepMaker } from "../steps.js";
import type { TimeOptions } from "../time/recipe.js";
import { repeatedText } from "./concat.js";

/** Lets a file's time be made from its name, which is otherwise a column only once the files are concatenated. */

/** The steps, with the source column there for as long as they run. A format with no `/` is for the name without its folders. */
export function withSourceName(
  { log }: Pick<TableSource, "log">,
  { sourceColumn: name, timeFrom, timeFormat }: TimeOptions & { sourceColumn?: string },
  steps: StepMaker[],
): StepMaker[] {
  if (name === undefined || ![timeFrom].flat().includes(name)) return steps;
  const path = log.source ?? "";
  const text = timeFormat?.includes("/") ? path : path.replace(/^.*[/\\]/, "");
  const add: StepMaker = (schema) => [
    {
      schema: {
        ...schema,
        columns: [...schema.columns, { name, type: "text" }],
        sample: new Map([...(schema.sample ?? []), [name, [text]]]),
      },
      inputs: [],
      output: name,
      apply: ({ numRows }) => repeatedText(text, numRows),
    },
  ];
  const drop: StepMaker = (schema) => [
    { schema: { ...schema, columns: schema.columns.filter((column) => column.name !== name) } },
  ];
  return [add, ...steps, drop];
}
