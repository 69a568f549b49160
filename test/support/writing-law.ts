/** Law 3: what is written reads back as it was meant, or a warning says that it does not. */
import { readFileSync } from "node:fs";
import { FortableError, openTable, readTable, writeTable } from "../../src/index.js";
import { newFile } from "./files.js";

const quiet = { onWarning() {} };
const ticked = (name) => `\`${name.replaceAll("`", "``")}\``;

/** Each gives read options, for a numeric column and any column. */
const EDITS = [
  (x) => ({ set: `${ticked(x)} = ${ticked(x)} * 1.001` }),
  (x) => ({ set: `${ticked(x)} = ${ticked(x)} / 7` }),
  (x) => ({ set: `${ticked(x)} = 0 - ${ticked(x)} * 100` }),
  (x) => ({ set: `${ticked(x)} = if(${ticked(x)} > 40, null, ${ticked(x)})` }),
  (x, _, random) => ({ set: `${ticked(x)} = ${random.pick([-999, -9999, -8888, 9000, 0])}` }),
  (x) => ({ set: `more_ = ${ticked(x)} / 3` }),
  (_, __, random) => ({ set: `note_ = "${random.pick(["two words", "007", "#1", "a, b", "NA"])}"` }),
  (_, any) => ({ drop: [any] }),
  (_, any) => ({ rename: { [any]: "other_" } }),
  (x) => ({ where: `${ticked(x)} > 30` }),
];

const OUTPUTS = [
  {},
  {},
  {},
  { to: "csv" },
  { to: "csv", decimalComma: true, bom: true },
  { to: "ndjson" },
  { to: "parquet" },
];

/** These say nothing of whether the file reads back. */
const BESIDE_THE_POINT = ["GGG_RULE", "STANDARD_RULE", "HEADERS_DIFFER", "UNIT_DOUBT"];

function isSame(found, meant, { descriptor = "" }, isSingle) {
  if (typeof meant !== "number")
    return String(found ?? "").trim() === String(meant ?? "").trim() || Number(found) === Number(meant);
  const [, letter, decimals] = /([fegd])[sn]?\d+\.(\d+)/.exec(descriptor) ?? [];
  const step = letter
    ? 10 ** -decimals * (letter === "f" ? 1 : 10 * Math.abs(meant))
    : Math.abs(meant) * (isSingle ? 1e-8 : 1e-14);
  return found !== null && (Object.is(Number(found), meant) || Math.abs(found - meant) <= step);
}

/** Whether every row has one word for each column. */
function splitsOnBlanks(path, { header, columns, numRows }) {
  const rows = readFileSync(path, "latin1")
    .trimEnd()
    .split("\n")
    .slice(header.lines.length + (header.blankLines ?? 0));
  const live = rows.filter((row) => !/^[:;#]|^.{57}[:;]/.test(row));
  return (
    header.layout === "fixed" &&
    live.length === numRows &&
    live.every((row) => row.trim().split(/\s+/).length === columns.length)
  );
}

/** Up to three edits, each on the file that the one before has written. */
export async function writingFaults({ path, to }, random) {
  const done = [];
  const isSingle = /\.(mod|vmr)$/.test(path);
  for (let step = 0; step < 3; step++) {
    const table = await readTable(path, quiet);
    const numeric = table.columns.filter(({ type }) => type === "real" || type === "integer");
    if (numeric.length < 2 || table.numRows === 0) break;
    const edit = random.pick(EDITS)(random.pick(numeric).name, random.pick(table.columns).name, random);
    const output = { to, ...random.pick(OUTPUTS) };
    done.push([edit, output]);
    const fault = (what) => [`${JSON.stringify(done)}: ${what}`];

    const [out, codes] = [newFile("out"), []];
    try {
      const rows = await openTable(path, { ...edit, ...quiet, keepText: true });
      await writeTable(out, rows, { ...output, onWarning: ({ code }) => codes.push(code) });
    } catch (error) {
      return error instanceof FortableError ? [] : fault(error);
    }
    const meant = await readTable(path, { ...edit, ...quiet });
    if (codes.some((code) => !BESIDE_THE_POINT.includes(code)) || meant.numRows === 0) break;

    const back = await readTable(out, quiet).catch((error) => ({ error }));
    // CSV has no types, so a column of text that is mostly numerals may be refused as one of numbers.
    if (output.to === "csv" && meant.columns.some(({ name, type }) => type === "text" && name === back.error?.field))
      break;
    if (back.error || back.numRows !== meant.numRows)
      return fault(back.error ?? `${back.numRows} rows for ${meant.numRows}`);
    const [found, wanted] = [back, meant].map((one) => one.toColumns());

    for (const [at, { name }] of meant.columns.entries()) {
      const column = back.columns.find((other) => other.name === name) ?? (/^column_/.test(name) && back.columns[at]);
      if (!column) return fault(`no column ${name}`);
      const row = Array.from(wanted[name]).findIndex(
        (value, row) => !isSame(found[column.name][row], value, column, isSingle),
      );
      // CSV has no way to tell the text NA from a null among numbers.
      if (row >= 0 && wanted[name][row] !== "NA")
        return fault(`${name} is ${found[column.name][row]} for ${wanted[name][row]}`);
    }
    if (output.to !== to) break;
    const hasWords = !meant.columns.some(({ name }) => name === "note_");
    if (hasWords && back.header.layout === "fixed" && splitsOnBlanks(path, table) && !splitsOnBlanks(out, back))
      return fault("values touch");
    path = out;
  }
  return [];
}
