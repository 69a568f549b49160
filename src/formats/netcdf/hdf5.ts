/** What reading and writing through `h5wasm` share. */

import { FortableError, reasonOf } from "../../core/errors.js";
import type { Hdf5 } from "../host.js";
import { guardingHeaps } from "./heap-guard.js";

/**
 * The library prints its errors and goes on, unless it is told to throw. That is set for each piece of our work alone,
 * since a program may use the library too.
 */
export function quietly<Result>(library: Hdf5["library"], work: () => Result): Result {
  const { Module } = library;
  const { onAbort } = Module;
  Module.onAbort = (): never => {
    throw new Error("the HDF5 library gave up");
  };
  Module.activate_throwing_error_handler();
  try {
    return restoringStack(library, () => guardingHeaps(library, work));
  } catch (cause) {
    if (cause instanceof FortableError) throw cause;
    // Its messages are a whole stack of calls, of which the innermost knows the cause.
    const reason = [...reasonOf(cause).matchAll(/#\d+: .*?\(\): ([^:\n]*)/g)].at(-1)?.[1];
    throw new Error(reason ?? reasonOf(cause).split("\n")[0], { cause });
  } finally {
    Module.onAbort = onAbort;
    Module.deactivate_throwing_error_handler();
  }
}

/**
 * An error that is thrown out of the library leaves its frames on the library's stack, which some thousands of damaged files
 * would fill. Only `ccall` can set the stack back, which it does after a call that is given an array.
 */
function restoringStack<Result>({ Module }: Hdf5["library"], work: () => Result): Result {
  const { ccall } = Module as unknown as { ccall(name: string, gives: null, types: string[], values: unknown[]): void };
  let outcome: { result: Result } | { error: unknown } | undefined;
  function _fortable_work(): void {
    try {
      outcome = { result: work() };
    } catch (error) {
      outcome = { error };
    }
  }
  Object.assign(Module, { _fortable_work });
  ccall("fortable_work", null, ["array"], [[0]]);
  if (outcome && "result" in outcome) return outcome.result;
  throw outcome?.error;
}

/** Lends some of the library's own memory. */
export function withMemory<Result>(
  { Module }: Hdf5["library"],
  length: number,
  work: (address: number) => Result,
): Result {
  const address = length < 2 ** 30 ? Module._malloc(length || 1) : 0;
  if (address === 0) throw new FortableError("LIMIT", "a netCDF variable has values that are too long to hold");
  try {
    return work(address);
  } finally {
    Module._free(address);
  }
}

/** How netCDF marks the scale of a dimension that has no variable. */
export const DIMENSION_ONLY = "This is a netCDF dimension but not a netCDF variable.";
