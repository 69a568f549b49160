// Who runs, on what, and the ratios that are aimed for.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const works = (command, ...args) => spawnSync(command, args).status === 0;

/** `whole` times the process and not only its work. `writes` says how to check the output. */
export function contendersIn(folder) {
  const compiled = join(folder, "gfortran");
  const python = ["/usr/bin/python3", "python3"].find((command) => works(command, "-c", "import pandas"));
  const peers = {
    gfortran: works("gfortran", "-O2", "-o", compiled, here("contenders/gfortran.f90")) && [compiled],
    "data.table": works("Rscript", "-e", "library(data.table)") && ["Rscript", here("contenders/fread.R")],
    pandas: python && [python, here("contenders/read_fwf.py")],
  };
  const task = (command, name) => command && ((path, output) => [...command, name, path, output]);
  const node = (name) => task([process.execPath, here("contenders/node.js")], name);
  const convert = (...args) => [process.execPath, here("../bin/fortable.js"), "convert", ...args];

  const contenders = {
    "bytes alone": { workload: "wide", command: node("bytes"), unchecked: true },
    "stream batches": { workload: "wide", command: node("stream") },
    "stream 3 columns": { workload: "wide", command: node("three"), unchecked: true },
    readTable: { workload: "wide", command: node("table") },
    readArrow: { workload: "wide", command: node("arrow") },
    readRecords: { workload: "wide", command: node("records") },
    "gfortran READ": { workload: "wide", command: task(peers.gfortran, "wide") },
    "fread, 1 thread": { workload: "wide", command: task(peers["data.table"], "one") },
    "fread, 2 threads": { workload: "wide", command: task(peers["data.table"], "two") },
    "pandas.read_fwf": { workload: "wide", command: task(peers.pandas, "wide") },
    "@evologi/fixed-width": { workload: "wide", command: node("evologi") },
    writeTable: { workload: "wide", command: node("write"), writes: "fixed" },
    "gfortran WRITE": { workload: "wide", command: task(peers.gfortran, "write"), writes: "fixed" },
    "convert to CSV": {
      workload: "wide",
      command: (path, output) => convert(path, "--to", "csv", "-o", output),
      whole: true,
      writes: "csv",
    },
    "fread + fwrite": { workload: "wide", command: task(peers["data.table"], "convert"), whole: true, writes: "csv" },
    "stream 10× the rows": { workload: "tenfold", command: node("stream"), unchecked: true },
    "stream a runlog": { workload: "runlog", command: node("stream") },
    "gfortran READ, runlog": { workload: "runlog", command: task(peers.gfortran, "runlog") },
    "stream separated rows": { workload: "separated", command: node("stream") },
    "gfortran READ *": { workload: "separated", command: task(peers.gfortran, "separated") },
    "convert a sample": {
      command: () => convert(here("../sample-data/site.vav")),
      whole: true,
      unchecked: true,
      runs: 10,
    },
    "node -e 0": { command: () => [process.execPath, "-e", "0"], whole: true, unchecked: true, runs: 10 },
  };
  return { contenders, absent: Object.keys(peers).filter((name) => !peers[name]) };
}

/** `least`: ours is at least that many times as fast. `most`: ours takes at most that many times as long. */
export const TARGETS = [
  { ours: "stream batches", other: "gfortran READ", least: 15 },
  { ours: "readTable", other: "fread, 1 thread", least: 1.6 },
  { ours: "readArrow", other: "fread, 1 thread", least: 1.6 },
  { ours: "readTable", other: "fread, 2 threads" },
  { ours: "readTable", other: "pandas.read_fwf" },
  { ours: "readRecords", other: "gfortran READ", least: 1.1 },
  { ours: "readRecords", other: "@evologi/fixed-width", least: 4 },
  { ours: "writeTable", other: "gfortran WRITE", least: 10 },
  { ours: "convert to CSV", other: "fread + fwrite", least: 1.5 },
  { ours: "stream 3 columns", other: "stream batches", least: 3 },
  { ours: "stream 10× the rows", other: "stream batches", most: 11 },
  { ours: "convert a sample", other: "node -e 0", most: 2 },
  { ours: "stream a runlog", other: "gfortran READ, runlog", least: 5 },
  { ours: "stream separated rows", other: "gfortran READ *", least: 5 },
];
