import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeTable } from "../../src/index.js";
import { newFile, ROOT } from "../support/files.js";
import { SEED } from "../support/seed.js";

const ROWS = [1.5, null, 3].map((x, row) => ({ x, name: `n${row}`, ok: row > 0 }));

// HDF5's structures are mostly padding, and each reading of them is slow.
test.each([
  ["arrow", 1],
  ["parquet", 1],
  ["netcdf", process.env.LONG ? 1 : 149],
])(
  "any changed byte of %s gives an error or all the rows",
  async (to, stride) => {
    const path = newFile("table");
    await writeTable(path, ROWS, { to });
    // HDF5 keeps some damaged files open, and can have only 4,096, so a process takes fewer than that.
    const step = 2000 * stride;
    for (let from = 0; from < statSync(path).size; from += step) {
      const args = [join(ROOT, "test/formats/damage.js"), path, ROWS.length, stride, SEED, from, from + step].map(
        String,
      );
      const { status, stdout, stderr } = spawnSync(process.execPath, args, {
        encoding: "utf8",
        timeout: 200_000,
        killSignal: "SIGKILL",
      });
      expect({ status, stdout }, `at ${stderr.slice(-200).replaceAll("\n", " ")}`).toEqual({ status: 0, stdout: "" });
    }
  },
  920_000,
);
