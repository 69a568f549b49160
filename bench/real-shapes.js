// Files shaped like those that people have, with seeded values that drift and scatter as measurements do.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { measured, random, reseed, writeLines } from "./generate.js";

const exponent = (value, decimals) => value.toExponential(decimals).replace(/e([+-])(\d)$/, "e$10$2");
const two = (number) => String(number).padStart(2, "0");

/** An aircraft campaign's merge: values of any width, and instruments that are off for long stretches. */
function icartt(path, count) {
  reseed();
  const names = Array.from({ length: 102 }, (_, index) => `var_${index}`);
  const columns = names.map((_, index) => ({
    next: measured(10 ** (4 * random() - 1) * (index % 9 ? 1 : -1), 0.2),
    digits: [10, 5, 4, 7, 10, 6][index % 6],
    isOff: false,
  }));
  const cellOf = (column, index) => {
    if (random() < (column.isOff ? 0.02 : index % 3 ? 0.015 : 0.0005)) column.isOff = !column.isOff;
    return column.isOff ? "    -999999" : `  ${Number(column.next().toPrecision(column.digits))}`;
  };
  const comments = ["ULOD_FLAG: -777777", "LLOD_FLAG: -888888", ["UTC", ...names].join(", ")];
  const header = [
    ...["Maker", "Place", "Merge", "Campaign", "1, 1", "2016, 07, 15, 2017, 01, 01", "1", "UTC, s", "102"],
    ...[names.map(() => 1).join(", "), names.map(() => -999999).join(", ")],
    ...[...names.map((name) => `${name}, ppbv`), "0", "3", ...comments],
  ];
  writeLines(path, [`${header.length + 1}, 1001`, ...header], count, (row) =>
    [60_000 + row, ...columns.map(cellOf)].join(),
  );
}

/** Flask samples: codes, times and numbers. */
function gml(path, count) {
  reseed();
  const names =
    "site_code year month day hour minute second datetime time_decimal air_sample_container_id value value_unc latitude longitude altitude elevation intake_height method event_number instrument analysis_datetime qcflag";
  const header = ["# value:_FillValue : -999.999", "# value:units : ppm", "# value_unc:_FillValue : -999.999", names];
  const [value, error] = [measured(400, 0.02), measured(0.1, 1)];
  const isoOf = (instant) => new Date(instant).toISOString().replace(/\.\d+/, "");
  writeLines(path, [`# header_lines : ${header.length + 1}`, ...header], count, (row) => {
    const instant = Date.UTC(1980, 0, 1) + 60_000 * (20 * row + Math.floor(20 * random()));
    const parts = isoOf(instant).split(/\D/, 6).map(Number);
    return [
      ...["MLO", ...parts, isoOf(instant), 1970 + instant / 31_556_952_000, `${Math.floor(9000 * random())}-99`],
      ...(random() < 0.02 ? ["-999.999", "-999.999"] : [value().toFixed(2), error().toFixed(3)]),
      ...[
        "19.536 -155.576 3437.0 3397.0 40.0",
        random() < 0.5 ? "P" : "D",
        1000 + row,
        `L${3 + Math.floor(row / 1e5)}`,
      ],
      ...[isoOf(instant + 1e9 * random()), random() < 0.9 ? "..." : ".X."],
    ].join(" ");
  });
}

function analyserRows(shareOfNaN = 0.01) {
  reseed();
  const values = [
    [410, 0.01, 3],
    [1.9, 0.01, 4],
    [1.2, 0.1, 3],
    [140, 0.001, 2],
    [45, 0.001, 3],
  ].map(([size, noise, decimals]) => {
    const next = measured(size, noise);
    return () => (random() < shareOfNaN ? "nan" : next().toFixed(decimals));
  });
  return (row) => {
    const [date, clock] = new Date(Date.UTC(2021, 2, 1) + 1250 * row).toISOString().split(/[TZ]/);
    return [
      date,
      clock,
      (1614556800 + 1.25 * row).toFixed(2),
      0,
      1 + (Math.floor(row / 600) % 4),
      ...values.map((next) => next()),
    ];
  };
}
const ANALYSER_NAMES = ["DATE", "TIME", "EPOCH_TIME", "ALARM", "valve", "CO2", "CH4", "H2O", "pressure", "temperature"];

