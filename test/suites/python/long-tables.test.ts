/** Variables of several dimensions, and our files after other programs have edited them. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openTable, readTable, writeTable } from "../../../src/index.js";
import { fortable, newFile, samplePath } from "../../support/files.js";
import { python } from "../../support/python.js";
import { OTHERS } from "../../support/shared.js";

const TCCON = join(OTHERS, "files/tccon-public.nc");
const single = (value) =>
  typeof value === "number" && !Number.isNaN(value)
    ? Math.fround(value)
    : value === null || Number.isNaN(value)
      ? null
      : value;

const ALL_VARIABLES = `
def walk(group, prefix=""):
    for name, variable in group.variables.items():
        values = numpy.ma.masked_invalid(variable[...]) if variable.dtype != str else variable[...]
        yield prefix + name, numpy.ma.ravel(values).tolist()
    for name, inner in group.groups.items():
        yield from walk(inner, prefix + name + "/")
result = dict(walk(netCDF4.Dataset(args[0])))`;

async function expectEveryVariable(path) {
  const all = Object.entries(python(ALL_VARIABLES, path));
  for (const [name, values] of all) {
    const table = await readTable(path, { columns: [name] });
    const ours = table.toColumns()[name].map((value) => (table.columns[0].isTime ? Date.parse(value) / 1000 : value));
    expect([name, ours.map(single)]).toEqual([name, values.map(single)]);
  }
  return all.length;
}

test("every variable of TCCON's public file equals netCDF4's", async () => {
  expect(await expectEveryVariable(TCCON)).toBeGreaterThan(70);
});

test("the warning's own command reaches what was left out", () => {
  const [, columns] = /--columns (\S+),/.exec(fortable(["convert", TCCON]).stderr);
  expect(fortable(["convert", TCCON, "--columns", columns]).stdout.split("\n")).toHaveLength(64 * 51 + 2);
});

test.each(["NETCDF4", "NETCDF3_CLASSIC"])(
  "%s: any order of dimensions gives xarray's table, across slices",
  async (kind) => {
    const path = newFile("cube.nc");
    const wanted = python(
      `
random = numpy.random.default_rng(1)
cube = xarray.Dataset(
    {"v": (("t", "y", "x"), random.random((3, 300, 250))), "w": (("x", "t"), random.random((250, 3))), "u": ("y", random.random(300)), "c": 2.5},
    {"y": numpy.arange(300.0) / 2})
packed = {"v": {"zlib": True, "chunksizes": (2, 70, 90)}} if args[1] == "NETCDF4" else {}
cube.to_netcdf(args[0], format=args[1], unlimited_dims=["t"] if packed else [], encoding=packed)
result = {order: cube.to_dataframe(order.split(",")).reset_index().to_dict("list") for order in ["t,y,x", "x,t,y"]}`,
      path,
      kind,
    );
    for (const [dimension, columns] of Object.entries(wanted)) {
      const ours = (await readTable(path, { dimension, columns: Object.keys(columns) })).toColumns();
      for (const name of Object.keys(columns))
        expect(ours[name].join() === columns[name].join(), `${name} along ${dimension}`).toBe(true);
    }
    await expectEveryVariable(path);
  },
);

test("a variable that ends early is null from there on, and a matrix has two dimensions", async () => {
  const path = newFile("short.nc");
  const cdl =
    "netcdf t { dimensions: n = UNLIMITED; m = 2; variables: int a(n); int b(n, m); int c(m, m); data: a = 1, 2; c = 1, 2, 3, 4; }";
  execFileSync("ncgen", ["-4", "-o", path, newFile("short.cdl", cdl)]);
  python("with netCDF4.Dataset(args[0], 'a') as file:\n    file['b'][0] = [5, 6]\n    file['a'][2] = 3", path);
  expect((await readTable(path, { columns: ["a", "b"] })).toColumns()).toEqual({
    a: [1, 1, 2, 2, 3, 3],
    b: [5, 6, null, null, null, null],
  });
  expect((await readTable(path, { columns: ["m", "m_2", "c"] })).toColumns()).toEqual({
    m: [0, 0, 1, 1],
    m_2: [0, 1, 0, 1],
    c: [1, 2, 3, 4],
  });
});

async function ours() {
  const path = newFile("ours.nc");
  const table = await readTable(samplePath("site.vav"), { time: true, columns: ["solzen", "xch4"] });
  Object.assign(table.columns[1], { unit: "deg" });
  Object.assign(table.columns[2], { unit: "parts" });
  await writeTable(path, table, { to: "netcdf" });
  return { path, columns: table.toColumns() };
}

test("xarray selects by time, and the unit and values that it changes are what we read", async () => {
  const [{ path, columns }, edited] = [await ours(), newFile("edited.nc")];
  const script = `
data = xarray.open_dataset(args[0]).sel(time=slice("2024-06-15T15:00", "2024-06-15T17:00"))
result = [data.solzen.units, data.xch4.units]
data["xch4"] = (data.xch4 * 1e9).assign_attrs(units="ppb")
data.to_netcdf(args[1])`;
  expect(python(script, path, edited)).toEqual(["degree", "1"]);
  const table = await readTable(edited);
  const rows = [...columns.time.keys()].filter((row) => /T1[56]/.test(columns.time[row]));
  expect(Object.fromEntries(table.columns.map(({ name, unit }) => [name, unit]))).toEqual({
    solzen: "deg",
    xch4: "ppb",
  });
  expect(table.toColumns().xch4).toEqual(rows.map((row) => columns.xch4[row] && columns.xch4[row] * 1e9));
});

test("rows that netCDF4 skips when it appends are masked, for it and for us", async () => {
  const { path, columns } = await ours();
  const script = `
with netCDF4.Dataset(args[0], "a") as file:
    file["time"][8:11] = file["time"][7] + numpy.arange(1, 4)
    file["solzen"][10] = 45
result = netCDF4.Dataset(args[0])["solzen"][8:].tolist()`;
  expect(python(script, path)).toEqual([null, null, 45]);
  expect((await readTable(path)).toColumns()).toMatchObject({
    solzen: [...columns.solzen, null, null, 45],
    xch4: [...columns.xch4, null, null, null],
  });
});

test("attributes travel through Arrow and Parquet and back", async () => {
  let table = await readTable(TCCON, { columns: ["time", "xco2", "xco2_error"] });
  const path = newFile("back");
  for (const to of ["arrow", "parquet", "netcdf"]) {
    await writeTable(path, table, { to });
    table = await readTable(path);
  }
  const script = `result = [{key: str(value) for key, value in netCDF4.Dataset(path)["xco2"].__dict__.items() if key != "_FillValue"} for path in args]`;
  const [before, after] = python(script, TCCON, path);
  expect([after, Object.keys(before).length > 3]).toEqual([before, true]);
});

test("a huge chunk, or a huge empty dimension, is past a limit and not damaged", async () => {
  const path = newFile("huge.nc");
  python(
    `
with netCDF4.Dataset(args[0], "w") as file:
    file.createDimension("n", 40_000_000), file.createDimension("m", 2 ** 40)
    file.createVariable("x", "f8", "n", zlib=True, chunksizes=[40_000_000])
    file.createVariable("y", "f8", "m", chunksizes=[1024])`,
    path,
  );
  await expect(readTable(path, { columns: ["x"] })).rejects.toMatchObject({ code: "LIMIT" });
  await expect(openTable(path, { columns: ["y"] })).rejects.toMatchObject({ code: "LIMIT" });
});
