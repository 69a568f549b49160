import { spawnSync } from "node:child_process";
import { appendFileSync, mkdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { checkTable, openTable, parseTable, readTable, stringifyTable, writeTable } from "../../src/index.js";
import { COMMAND, newFile, newFolder, ROOT } from "../support/files.js";

const sample = (name) => readFileSync(join(ROOT, "sample-data", name), "utf8");

/** Runs the command in a new folder with these files. */
function inFolder(files, ...args) {
  const cwd = newFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    if (text.linkTo) symlinkSync(text.linkTo, join(cwd, name));
    else writeFileSync(join(cwd, name), text);
  }
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], { cwd, encoding: "utf8" });
  return { status, stdout, stderr, read: (name) => readFileSync(join(cwd, name), "utf8") };
}

function warningsOf(text, options, written = {}) {
  const messages = [];
  const onWarning = ({ code, places }) => messages.push(...places.map(({ message }) => `${code} ${message}`));
  stringifyTable(parseTable(text, options), { ...written, onWarning });
  return messages.join("\n");
}

test.each([
  [["--set", "y = y / 2"], '\ufeff# cast 4\r\n"id";"x";"y"\r\n"a;b";1,50;0,5\r\n# again\r\nc;2,50;1\r\n'],
  [["--drop", "x"], '\ufeff# cast 4\r\n"id";"y"\r\n"a;b";1\r\n# again\r\nc;2\r\n'],
  [
    ["--set", 'z = "=1"'],
    '\ufeff# cast 4\r\n"id";"x";"y";"z"\r\n"a;b";1,50;1;"\'=1"\r\n# again\r\nc;2,50;2;"\'=1"\r\n',
  ],
])("a CSV in place keeps its form under %j", (edit, wanted) => {
  const files = { "a.csv": '\ufeff# cast 4\r\n"id";"x";"y"\r\n"a;b";1,50;1\r\n# again\r\nc;2,50;2\r\n' };
  const { stderr, read } = inFolder(files, "convert", "a.csv", ...edit, "-o", "a.csv");
  expect([stderr, read("a.csv")]).toEqual(["", wanted]);
});

test.each([
  ["x y\n1 2\n3 4\nend\n", ["--skip-footer", "1"], "footer"],
  ["junk\nx y\n1 2\n3 4\n", ["--skip-lines", "1"], "--skip-lines"],
  ["1 2\n3 4\n", ["--set", "z = 1"], "plain form"],
])("in place, %j is not replaced by less", (text, flags, words) => {
  const { status, stderr, read } = inFolder({ "a.txt": text }, "convert", "a.txt", ...flags, "-o", "a.txt");
  expect([status, read("a.txt")]).toEqual([2, text]);
  expect(stderr).toMatch(new RegExp(`${words}[^]*--force`));
});

test.each(["data/x.csv", "link/x.csv"])(
  "the output %s, a file of the input folder, is not replaced unread",
  (output) => {
    const files = { "data/x.csv": "n\n1\n", "data/y.csv": "n\n2\n", link: { linkTo: "data" } };
    const { status, stderr, read } = inFolder(files, "convert", "data", "-o", output);
    expect([status, read("data/x.csv")]).toEqual([2, "n\n1\n"]);
    expect(stderr).toContain("--force");
  },
);

test("an earlier output of another kind is replaced with a warning, and --out-dir . skips no input", () => {
  const files = { "data/a.txt": "n m\n1 2\n", "data/all.csv": "old\n0\n" };
  const again = inFolder(files, "convert", "data", "-o", "data/all.csv");
  expect([again.read("data/all.csv"), again.stderr]).toEqual([
    "n,m\n1,2\n",
    expect.stringContaining("replaced and not read"),
  ]);
  expect(inFolder(files, "convert", "data", "--out-dir", ".").read("a.csv")).toBe("n,m\n1,2\n");
});