function analyser(path, count) {
  const rowOf = analyserRows();
  writeLines(path, [ANALYSER_NAMES.join(" ")], count, (row) => rowOf(row).join(" "));
}

/** The instrument is off for a tenth of the time, in runs of some hundred rows. */
function analyserWithGaps(path, count) {
  const rowOf = analyserRows(0);
  let isOff = false;
  writeLines(path, [ANALYSER_NAMES.join(" ")], count, (row) => {
    if (random() < (isOff ? 0.009 : 0.001)) isOff = !isOff;
    return (isOff ? rowOf(row).fill("nan", 5) : rowOf(row)).join(" ");
  });
}

function ndjson(path, count) {
  const rowOf = analyserRows();
  const cellOf = (cell, at) => `"${ANALYSER_NAMES[at]}":${at < 2 ? `"${cell}"` : cell === "nan" ? "null" : cell}`;
  writeLines(path, [], count, (row) => `{${rowOf(row).map(cellOf).join()}}`);
}

/** GGG's last text file: narrow fields, and no format. */
function oof(path, count) {
  reseed();
  const columns = Array.from({ length: 48 }, (_, index) => {
    const decimals = [2, 3, 1, 4][index % 4];
    return {
      name: `x${index}`,
      decimals,
      next: measured((index % 7 ? 1 : -1) * 10 ** (4 - decimals) * (0.1 + 0.4 * random()), 0.3),
    };
  });
  const names = ["flag", "spectrum", "year", "day", "hour", ...columns.map(({ name }) => name)];
  writeLines(path, [`2 ${names.length}`, ` ${names.join("  ")}`], count, (row) => {
    const day = 1 + (Math.floor(row / 800) % 365);
    const spectrum = `pa2004${two(1 + (day % 12))}${two(1 + (day % 28))}saaaaa.${String(row % 800).padStart(3, "0")}`;
    const start = `${String(row % 11 ? 0 : 9).padStart(3)} ${spectrum.padEnd(57)}   2004.${`${day}.`.padStart(7)}${(12 + (row % 800) / 80).toFixed(3).padStart(9)}`;
    return start + columns.map(({ next, decimals }) => next().toFixed(decimals).padStart(9)).join("");
  });
}

/** A folder of model atmospheres, 72 levels each. */
function mods(folder, count) {
  reseed();
  mkdirSync(folder);
  const near = (size, noise = 0.05) => size * (1 + noise * (random() - 0.5));
  const fixed = (value, width, decimals) => value.toFixed(decimals).padStart(width);
  const scientific = (value) => exponent(value, 3).padStart(14);
  for (let file = 0; file < count; file++) {
    const level = (at) =>
      exponent(near(950 * 0.86 ** at, 0.01), 3) +
      [
        fixed(near(300 - at), 15, 3),
        fixed(near(0.5 + at), 11, 3),
        fixed(near(28.9, 0.01), 11, 4),
        scientific(near(0.03 * 0.8 ** at)),
      ].join("") +
      [
        fixed(near(70 - 0.9 * at), 10, 1),
        scientific(1e-6 * (random() - 0.1) * (1 + at)),
        fixed(near(300 + 40 * at), 12, 3),
      ].join("") +
      [fixed(90 * random() - 10, 11, 3), scientific(near(7e-8 * (1 + at))), scientific(near(1.4e-7)), "    "].join("");
    const lines = [
      "7  11",
      `6378.137  6.0000e-05  45.945 9.810${fixed(near(0.54), 9, 3)} 1013.250${fixed(near(139), 9, 3)}`,
      "Pressure  Temperature     Height     MMW",
      exponent(near(949), 3) + fixed(near(301), 11, 3) + fixed(0.474, 11, 3) + fixed(near(28.6), 11, 4),
      "made up for the benchmark",
      "  mbar         Kelvin         km       g/mole        DMF          %       K.m+2/kg/s     Kelvin     degrees      kg/kg       mol/mol",
      "Pressure     Temperature    Height       MMW         H2O          RH         EPV           PT         EqL         O3           CO",
      ...Array.from({ length: 72 }, (_, at) => level(at)),
    ];
    writeFileSync(join(folder, `${String(file).padStart(5, "0")}.mod`), `${lines.join("\n")}\n`);
  }
}

