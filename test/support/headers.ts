import { lines } from "./tables.js";

/** A NASA Ames file with these header lines after its dates. */
export const amesOf = (kind, header, rows, joint = " ") =>
  lines(
    `${header.length + 7}${joint}${kind}`,
    "No one",
    "Nowhere",
    "A sonde",
    "A test",
    `1${joint}1`,
    [2024, 2, 29, 2024, 3, 1].join(joint),
    ...header,
    ...rows,
  );

export const AMES_1001 = amesOf(
  "1001",
  ["10", "Time (s)", "2", "0.1 0.1", "999 99999", "Ascent rate (m/s)", "Pressure [hPa]", "0", "1", "These are made-up"],
  ["0 44 10176", "10 999 7"],
);

export const ICARTT = amesOf(
  "1001",
  [
    "0",
    "Start, seconds",
    "2",
    "1, 1",
    "-9999, -9999",
    "CO2, ppm, dry mole fraction",
    "CO, ppb",
    "0",
    "3",
    "ULOD_FLAG: -7777",
    "LLOD_FLAG: -8888",
    "UTC, CO2, CO",
  ],
  ["86399, 410.5, -7777", "86401.5, -9999, -8888"],
  ", ",
);
