/** Real tables that GGG did not write. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readAmes } from "../../support/ames.js";
import { fortable } from "../../support/files.js";
import { expectedOf, OTHERS } from "../../support/shared.js";

const cwd = join(OTHERS, "files");
const NAMES = readdirSync(join(OTHERS, "expected"), { recursive: true })
  .filter((name) => name.endsWith(".json"))
  .map((name) => name.slice(0, -5));

/** Empty text counts as null, and digits as their number. */
const plain = (value) =>
  typeof value !== "string" ? value : value.trim() === "" ? null : /^\d+$/.test(value) ? Number(value) : value;

function read(args, input?) {
  const { status, stdout, stderr } = fortable(["convert", ...args, "--to", "json"], { cwd, input });
  const records = status === 0 ? JSON.parse(stdout) : [];
  return {
    status,
    stderr,
    names: Object.keys(records[0] ?? {}),
    rows: records.map((record) => Object.values(record).map(plain)),
  };
}

function expectSameRows(found, wanted) {
  for (const [index, row] of wanted.entries()) expect(JSON.stringify(found[index])).toBe(JSON.stringify(row));
  expect(found.length).toBe(wanted.length);
}

describe.each(NAMES)("%s", (name) => {
  const { exact, options, names, rows } = expectedOf(OTHERS, name);
  function expectRight(found) {
    expectSameRows(
      found.rows,
      rows.map((row) => row.map(plain)),
    );
    if (names === "unnamed") expect(found.names).toEqual(rows[0].map((_, index) => `column_${index + 1}`));
    else if (names)
      expect(
        found.names.map((own, index) => (names.indexOf(names[index]) < index ? own.replace(/_\d+$/, "") : own)),
      ).toEqual(names);
  }

  test(exact ? "reads right with no options and no doubt" : "reads right, or says what would help", () => {
    const { explanation, warnings } = JSON.parse(fortable(["info", name, "--json"], { cwd }).stdout || "{}");
    const found = read([name]);
    const isUnsure = !explanation || warnings.some(({ code }) => code === "LAYOUT_DOUBT");
    if (exact) expect(isUnsure).toBe(false);
    if (!isUnsure) return expectRight(found);
    expect(found.stderr).toMatch(/--[a-z]/);
    const hinted = /--widths \d.*/.exec(found.stderr)?.[0];
    if (hinted && options.length === 0) expectRight(read([name, ...hinted.split(" ")]));
  });

  test("reads right with its options, and with the flags that info gives", () => {
    const { explanation, warnings } = JSON.parse(fortable(["info", name, ...options, "--json"], { cwd }).stdout);
    if (options.length > 0) expectRight(read([name, ...options]));
    if (options.length > 0) expect(warnings).toEqual([]);
    if (explanation.flags.length > 0)
      expectSameRows(read([name, ...explanation.flags]).rows, read([name, ...options]).rows);
  });

  test("comes back from fixed-width text with the same names and values", () => {
    const before = read([name, ...options]);
    const after = read(["-"], fortable(["convert", name, ...options, "--to", "fixed"], { cwd }).bytes);
    expect(after.names).toEqual(before.names);
    expectSameRows(after.rows, before.rows);
  });
});

describe.each(NAMES.filter((name) => /\.(ict|na)$/.test(name)))("%s, written back", (name) => {
  const text = readFileSync(join(cwd, name), "utf8");
  const [original, { names }] = [readAmes(text), read([name])];
  const write = (...flags) =>
    fortable(["convert", name, "--to", name.endsWith("ict") ? "icartt" : "ames", ...flags], { cwd });

  test("has the same values and units, and with no blocks the same lines", () => {
    const { stdout, stderr } = write();
    expect([readAmes(stdout), stderr]).toEqual([original, ""]);
    if (/1001/.test(text.slice(0, 20))) expect(stdout).toBe(text.replaceAll("\r", ""));
  });

  test("so it has without some columns", () => {
    const dropped = { "ames-2110.na": [4], "ames-2160.na": [1, 5, 7] }[name] ?? [1, 17, 40];
    const kept = (row) => row.filter((_, index) => !dropped.includes(index));
    const { stdout, stderr } = write("--columns", kept(names).join());
    expect([readAmes(stdout), stderr]).toMatchObject([
      { units: kept(original.units), rows: original.rows.map(kept) },
      "",
    ]);
    expect(read(["-"], stdout).names).toEqual(kept(names));
  });
});
