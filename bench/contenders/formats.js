// node formats.js TASK FILE: a record at a time. It prints what formats.f90 prints: no time, a count and a sum.
import { readFileSync } from "node:fs";
import { parseFormat } from "../../dist/index.js";
import { LINE_LIST } from "../everyday-shapes.js";

const RECORDS = 500_000;

const TASKS = {
  write() {
    const format = parseFormat("(a8,i6,3f10.3,2es12.4)");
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

const [task, path] = process.argv.slice(2);
console.log(0, 1, TASKS[task](path));
