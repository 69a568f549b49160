/** Seeded tables of every dialect. Each has what its kind can have: nulls, flags, oddly spelled cells and comments. */
import { newFile, sample } from "./files.js";
import { amesOf } from "./headers.js";
import { lines } from "./tables.js";

const two = (number) => String(number).padStart(2, "0");
const right = (width, ...cells) => cells.map((cell) => String(cell).padStart(width)).join("");
const RULE = "-".repeat(40);

function cellsOf(random) {
  const count = random.int(5, 12);
  const real = (decimals = 2) => (10 + 80 * random.next()).toFixed(decimals);
  return {
    real,
    /** Now and then with a decimal more, which only the row's own text keeps. */
    odd: () => (random.chance(0.25) ? `${real()}0` : real()),
    or: (row, code, cell) => (row === 2 || random.chance(0.15) ? code : cell),
    rows: (make) => Array.from({ length: count }, (_, row) => make(row)),
    withComment: (rows, comment) => rows.toSpliced(random.int(3, count), 0, comment),
    count,
  };
}

const MAKERS = {
  "postproc.vsw": ({ rows, real, or, count }) =>
    lines(
      ` 6    9${right(7, count)}   5`,
      " collate  Version 2.09",
      "sf=   1.001   0.993",
      "missing:  9.8765E+35",
      "format:(a8,a1,f13.8,3f13.5,004(1pe13.5))",
      "  spectrum   year   day   hour   wdir   o2_7885   o2_7885_error   co2_6220   co2_6220_error",
      ...rows((row) => {
        const day = 167 + (10 + row) / 24;
        const when = right(13, (2024 + day / 366).toFixed(8), day.toFixed(5), (10 + row).toFixed(5), real(5));
        const pair = () => right(13, `${(real(4) / 10).toFixed(5)}E+21`, "1.50000E+19");
        return `xx01.0${two(row)} ${when}${pair()}${or(row, right(13, "9.87650E+35", "9.87650E+35"), pair())}`;
      }),
    ),
  "runlog.grl": ({ real }) => sample("site.grl").replace(/ 96\d\.\d\d /g, () => ` 9${real()} `),
  "profile.mod": ({ rows, odd, real, withComment }) =>
    lines(
      "4 3",
      " 6378.137  41.25",
      "    mbar  Kelvin      km",
      "       P       T       Z",
      ...withComment(
        rows((row) => right(8, `${900 - row}.5`, odd(), real())),
        `:${right(7, "850.5")}${right(8, real(), real())}`,
      ),
    ),
  "flight.ict": ({ rows, odd, real, or }) =>
    amesOf(
      "1001",
      [
        "0",
        "Start, seconds",
        "3",
        "1, 0.1, 1",
        "-9999, -9999, -9999",
        "CO2, ppm, dry",
        "CO, ppb",
        "WindDir, deg",
        "0",
      ].concat(["3", "ULOD_FLAG: -7777", "LLOD_FLAG: -8888", "Start, CO2, CO, WindDir"]),
      rows((row) =>
        [
          100 + row,
          or(row, "-8888", odd()),
          or(row + 1, "-7777", real(0)),
          or(row - 1, row % 2 ? "-8888" : "-9999", real()),
        ].join(", "),
      ),
      ", ",
    ),
  "sonde.na": ({ rows, real, or }) =>
    amesOf(
      "1001",
      ["10", "Time (s from 0 hours UT)", "2", "0.1 1", "999 99999", "Ascent (m/s)", "Pressure [hPa]", "0", "0"],
      rows((row) => `${10 * row} ${or(row, "999", real(0))} ${real()}`),
    ),
  "gml.txt": ({ rows, odd, or }) =>
    lines(
      "# header_lines : 4",
      "# value:_FillValue : -999.99",
      "# value:units : ppm",
      "year month day hour value qcflag",
      ...rows((row) => `2024 6 15 ${row} ${or(row, "-999.99", odd())} ${or(row, "*..", "...")}`),
    ),
  "shadoz.dat": ({ rows, real, or }) =>
    lines(
      "7",
      "SHADOZ Version : 05",
      "Launch Date : 20240615",
      "Launch Time (UT) : 11:30",
      "Missing or bad values : 9000",
      "Time  Heading  O3",
      "sec   deg      mPa",
      ...rows((row) => right(4, 5 * row) + right(9, or(row, "9000.00", real()), real())),
    ),
  "logger.dat": ({ rows, odd, or }) =>
    lines(
      '"TOA5","mast"',
      '"TIMESTAMP","RECORD","WD","T"',
      '"TS","RN","degrees","Deg C"',
      '"","","Smp","Avg"',
      ...rows((row) => `"2024-06-15 ${two(row)}:00:00",${row},${odd()},${or(row, '"NAN"', odd())}`),
    ),
  "stars.tbl": ({ rows, real, or }) =>
    lines(
      "\\survey = 'none'",
      "|   n  |   ra  |",
      "|   i  |   d   |",
      "|      |  deg  |",
      "| null |  null |",
      ...rows((row) => right(6, row) + right(8, or(row, "null", real()))),
    ),
  "stars.mrt": ({ rows, real, or }) =>
    lines(
      ...["Byte-by-byte Description of file: stars.mrt", RULE, "   Bytes Format Units Label Explanations", RULE],
      ...["   1-  3  I3    ---   N     Number", "   5-  9  F5.1  km/s  RV    ?=-99.9 Radial velocity", RULE],
      ...rows((row) => right(3, row) + right(6, or(row, "-99.9", real(1)))),
    ),
  "plain.txt": ({ rows, odd, real, withComment }) =>
    lines(
      "level   depth    flux",
      ...withComment(
        rows((row) => right(5, row) + right(8, odd(), real())),
        "# recalibrated here",
      ),
    ),
  "bare.txt": ({ rows, odd, real }) => lines(...rows((row) => right(8, `${row}.5`, odd(), real()))),
  "station.csv": ({ rows, odd, or }) =>
    lines(
      "stamp,month,site,hpa,hpa_error,flag",
      ...rows((row) =>
        [
          `2024-06-15T${two(row + 2)}:00${row % 2 ? "Z" : "+00:30"}`,
          "06",
          or(row, '"a, b"', "Ash"),
          or(row, "", odd()),
          0.5,
          row % 3,
        ].join(),
      ),
    ),
  "station.ndjson": ({ rows, real, or }) =>
    lines(
      ...rows((row) =>
        JSON.stringify({ time: `2024-06-15 ${two(row)}:00:00`, lon: or(row, null, Number(real())), ok: row > 3 }),
      ),
    ),
};

export const DIALECT_NAMES = Object.keys(MAKERS);

/** The path of a new file of this kind. */
export const dialectFile = (name, random) => newFile(name, MAKERS[name](cellsOf(random)));
