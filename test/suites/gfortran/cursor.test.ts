import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createCursor } from "../../../src/index.js";
import { ROOT } from "../../support/files.js";
import { seededRandom } from "../../support/random.js";
import { SEED } from "../../support/seed.js";
import { userFolder } from "../../support/user.js";
import { compile, scratch } from "./gfortran.js";

const FORMATS = [
  "*",
  "(i4)",
  "(3i4)",
  "(i4/i4)",
  "(2i4/)",
  "(/i4)",
  "(i4,:,/)",
  "(4x,2(i4))",
  "(i4,2(i4,/))",
  "(*(i4))",
];
// After the end of a short line, gfortran tabs back into the line before. The standard pads with blanks, as we do.
const ON_FULL_LINES = [...FORMATS, "(t9,i4,tl8,i4)"];

test("a cursor goes through a text as READs on a unit do", () => {
  const run = compile(new URL("cursor.f90", import.meta.url));
  const random = seededRandom(SEED);
  for (let round = 0; round < 200; round++) {
    const isFull = round % 2 === 0;
    const line = () =>
      Array.from({ length: isFull ? 4 : random.int(0, 4) }, () => String(random.int(-99, 99)).padStart(4)).join("");
    const text = Array.from({ length: 25 }, () => `${line()}\n`).join("");
    const reads = Array.from({ length: 12 }, () => [random.int(0, 5), random.pick(isFull ? ON_FULL_LINES : FORMATS)]);
    writeFileSync(join(scratch, "unit.txt"), text);
    const unit = createCursor(text);
    let printed = "";
    try {
      for (const [count, format] of reads) printed += `${unit.read(format, { count, blank: "zero" })}\n`;
    } catch (error) {
      expect(error.code).toBe("END_OF_FILE");
    }
    expect(printed, JSON.stringify({ text, reads })).toBe(
      run(reads.map(([count, format]) => `${count} '${format}'\n`).join("")),
    );
  }
});

test("the manual's ported program prints what the Fortran one does", () => {
  const page = readFileSync(join(ROOT, "docs/programs.md"), "utf8").split("## Porting")[1];
  const block = (language) => new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "ms").exec(page)[1];
  const options = userFolder();
  for (const folder of [scratch, options.cwd]) writeFileSync(join(folder, "cast.dat"), block("text"));
  writeFileSync(join(scratch, "ported.f90"), block("fortran"));
  const wanted = compile({ pathname: join(scratch, "ported.f90") })("");
  expect(wanted.split("\n").length).toBeGreaterThan(3);
  expect(spawnSync(process.execPath, ["--input-type=module", "-e", block("mjs")], options).stdout).toBe(wanted);
});
