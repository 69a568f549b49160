import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { COMMAND, converted, fortable, newFile, newFolder, sample, samplePath } from "../support/files.js";
import { editLine, FIRST_VAV_ROW, ggg, lines, longVav } from "../support/tables.js";

const [vav, runlog] = [samplePath("site.vav"), samplePath("site.grl")];
const shell = (script, ...args) =>
  spawnSync("bash", ["-o", "pipefail", "-c", script, process.execPath, COMMAND, ...args], { encoding: "utf8" });

describe("convert", () => {
  test("prints CSV, and JSON on request", () => {
    expect(fortable(["convert", vav, "--columns", "xco2,spectrum"]).stdout).toMatch(
      /^xco2,spectrum\n0.000421125,xx20240615saaaaa.010\n.*\n,xx/,
    );
    expect(converted([vav])[0]).toEqual(FIRST_VAV_ROW);
  });

  test("copies a runlog byte for byte, onto itself too", () => {
    const path = newFile("a.grl", sample("site.grl"));
    expect(fortable(["convert", path, "-o", path])).toMatchObject({ status: 0, stdout: "", stderr: "" });
    expect(readFileSync(path, "utf8")).toBe(sample("site.grl"));
    const csv = fortable(["convert", runlog, "--markers"]).stdout;
    expect(fortable(["convert", "-", "--like", runlog, "-o", "/dev/stdout"], { input: csv }).stdout).toBe(
      sample("site.grl"),
    );
  });

  test("ends quietly when its reader does", () => {
    expect(shell('"$0" "$1" convert "$2" | head -n 1', newFile("a", longVav(5000)))).toMatchObject({
      status: 0,
      stderr: "",
    });
  });

  test("keeps its exit code when nobody reads", () => {
    const exitCodeOf = (command) =>
      shell(`mkfifo "$2"; exec 3<>"$2" 4>"$2" 3<&-; "$0" "$1" ${command} >&4 2>&4`, newFile("pipe")).status;
    expect([exitCodeOf("--help"), exitCodeOf("check absent"), exitCodeOf("head")]).toEqual([0, 1, 2]);
  });

  test("shows a bad value under carets", () => {
    const input = editLine(sample("site.vav"), 8, (line) => line.replace("167.6", "16x.6"));
    expect(fortable(["convert", "-", "-o", newFile("a.csv")], { input })).toMatchObject({
      status: 1,
      stderr: lines(
        '<stdin>:8:72: cannot read "16x.61979" as f13.5 for column "day"',
        "  8 | …          2024.45797757    16x.61979     14.87500  …",
        "    |                         ^^^^^^^^^^^^^",
        "hint: --on-error skip drops such rows; --on-error null keeps them without this value",
      ),
    });
    expect(fortable(["convert", "-", "--on-error", "skip"], { input })).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^warning: .*skipped 1 bad row/),
    });
  });

  test.each([
    [["convert", "absent.vav"], 1, "absent.vav: cannot read: no such file or folder"],
    [["info", "."], 1, ".: cannot read: this is a folder, not a file"],
    [["convert", vav, "-o", "absent/a.csv"], 1, "absent/a.csv: cannot write: no such file or folder"],
    [["head", vav, "--columns", "xc02"], 2, `${vav}: no column "xc02"; the nearest name is "xco2"`],
    [["convert", vav, "--to", "xml"], 2, "Allowed choices"],
    [["convert", vav, "--to", "csv", "--rows-only"], 2, "fixed-width output"],
    [["head"], 2, "missing required argument"],
  ])("%j gets one line", (args, status, message) => {
    const result = fortable(args);
    expect([result.status, result.stdout, result.stderr.split("\n")]).toEqual([
      status,
      "",
      [expect.stringContaining(message), ""],
    ]);
  });
});

