// Who runs, on what, and the ratios that are aimed for.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import { EVERYDAY_TARGETS, everydayContenders } from "./everyday.js";

export const ONE_THREAD = ", 1 thread";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const works = (command, ...args) => spawnSync(command, args).status === 0;

/** `whole` times the process and not only its work. `writes` says how to check the output. */
export function contendersIn(folder, workloads) {
  const compiled = (name) => {
    const program = join(folder, name);
    return works("gfortran", "-O2", "-o", program, here(`contenders/${name}.f90`)) && [program];
  };
  const python = ["/usr/bin/python3", "python3"].find((command) => works(command, "-c", "import pandas"));
  const withArrow = process.env.PYTHON ?? "python3";
  const peers = {
    gfortran: compiled("gfortran"),
    "data.table": works("Rscript", "-e", "library(data.table)") && ["Rscript", here("contenders/fread.R")],
    pandas: python && [python, here("contenders/read_fwf.py")],
    "Polars and pyarrow": works(withArrow, "-c", "import polars, pyarrow") && [
      withArrow,
      here("contenders/parquet.py"),
    ],
  };
  const task = (command, name) => command && ((path, output) => [...command, name, path, output]);
  const script = (file) => [process.execPath, here(`contenders/${file}`)];
  const node = (name) => task(script("node.js"), name);
  const fortable = (...args) => [process.execPath, here("../bin/fortable.js"), ...args];
  const convert = (workload, to) => ({
    workload,
    command: (path, output) => fortable("convert", path, "--to", to, "-o", output),
    whole: true,
    writes: to,
    unchecked: /tenfold/i.test(workload),
  });
  const rewrite = (workload, ...flags) => ({
    workload,
    command: (path, output) => fortable("convert", path, "--to", "fixed", "-o", output, ...flags),
    whole: true,
    writes: "fixed",
  });
  const report = (workload, name, ...more) => ({
    workload,
    command: (path) => fortable(name, path, ...more),
    whole: true,
    unchecked: true,
  });
  const fread = (workload, name) => ({
    workload,
    command: task(peers["data.table"], name),
    ...(name === "convert" && { whole: true, writes: "csv" }),
  });

  const inR = (workload, name = workload) => ({
    workload,
    command: task(peers["data.table"] && ["Rscript", here("contenders/real.R")], name),
    whole: true,
    writes: "csv",
  });
  const inPython = (workload, name) => ({
    workload,
    command: task(peers["Polars and pyarrow"], name),
    whole: true,
    writes: "parquet",
  });
  const records = (workload, name) => ({
    workload,
    command: task(script("records.js"), name),
    unchecked: workload !== "gmlCsv",
  });
  const toFile = (workload, name, ...flags) => report(workload, name, "-o", join(folder, "output"), ...flags);

  const threaded = {
    "small files to CSV": convert("mods", "csv"),
    "spectral fits to CSV": convert("fits", "csv"),
    "small files to CSV, 10× the files": convert("modsTenfold", "csv"),
    "ICARTT to CSV": convert("icartt", "csv"),
    "GML to CSV": convert("gml", "csv"),
    "analyser to CSV": convert("analyser", "csv"),
    "oof to CSV": convert("oof", "csv"),
    "ICARTT to Parquet": convert("icartt", "parquet"),
    "NDJSON to Parquet": convert("ndjson", "parquet"),
    "stream batches": { workload: "wide", command: node("stream") },
    readTable: { workload: "wide", command: node("table") },
    "to CSV": convert("wide", "csv"),
    "to CSV, scattered": convert("scattered", "csv"),
    "to CSV, 10× the rows": convert("tenfold", "csv"),
    "to Parquet": convert("wide", "parquet"),
    "stream 10× the rows": { workload: "tenfold", command: node("stream"), unchecked: true },
    stats: report("wide", "stats"),
    "stats of CSV": report("csv", "stats"),
    diff: report("arrow", "diff", workloads.wide.path),
  };
  const alone = (contender) => ({
    ...contender,
    command: (...files) => [...contender.command(...files), "--threads", "1"],
  });
  const contenders = {
    ...threaded,
    ...Object.fromEntries(Object.entries(threaded).map(([name, contender]) => [name + ONE_THREAD, alone(contender)])),
    "small files, fread + fwrite": inR("mods"),
    "spectral fits, fread + fwrite": inR("fits"),
    "ICARTT, fread + fwrite": inR("icartt"),
    "GML, fread + fwrite": inR("gml"),
    "analyser, fread + fwrite": inR("analyser", "plain"),
    "oof, fread + fwrite": inR("oof"),
    "ICARTT, Polars": inPython("icartt", "icartt"),
    "NDJSON, Polars": inPython("ndjson", "ndjson"),
    "analyser to Parquet": convert("analyser", "parquet"),
    "analyser, pyarrow": { ...inPython("analyser", "pyarrow"), unchecked: true },
    "small files, each to CSV": report("mods", "convert", "--out-dir", join(folder, "output")),
    "small files, each to Parquet": report("mods", "convert", "--to", "parquet", "--out-dir", join(folder, "output")),
    "analyser to CSV, 10× the rows": convert("analyserTenfold", "csv"),
    "analyser to Parquet, 10× the rows": convert("analyserTenfold", "parquet"),
    "GML, readRecords": records("gml", "readRecords"),
    ...Object.fromEntries(
      ["readRecords", "createTableParser", "csv-parse", "d3-dsv"].map((name) => [
        `GML as CSV, ${name}`,
        records("gmlCsv", name),
      ]),
    ),
    "oof to CSV, with --set": toFile("oof", "convert", "--to", "csv", "--set", "x0 = x0 * 1000"),
    "daily means": toFile("oofMillion", "resample", "--to", "csv", "--every", "1d", "--columns", "x0,x1"),
    "daily means, data.table": { ...inR("oofMillion", "daily"), unchecked: true },
    "sort 1.85 GB": toFile("tenfold", "sort", "--to", "parquet", "--by", "x2"),
    "long netCDF table to Parquet": toFile("profiles", "convert", "--to", "parquet", "--columns", "time,level,kernel"),
    "stats of Parquet": report("parquet", "stats"),
    "read both": {
      ...report("arrow"),
      command: (path) => [
        "sh",
        "-c",
        '"$1" "$2" info "$3" && "$1" "$2" info "$4"',
        "sh",
        ...fortable(path, workloads.wide.path),
      ],
    },
    "to Parquet, 10× the rows": convert("tenfold", "parquet"),
    "dated rows to CSV": report("dated", "convert", "-o", join(folder, "output"), "--to", "csv"),
    "dated rows to CSV, with --time": report("dated", "convert", "-o", join(folder, "output"), "--to", "csv", "--time"),
    "to Arrow": convert("wide", "arrow"),
    "to JSON": convert("wide", "json"),
    "to netCDF": convert("wide", "netcdf"),
    "to netCDF, 10× the rows": convert("tenfold", "netcdf"),
    "Parquet to CSV": convert("parquet", "csv"),
    "stream 3 columns": { workload: "wide", command: node("three"), unchecked: true },
    "stream where": { workload: "wide", command: node("streamWhere"), unchecked: true },
    "readTable where": { workload: "wide", command: node("where"), unchecked: true },
    readArrow: { workload: "wide", command: node("arrow") },
    readRecords: { workload: "wide", command: node("records") },
    writeTable: { workload: "wide", command: node("write"), writes: "fixed" },
    "convert --like": rewrite("csv", "--like", workloads.wide.path),
    "write back": rewrite("wide"),
    "write back separated rows": rewrite("separated"),
    "separated rows from Parquet": rewrite("separatedParquet"),
    "stream a runlog": { workload: "runlog", command: node("stream") },
    "stream separated rows": { workload: "separated", command: node("stream") },
    "convert a sample": {
      command: () => fortable("convert", here("../sample-data/site.vav")),
      whole: true,
      unchecked: true,
      runs: 10,
    },
    "node -e 0": { command: () => [process.execPath, "-e", "0"], whole: true, unchecked: true, runs: 10 },
    fread: fread("wide", "read"),
    "fread + fwrite": fread("wide", "convert"),
    "fread + fwrite, scattered": fread("scattered", "convert"),
    "DuckDB, CSV to Parquet": { workload: "csv", command: node("duckdb"), whole: true, writes: "parquet" },
    "gfortran READ": { workload: "wide", command: task(peers.gfortran, "wide") },
    "gfortran WRITE": { workload: "wide", command: task(peers.gfortran, "write"), writes: "fixed" },
    "gfortran READ, runlog": { workload: "runlog", command: task(peers.gfortran, "runlog") },
    "gfortran READ *": { workload: "separated", command: task(peers.gfortran, "separated") },
    "pandas.read_fwf": { workload: "wide", command: task(peers.pandas, "wide") },
    "@evologi/fixed-width": { workload: "wide", command: node("evologi") },
    ...everydayContenders(workloads, {
      convert,
      rewrite,
      inR,
      inPython,
      fortable,
      script,
      fortran: compiled("formats"),
    }),
  };
  return { contenders, absent: Object.keys(peers).filter((name) => !peers[name]) };
}