test("a file that shrinks while it is read is an error", async () => {
  const path = newFile("long.csv", `n\n${"1234567\n".repeat(400_000)}`);
  const reader = await openTable(path, { threads: 1 });
  truncateSync(path, 2 + 8 * 200_000);
  await expect(writeTable(newFile("out"), reader, { to: "csv" })).rejects.toThrow("shorter");
});

test("a file that changes during an edit in place stays as the other program left it", async () => {
  const path = newFile("a.csv", "n\n1\n");
  const reader = await openTable(path);
  const writing = writeTable(path, reader, { to: "csv" });
  appendFileSync(path, "2\n");
  await expect(writing).rejects.toThrow("another program");
  expect(readFileSync(path, "utf8")).toBe("n\n1\n2\n");
});

test("a computed value is rounded as its descriptor says, also by way of Parquet", async () => {
  const path = newFile("a.parquet");
  const table = parseTable("3 2\nformat:(f8.2,1pe13.5)\na b\n    1.25  4.21125E-04\n", {
    set: ["a = a / 8", "b = b * 1.001"],
  });
  await writeTable(path, table, { to: "parquet" });
  for (const rows of [table, await readTable(path)])
    expect(stringifyTable(rows).split("\n")[3]).toBe("    0.16  4.21546E-04");
});

test.each([
  ["b = 12345.5", "VALUES_TOUCH"],
  ["b = -999.04", "READS_AS_NULL"],
])("in a fixed-width row, %s is warned of", (set, code) => {
  expect(warningsOf("4 2 1 0\nmissing: -999.0\nformat:(i3,f7.1)\n a b\n  1    1.5\n", { set })).toContain(code);
});

test("a row that would not read back is warned of", () => {
  const text = "  n  site          y\n  1  Mauna Loa   1.5\n  2  South Pole  2.5\n  3  Alert       3.5\n";
  expect(warningsOf(text, { set: "y = y / 8" })).toContain("READS_BACK_OTHER");
});

test.each([
  ["site.vav", { drop: ["day"] }, "by position"],

  ["site.vav", { set: 'spectrum = "a/b"' }, "list-directed"],
  ["site.vav", { set: "pout = 1e6" }, "too large"],
  ["site.vav", { set: "xco2 = xco2 / 0" }, "Infinity"],
  ["site.vav", { rename: { pout: "leap_year" } }, 'ends in "year"'],
  ["site.grl", { set: `${"long_".repeat(30)} = 1` }, "320 characters"],
  ["site.mod", { set: "Height = 5" }, "must rise"],
  ["site.mod", { set: "Temperature = Temperature - 273.15" }, "kelvin"],
])("GGG's rules hold for %s under %j", (name, options, words) => {
  expect(warningsOf(sample(name), options)).toContain(words);
});

test("filter and append are held to GGG's rules too", () => {
  const files = { "a.vav": sample("site.vav"), "b.vav": sample("site.vav") };
  expect(inFolder(files, "filter", "a.vav", "--where", "hour < 14.5", "-o", "c.vav").stderr).toContain("only one row");
  expect(inFolder(files, "convert", "a.vav", "--append", "-o", "b.vav").stderr).toContain("order of their times");
  expect(inFolder(files, "convert", "a.vav", "b.vav", "-o", "c.vav").stderr).toContain("order of their times");
});

const icartt = (first, ...rows) =>
  `${[`16, 1001${first}`, "P", "O", "S", "M", "1, 1", "2024, 06, 15, 2024, 06, 16", "0", "Start, seconds", "1", "1", "-9999", "O3, ppbv", "0", "1", "Start, O3", ...rows].join("\n")}\n`;

test("check holds ICARTT to its standard", async () => {
  const { problems } = await checkTable(Buffer.from(icartt(", V02_2016", "2, 1.5", "1, NaN")));
  expect(problems.map(({ line, message }) => `${line} ${message}`).join("\n")).toMatch(
    /16 .*PI_CONTACT_INFO.*\n18 .*NaN.*\n18 .*must rise/,
  );
});

