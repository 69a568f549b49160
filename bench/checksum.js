import { MISSING } from "./workloads.js";

/**
 * How many numbers there are, and the sum of their signed logarithms: every value counts whatever its size, and
 * peers that misround a last bit still agree.
 */
export class Checksum {
  count = 0;
  sum = 0;

  add(value) {
    if (typeof value !== "number" || !(Math.abs(value) < MISSING / 2)) return;
    this.count++;
    if (value !== 0) this.sum += Math.sign(value) * (Math.log10(Math.abs(value)) + 20);
  }

  addBatch({ vectors, numRows }) {
    for (const { type, values, validity } of vectors) {
      for (let row = 0; row < numRows && type !== "text"; row++) {
        if (!validity || validity[row >> 3] & (1 << (row & 7))) this.add(Number(values[row]));
      }
    }
  }
}