describe("many inputs", () => {
  const [a, b] = [
    newFile("a", ggg(["format:(a2,i3)", "id n"], ["a   1"])),
    newFile("b.csv", lines("x,n,id", "0.5,2.5,")),
  ];

  test("join by name, with each row's file", () => {
    expect(converted([a, b, "-", "--source-column", "file"], { input: '{"x":7}' })).toEqual([
      { id: "a", n: 1, x: null, file: a },
      { id: null, n: 2.5, x: 0.5, file: b },
      { id: null, n: null, x: 7, file: "<stdin>" },
    ]);
    expect(converted([a, b, "--columns", "x,n"])).toEqual([
      { x: null, n: 1 },
      { x: 0.5, n: 2.5 },
    ]);
  });

  test("types that clash are an error", () => {
    const c = newFile("c.csv", lines("id,n", "c,many"));
    expect(fortable(["convert", a, c])).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining(`column "n" is text here, but integer in ${a}`),
    });
  });

  test("files of one layout keep their header", () => {
    expect(fortable(["convert", vav, vav, "--to", "fixed"]).stdout).toBe(
      longVav(2).replace("6 12", " 6   12     16   6"),
    );
  });

  test("1,000 files join with few open files and a small heap", () => {
    const folder = newFolder();
    for (let index = 0; index < 1000; index++) writeFileSync(join(folder, `${index}.vav`), sample("site.vav"));
    const joined = shell(
      'ulimit -n 48; "$0" --max-old-space-size=48 "$1" convert "$2"/*.vav -o "$2"/all.parquet',
      folder,
    );
    expect(joined).toMatchObject({ status: 0, stderr: "" });
    expect(JSON.parse(fortable(["info", join(folder, "all.parquet"), "--json"]).stdout).numRows).toBe(8000);
  });
});

test("info tells the layout and the columns", () => {
  expect(fortable(["info", runlog]).stdout).toMatch(
    /fixed width, with markers\nsize +7 rows, 36 columns\n.*\n 2 +Year +integer +i4\n/s,
  );
  expect(JSON.parse(fortable(["info", vav, "--json"]).stdout)).toMatchObject({
    numRows: 8,
    header: { missing: [9.8765e35] },
    columns: { length: 12 },
  });
});

test("head aligns what fits, and sends no control character", () => {
  expect(fortable(["head", vav, "-n", "2"], { env: { COLUMNS: "60" } })).toMatchObject({
    stdout: lines(
      "spectrum                       year        day     hour",
      "xx20240615saaaaa.010  2024.45788508  167.58594  14.0625",
      "xx20240615saaaaa.020  2024.45797757  167.61979  14.875",
    ),
    stderr: expect.stringContaining("8 more columns"),
  });
  for (const command of ["head", "info", "stats"]) {
    expect(fortable([command, "-"], { input: ggg(["a\x1b[2J b"], ["x\x1b]0; 1"]) }).stdout).toMatch(
      /^[ -~\n]*\\x1b[ -~\n]*$/,
    );
  }
});

test("stats gives the textbook figures, even for large values that lie close", () => {
  const input = ggg(
    ["missing: -9", "id x"],
    [2, 4, 4, 4, 5, 5, 7, 9].map((value) => `a ${1e9 + value}`).concat("b -9"),
  );
  expect(JSON.parse(fortable(["stats", "-", "--json"], { input }).stdout).columns).toEqual([
    { name: "id", type: "text", count: 9, nulls: 0, min: null, max: null, mean: null, std: null },
    {
      name: "x",
      type: "real",
      count: 8,
      nulls: 1,
      min: 1e9 + 2,
      max: 1e9 + 9,
      mean: 1e9 + 5,
      std: expect.closeTo(Math.sqrt(32 / 7), 6),
    },
  ]);
});

