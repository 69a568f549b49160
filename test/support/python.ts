import { execFileSync } from "node:child_process";

/** Runs a script that is given `args`, and gives what it leaves in `result`. */
export function python(script, ...args) {
  const whole = `import json, sys, netCDF4, numpy, pandas, xarray\nargs, result = sys.argv[1:], None\n${script}\nprint(json.dumps(result))`;
  return JSON.parse(
    execFileSync(process.env.PYTHON ?? "/usr/bin/python3", ["-c", whole, ...args], {
      maxBuffer: 2 ** 28,
      encoding: "utf8",
    }),
  );
}
