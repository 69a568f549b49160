/** The Python suite holds netCDF against other readers. These need only Node. */
import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import * as h5 from "h5wasm/node";
import { expect, test } from "vitest";
import { diffTables, parseTable, readRecords, readTable, stringifyTable, writeTable } from "../../src/index.js";
import { fortable, newFile, sample, samplePath } from "../support/files.js";

async function written(rows) {
  const path = newFile("out.nc");
  await writeTable(path, rows, { to: "netcdf" });
  return path;
}

test("a time is added, and left out again for fixed-width text unless it is asked for", async () => {
  const path = await written(parseTable(sample("site.vav")));
  expect((await readRecords(path))[0].time).toBe("2024-06-15T14:03:45.000Z");
  expect(stringifyTable(await readTable(path))).toBe(sample("site.vav"));
  expect(stringifyTable(await readTable(path, { time: true }))).toContain("2024-06-15T14:03:45.000Z");
});

test("the command makes the time from columns that it does not write", async () => {
  const path = newFile("out.nc");
  fortable(["convert", samplePath("site.vav"), "--columns", "xco2", "-o", path]);
  expect((await readRecords(path))[0]).toEqual({ time: "2024-06-15T14:03:45.000Z", xco2: 0.000421125 });
});

test("odd names and values come back", async () => {
  const rows = [
    {
      "RMS/CL": Number.NaN,
      RMS_CL: 9.969209968386869e36,
      "": true,
      ["é".repeat(300)]: -9223372036854775806n,
      time: "noon",
      row: null,
    },
    { "RMS/CL": null, RMS_CL: null, "": null, ["é".repeat(300)]: null, time: "", row: "ü " },
  ];
  expect(await readRecords(await written(rows))).toEqual(rows);
  expect(await readRecords(await written(rows.slice(0, 1)))).toEqual(rows.slice(0, 1));
});

test("a failed write leaves the old file, and nothing else", async () => {
  const path = newFile("out.nc", "old");
  await expect(writeTable(path, [{ a: 1 }, { b: 2 }], { to: "netcdf" })).rejects.toThrow("a");
  const bad = newFile("bad.vav", sample("site.vav").replace("167.61979", "16x.61979"));
  expect(fortable(["convert", bad, "-o", path]).status).toBe(1);
  expect([readFileSync(path, "utf8"), readdirSync(dirname(path))]).toEqual(["old", ["out.nc"]]);
});

test("plain HDF5, and a damaged file, get one line and none of the library's", async () => {
  await h5.ready;
  const plain = newFile("plain.h5");
  const file = new h5.File(plain, "w");
  file.create_dataset({ name: "x", data: [1, 2] });
  file.close();
  expect(fortable(["head", plain]).stderr).toBe(`${plain}: this is HDF5, but not netCDF: it names no dimensions\n`);
  const bytes = readFileSync(await written(parseTable(sample("site.vav"))));
  const { status, stdout, stderr } = fortable(["head", "-"], { input: bytes.fill(7, 700, 2000) });
  expect([status, stdout, stderr]).toEqual([1, "", expect.stringMatching(/^.*damaged or cut short.*\n$/)]);
});

test("a damaged heap, which has no checksum, is refused and not gone round for ever", async () => {
  const bytes = readFileSync(await written(parseTable(sample("site.vav"))));
  const heap = bytes.indexOf("GCOL");
  const { status, stderr } = fortable(["head", "-"], { input: bytes.fill(0, heap + 16, heap + 32), timeout: 60_000 });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^.*damaged or cut short.*\n$/)]);
});

test("the added time is no difference from the original", async () => {
  expect(await diffTables(samplePath("site.vav"), await written(parseTable(sample("site.vav"))))).toMatchObject({
    equal: true,
  });
});
