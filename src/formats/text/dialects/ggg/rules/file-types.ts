/** GGG's kinds of file, each with its rules. The writer and `check` both go by this table. */

import type { Header } from "../../../../../core/header.js";
import type { NumberNotation } from "../../../../../core/style.js";
import type { OutputOptions } from "../../../../write-options.js";
import type { Rule } from "../../rules.js";
import { onlyFinite } from "../../rules.js";
import { isPostproc } from "../postproc.js";
import {
  byPosition,
  centreHasPoint,
  compactFormat,
  formatInColumnOne,
  heightsRise,
  keepsNames,
  lineWithin,
  modelColumnCount,
  noColumnsAdded,
  noNullsAmong,
  noOtherFormat,
  qualityPlaces,
  reachesTheTop,
  within,
} from "./positional.js";
import { POSTPROC_RULES } from "./postproc.js";
import { onValues } from "./rows.js";
import { countsTheNames, noCommentedRows } from "./rule.js";

export interface FileType {
  /** As a message calls it. */
  title: string;
  /** A file of such a name is expected to be of this kind. */
  extensions: string[];
  /** The option `as` writes one with no model. */
  as?: OutputOptions["as"];
  /** By content. It also holds where columns have been moved, which is then a breach. */
  is(header: Header): boolean;
  rules: Rule[];
  /** How the writer keeps rules: for every column, for the first one's style, and for markers. */
  mostDigits?: number;
  firstStyle?: NumberNotation;
  respelledMarkers?: Record<string, string>;
}

export const STANDARD_NAMES = {
  runlog:
    "Spectrum_File_Name Year Day Hour oblat oblon obalt ASZA POFF AZIM OSDS OPD FOVI FOVO AMAL IFIRST ILAST DELTA_NU POINTER BPW ZOFF SNR APF tins pins hins tout pout hout sia fvsi wspd wdir lasf wavtkr aipl".split(
      " ",
    ),
  sunrun:
    "Spectrum_File_Name Obj tcorr oblat oblon obalt tins pins hins tout pout hout sia fvsi wspd wdir Nus Nue FSF lasf wavtkr AIPL TM".split(
      " ",
    ),
};

const MODEL_NAMES = ["Pressure", "Temperature", "Height", "MMW", "H2O", "RH"];
const FIRST_GASES = ["Altitude", "H2O", "CO2", "O3", "N2O", "CO", "CH4", "O2"];
const QUALITY_NAMES = ["Variable", "Output", "Scale", "Format", "Unit", "Vmin", "Vmax"];
/** GGG reads a `.mod` and a `.vmr` in single precision, which this many digits give exactly. */
const SINGLE_DIGITS = 9;

const FINITE = onlyFinite("GGG will carry it into its results with no message");

function has({ dialect, names }: Header, ...wanted: string[]): boolean {
  return dialect === "ggg" && wanted.every((one) => names.some((name) => name.toLowerCase() === one.toLowerCase()));
}

