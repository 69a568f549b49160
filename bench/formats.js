// Times `format.write` and `format.read` against gfortran's WRITE and READ on a string, as whole processes.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseFormat } from "../dist/index.js";

const ROUNDS = 5;
const [RECORDS, LINES] = [500_000, 600_000];
const RECORD = "(a8,i6,3f10.3,2es12.4)";
const LINE_LIST = "(i2,i1,f12.6,2es10.3,2f5.3,f10.4,f4.2,f8.6,4a15,a6,a12,a1,2f7.1)";

/** Each prints a sum that the other program must give too. */
const WORK = {
  write() {
    const format = parseFormat(RECORD);
    let sum = 0;
    for (let row = 1; row <= RECORDS; row++) {
      const x = row / 7;
      sum += format.write(["spectrum", row, x, x / 3, -x / 11, x * 1e17, 1 / x]).charCodeAt(33);
    }
    return sum;
  },
  read(path) {
    const format = parseFormat(LINE_LIST);
    let sum = 0;
    for (const line of readFileSync(path, "latin1").split("\n")) if (line) sum += format.read(line)[0];
    return sum;
  },
};

function lineOf(format, row) {
  const labels = ["0 0 0 01", "3 0 0 13", `P ${row % 90}e`, ""];
  return format.write([
    1 + (row % 40),
    1,
    4000 + row / 97,
    1e-23 / (1 + row),
    0.01 * row,
    0.07,
    0.095,
    row / 61,
    0.75,
    -0.005,
    ...labels,
    "465544",
    "2 2 2 1 1 7",
    "*",
    51,
    53,
  ]);
}

function timed(command) {
  const start = performance.now();
  return { sum: Number(execFileSync(command[0], command.slice(1))), ms: performance.now() - start };
}

function compare() {
  const folder = mkdtempSync(join(tmpdir(), "fortable-bench-"));
  const [program, lines, format] = [join(folder, "formats"), join(folder, "lines"), parseFormat(LINE_LIST)];
  execFileSync("gfortran", ["-O2", "-o", program, fileURLToPath(new URL("contenders/formats.f90", import.meta.url))]);
  writeFileSync(lines, Array.from({ length: LINES }, (_, row) => `${lineOf(format, row)}\n`).join(""));
  for (const task of Object.keys(WORK)) {
    const commands = [[process.execPath, fileURLToPath(import.meta.url)], [program]].map((command) => [
      ...command,
      task,
      lines,
    ]);
    const rounds = Array.from({ length: ROUNDS }, () => commands.map(timed));
    if (rounds.some(([own, peer]) => own.sum !== peer.sum)) throw new Error(`format.${task} and gfortran disagree`);
    const [own, peer] = [0, 1].map((at) => rounds.map((round) => round[at].ms).sort((a, b) => a - b)[ROUNDS >> 1]);
    console.log(
      `format.${task}: ${own.toFixed(0)} ms, gfortran ${peer.toFixed(0)} ms, ${(peer / own).toFixed(2)} times as fast`,
    );
  }
  rmSync(folder, { recursive: true });
}

const [task, path] = process.argv.slice(2);
if (task) console.log(WORK[task](path));
else compare();