/** A folder of spectral fits: for one window, each spectrum's measured and calculated transmittance, and each gas's. */
function fits(folder, count) {
  reseed();
  mkdirSync(folder);
  const names = ["Freq", "Tm", "Tc", "Cont", "co2", "h2o", "hdo", "ch4", "solar"];
  for (let file = 0; file < count; file++) {
    const header = [`3 ${names.length}`, `6180.0 6260.0 2000 ${(80 * random()).toFixed(3)} ${random().toFixed(4)}`];
    writeLines(join(folder, `z${String(file).padStart(5, "0")}`), [...header, ` ${names.join("  ")}`], 2000, (row) => {
      const absorbed = names.slice(1).map((_, gas) => 1 - 0.9 * Math.sin(row / (7 + gas)) ** 8 * random());
      return (
        (6180 + 0.04 * row).toFixed(6).padStart(12) + absorbed.map((value) => exponent(value, 5).padStart(13)).join("")
      );
    });
  }
}

/** Kernels along time and altitude, in classic netCDF: a header, and then big-endian values. */
function profiles(path, count) {
  reseed();
  const [times, levels] = [Math.round(count / 50), 50];
  const int = (...numbers) => Buffer.from(Int32Array.from(numbers).buffer).swap32();
  const name = (text) =>
    Buffer.concat([int(text.length), Buffer.from(text.padEnd(4 * Math.ceil(text.length / 4), "\0"))]);
  const next = measured(1, 0.5);
  const values = [
    Float64Array.from({ length: times }, (_, at) => 1.6e9 + 80 * at),
    Float32Array.from({ length: times * levels }, next),
  ];
  const headerFrom = (start) =>
    Buffer.concat([
      ...[Buffer.from("CDF\x01"), int(0, 10, 2), name("time"), int(times), name("level"), int(levels, 0, 0, 11, 2)],
      ...[
        name("time"),
        int(1, 0, 12, 1),
        name("units"),
        int(2),
        name("seconds since 1970-01-01"),
        int(6, 8 * times, start),
      ],
      ...[name("kernel"), int(2, 0, 1, 0, 0, 5, 4 * times * levels, start + 8 * times)],
    ]);
  const stored = [Buffer.from(values[0].buffer).swap64(), Buffer.from(values[1].buffer).swap32()];
  writeFileSync(path, Buffer.concat([headerFrom(headerFrom(0).length), ...stored]));
}

/** Each with its file's name, its number of rows or files, and what writes it. */
export const REAL_SHAPES = {
  mods: ["mods", 2000, mods],
  modsTenfold: ["mods", 20_000, mods],
  fits: ["fits", 400, fits],
  icartt: ["merge.ict", 100_000, icartt],
  gml: ["events.txt", 620_000, gml],
  analyser: ["analyser.dat", 1_300_000, analyser],
  analyserTenfold: ["analyser.dat", 13_000_000, analyser],
  gaps: ["gaps.dat", 1_300_000, analyserWithGaps],
  oof: ["site.oof", 190_000, oof],
  oofMillion: ["site.oof", 1_000_000, oof],
  ndjson: ["analyser.ndjson", 600_000, ndjson],
  profiles: ["profiles.nc", 10_000_000, profiles],
};