/** The first that a header is of decides. */
const FILE_TYPES: FileType[] = [
  {
    title: "a post-processing file",
    extensions: ["vsw", "tsw", "vav", "tav", "ada", "aia"],
    as: "postproc",
    is: isPostproc,
    rules: POSTPROC_RULES,
  },
  {
    title: "a sunrun",
    extensions: ["gop", "lop"],
    as: "sunrun",
    is: (header) => has(header, "Spectrum_File_Name", "Obj"),
    rules: [
      byPosition(({ names }) => (names.length === STANDARD_NAMES.sunrun.length ? STANDARD_NAMES.sunrun : [])),
      noOtherFormat,
      noNullsAmong(),
      FINITE,
    ],
  },
  {
    title: "a runlog",
    extensions: ["grl", "lrl", "brl", "orl"],
    as: "runlog",
    is: (header) => has(header, "Spectrum_File_Name"),
    rules: [
      countsTheNames,
      formatInColumnOne,
      FINITE,
      lineWithin("names", 320),
      lineWithin("format", 256),
      // Runlogs from before the format line have other columns.
      byPosition(({ lineOf }) => (lineOf.format === undefined ? [] : STANDARD_NAMES.runlog)),
      noNullsAmong(STANDARD_NAMES.runlog.length),
      {
        keepsOrder:
          "the rows' order has changed: a .col file follows its runlog, so values will go missing unless the fits are run again",
      },
      noCommentedRows(";", 'only ":" does, and GGG will fit this spectrum'),
    ],
    respelledMarkers: { ";": ":" },
  },
  {
    title: "a .col file",
    extensions: ["col"],
    is: (header) => has(header, "Spectrum", "Nit"),
    rules: [
      byPosition(() => ["Spectrum", "Nit", "CL", "CT"]),
      noNullsAmong(),
      keepsNames(/^(Nit|OVC_.*)$/, "its values will be missing, or 0"),
      compactFormat,
      { keepsOrder: "the rows' order has changed: GGG follows the runlog's, so values will go missing" },
    ],
  },
  { title: "a .mav file", extensions: ["mav"], is: ({ layout }) => layout === "blocks", rules: [] },
  { title: "a .ray file", extensions: ["ray"], is: (header) => has(header, "Zobs", "Pobs", "ASZA"), rules: [] },
  {
    title: "a .vmr file",
    extensions: ["vmr"],
    is: (header) => header.layout === "separated" && header.separator === " " && has(header, "Altitude", "H2O", "N2O"),
    rules: [
      byPosition(() => FIRST_GASES),
      noNullsAmong(),
      within(1000),
      heightsRise(0),
      reachesTheTop(0),
      FINITE,
      keepsNames(/./, "it will stop without"),
      noColumnsAdded(
        (_, now, { lines }) => now > 81 || lines.some((line) => /^\s*(STREND|GRADLAT|SEACYCLE):/.test(line)),
        "GGG has room for 80 gases, and needs a value for each in the header's lists: it will stop",
      ),
    ],
    mostDigits: SINGLE_DIGITS,
  },
  {
    title: "a .mod file",
    extensions: ["mod"],
    is: (header) =>
      header.layout === "separated" &&
      header.separator === " " &&
      has(header, "Pressure", "Temperature") &&
      (header.names.length === 2 || has(header, "Height")),
    rules: [
      byPosition(() => MODEL_NAMES, MODEL_NAMES.length),
      modelColumnCount,
      noNullsAmong(MODEL_NAMES.length),
      heightsRise(MODEL_NAMES.indexOf("Height")),
      reachesTheTop(MODEL_NAMES.indexOf("Height")),
      FINITE,
      onValues(
        (_, place) => place === 0,
        (value) => value <= 0,
        "is not above 0: GGG takes its logarithm, and will stop",
      ),
      onValues(
        (_, place) => place === 1,
        (value) => value < 100,
        "is not in kelvin, and GGG will stop",
      ),
      noColumnsAdded(
        (before) => before < 5,
        `GGG takes the first columns for ${MODEL_NAMES.join(", ")}, whatever the new one is called`,
      ),
      within(100, MODEL_NAMES.length),
      noCommentedRows(":;", "GGG will crash"),
    ],
    mostDigits: SINGLE_DIGITS,
  },
  {
    title: "a window list",
    extensions: ["gnd"],
    is: ({ tailSplit }) => tailSplit === ":",
    rules: [byPosition(() => []), centreHasPoint],
    firstStyle: { decimals: 0 },
  },
  { title: "a menu", extensions: ["men"], is: ({ unquoted }) => unquoted === true, rules: [byPosition(() => [])] },
  {
    title: "a qc.dat",
    extensions: [],
    is: (header) => has(header, ...QUALITY_NAMES),
    rules: [
      byPosition(() => QUALITY_NAMES, QUALITY_NAMES.length),
      qualityPlaces,
      {
        keepsOrder:
          "the rows' order has changed: GGG takes a value's error from the row after it, and numbers its flags by row",
      },
    ],
  },
  {
    title: "a file of levels",
    extensions: ["gnd"],
    is: ({ lines, names, separator }) => lines.length === 0 && names.length === 2 && separator === " ",
    rules: [{ keepsOrder: "the rows' order has changed, and GGG's levels must rise" }],
  },
];

export function fileTypeOf(header: Header | undefined): FileType | undefined {
  return header && FILE_TYPES.find(({ is }) => is(header));
}

export function fileTypesNamed(extension: string): FileType[] {
  return FILE_TYPES.filter(({ extensions }) => extensions.includes(extension));
}
