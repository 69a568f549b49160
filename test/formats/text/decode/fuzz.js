// Damages the samples at random; anything but a table or a FortableError ends the process. Run by fuzz.test.ts.
import { readFileSync } from "node:fs";
import { FortableError, parseTable, stringifyTable } from "fortable";

let state = Number(process.argv[2]);
function below(limit) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * limit);
}
const pick = (choices) => choices[below(choices.length)];

const files = process.argv.slice(4).map((path) => readFileSync(path));
const CHANGES = [
  (bytes, at) => Buffer.concat([bytes.subarray(0, at), Buffer.of(below(256)), bytes.subarray(at + 1)]),
  (bytes, at) =>
    Buffer.concat([
      bytes.subarray(0, at),
      Buffer.from(pick([..."\n\r\t ,;:()/*!\"'-9", "99999"])),
      bytes.subarray(at + below(2)),
    ]),
  (bytes, at) => bytes.subarray(0, at),
  (bytes, at) => Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + below(400))]),
  (bytes, at) =>
    Buffer.concat([
      bytes.subarray(0, at),
      ...Array(pick([2, 3, 200])).fill(bytes.subarray(at, at + below(200))),
      bytes.subarray(at),
    ]),
];

let tables = 0;
for (let run = 0; run < Number(process.argv[3]); run++) {
  let bytes = pick(files);
  for (let count = 1 + below(4); count > 0; count--) bytes = pick(CHANGES)(bytes, below(pick([300, bytes.length])));
  try {
    const table = parseTable(bytes, { onError: pick(["fail", "skip", "null"]), markers: below(4) === 0 });
    table.toRecords();
    tables++;
    stringifyTable(table, { onWarning() {} });
  } catch (error) {
    if (!(error instanceof FortableError)) throw new Error(JSON.stringify(bytes.toString("latin1")), { cause: error });
  }
}
console.log(tables);
