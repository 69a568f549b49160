// Work on everyday text, and a record at a time: who runs, and the ratios that are aimed for.
import { CLIFFS } from "./everyday-shapes.js";

/** Adds one to the runlog's `oblat`, an F8.3 at byte 76, as a user of awk would. */
const AWK = 'NR > 4 { $0 = substr($0, 1, 75) sprintf("%8.3f", substr($0, 76, 8) + 1) substr($0, 84) } 1';

/** The ways through which each of the `CLIFFS` is sent. */
export const ROUTES = {
  "CSV to CSV": { from: "CSV", to: "csv" },
  "CSV to Parquet": { from: "CSV", to: "parquet" },
  "blanks to CSV": { from: "blanks", to: "csv" },
};

export const cliffName = (route, cliff) => `cliff: ${route} with ${cliff}`;

export function everydayContenders(workloads, { convert, rewrite, inR, inPython, fortable, script, fortran }) {
  const whole = (workload, command, more) => ({ workload, command, whole: true, ...more });
  const aRecord = (command, task) =>
    whole("lineList", command && ((path) => [...command, task, path]), { values: task });
  const merge = (workload, other) =>
    whole(
      workload,
      (path, output) =>
        fortable("merge", path, workloads[other].path, "--nearest", "1min", "--to", "csv", "-o", output),
      { needs: other, writes: "csv" },
    );
  const piped = (...more) =>
    whole("shortRunlog", (...files) => [...script("pipeline.js"), ...files, ...more], { writes: "fixed" });
  const join = inR("spectra", "nearest");
  const cliffs = Object.entries(ROUTES).flatMap(([route, { from, to }]) =>
    Object.keys(CLIFFS)
      .filter((cliff) => from === "CSV" || cliff !== "empty cells")
      .map((cliff) => [cliffName(route, cliff), convert(`${from} with ${cliff}`, to)]),
  );
  return {
    "format.write": aRecord(script("formats.js"), "write"),
    "format.write, gfortran": aRecord(fortran, "write"),
    "format.read": aRecord(script("formats.js"), "read"),
    "format.read, gfortran": aRecord(fortran, "read"),
    "runlog, parser to writer": piped(),
    "runlog, through a stage": piped("objects"),
    "runlog, written back": rewrite("shortRunlog"),
    "runlog, --set": { ...rewrite("shortRunlog", "--set", "oblat = oblat + 1"), writes: "table" },
    "runlog, awk": whole("shortRunlog", (path, output) => ["sh", "-c", 'awk "$0" "$1" > "$2"', AWK, path, output], {
      writes: "table",
    }),
    "quoted text to CSV": convert("samples", "csv"),
    "quoted text to CSV, 10× the rows": convert("samplesTenfold", "csv"),
    "quoted text, fread + fwrite": inR("samples", "plain"),
    "quoted text to Parquet": convert("samples", "parquet"),
    "quoted text, Polars": inPython("samples", "csv"),
    "runs of nan to CSV": convert("gaps", "csv"),
    "runs of nan, fread + fwrite": inR("gaps", "plain"),
    "runs of NaN in NDJSON to Parquet": convert("gapsNdjson", "parquet"),
    "runs of NaN in NDJSON, Polars": inPython("gapsNdjson", "ndjson"),
    "merge --nearest": merge("spectra", "minutes"),
    "merge --nearest, 10× the rows": { ...merge("spectraTenfold", "minutesTenfold"), unchecked: true },
    "merge, data.table": {
      ...join,
      needs: "minutes",
      command: join.command && ((...files) => [...join.command(...files), workloads.minutes.path]),
    },
    ...Object.fromEntries(cliffs),
  };
}

export const EVERYDAY_TARGETS = [
  { ours: "format.write", other: "format.write, gfortran", least: 1.5 },
  { ours: "format.read", other: "format.read, gfortran", least: 1 },
  { ours: "runlog, parser to writer", other: "runlog, written back", least: 0.5 },
  { ours: "runlog, through a stage", other: "runlog, written back" },
  { ours: "runlog, --set", other: "runlog, awk", least: 0.75 },
  { ours: "quoted text to CSV", other: "quoted text, fread + fwrite", least: 1 },
  { ours: "quoted text to Parquet", other: "quoted text, Polars", least: 0.75 },
  { ours: "runs of nan to CSV", other: "runs of nan, fread + fwrite", least: 1.5 },
  { ours: "runs of NaN in NDJSON to Parquet", other: "runs of NaN in NDJSON, Polars", least: 1 },
  { ours: "merge --nearest", other: "merge, data.table", least: 1 },
  { ours: "quoted text to CSV, 10× the rows", other: "quoted text to CSV", most: 10 },
  { ours: "merge --nearest, 10× the rows", other: "merge --nearest", most: 10 },
];
