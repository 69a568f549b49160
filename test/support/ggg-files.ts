/** Small files in the shapes of GGG's own, with made-up values. */
import { sample } from "./files.js";
import { lines } from "./tables.js";

const PAIRS = ["luft_6146", "o2_7885", "co2_6220", "co2_6339"].map((name) => `   ${name}   ${name}_error`).join("");

export const GGG_FILES = {
  vsw: lines(
    " 6   11      2   3",
    " collate  Version 2.09",
    "sf=   1.000   1.001   1.002   0.993",
    "missing:  9.8765E+35",
    "format:(a8,a1,f13.8,1f13.5,008(1pe13.5))",
    `  spectrum   year   solzen${PAIRS}`,
    `xx01.010 2024.45788508     54.06250${"  1.25000E+21  1.50000E+19".repeat(4)}`,
    `xx01.020 2024.45797757     44.87500${"  2.25000E+21  2.50000E+19".repeat(4)}`,
  ),
  grl: sample("site.grl"),
  mod: lines(
    "4  10",
    " 6378.137  6.0e-05  41.25",
    "  mbar      Kelvin     km     g/mole     DMF        %     K     K    deg    kg/kg",
    "Pressure  Temperature  Height   MMW      H2O       RH     EPV   PT   EqL    O3",
    "9.422e+02    300.150   0.540  28.6671  2.789e-02  71.8  -1.25  305.  -7.0  7.5e-08",
    "9.282e+02    298.800  10.670  28.6727  2.734e-02   5.2   1.50  306.  11.5  7.6e-08",
  ),
  vmr: lines(
    "3 5",
    "ZTROP_VMR:  14.9",
    "Altitude H2O        CO2        O3         N2O",
    "    0.000 2.789E-02  4.168E-04  4.575E-08  3.394E-07",
    "    0.420 2.688E-02  4.184E-04  4.577E-08  3.394E-07",
  ),
  gnd: lines(
    " 2 1",
    " Center   Width MIT A I F  Parameters to fit   Gases to fit",
    " 6220.00  80.00  15 1 1 0  ncbf=3  fs  sg     : co2 h2o",
    " 4038.95   0.32  20 1 1 0  ncbf=2  fs         : hf",
  ),
  qc: lines(
    "2 8 3",
    " Variable  Output  Scale  Format   Unit     Vmin     Vmax     Description",
    ' "year"        1  1.0E+00 "f7.0" "      "   2004.0   2030.5   The year',
    ' "hour"        1  1.0E+00 "f8.3" "(h)   "  -12.0     36.0     The hour, in UT',
    ' "xco2_error"  0  1.3E+05 "f8.2" "(ppm) "   0.0      10.0     One sigma',
  ),
  levels: lines("0.00 28.964", "0.42 28.964"),
};
