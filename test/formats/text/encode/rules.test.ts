/** GGG's rules for each kind of file: the writer keeps them or warns, and `check` finds them broken. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkTable, parseTable, stringifyTable, writeTable } from "../../../../src/index.js";
import { newFile } from "../../../support/files.js";
import { GGG_FILES } from "../../../support/ggg-files.js";
import { namesOf } from "../../../support/tables.js";

/** `change` gives each record anew. The names are those of the changed records. */
function edited(kind, change, options = {}) {
  const like = parseTable(GGG_FILES[kind]);
  const records = like.toRecords().map(change);
  const warnings = [];
  const onWarning = ({ code, places }) => code === "GGG_RULE" && warnings.push(...places.map(({ message }) => message));
  return { text: stringifyTable(records, { like, names: Object.keys(records[0]), onWarning, ...options }), warnings };
}
const setting = (values) => (record) => ({ ...record, ...values });
const without =
  (...names) =>
  (record) =>
    Object.fromEntries(Object.entries(record).filter(([name]) => !names.includes(name)));
const swapping = (a, b) => (record) =>
  Object.fromEntries(
    Object.keys(record)
      .map((name) => (name === a ? b : name === b ? a : name))
      .map((name) => [name, record[name]]),
  );
const manyAuxiliaries = ({ spectrum, year, ...rest }) => ({
  spectrum,
  year,
  ...Object.fromEntries(Array.from({ length: 24 }, (_, at) => [`aux${at}`, 1])),
  ...rest,
});

test.each([
  ["vsw", setting({ solzen: null }), /"solzen" is null/, true],
  ["vsw", setting({ co2_6220: null }), /only one of "co2_6220"/, true],
  ["vsw", setting({ marker: ":" }), /does not take a row out/, true],
  ["vsw", manyAuxiliaries, /27 auxiliary columns/, true],
  [
    "vsw",
    (record) => ({ ...without("o2_7885", "o2_7885_error")(record), luft_9000: 1, luft_9000_error: 1 }),
    /"luft_9000" must stand with/,
    true,
  ],
  ["vsw", without("solzen"), /airmass correction will stop/, false],
  ["grl", swapping("tout", "pout"), /take "pout" for "tout"/, true],
  ["grl", without("hout"), /take "sia" for "hout"/, true],
  ["grl", setting({ pout: null }), /"pout" is null/, true],
  ["vmr", without("CO2"), /take "O3" for "CO2"/, true],
  ["vmr", setting({ O3: null }), /"O3" is null/, true],
  ["mod", swapping("MMW", "H2O"), /take "H2O" for "MMW"/, true],
  ["mod", without("O3"), /9 columns/, true],
  ["mod", setting({ marker: ":" }), /does not take a row out/, true],
  ["vsw", without("co2_6220", "co2_6220_error"), /only window/, false],
  ["gnd", without("MIT"), /by position/, false],
  ["qc", setting({ Variable: "a_very_long_name" }), /"Variable" is out of its place/, true],
  ["qc", setting({ Vmin: 1 / 3 }), /"Vmin" is out of its place/, true],
])("an edit of a %s file is warned of (%#)", async (kind, change, message, isFoundLater) => {
  const { text, warnings } = edited(kind, change);
  expect(warnings).toContainEqual(expect.stringMatching(message));
  if (isFoundLater)
    expect((await checkTable(Buffer.from(text))).problems).toContainEqual(
      expect.objectContaining({ message: expect.stringMatching(message) }),
    );
});

test.each([
  ["vsw", without("co2_6220", "co2_6220_error", "co2_6339", "co2_6339_error"), /solzen {3,}luft_6146/],
  ["vsw", setting({ co2_6220: null, co2_6220_error: null }), /9.87650E\+35 {2}9.87650E\+35/],
  ["grl", setting({ marker: ";" }), /^:xx2024/m],
  ["grl", setting({ sounding: 17 }), / 17\.$/m],
  ["mod", setting({ H2O: 1 / 3, MMW: 28 + 1 / 3 }), / 28.3333333 3.33333333e-01 /],
  ["mod", without("EPV", "PT", "EqL", "O3"), /71.8$/m],
  ["gnd", setting({ Center: 5675 }), /^ 5675.00 /m],
])("an edit of a %s file keeps the rules (%#)", async (kind, change, pattern) => {
  const { text, warnings } = edited(kind, change);
  expect([text, warnings, (await checkTable(Buffer.from(text))).problems]).toEqual([
    expect.stringMatching(pattern),
    [],
    [],
  ]);
});

test("an sf= line is never invented whole, and a file needs none", async () => {
  const row = { spectrum: "a", year: 2024.5, hf_4038: 1, hf_4038_error: 1 };
  for (const options of [{ as: "postproc" }, { like: parseTable(GGG_FILES.vsw), names: Object.keys(row) }]) {
    const text = stringifyTable([row], { ...options, onWarning() {} });
    expect([/^sf=/m.test(text), /year {3}hf_4038/.test(text), (await checkTable(Buffer.from(text))).problems]).toEqual([
      false,
      true,
      [],
    ]);
  }
});

