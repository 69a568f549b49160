import { readFileSync } from "node:fs";
import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import { expect, test } from "vitest";
import { fromArrow, readArrow, toArrow } from "../../src/arrow.js";
import { parseTable, stringifyTable } from "../../src/index.js";
import { converted, fortable, newFile, sample, samplePath } from "../support/files.js";
import { ggg, longVav } from "../support/tables.js";

const MIXED = ggg(
  ["format:(a4,i9,i18,l2,f5.1)", "id n big ok x"],
  [
    "é          1 20140906123456721 T -0.0",
    "    ********* ***************** F  NaN",
    "c           3                 4  *****",
  ],
);
const MIXED_ROWS = [
  { id: "é", n: 1, big: 20140906123456721n, ok: true, x: -0 },
  { id: "", n: null, big: null, ok: false, x: Number.NaN },
  { id: "c", n: 3, big: 4n, ok: null, x: null },
];

test("an independent reader gets the same values, nulls and types from the command's file", () => {
  const path = newFile("out.arrow");
  fortable(["convert", newFile("in", MIXED), "-o", path]);
  const table = flechette.tableFromIPC(readFileSync(path), { useBigInt: true });
  expect(table.toArray()).toEqual(MIXED_ROWS);
  expect(table.schema.fields.map(({ type }) => type.bitWidth)).toEqual([undefined, 32, 64, undefined, undefined]);
  expect(table.schema.fields[4].metadata.get("descriptor")).toBe("f5.1");
});

test("so it does from a file of several batches, and from one with no rows", () => {
  const { bytes } = fortable(["convert", newFile("in", longVav(6000)), "--to", "arrow"]);
  expect(flechette.tableFromIPC(bytes).toArray()).toEqual(parseTable(longVav(6000)).toRecords());
  expect(
    flechette.tableFromIPC(fortable(["convert", newFile("in", longVav(0)), "--to", "arrow"]).bytes).names,
  ).toHaveLength(12);
});

test("toArrow shares the table's memory and carries units", async () => {
  const table = parseTable(sample("site.vav"));
  expect(toArrow(table).getChild("xco2").data[0].values.buffer).toBe(table.batches[0].vectors[8].values.buffer);
  expect(toArrow(table).getChild("xco2").nullCount).toBe(1);
  expect((await readArrow(samplePath("site.mod"))).schema.fields[0].metadata.get("unit")).toBe("mbar");
});

test("fromArrow gives the file back, or a slice of it", () => {
  const table = arrow.tableFromIPC(arrow.tableToIPC(toArrow(parseTable(sample("site.vav")))));
  expect(stringifyTable(fromArrow(table))).toBe(sample("site.vav"));
  expect(fromArrow(table.slice(1, 4)).toColumns().xco2).toEqual([4.2125e-4, null, 4.215e-4]);
  expect(fromArrow(table.slice(3, 5)).toRecords()).toEqual(parseTable(sample("site.vav")).toRecords().slice(3, 5));
});

test.each(["file", "stream"])("the command reads another writer's %s, from a path or a pipe", (format) => {
  const columns = {
    id: ["a", null],
    n: Uint8Array.of(1, 2),
    x: Float32Array.of(0.5, 1.5),
    day: [new Date(0), null],
    list: [[1], [2]],
  };
  const bytes = flechette.tableToIPC(flechette.tableFromArrays(columns), { format });
  const rows = [
    { id: "a", n: 1, x: 0.5, day: "1970-01-01" },
    { id: null, n: 2, x: 1.5, day: null },
  ];
  expect(converted([newFile("in", bytes), "--columns", "id,n,x,day"])).toEqual(rows);
  expect(converted(["-", "--columns", "id,n,x,day"], { input: bytes })).toEqual(rows);
  expect(fortable(["convert", "-"], { input: bytes }).stderr).toMatch(/column "list" is of type \w*List/);
  expect(fortable(["convert", "-", "--columns", "id"], { input: bytes.subarray(0, bytes.length - 30) })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("damaged or cut short"),
  });
});
