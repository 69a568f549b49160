// npm run bench -- [--rounds 5] [--scale 1] [--only PATTERN] [--keep FOLDER]
import { spawnSync } from "node:child_process";
import { createReadStream, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { parseArgs } from "node:util";
import { openTable } from "../dist/index.js";
import { Checksum } from "./checksum.js";
import { contendersIn, ONE_THREAD, TARGETS } from "./contenders.js";
import { cliffName, ROUTES } from "./everyday.js";
import { CLIFFS } from "./everyday-shapes.js";
import { workloadsIn } from "./workloads.js";

const text = (fallback) => ({ type: "string", default: fallback });
const { values: flags } = parseArgs({
  options: { rounds: text("5"), scale: text("1"), only: text(""), keep: text("") },
});
const folder = flags.keep || mkdtempSync(join(tmpdir(), "fortable-bench-"));
mkdirSync(folder, { recursive: true });
if (!flags.keep) process.on("exit", () => rmSync(folder, { recursive: true })).on("SIGINT", () => process.exit(130));

const workloads = workloadsIn(folder, Number(flags.scale));
const { contenders, absent } = contendersIn(folder, workloads);
const chosen = Object.entries(contenders).filter(([name, { command }]) => command && new RegExp(flags.only).test(name));
const output = join(folder, "output");
// Loading extra certificates would add to the start of every Node process, and flatter the ratios of short runs.
const { NODE_EXTRA_CA_CERTS, ...env } = process.env;
const measuresMemory = spawnSync("/usr/bin/time", ["-f", "%M", "true"]).status === 0;

function runOnce({ workload, command, whole }, { verify = false, bare = false } = {}) {
  rmSync(output, { force: true, recursive: true });
  const wrapper = measuresMemory && !bare ? ["/usr/bin/time", "-f", "%M"] : [];
  const [program, ...args] = [
    ...wrapper,
    ...command(workloads[workload]?.path, output),
    ...(verify && !whole ? ["verify"] : []),
  ];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: "utf8", env });
  const elapsed = performance.now() - start;
  if (status !== 0) throw new Error(`${args.join(" ")} failed:\n${stderr}`);
  const [time, count, sum] = stdout.trim().split(/\s+/).map(Number);
  return {
    time: whole ? elapsed : time,
    megabytes: wrapper.length ? Number(stderr.trim().split("\n").pop()) / 1000 : 0,
    count,
    sum,
    size: statSync(output, { throwIfNoEntry: false })?.size,
  };
}

async function checksumOfCsv() {
  const checksum = new Checksum();
  for await (const line of createInterface(createReadStream(output))) {
    for (const cell of line.split(",")) if (cell !== "") checksum.add(Number(cell));
  }
  return checksum;
}

async function checksumOfTable() {
  const checksum = new Checksum();
  for await (const batch of (await openTable(output)).batches()) checksum.addBatch(batch);
  return checksum;
}

/** An untimed run, which also warms the file cache. */
async function verify(name, contender, expected) {
  const result = runOnce(contender, { verify: true });
  if (contender.writes === "fixed") {
    const { original: { path } = workloads[contender.workload] } = workloads[contender.workload];
    const [original, copy] = [readFileSync(path), readFileSync(output)];
    if (copy.length < original.length - 2000 || !original.subarray(-copy.length).equals(copy))
      throw new Error(`${name} wrote other bytes`);
    return;
  }
  const { count, sum } = contender.writes
    ? await (contender.writes === "csv" ? checksumOfCsv() : checksumOfTable())
    : result;
  const values = ["csv", "parquet"].includes(contender.workload) ? "wide" : (contender.values ?? contender.workload);
  expected[values] ??= { name, count, sum };
  const first = expected[values];
  if (count !== first.count || !(Math.abs(sum / first.sum - 1) < 1e-11)) {
    throw new Error(
      `${name} got other values than ${first.name}: ${count} and ${sum}, against ${first.count} and ${first.sum}`,
    );
  }
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}, medians of ${flags.rounds} rounds`);
for (const name of absent) console.log(`${name} is not installed, and is left out`);
if (!measuresMemory) console.log("GNU time is not installed, so memory is left out");
for (const name of new Set(chosen.flatMap(([, { workload, needs }]) => [workload, needs]))) {
  await workloads[name]?.prepare();
}
const expected = {};
for (const [name, contender] of chosen) if (!contender.unchecked) await verify(name, contender, expected);

const results = new Map(chosen.map(([name]) => [name, []]));
for (let round = 0; round < Number(flags.rounds); round++) {
  // A run is slowed by what the one before left for the disk to do, so the order turns round.
  for (const [name, contender] of round % 2 ? chosen.toReversed() : chosen) {
    // The shortest runs go without GNU time, whose own start would flatter their ratio.
    for (let run = 0; run < (contender.runs ?? 1); run++)
      results.get(name).push(runOnce(contender, { bare: contender.runs > 1 }));
  }
}

const medianOf = (name, figure) => median(results.get(name).map((result) => result[figure]));
console.log("\n| contender | ms | peak MB |\n| --- | ---: | ---: |");
for (const [name] of chosen.filter(([name]) => !name.startsWith("cliff:")))
  console.log(`| ${name} | ${medianOf(name, "time").toFixed(0)} | ${Math.round(medianOf(name, "megabytes")) || ""} |`);

console.log("\n| work | against | ratio | on one thread | target |\n| --- | --- | ---: | ---: | --- |");
for (const { ours, other, least, most, figure = "time" } of TARGETS.filter(
  (target) => results.has(target.ours) && results.has(target.other),
)) {
  const ratioOf = (name, peer) => (medianOf(peer, figure) / medianOf(name, figure)) ** (most ? -1 : 1);
  const ratio = ratioOf(ours, other);
  const alone =
    results.has(ours + ONE_THREAD) &&
    ratioOf(ours + ONE_THREAD, results.has(other + ONE_THREAD) ? other + ONE_THREAD : other);
  const verdict =
    most || least ? `${most ?? least}×, ${(most ? ratio <= most : ratio >= least) ? "met" : "missed"}` : "";
  console.log(
    `| ${ours} | ${other} | ${ratio.toFixed(2)}× ${most ? `the ${figure}` : "as fast"} | ${alone ? `${alone.toFixed(2)}×` : ""} | ${verdict} |`,
  );
}

/** The time for each byte of input, against that of the plain table. */
function costOf(route, cliff) {
  const perByte = (name) => medianOf(name, "time") / statSync(workloads[contenders[name].workload].path).size;
  const [mixed, plain] = [cliffName(route, cliff), cliffName(route, "nothing")];
  if (!results.has(mixed) || !results.has(plain)) return "";
  return cliff === "nothing"
    ? `${medianOf(plain, "time").toFixed(0)} ms`
    : `${(perByte(mixed) / perByte(plain)).toFixed(2)}×`;
}

const routes = Object.keys(ROUTES).filter((route) => results.has(cliffName(route, "nothing")));
if (routes.length > 0) {
  console.log(`\n| in a tenth of the rows | ${routes.join(" | ")} |\n| --- |${" ---: |".repeat(routes.length)}`);
  for (const cliff of Object.keys(CLIFFS))
    console.log(`| ${cliff} | ${routes.map((route) => costOf(route, cliff)).join(" | ")} |`);
}
