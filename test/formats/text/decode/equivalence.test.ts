/** However the bytes arrive and whichever decoder takes them, the result is the same. */
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { afterEach, beforeEach, expect, test } from "vitest";
import { FortableError } from "../../../../src/core/errors.js";
import { valuesOf } from "../../../../src/core/vector.js";
import { columnsOffered } from "../../../../src/formats/text/decode/decode-block.js";
import { TableDecoder } from "../../../../src/formats/text/decode/table-decoder.js";
import { parseFormat } from "../../../../src/index.js";
import { loadKernel } from "../../../../src/kernel/kernel.js";
import { newFile, ROOT, SAMPLES, sample } from "../../../support/files.js";
import { seededRandom } from "../../../support/random.js";
import { runs, SEED } from "../../../support/seed.js";
import { editLine, ggg, lines, longVav } from "../../../support/tables.js";

function* thenTheEnd(chunks) {
  yield* chunks;
  yield undefined;
}

function outcome(chunks, settings) {
  const decoder = new TableDecoder("file", settings);
  const rows = [];
  const take = (batches) => {
    for (const { vectors, numRows, lines } of batches) {
      const columns = vectors.map((vector) => valuesOf(vector, numRows));
      for (let row = 0; row < numRows; row++) rows.push([lines[row], ...columns.map((values) => values[row])]);
    }
  };
  try {
    let layout;
    for (const chunk of thenTheEnd(chunks)) {
      if (layout) take(decoder.push(chunk));
      else {
        layout = decoder.find(chunk);
        if (layout) take(decoder.start(layout, { indexes: [...columnsOffered(layout, settings).keys()] }));
      }
    }
    return { layout, rows, warnings: decoder.warnings.list };
  } catch (error) {
    if (!(error instanceof FortableError)) throw error;
    return { rows, error: error.message };
  }
}

/** Two outcomes are alike too where both are refusals, so each test also shows that most of its cases gave rows. */
let [compared, withRows] = [0, 0];
beforeEach(() => {
  [compared, withRows] = [0, 0];
});
afterEach(() => expect(withRows).toBeGreaterThanOrEqual(0.8 * compared));

function expectAlike(a, b) {
  expect(a).toEqual(b);
  compared++;
  withRows += Number(a.rows.length > 0);
}

const long = longVav(12);
const FILES = [
  ...SAMPLES.map(sample),
  long.replaceAll("\n", "\r\n"),
  long.replaceAll("\n", "\r"),
  long.slice(0, -3),
  editLine(
    editLine(long, 90, (line) => ` ${line}`),
    60,
    (line) => line.replace("E-07", "X-07"),
  ),
  Buffer.from(`\ufeff${long.replace("Nowhere", "Orléans 🌞")}`, "utf16le"),
  ggg(["format:(a2,i3/2f4.1)", "id n x y"], Array(50).fill("a   1\n 1.5 2.5\n; note\n")),
  lines("v1", ...Array(30).fill("Next Spectrum:a\n2 2 2\nz t\n1 2\n3 4")),
].map((file) => new Uint8Array(Buffer.from(file)));

test("chunk boundaries never change the result", () => {
  const sizes = fc.array(fc.oneof(fc.integer({ min: 0, max: 4 }), fc.integer({ min: 1, max: 900 })), { minLength: 1 });
  const settings = fc.record({
    onError: fc.constantFrom("fail", "skip", "null"),
    markers: fc.boolean(),
    minBlockBytes: fc.constantFrom(0, 3000),
  });
  fc.assert(
    fc.property(fc.constantFrom(...FILES), sizes, settings, (file, lengths, options) => {
      // One buffer serves every chunk, as it does when a file is read.
      function* chunks(buffer = new Uint8Array(1000)) {
        for (let at = 0, turn = 0; at < file.length; turn++) {
          const piece = file.subarray(at, at + lengths[turn % lengths.length] + (turn % 2));
          buffer.fill(0).set(piece);
          yield buffer.subarray(0, piece.length);
          at += piece.length;
        }
      }
      expectAlike(outcome(chunks(), options), outcome([file], options));
    }),
    { numRuns: runs(250) },
  );
});

