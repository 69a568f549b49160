import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseFormat, writeTable } from "../../../src/index.js";
import { SAMPLES, sample } from "../../support/files.js";
import { readCase, shown } from "../../support/oracle-cases.js";
import { seededRandom } from "../../support/random.js";
import { SEED } from "../../support/seed.js";
import { askGfortran, compile, scratch } from "./gfortran.js";

const { int, next } = seededRandom(SEED);

test.each([undefined, "(a12,f10.3,f8.0,2es25.16e3)"])(
  "Fortran reads a table written from scratch with format %s",
  async (format) => {
    const rows = Array.from({ length: 3000 }, (_, row) => ({
      spectrum: `xx.${row}`,
      hour: int(-99_999, 99_999) / 1000,
      run: row,
      column: (next() - 0.5) * 10 ** int(-300, 30),
      xco2: row % 7 === 0 ? null : int(1, 999_999) / 1e9,
    }));
    const path = join(scratch, "scratch.vav");
    await writeTable(path, rows, { format, header: [" a free line"] });
    const bits = (value) => shown(value ?? 9.8765e35, "r");
    expect(
      compile(new URL("read-back.f90", import.meta.url))("", [path])
        .trimEnd()
        .split("\n"),
    ).toEqual([
      `5 3000 ${bits(null)}`,
      ...rows.map(({ spectrum, ...numbers }) => [spectrum, ...Object.values(numbers).map(bits)].join(" ")),
    ]);
  },
);

test("read * takes back a list-directed write", () => {
  const lists = Array.from({ length: 500 }, () => [
    (next() - 0.5) * 10 ** int(-300, 300),
    int(-999, 999),
    null,
    `it's "a", b/`,
    next() < 0.5,
    -0,
    2n ** 62n,
  ]);
  const answers = askGfortran(lists.map((values) => readCase("*", "riralri", parseFormat("*").write(values))));
  expect(answers).toEqual(
    lists.map((values) => values.map((value, index) => `${shown(value, "riralri"[index])}|`).join("")),
  );
});

test("the samples are what their program writes", () => {
  compile(new URL("../../../sample-data/make-samples.f90", import.meta.url))("");
  for (const name of SAMPLES) expect(readFileSync(join(scratch, name), "utf8")).toBe(sample(name));
});