/** `least`: ours is at least that many times as fast. `most`: ours takes at most that many times as long. */
export const TARGETS = [
  { ours: "small files to CSV", other: "small files, fread + fwrite", least: 2 },
  ...["spectral fits", "ICARTT", "GML", "analyser", "oof"].map((name) => ({
    ours: `${name} to CSV`,
    other: `${name}, fread + fwrite`,
    least: 1.5,
  })),
  { ours: "ICARTT to Parquet", other: "ICARTT, Polars", least: 1 },
  { ours: "NDJSON to Parquet", other: "NDJSON, Polars", least: 0.67 },
  { ours: "analyser to Parquet", other: "analyser, pyarrow", most: 1.1, figure: "size" },
  { ours: "small files to CSV, 10× the files", other: "small files to CSV", most: 10 },
  { ours: "analyser to CSV, 10× the rows", other: "analyser to CSV", most: 10 },
  { ours: "GML as CSV, readRecords", other: "GML as CSV, d3-dsv" },
  { ours: "GML as CSV, createTableParser", other: "GML as CSV, csv-parse" },
  { ours: "oof to CSV, with --set", other: "oof to CSV", most: 1.2 },
  { ours: "daily means", other: "daily means, data.table", least: 1 },
  { ours: "to CSV", other: "fread + fwrite", least: 1.5 },
  { ours: "to CSV, scattered", other: "fread + fwrite, scattered", least: 1.5 },
  { ours: "to Parquet", other: "DuckDB, CSV to Parquet", least: 2 },
  { ours: "readTable", other: "fread", least: 1.5 },
  { ours: "readArrow", other: "fread" },
  { ours: "readTable", other: "pandas.read_fwf" },
  { ours: "stream batches", other: "gfortran READ", least: 15 },
  { ours: "stream a runlog", other: "gfortran READ, runlog", least: 5 },
  { ours: "stream separated rows", other: "gfortran READ *", least: 5 },
  { ours: "readRecords", other: "gfortran READ", least: 1.1 },
  { ours: "readRecords", other: "@evologi/fixed-width" },
  { ours: "writeTable", other: "gfortran WRITE", least: 10 },
  { ours: "stream 3 columns", other: "stream batches" },
  { ours: "stats of CSV", other: "stats", most: 1.5 },
  { ours: "stats of Parquet", other: "stats", most: 1 },
  { ours: "diff", other: "read both", most: 1.5 },
  { ours: "dated rows to CSV, with --time", other: "dated rows to CSV", most: 1.2 },
  { ours: "stream where", other: "stream batches", most: 1.1 },
  { ours: "readTable where", other: "readTable", most: 1.1 },
  { ours: "stream 10× the rows", other: "stream batches", most: 11 },
  { ours: "to CSV, 10× the rows", other: "to CSV", most: 11 },
  { ours: "convert a sample", other: "node -e 0", most: 2 },
  ...EVERYDAY_TARGETS,
];
