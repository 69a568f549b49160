import { inputsOf, openPaths } from "./input.js";
import { progress } from "./progress.js";
import { type OutputFlags, prepareOutput } from "./write-output.js";

export async function convert(given: string[], flags: OutputFlags): Promise<number> {
  if (flags.outDir !== undefined) return (await import("./convert-each.js")).convertEach(given, flags.outDir, flags);
  const paths = inputsOf(given, flags);
  const output = await prepareOutput(paths, flags);
  if (!output.isTerminal) progress.start(paths);
  await output.write(await openPaths(paths, output.settings));
  return 0;
}
