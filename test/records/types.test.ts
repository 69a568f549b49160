import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { ROOT } from "../support/files.js";

// expectTypeOf does nothing at run time: only the compiler can fail it.
test("the types that this folder's tests expect are the inferred ones", () => {
  const { status, stdout } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "test"], {
    cwd: ROOT,
    encoding: "utf8",
  });
  expect([stdout, status]).toEqual(["", 0]);
});
