import { type SpawnSyncOptions, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const COMMAND = join(ROOT, "bin/fortable.js");
export const SAMPLES = ["site.vav", "site.grl", "site.mod"];

export const samplePath = (name) => join(ROOT, "sample-data", name);
export const sample = (name) => readFileSync(samplePath(name), "utf8");

let scratch;

export function newFolder() {
  scratch ??= mkdtempSync(join(tmpdir(), "fortable-test-"));
  return mkdtempSync(join(scratch, "t"));
}

export function removeFolders() {
  if (scratch) rmSync(scratch, { recursive: true, force: true });
  scratch = undefined;
}

/** A path in a folder of its own, with this content if any is given. */
export function newFile(name, content) {
  const path = join(newFolder(), name);
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

/** Runs the built command. */
export function fortable(args, options: SpawnSyncOptions = {}) {
  const env = { ...process.env, COLUMNS: "", NODE_EXTRA_CA_CERTS: "", ...options.env };
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    maxBuffer: 2 ** 28,
    ...options,
    env,
  });
  return { status, bytes: stdout, stdout: String(stdout), stderr: String(stderr) };
}

/** The rows that `convert --to json` prints. */
export function converted(args, options) {
  const { status, stdout, stderr } = fortable(["convert", ...args, "--to", "json"], options);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}
