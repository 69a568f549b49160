import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { parseTable, stringifyTable } from "../../../../src/index.js";
import { SAMPLES, sample } from "../../../support/files.js";
import { ggg, read } from "../../../support/tables.js";

const utf16 = (text) => Buffer.from(text, "utf16le");
const afterRow = (text, added) => text.replace(/(\n.*\n)(.*\n)$/, `$1${added}$2`);

const WAYS = {
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "CR CR LF": (text) => text.replaceAll("\n", "\r\r\n"),
  "no last newline": (text) => text.trimEnd(),
  "Ctrl-Z": (text) => `${text}\x1a`,
  "Ctrl-Z on the last line": (text) => `${text.trimEnd()}\x1a`,
  "blank lines": (text) => `\n  \n${afterRow(text, "\n \t\n")}\n\n`,
  "trailing blanks": (text) => text.replaceAll("\n", "   \n"),
  "keys in capitals": (text) => text.replace(/missing|format/g, (key) => key.toUpperCase()),
  "a free-text comment": (text) => afterRow(text, "; the tracker stopped at 12:30, see log 7\n"),
  "a UTF-8 mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "UTF-16, big-endian": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 with no mark": utf16,
  gzip: (text) => gzipSync(text),
};

test.each(Object.keys(WAYS).flatMap((way) => SAMPLES.map((name) => [way, name])))(
  "%s: %s reads as the clean file does",
  (way, name) => {
    const [clean, resaved] = [parseTable(sample(name)), parseTable(WAYS[way](sample(name)))];
    expect([resaved.columns, resaved.toRecords(), resaved.warnings]).toEqual([clean.columns, clean.toRecords(), []]);
  },
);

test("widths count bytes, in UTF-8 and in Windows-1252", () => {
  const header = ["Site: Orléans", "format:(a8,f4.1)", "name T°"];
  const utf8 = ggg(header, ["Orléans 1.5"]);
  const legacy = Buffer.from(ggg(header, ["Orléans\x80 1.5"]), "latin1");
  expect(parseTable(utf8).toRecords()).toEqual([{ name: "Orléans", "T°": 1.5 }]);
  expect(parseTable(legacy).toRecords()).toEqual([{ name: "Orléans€", "T°": 1.5 }]);
  expect(parseTable(legacy).header.entries.Site).toBe("Orléans");
  expect(stringifyTable(parseTable(utf8))).toBe(utf8);
});

test("another code page gets a warning, and can be named", () => {
  expect(parseTable(Buffer.from("name x\n\xec\xe8\xf0 1\n", "latin1")).warnings).toMatchObject([
    { code: "ENCODING", line: 2 },
  ]);
  expect(read(Buffer.from(ggg(["name x"], ["\xec\xe8\xf0 1"]), "latin1"), { encoding: "windows-1251" })).toEqual([
    ["мир", 1],
  ]);
});

test("trailing text may be trimmed away", () => {
  expect(read(ggg(["format:(i2,a5)", "n name"], [" 1 ab", " 2"]))).toEqual([
    [1, "ab"],
    [2, ""],
  ]);
});
