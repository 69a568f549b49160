/** Installs the package as a user would. The git install takes what is committed. */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { newFolder, ROOT, samplePath } from "../../support/files.js";

const PROGRAM = `
import { createTableParser, number, readRecords, required } from "fortable";
import { readArrow } from "fortable/arrow";

const path = ${JSON.stringify(samplePath("site.vav"))};
const [{ hour }] = await readRecords(path, { shape: { hour: required(number("hour")) } });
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
  },
);
