import { CommanderError } from "commander";
import { isUsageError } from "../api/check.js";
import { FortableError, printable, reasonOf } from "../core/errors.js";
import { ioError } from "../hosts/node/io-error.js";
import { createProgram } from "./program.js";
import { progress } from "./progress.js";
import { reportError, tell } from "./report.js";
import { isClosedPipe } from "./terminal.js";

const EXIT = { fine: 0, badData: 1, wrongUsage: 2 };

/** Runs the command line and returns its exit code. */
export async function main(args: readonly string[], version: string): Promise<number> {
  // The command never uses the console, but the HDF5 library does when a damaged file asks for too much memory.
  console.error = (): void => {};

  let exitCode = EXIT.fine;
  try {
    await createProgram(version, (code) => {
      exitCode = code;
    }).parseAsync(args, { from: "user" });
    return exitCode;
  } catch (error) {
    return exitCodeOf(ioError(error, undefined, "read"));
  } finally {
    progress.stop();
  }
}

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.fine : EXIT.wrongUsage;
  if (!(error instanceof FortableError)) {
    tell([`fortable: internal error: ${printable(reasonOf(error))}`]);
    return EXIT.badData;
  }
  if (isClosedPipe(error)) return EXIT.fine;
  reportError(error);
  return isUsageError(error) ? EXIT.wrongUsage : EXIT.badData;
}
