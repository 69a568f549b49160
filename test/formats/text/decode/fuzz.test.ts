import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { newFile, ROOT, SAMPLES, samplePath } from "../../../support/files.js";
import { runs, SEED } from "../../../support/seed.js";
import { lines } from "../../../support/tables.js";

test("damaged files end in a table or a FortableError, under a 256 MB heap", () => {
  const others = [
    lines("title", "------", "  P   T  note", "hPa   K", "900 280  a b", "800", "    270  c"),
    lines("a;b;c", '1,5;"x";2', ";;", "2,5;y;"),
    lines("v1", ...Array(3).fill("Next Spectrum:a\n2 2 2\nz t\n1 2\n3 4")),
    lines("3 4", "format:(a2,i3/2f4.1)", "id n x y", ...Array(3).fill("a   1\n 1.5 2.5")),
  ].map((text) => newFile("other", text));
  const args = [
    "--max-old-space-size=256",
    "test/formats/text/decode/fuzz.js",
    SEED,
    runs(1500),
    ...SAMPLES.map(samplePath),
    ...others,
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: ROOT, encoding: "utf8" });
  expect([status, stderr]).toEqual([0, ""]);
  expect(Number(stdout)).toBeGreaterThan(runs(500));
});