test("check lists every problem of every file, up to a number", () => {
  const bad = newFile(
    "bad.vav",
    sample("site.vav").replaceAll("1.50000E+22", "1.50000X+22").replace("   8   6", "   9   6"),
  );
  expect(fortable(["check", vav, runlog])).toMatchObject({
    status: 0,
    stdout: lines(`${vav}: ok, 8 rows`, `${runlog}: ok, 7 rows`),
  });
  const { status, stdout } = fortable(["check", bad, "absent", vav, "--max-problems", "2"]);
  expect([status, stdout.replaceAll(bad, "bad")]).toEqual([
    1,
    lines(
      "bad:1: warning: the counts line gives 9 rows, but the file has 8",
      'bad:7:137: error: cannot read "1.50000X+22" as 1pe13.5 for column "luft_error"',
      "bad: 8 errors, 1 warning; the first 2 are shown (--max-problems)",
      "absent: error: cannot read: no such file or folder",
      "absent: 1 error",
      `${vav}: ok, 8 rows`,
    ),
  ]);
});

describe("diff", () => {
  const a = newFile("a", ggg(["id x y"], ["p 1.0 5", "q 2.0 NaN", "r 100.0 7"]));
  const b = newFile("b", lines("id,x,z", "r,100.5,1", "p,1.25,1", "s,3,1", "q,2,1"));

  test("pairs rows by key, and reports what differs", () => {
    const { status, stdout } = fortable(["diff", a, b, "--key", "id"]);
    expect([status, stdout.replaceAll(a, "A").replaceAll(b, "B")]).toEqual([
      1,
      lines(
        "1 column only in A: y",
        "1 column only in B: z",
        "1 row only in B: s",
        "column  differ  largest  at id    a      b",
        "x            2      0.5      r  100  100.5",
      ),
    ]);
  });

  test.each([
    [[], 1],
    [["--atol", "0.5"], 0],
    [["--rtol", "0.01"], 1],
    [["--rtol", "0.01", "--atol", "0.24"], 0],
  ])("with %j exits %i", (flags, status) => {
    expect(
      fortable(["diff", a, "-", ...flags], { input: lines("id,x,y", "p,1.25,5", "q,2,NaN", "r,100.5,7") }).status,
    ).toBe(status);
  });

  test("a null is not within any tolerance, and a longer file differs", () => {
    expect(fortable(["diff", a, "-", "--atol", "1e9"], { input: lines("id,x,y", "p,,5") }).stdout).toMatch(
      /2 rows only in .*: 2, 3\n.*\nx +1 +1 +1 +null/,
    );
  });
});

test.each([
  ["fortable c", "convert check completion"],
  ["fortable convert --to ''", "csv tsv json ndjson arrow parquet netcdf icartt ames fixed"],
  ["fortable diff --rt", "--rtol"],
  ["fortable completion ''", "bash zsh"],
  ["fortable head si", ""],
])("bash completes %s", (words, offered) => {
  const script = `eval "$("$0" "$1" completion bash)"; COMP_WORDS=(${words}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _fortable; echo "\${COMPREPLY[*]}"`;
  expect(shell(script).stdout).toBe(`${offered}\n`);
});

test("--version and help with examples", () => {
  expect(fortable(["--version"]).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect(fortable(["convert", "--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("Examples:") });
});

test.each([
  [["convert", "https://example.org/pa.vav"], "curl -sL URL"],
  [["convert", newFile("a.xlsx", "PK\x03\x04")], "save the sheet as CSV"],
  [["convert", samplePath("site.vav"), "--sort", "hour"], "fortable sort FILE --by NAME"],
  [["head", samplePath("site.vav"), "--every", "1d"], "that is for fortable resample"],
])("%j is told the way forward", (args, words) => {
  expect(fortable(args).stderr).toContain(words);
});

test("columns that share a likely fill value get one note", () => {
  const { stderr } = fortable(["stats", "-"], {
    input: `a,b,c\n${"1.5,2.5,3\n2.5,1.5,4\n".repeat(10)}-999,-999,-999\n`,
  });
  expect(stderr).toBe('note: -999 in columns "a", "b", "c" looks like a fill value; if it is, use --missing=-999\n');
});

test("stats points out a column of nines, but not a setting of 9900", () => {
  const { stdout, stderr } = fortable(["stats", newFile("a.csv", "set,gap\n9900,9999\n9900,9999\n")]);
  expect((stdout + stderr).match(/--missing \S+/g)).toEqual([expect.stringContaining("9999")]);
});