test("what was wrong before an edit is not laid at its door", async () => {
  const text = GGG_FILES.vsw
    .replace("solzen   luft", "solzen luft")
    .replace("1.25000E+21", "9.87650E+35")
    .replace("xx01.020 ", "xx01.020:");
  const quietly = { onWarning: ({ message }) => expect.unreachable(message) };
  for (const markers of [false, true]) expect(stringifyTable(parseTable(text, { markers }), quietly)).toBe(text);
  expect((await checkTable(Buffer.from(text))).problems.map(({ line }) => line)).toEqual([6, 7, 8]);
});

test.each([
  ["vsw", "x.grl", /promises a runlog.*`as: "runlog"`.*`like`/],
  ["mod", "x.vmr.gz", /promises a .vmr file/],
  ["grl", "x.mav", /filterTable/],
  ["vsw", "x.vav", /^$/],
  ["levels", "x.gnd", /^$/],
])("a %s file that is called %s", async (kind, name, message) => {
  const warnings = [];
  await writeTable(newFile(name), parseTable(GGG_FILES[kind]), {
    onWarning: (warning) => warnings.push(warning.message),
  });
  expect(warnings.join()).toMatch(message);
});

/** The rules again, from the text alone. */
const KEEPS_RULES = {
  vsw(lines) {
    const [length, columns, , auxiliary] = [0, 2, 7, 14].map((from, at) =>
      Number(lines[0].substr(from, [2, 5, 7, 4][at])),
    );
    const [names, rows] = [
      lines[length - 1].trim().split(/ +/),
      lines.slice(length).map((line) => line.slice(9).match(/.{13}/g).map(Number)),
    ];
    const windows = names.slice(auxiliary).filter((_, at) => at % 2 === 0);
    const gases = windows.map((name) => name.split("_")[0]).filter((gas, at, all) => gas !== all[at - 1]);
    const factors = lines.find((line) => line.startsWith("sf="));
    const isNull = (value) => value > 9e35;
    return [
      names.length === columns && names[1] === "year" && lines[length - 2].length <= 47 && auxiliary <= 25,
      windows.every((name, at) => names[auxiliary + 2 * at + 1] === `${name}_error`) &&
        new Set(gases).size === gases.length,
      ["o2_7885", "luft_6146", "solzen"].every((name) => names.includes(name)) &&
        lines[length - 1].includes(`   ${windows[0]}`),
      !factors || factors.length === 3 + 8 * windows.length,
      rows.every(
        (row) =>
          !row.slice(0, auxiliary - 1).some(isNull) &&
          windows.every((_, at) => isNull(row[auxiliary - 1 + 2 * at]) === isNull(row[auxiliary + 2 * at])),
      ),
    ];
  },
  grl: (lines, names) => [
    lines[3].trim().split(/ +/).slice(0, 36).join() === names.join(),
    lines[2].startsWith("format="),
    !lines.slice(4).some((line) => line.slice(0, 302).includes("*")),
  ],
  vmr: (lines, names) => [
    lines[2].trim().split(/ +/).slice(0, 5).join() === names.join(),
    !lines.slice(3).some((line) => line.includes("*") || line.length > 1000),
  ],
  mod(lines, names) {
    const length = Number.parseInt(lines[0], 10);
    const own = lines[length - 1].trim().split(/ +/);
    const starts = lines.slice(length).map((line) => line.match(/ *\S+/g).slice(0, 6).join(""));
    return [
      own.slice(0, 6).every((name, at) => name === names[at]),
      own.length <= 6 || own.length >= 10,
      starts.every((start) => start.length <= 100 && !start.includes("*")),
    ];
  },
};

test("after any edits, a file keeps every rule or was warned of", () => {
  const edit = fc.record({
    does: fc.constantFrom("drop", "move", "add", "null", "rescale"),
    at: fc.nat(),
    to: fc.nat(),
  });
  const outcomes = { quiet: 0, warned: 0 };
  fc.assert(
    fc.property(
      fc.constantFrom(...Object.keys(KEEPS_RULES)),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      (kind, edits) => {
        const { text, warnings } = edited(kind, (record) => {
          const entries = Object.entries(record);
          for (const [turn, { does, at, to }] of edits.entries()) {
            const [from, place] = [1 + (at % (entries.length - 1)), 1 + (to % entries.length)];
            const [name, value] = entries[from];
            if (does === "drop" || does === "move") entries.splice(from, 1);
            if (does === "add" || does === "move")
              entries.splice(place, 0, does === "add" ? [`new${turn}`, 1.5] : [name, value]);
            if (does === "null") entries[from] = [name, null];
            if (does === "rescale" && typeof value === "number" && !Number.isInteger(value))
              entries[from] = [name, value / 3];
          }
          return Object.fromEntries(entries);
        });
        outcomes[warnings.length > 0 ? "warned" : "quiet"]++;
        if (warnings.length === 0)
          expect(KEEPS_RULES[kind](text.trimEnd().split("\n"), namesOf(parseTable(GGG_FILES[kind])))).not.toContain(
            false,
          );
      },
    ),
    { numRuns: 500 },
  );
  expect(Math.min(outcomes.quiet, outcomes.warned)).toBeGreaterThan(50);
});
