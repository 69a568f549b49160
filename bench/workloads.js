// The benchmark's files, with seeded values.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { openTable, parseFormat, writeTable } from "../dist/index.js";

import { CLIFFS, cliff, EVERYDAY_SHAPES } from "./everyday-shapes.js";
import { random, reseed } from "./generate.js";
import { REAL_SHAPES } from "./real-shapes.js";

export const MISSING = 9.8765e35;
export const WIDE_FORMAT = "(a57,a1,f13.8,23f13.5,0114(1pe13.5))";

const spectrum = (row) => `xx${20000101 + (row % 9000)}saaaaa.${String(row % 1000).padStart(3, "0")}`;
const numbered = (prefix, count) => Array.from({ length: count }, (_, index) => prefix + (index + 1));
const signed = (value) => (random() < 0.1 ? -value : value);
const scientific = () => signed((1 + 9 * random()) * 10 ** Math.floor(41 * random() - 14));

function* rowsOf(count, makeRow) {
  reseed();
  for (let row = 0; row < count; row++) yield makeRow(row);
}

/** Each column keeps near a size of its own, as retrieved amounts do, and most reals have all their digits. */
const SIZES = Array.from({ length: 114 }, () => 10 ** (40 * random() - 14));

function wideRow(row) {
  const auxiliary = Array.from({ length: 23 }, () => 1000 * random() - 200);
  return [
    spectrum(row),
    2004 + random(),
    ...auxiliary,
    ...SIZES.map((size) => (random() < 0.01 ? null : size * (0.5 + random()))),
  ];
}

/** Any exponent in any cell, and shorter decimals. */
function scatteredRow(row) {
  const values = [spectrum(row), 2004 + 20 * random()];
  for (let column = 0; column < 23; column++) values.push(signed(random() * 10 ** (column % 4)));
  for (let column = 0; column < 114; column++) values.push(random() < 0.01 ? null : scientific());
  return values;
}

async function writeRunlog(path, count) {
  const like = await openTable(new URL("../sample-data/site.grl", import.meta.url));
  await like.close();
  const fields = parseFormat(like.header.format).fields.slice(2);
  const randomValue = ({ type, width, descriptor }) => {
    if (type === "text") return "BX";
    if (type === "integer") return Math.floor(random() * 10 ** (width - 1));
    return 0.99 * random() * 10 ** Math.max(width - Number(descriptor.split(".")[1]) - 2, 0);
  };
  await writeTable(
    path,
    rowsOf(count, (row) => [spectrum(row), ...fields.map(randomValue)]),
    { like },
  );
}

async function writeSeparated(path, count) {
  const names = ["spectrum", ...numbered("x", 50)];
  const row = (index) => [
    spectrum(index),
    ...names.slice(1).map((_, column) => (column < 20 ? signed(1000 * random()) : scientific())),
  ];
  const lines = [`2 ${names.length}`, names.join(" ")];
  // A header whose format is known here and stated nowhere in the file.
  const like = {
    lines,
    names,
    format: "(a20,20f10.3,30(1pe11.3))",
    layout: "fixed",
    missing: [],
    entries: {},
    lineOf: {},
  };
  await writeTable(path, rowsOf(count, row), { like });
}

/** A logger's rows, a minute apart. */
function writeDated(path, count) {
  const row = (index) => [
    ...new Date(Date.UTC(2020, 0, 1, 0, index)).toISOString().split(/\D/, 6).map(Number),
    ...[400, 1900, 20, 950].map((size) => Math.round(size * (1000 + 50 * random())) / 1000),
  ];
  const names = ["year", "month", "day", "hour", "minute", "second", "co2", "ch4", "t", "p"];
  return writeTable(path, rowsOf(count, row), { names, format: "(i5,5i3,4f10.3)" });
}

/** `scale` shrinks every file, for a quick look. */
export function workloadsIn(folder, scale) {
  const wide = (makeRow) => (path, count) =>
    writeTable(path, rowsOf(count, makeRow), {
      format: WIDE_FORMAT,
      names: ["spectrum", ...numbered("x", 138)],
      missing: MISSING,
    });
  const workload = (file, rows, write) => {
    const path = join(folder, `${Math.round(rows * scale)}-${file}`);
    const prepare = async () => existsSync(path) || (await write(path, Math.round(rows * scale)));
    return { path, prepare, file, rows };
  };
  const original = workload("wide.vsw", 100_000, wide(wideRow));
  const separated = workload("separated.out", 300_000, writeSeparated);
  const copy = (to, from = original) => ({
    ...workload(`${from.file}.${to}`, from.rows, async (path) => {
      await from.prepare();
      await writeTable(path, await openTable(from.path), { to });
    }),
    original: from,
  });
  const shapes = Object.entries({ ...REAL_SHAPES, ...EVERYDAY_SHAPES });
  const real = Object.fromEntries(shapes.map(([name, shape]) => [name, workload(...shape)]));
  const cliffs = Object.entries(CLIFFS).flatMap(([name, change], index) => [
    [`CSV with ${name}`, workload(`cliff-${index}.csv`, 1_000_000, cliff(change, ","))],
    [`blanks with ${name}`, workload(`cliff-${index}.txt`, 1_000_000, cliff(change, " "))],
  ]);
  return {
    ...real,
    ...Object.fromEntries(cliffs),
    gapsNdjson: copy("ndjson", real.gaps),
    shortRunlog: workload("runlog.grl", 300_000, writeRunlog),
    gmlCsv: copy("csv", real.gml),
    wide: original,
    csv: copy("csv"),
    parquet: copy("parquet"),
    arrow: copy("arrow"),
    scattered: workload("scattered.vsw", 100_000, wide(scatteredRow)),
    tenfold: workload("wide.vsw", 1_000_000, wide(wideRow)),
    runlog: workload("runlog.grl", 1_000_000, writeRunlog),
    dated: workload("dated.out", 1_000_000, writeDated),
    separated,
    separatedParquet: copy("parquet", separated),
  };
}