test("the kernel gives the plain decoder's bits and errors, on valid and damaged fields", () => {
  expect(loadKernel()).not.toBeNull();
  const { int, pick, chance, next, text } = seededRandom(SEED);
  for (let run = 0; run < runs(250); run++) {
    const descriptors = Array.from({ length: 4 }, () => {
      const decimals = int(0, 9);
      return pick([
        `0pf${decimals + int(2, 9)}.${decimals}`,
        `${pick(["0p", "1p"])}${pick("ed")}${decimals + int(8, 9)}.${decimals + 1}`,
        `i${int(1, 10)}`,
        `2pf12.${decimals}`,
      ]);
    });
    const formats = descriptors.map((descriptor) => parseFormat(`(${descriptor})`));
    const isFixed = chance(0.6);
    const cell = (format, isEarly) => {
      const { type, width, descriptor } = format.fields[0];
      const power = descriptor.includes("f") ? int(-3, width - Number(descriptor.split(".")[1]) - 3) : int(-105, 105);
      const value =
        type === "integer"
          ? int(0, 10 ** (width - 1))
          : pick([next() * 10 ** power, next() * 10 ** power, 0, 9.8765e35, -9, 1e22]);
      const written = format.write([chance(0.3) && type === "real" ? -value : value]);
      if (isEarly || !chance(0.1)) return written;
      const at = int(0, width - 1);
      return pick([
        written.slice(0, at) + pick('0 .-+,eEdx*/:\0\t"!') + written.slice(at + 1),
        text(" 0123456789.-", width),
        " ".repeat(width),
      ]);
    };
    const rows = Array.from(
      { length: 120 },
      (_, row) => ` ${formats.map((format) => cell(format, row < 4)).join(isFixed ? "" : " ")}`,
    );
    const file = Buffer.from(
      lines(...rows.map((row) => (run % 9 === 0 && chance(0.02) ? row.slice(0, int(1, row.length)) : row))),
    );
    const layout = isFixed ? { format: `(1x,${descriptors})` } : { types: ["real", "real", "real", "real"] };
    const settings = {
      ...layout,
      header: false,
      missing: pick([[], [9.8765e35], [-9, 0]]),
      blank: pick(["null", "zero"]),
      onError: pick(["null", "null", "skip", "fail"]),
      placesKept: 500,
    };
    expectAlike(outcome([file], { ...settings, kernel: true }), outcome([file], { ...settings, kernel: false }));
  }
});

test("so it does on CSV, and on text", () => {
  const { int, pick, chance, next, text } = seededRandom(SEED);
  const number = () =>
    pick([String, (x) => x.toExponential(int(0, 9)), (x) => x.toFixed(int(0, 4)).slice(0, 18)])(
      Number(((next() - 0.3) * 10 ** int(-12, 12)).toPrecision(int(1, 16))),
    );
  for (let run = 0; run < 150; run++) {
    const [separator, junk] = [pick(",;\t|"), pick([0, 0.01, 0.1])];
    const odd = () =>
      pick([
        "",
        " ",
        " 1.5 ",
        '"1"',
        '"a,b"',
        "'=a",
        "é",
        "1e5",
        "1e+",
        "e-7",
        "1d-7",
        "12d3",
        "-e+1",
        ".e-1",
        text(`0123456789.-+eE \t${separator}`, int(1, 7)),
      ]);
    const row = (index) =>
      [number(), text("ab", int(1, 9)), number(), int(-99, 99), number()].map((cell) =>
        index > 8 && chance(junk) ? odd() : cell,
      );
    const file = Buffer.from(lines(...Array.from({ length: 80 }, (_, index) => row(index).join(separator))));
    const types = ["real", "text", "real", "integer", "real"];
    const settings = {
      separator,
      types,
      header: false,
      blank: pick(["null", "zero"]),
      onError: "null",
      placesKept: 500,
    };
    expectAlike(outcome([file], { ...settings, kernel: true }), outcome([file], { ...settings, kernel: false }));
  }
});

test("a block that fills up with short lines loses none", () => {
  const { rows } = outcome([Buffer.from(`n\n${"1\n2\n".repeat(100_000)}3`)], {});
  expect([rows.length, rows.at(-1)]).toEqual([200_001, [200_002, 3]]);
});

test.each([["--no-expose-wasm"], ["--disallow-code-generation-from-strings"]])(
  "a host with %s gets the same records",
  (flag) => {
    const script = `import { readRecords } from "fortable"; console.log(JSON.stringify(await readRecords(process.argv[1])))`;
    const run = (...flags) =>
      spawnSync(process.execPath, [...flags, "--input-type=module", "-e", script, newFile("a", longVav(100))], {
        cwd: ROOT,
        encoding: "utf8",
      });
    const limited = JSON.parse(run(flag).stdout);
    expect(limited).toHaveLength(800);
    expect(limited).toEqual(JSON.parse(run().stdout));
  },
);
