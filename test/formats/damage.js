/** Changes each byte of a file in turn, and prints those changes that give neither an error of ours nor all the rows. */
import { readFileSync } from "node:fs";
import { FortableError, readTable } from "../../dist/index.js";

const [path, rows, stride, seed, from, to] = process.argv.slice(2);
const whole = readFileSync(path);
for (
  let at = Number(from) + (Number(seed) % Number(stride));
  at < Math.min(Number(to), whole.length);
  at += Number(stride)
) {
  for (const byte of new Set([0, whole[at] ^ (1 << ((at + Number(seed)) % 8))])) {
    process.stderr.write(`${at}=${byte}\n`);
    const damaged = Uint8Array.from(whole).fill(byte, at, at + 1);
    try {
      const { numRows, columns, warnings } = await readTable(damaged);
      if (warnings.length === 0 && (numRows !== Number(rows) || columns.length === 0))
        console.log(`${at}=${byte}: ${numRows} rows`);
    } catch (error) {
      if (!(error instanceof FortableError)) console.log(`${at}=${byte}: ${error}`);
    }
  }
}

// Otherwise the errors above might have come from a reader that can no longer read anything.
if ((await readTable(whole)).numRows !== Number(rows)) console.log("the sound file no longer reads");
