// Copied to dist/. A program that uses require gets the classes of the apache-arrow that require gives it.
const found = require("apache-arrow");
const { arrowTableOf, fromArrow, readArrowTable } = require("./arrow-tables.js");

module.exports = {
  readArrow: (source, options) => readArrowTable(source, options, found),
  toArrow: (table, options) => arrowTableOf(table, options?.arrow ?? found),
  fromArrow,
};
