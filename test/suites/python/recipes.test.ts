/** The recipes that need TCCON's public file, against netCDF4. */
import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readTable } from "../../../src/index.js";
import { ROOT } from "../../support/files.js";
import { python } from "../../support/python.js";
import { OTHERS } from "../../support/shared.js";
import { userFolder } from "../../support/user.js";

const TCCON = join(OTHERS, "files/tccon-public.nc");
const EXPECTED = `
file = netCDF4.Dataset(args[0])
levels = {name: file[name][0].tolist() for name in ["ak_xco2", "prior_pressure", "prior_co2"]}
result = {"levels": levels, "april": {"xco2": file["xco2"][:][file["xco2_error"][:] < 1.5].tolist()}}
`;

test("a month's xco2, and one spectrum's kernel and prior", async () => {
  const options = userFolder();
  symlinkSync(TCCON, join(options.cwd, "public.nc"));
  for (const [, script] of readFileSync(join(ROOT, "docs/recipes.md"), "utf8").matchAll(/^```sh\n(.*?)^```/gms))
    expect(spawnSync("sh", ["-ec", script], options).status, script).toBe(0);
  for (const [name, expected] of Object.entries(python(EXPECTED, TCCON))) {
    const columns = (await readTable(join(options.cwd, `${name}.csv`))).toColumns();
    for (const [column, values] of Object.entries(expected)) {
      expect(values.length).toBeGreaterThan(20);
      expect(columns[column].map(Math.fround), column).toEqual(values);
    }
  }
});