test("under a model, a table's time gives the date and the seconds, past midnight too", () => {
  const table = parseTable("time,O3\n2024-07-01T23:59:59Z,1\n2024-07-02T00:00:01Z,2\n");
  const lines = stringifyTable(table, { to: "icartt", like: parseTable(icartt("", "10000, 1")) }).split("\n");
  expect([lines[6], ...lines.slice(16, 18)]).toEqual(["2024, 07, 01, 2024, 07, 01", "86399, 1", "86401, 2"]);
});

test.each([[["x", "y"]], [["x"]]])("CSV for a spreadsheet reads back, with the columns %j", (names) => {
  const rows = [
    { x: 1.2, y: "a;b" },
    { x: -1234.567, y: "1,5" },
    { x: 1.234e-9, y: "é" },
  ];
  const text = stringifyTable(rows, { to: "csv", names, decimalComma: true, bom: true });
  expect(text.startsWith("\ufeffx;")).toBe(true);
  expect(parseTable(text, { columns: names }).toRecords()).toEqual(
    rows.map((row) => Object.fromEntries(names.map((name) => [name, row[name]]))),
  );
});

test("a table keeps all of its text or none", async () => {
  const text = `2 1\nx\n${"1.50\n2.5\n".repeat(500_000)}`;
  for (const table of [parseTable(text), await readTable(new Blob([text]).stream())])
    expect(table.batches.some((batch) => batch.text)).toBe(false);
});

test.each([
  ['id,note,v\n1,"a\nb",1.50\n2,x,2.50\n', ["--set", "v = v * 2"], 'id,note,v\n1,"a\nb",3\n2,x,5\n'],
  [
    "time,T\nUTC,degC\n2024-01-02 00:00,1.50\n",
    ["--set", "T = T * 2", "--unit", "T=K"],
    "time,T\nUTC,K\n2024-01-02 00:00,3\n",
  ],
  ["id,T\n007,1.50\n", ["--rename", "T=t,id=ID"], "ID,t\n007,1.50\n"],
  ['id,T\n1,"1,5"\n2,"5,25"\n', ["--set", "T = T * 3"], 'id,T\n1,"4,5"\n2,"15,75"\n'],
])("the CSV %j is edited in place by %j", (text, edit, wanted) => {
  const { stderr, read } = inFolder({ "a.csv": text }, "convert", "a.csv", ...edit, "-o", "a.csv");
  expect([stderr, read("a.csv")]).toEqual(["", wanted]);
});

test.each([
  ["1d", "2024, 06, 15", "10", ["0"]],
  ["1min", "2024, 06, 15", "60", ["72000", "72060"]],
])("means of %s under their own model are stamped when their period starts", (every, date, interval, starts) => {
  const files = { "a.ict": icartt("", "72010, 1", "72020, 2", "72070, 3").replace("\n0\nStart", "\n10\nStart") };
  const { stderr, read } = inFolder(files, "resample", "a.ict", "--every", every, "--like", "a.ict", "-o", "b.ict");
  const lines = read("b.ict").trim().split("\n");
  expect([stderr, lines[6].slice(0, 12), lines[7], lines.slice(16).map((line) => line.split(",")[0].trim())]).toEqual([
    "",
    date,
    interval,
    starts,
  ]);
});

test("one column with decimal commas reads back as one column", () => {
  const text = stringifyTable([{ x: 1.234 }, { x: 2.5 }], { to: "csv", decimalComma: true });
  const table = parseTable(text);
  expect([table.toColumns(), table.warnings]).toEqual([{ x: [1.234, 2.5] }, []]);
});

test.each([
  [["--to", "csv"], true],
  [["--to", "json"], true],
  [["--units-in-names"], false],
  [["--set", "x = 1000 * x"], false],
])("a unit that is stated with %j is said to be lost: %s", (flags, isSaid) => {
  const { stderr } = inFolder({ "a.csv": "x,y\n1,2\n" }, "convert", "a.csv", "--unit", "x=ppb", ...flags);
  expect(stderr.includes('no place for the unit of "x"')).toBe(isSaid);
});
