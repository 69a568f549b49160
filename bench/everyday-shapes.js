// Files with the ordinary things that a fast path could fall over: quotes, accents, gaps and comments.
import { parseFormat } from "../dist/index.js";
import { measured, oneOf, random, reseed, writeLines } from "./generate.js";

export const LINE_LIST = "(i2,i1,f12.6,2es10.3,2f5.3,f10.4,f4.2,f8.6,4a15,a6,a12,a1,2f7.1)";

const isoOf = (instant) => new Date(instant).toISOString().replace(/\.\d+/, "");
const quoted = (text) => (/[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** A log of samples, with places and remarks that people typed. */
function samples(path, count) {
  reseed();
  const places = ["Zürich, roof", "Orléans", "Park Falls, WI", "Białystok", "Sodankylä", "Izaña, Tenerife", "東京"];
  const remarks = ["ok", "cloud, thin", 'operator said "fine"', "pump off, then on", "wind > limit – gusts", ""];
  const [co2, temperature] = [measured(410, 0.02), measured(15, 1)];
  writeLines(path, ["id,time,place,co2,temperature,remark"], count, (row) =>
    [
      row,
      isoOf(Date.UTC(2020, 0, 1) + 60_000 * row),
      quoted(oneOf(places)),
      co2().toFixed(3),
      temperature().toFixed(2),
      quoted(oneOf(remarks)),
    ].join(),
  );
}

/** A spectroscopic line list: 19 fields in 160 bytes. */
function lineList(path, count) {
  const format = parseFormat(LINE_LIST);
  writeLines(path, [], count, (row) =>
    format.write([
      ...[1 + (row % 40), 1, 4000 + row / 97, 1e-23 / (1 + row), 0.01 * row, 0.07, 0.095, row / 61, 0.75, -0.005],
      ...["0 0 0 01", "3 0 0 13", `P ${row % 90}e`, "", "465544", "2 2 2 1 1 7", "*", 51, 53],
    ]),
  );
}

/** Retrievals at uneven times, over the span of five times as many `minutes`. */
function spectra(path, count) {
  reseed();
  const [xco2, error, angle] = [measured(410, 0.01), measured(0.6, 0.5), measured(50, 0.8)];
  writeLines(path, ["time,spectrum,xco2,xco2_error,solzen"], count, (row) => {
    // No spectrum is halfway between two minutes, where programs may choose differently.
    const seconds = 300 * row + 60 * Math.floor(4 * random()) + oneOf([3, 11, 24, 37, 52]);
    const time = isoOf(Date.UTC(2020, 0, 1) + 1000 * seconds);
    return [time, `pa${row}.001`, xco2().toFixed(2), error().toFixed(3), angle().toFixed(2)].join();
  });
}

/** A weather station's rows. */
function minutes(path, count) {
  reseed();
  const values = [measured(960, 0.01), measured(12, 1), measured(60, 0.4), measured(4, 1)];
  writeLines(path, ["time,pressure,temperature,humidity,wind"], count, (row) =>
    [isoOf(Date.UTC(2020, 0, 1) + 60_000 * row), ...values.map((next) => next().toFixed(2))].join(),
  );
}

const withNumbers = (change) => (cells) => cells.map((cell, at) => (at < 3 ? cell : change(cell)));

/** What becomes of one row in ten. */
export const CLIFFS = {
  nothing: (cells) => cells,
  quotes: (cells) => cells.with(2, '"cloud, ""thin"""'),
  accents: (cells) => cells.with(1, "Orléans"),
  nan: withNumbers(() => "nan"),
  NA: withNumbers(() => "NA"),
  "empty cells": (cells) => withNumbers(() => "")(cells).with(2, ""),
  "long decimals": withNumbers((cell) => String(Number(cell) / 3)),
  CRLF: (cells) => cells.with(-1, `${cells.at(-1)}\r`),
  "comment lines": (cells) => cells.with(0, `# the pump was checked\n${cells[0]}`),
};

/** A plain table of a time, two words and six numbers, but for `change`. */
export function cliff(change, separator) {
  return (path, count) => {
    reseed();
    const values = [410, 1.9, 0.1, 960, 15, 60].map((size) => measured(size, 0.1));
    const names = ["time", "site", "sky", "co2", "ch4", "co", "pressure", "temperature", "humidity"];
    writeLines(path, [names.join(separator)], count, (row) => {
      const words = [oneOf(["Lamont", "Darwin", "Bremen"]), oneOf(["clear", "haze", "cloud"])];
      const cells = [isoOf(Date.UTC(2020, 0, 1) + 60_000 * row), ...words, ...values.map((next) => next().toFixed(3))];
      return (random() < 0.1 ? change(cells) : cells).join(separator);
    });
  };
}

/** Each with its file's name, its number of rows, and what writes it. */
export const EVERYDAY_SHAPES = {
  samples: ["samples.csv", 1_200_000, samples],
  samplesTenfold: ["samples.csv", 12_000_000, samples],
  lineList: ["lines.par", 600_000, lineList],
  spectra: ["spectra.csv", 300_000, spectra],
  minutes: ["minutes.csv", 1_500_000, minutes],
  spectraTenfold: ["spectra.csv", 3_000_000, spectra],
  minutesTenfold: ["minutes.csv", 15_000_000, minutes],
};
