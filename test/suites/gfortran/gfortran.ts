import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

export const scratch = mkdtempSync(join(tmpdir(), "fortable-gfortran-"));
afterAll(() => rmSync(scratch, { recursive: true }));

/** Compiles a program and returns a function that runs it in the scratch folder. */
export function compile(source) {
  const program = join(scratch, source.pathname.split("/").pop().replace(".f90", ""));
  execFileSync("gfortran", ["-O1", "-o", program, source.pathname]);
  return (input, args = []) =>
    execFileSync(program, args, { input, cwd: scratch, maxBuffer: 2 ** 28, encoding: "utf8" });
}

let oracle;

export function askGfortran(cases) {
  oracle ??= compile(new URL("oracle.f90", import.meta.url));
  const input = cases.map(([mode, types, ...lines]) => `${mode} ${types}\n${lines.join("\n")}\n`);
  return oracle(input.join("")).split("\n").slice(0, -1);
}
