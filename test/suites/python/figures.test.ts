/** The recipe for a figure of kernels, against netCDF4. */
import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { misplaced, readFigure } from "../../support/figure.js";
import { ROOT } from "../../support/files.js";
import { python } from "../../support/python.js";
import { OTHERS } from "../../support/shared.js";
import { userFolder } from "../../support/user.js";

const TCCON = join(OTHERS, "files/tccon-public.nc");
const EXPECTED = `
file = netCDF4.Dataset(args[0])
result = {name: file[name][:].tolist() for name in ["ak_xco2", "ak_altitude", "solzen"]}
`;

test("each kernel is a line, which is the lighter the lower the sun", () => {
  const options = userFolder();
  symlinkSync(TCCON, join(options.cwd, "public.nc"));
  const [script] = /^fortable view public\.nc .*kernels\.svg$/m.exec(
    readFileSync(join(ROOT, "docs/recipes.md"), "utf8"),
  );
  expect(spawnSync("sh", ["-ec", script], options)).toMatchObject({ status: 0, stderr: "" });
  const { panels, legend } = readFigure(readFileSync(join(options.cwd, "kernels.svg"), "utf8"));
  const [panel] = panels;
  expect([legend.title, panel.titles, panel.lines.length]).toEqual([
    "solzen (degrees)",
    ["ak_xco2", "ak_altitude (km)"],
    64,
  ]);

  const { ak_xco2: kernels, ak_altitude: altitudes, solzen } = python(EXPECTED, TCCON);
  const spectra = [...solzen.keys()].sort((a, b) => solzen[a] - solzen[b]);
  const linesOf = (spectrum) => {
    const levels = kernels[spectrum].map((kernel, level) => [kernel, altitudes[level]]);
    return panel.lines.filter(({ corners }) => misplaced(corners, levels, panel).length === 0);
  };
  expect(spectra.filter((spectrum) => linesOf(spectrum).length === 0)).toEqual([]);
  // Along viridis, green only grows.
  const greens = spectra.filter((_, at) => at % 4 === 0).map((spectrum) => linesOf(spectrum)[0].colour.slice(3, 5));
  expect(greens).toEqual([...new Set(greens)].sort());
});
