/** Installs the package as a user would. The git install takes what is committed. */
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { newFolder, ROOT, samplePath } from "../../support/files.js";

const PROGRAM = `
import { createTableParser, number, readRecords, required } from "fortable";
import { readArrow } from "fortable/arrow";
import { writeFigure } from "fortable/figure";
import type {} from "fortable/sql";

const path = ${JSON.stringify(samplePath("site.vav"))};
const [{ hour }] = await readRecords(path, { shape: { hour: required(number("hour")) } });
await writeFigure("own.png", path, { y: "xco2", title: "µ" });
console.log(hour.toFixed(4), (await readArrow(path)).numRows, createTableParser().writable);
`;

const SOURCES = {
  "a tarball": (folder) => {
    execFileSync("npm", ["pack", "--ignore-scripts", "--pack-destination", folder], { cwd: ROOT, stdio: "pipe" });
    return execFileSync("sh", ["-c", "echo ./*.tgz"], { cwd: folder, encoding: "utf8" }).trim();
  },
  "a git URL": () => `git+file://${ROOT}`,
};

test.each(Object.keys(SOURCES))(
  "from %s, the library, its types and the command work",
  { timeout: 600_000 },
  (source) => {
    const cwd = newFolder();
    const run = (command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8" });
    writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
    writeFileSync(join(cwd, "main.ts"), PROGRAM);
    run("npm", "install", "--no-audit", "--no-fund", SOURCES[source](cwd));
    run(join(ROOT, "node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "--target", "es2022", "main.ts");
    expect(run("node", "main.js")).toBe("14.0625 8 true\n");
    expect(run("node_modules/.bin/fortable", "convert", samplePath("site.mod"))).toMatch(/^Pressure,Temperature/);
    expect(run("node_modules/.bin/fortable", "convert", samplePath("site.mod"), "--to", "parquet")).toMatch(/^PAR1/);

    // Another title gives another picture, so the package has brought its font.
    const pictureWith = (title) => {
      run("node_modules/.bin/fortable", "view", samplePath("site.vav"), "--y", "xco2", "--title", title, "-o", "a.png");
      return readFileSync(join(cwd, "a.png"));
    };
    const own = readFileSync(join(cwd, "own.png"));
    expect([own.equals(pictureWith("µ")), own.equals(pictureWith("Δ"))]).toEqual([true, false]);
  },
);

const NEWEST_JOB = `
import { openTable, readRecords, writeTable } from "fortable";
await using reader = await openTable(${JSON.stringify(samplePath("site.vav"))}, { time: true });
await writeTable("site.parquet", reader, { to: "parquet" });
console.log((await readRecords("site.parquet"))[0].time);
`;

test("the main job runs on the newest Node", { timeout: 600_000 }, ({ skip }) => {
  const node = process.env.NEWEST_NODE;
  if (!node) skip("NEWEST_NODE is not set");
  const cwd = newFolder();
  const run = (command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8" });
  writeFileSync(join(cwd, "package.json"), "{}");
  run("npm", "install", "--no-audit", "--no-fund", SOURCES["a tarball"](cwd));
  expect(run(node, "--input-type=module", "-e", NEWEST_JOB)).toBe("2024-06-15T14:03:45.000Z\n");
  run(node, "node_modules/.bin/fortable", "convert", "site.parquet", "-o", "site.nc");
  expect(run(node, "node_modules/.bin/fortable", "convert", "site.nc", "--columns", "hour")).toMatch(
    /^hour\n14.0625\n/,
  );
  expect(run(node, "node_modules/.bin/fortable", "view", "site.nc", "-o", "site.png")).toBe("site.png\n");
});

test.each(["1.5.6-r.1", "2.0.0-r.1"])(
  "DuckDB is not installed unasked, and whole tables work with %s",
  { timeout: 600_000 },
  (version) => {
    const cwd = newFolder();
    const run = (command, ...args) => spawnSync(command, args, { cwd, encoding: "utf8" });
    const resample = () =>
      run("node_modules/.bin/fortable", "resample", samplePath("site.vav"), "--every", "1d", "--columns", "hour");
    writeFileSync(join(cwd, "package.json"), "{}");
    run("npm", "install", "--no-audit", "--no-fund", SOURCES["a tarball"](cwd));
    expect(resample().stderr).toMatch(/^fortable: this needs DuckDB.*npm install @duckdb\/node-api\n$/);
    run("npm", "install", "--no-audit", "--no-fund", `@duckdb/node-api@${version}`);
    const vav = samplePath("site.vav");
    const outputOf = (...args) => run("node_modules/.bin/fortable", ...args).stdout;
    writeFileSync(join(cwd, "a.csv"), "time,x\n2024-06-15T09:00Z,1\n2024-06-15 16:05+02:00,2\n");
    expect(outputOf("sort", vav, "--by", "hour", "--descending", "--unique", "luft_error", "--columns", "hour")).toBe(
      "hour\n19.75\n",
    );
    expect(outputOf("merge", vav, "a.csv", "--nearest", "5min", "--inner", "--columns", "hour,x")).toBe(
      "hour,x\n14.0625,2\n",
    );
    expect(outputOf("sql", "select x from['a.csv'] where time >= '2024-06-15 12:00'")).toBe("x\n2\n");
    expect(outputOf("sql", "select count(*) as n from (describe 'a.csv')")).toBe("n\n2\n");
    expect(resample().stdout).toBe("time,count,hour\n2024-06-15T00:00:00.000Z,8,16.90625\n");
    const program =
      'import { queryTables } from "fortable/sql"; for await (const row of (await queryTables("select 1 as n")).records()) console.log(row.n);';
    expect(run("node", "--input-type=module", "-e", program).stdout).toBe("1\n");
  },
);

const CROSSING = `
const table = await own.readArrow(${JSON.stringify(samplePath("site.vav"))}, options);
const back = own.fromArrow(arrow.tableFromIPC(arrow.tableToIPC(table)));
const theirs = own.fromArrow(arrow.tableFromArrays({ x: Float64Array.of(1.5), id: ["a"] }));
console.log(JSON.stringify([back.numRows, back.toColumns().xco2.slice(1, 3), back.header.format.length > 0, theirs.toRecords()]));
`;
const CROSSED = '[8,[0.00042125,null],true,[{"x":1.5,"id":"a"}]]\n';

test.each(["17.0.0", "21.0.0"])(
  "tables cross to and from a caller's own apache-arrow %s",
  { timeout: 600_000 },
  (version) => {
    const cwd = newFolder();
    const run = (command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
    const other = "other@npm:apache-arrow@18.0.0";
    writeFileSync(join(cwd, "package.json"), "{}");
    run("npm", "install", "--no-audit", "--no-fund", `apache-arrow@${version}`, other, SOURCES["a tarball"](cwd));
    const imported = (name, options) =>
      run(
        "node",
        "--input-type=module",
        "-e",
        `import * as arrow from "${name}"; import * as own from "fortable/arrow"; const options = ${options};${CROSSING}`,
      );
    const required = `const [arrow, own, options] = [require("apache-arrow"), require("fortable/arrow")]; (async () => {${CROSSING}})()`;
    expect([imported("apache-arrow", "{}"), run("node", "-e", required), imported("other", "{ arrow }")]).toEqual(
      Array(3).fill(CROSSED),
    );
    expect(() => imported("other", "{}")).toThrow("another copy of apache-arrow");
  },
);
