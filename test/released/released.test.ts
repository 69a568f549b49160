/** The first promise. The outputs in the folders beside this file are each release's own, and are never regenerated. */
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/files.js";
import { expectTranscript, userFolder } from "../support/user.js";

const frozen = (name) => readFileSync(new URL(name, import.meta.url), "utf8");

/** A later release may warn of a loss that an earlier one kept quiet about. Each such warning is listed here. */
const NEW_WARNINGS = ["GGG's airmass correction will stop", "GGG reads the year, day and hour by position"];
const isNewWarning = (line) => /^(warning:| {2}also) /.test(line) && NEW_WARNINGS.some((words) => line.includes(words));

const RELEASES = ["first", "second", "third"];

test.each(RELEASES)("a program of the %s release compiles against today's types, and prints the same", (release) => {
  const options = userFolder();
  cpSync(new URL(`${release}/program.ts`, import.meta.url), join(options.cwd, "program.ts"));
  writeFileSync(join(options.cwd, "package.json"), '{ "type": "module" }');
  const flags = ["--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2022", "--types", "node"];
  expect(spawnSync(join(ROOT, "node_modules/.bin/tsc"), [...flags, "program.ts"], options).stdout).toBe("");
  expect(spawnSync(process.execPath, ["program.js"], options).stdout).toBe(frozen(`${release}/program.txt`));
});

test.each(RELEASES)("commands of the %s release print the same, and exit the same", (release) => {
  expectTranscript(frozen(`${release}/commands.txt`), userFolder(), '|| echo "exit $?"', isNewWarning);
});

test("every public type and member has a doc comment", () => {
  for (const entry of ["index", "arrow", "sql"]) expect(frozen(`${entry}.api.md`)).not.toContain("(undocumented)");
});
