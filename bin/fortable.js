#!/usr/bin/env node
const { version } = require("../package.json");

require("../dist/command/start.cjs")
  .load("main.cjs")
  .main(process.argv.slice(2), version)
  .then((exitCode) => {
    process.exitCode = exitCode;
  });
