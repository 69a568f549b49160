// Runs the usual work once, so that the compiled form that is kept has the functions that it needs.
const { load, saveCaches } = require("../dist/command/start.cjs");

async function warmUp() {
  for (const name of ["site.vav", "site.grl", "site.mod"])
    await load("main.cjs").main(["convert", `sample-data/${name}`], "");
  saveCaches();
}

void warmUp();
