/** A folder as a user has it, with the package installed and the samples at hand. */
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect } from "vitest";
import { COMMAND, newFolder, ROOT } from "./files.js";

export function userFolder() {
  const cwd = newFolder();
  for (const folder of ["node_modules", "bin"]) mkdirSync(join(cwd, folder));
  cpSync(join(ROOT, "sample-data"), join(cwd, "sample-data"), { recursive: true });
  symlinkSync(ROOT, join(cwd, "node_modules/fortable"));
  for (const name of ["zod", "@types"]) symlinkSync(join(ROOT, "node_modules", name), join(cwd, "node_modules", name));
  symlinkSync(COMMAND, join(cwd, "bin/fortable"));
  const PATH = [join(cwd, "bin"), dirname(process.execPath), process.env.PATH].join(delimiter);
  return { cwd, env: { ...process.env, PATH, COLUMNS: "", NODE_EXTRA_CA_CERTS: "" }, encoding: "utf8" };
}

/** Runs each `$ command`, which must print the lines under it. */
export function expectTranscript(transcript, options, suffix = "", isIgnored = (_line) => false) {
  for (const [, command, output] of transcript.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    const printed = spawnSync("sh", ["-c", `{ ${command}; } 2>&1 ${suffix}`], options).stdout.split(/(?<=\n)/);
    expect(printed.filter((line) => !isIgnored(line)).join(""), command).toBe(output);
  }
}
