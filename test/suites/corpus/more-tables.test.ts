/** Real tables of kinds that no dialect was written for: each is right at once, or by its hint. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fortable } from "../../support/files.js";
import { BESIDE_CORPUS, expectedOf } from "../../support/shared.js";

const folder = join(BESIDE_CORPUS, "more-tables");
/** Its 70 fields touch, and it states no format. */
const NEEDS_FORMAT = "miami.tm2";

/** Empty text counts as null, and digits as their number. */
const plain = (value) =>
  typeof value !== "string" ? value : value.trim() === "" ? null : /^\d+$/.test(value) ? Number(value) : value;

function read(...args) {
  const { status, stdout, stderr } = fortable(["convert", ...args, "--to", "json"], { cwd: join(folder, "files") });
  const records = status === 0 ? JSON.parse(stdout) : [];
  return {
    status,
    said: stderr.replace(/^.* is repeated, .*\n|^ +and .* more\n/gm, ""),
    names: Object.keys(records[0] ?? {}),
    rows: records.map((record) => Object.values(record).map(plain)),
  };
}

test.each(readdirSync(join(folder, "files")))("%s", (name) => {
  const { exact, options, names, rows } = expectedOf(folder, name);
  let found = read(name);
  if (exact) expect(found.said).toBe("");
  if (name === NEEDS_FORMAT) {
    expect(found.said).toMatch(/--format/);
    found = read(name, ...options);
  } else if (found.status !== 0) found = read(name, .../^hint: .*?give (.*)/m.exec(found.said)[1].split(" "));

  expect(found.rows).toEqual(rows.map((row) => row.map(plain)));
  if (names === "unnamed") expect(found.names).toEqual(rows[0].map((_, index) => `column_${index + 1}`));
  else if (names)
    expect(found.names.map((own, at) => (names.indexOf(names[at]) < at ? own.replace(/_\d+$/, "") : own))).toEqual(
      names,
    );
});
