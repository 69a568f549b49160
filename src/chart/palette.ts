/** Colours that colour-blind readers can tell apart: Okabe and Ito's for groups, and viridis for numbers. */

import { viridis } from "./viridis.js";

export interface Palette {
  /** For series, and for the groups of a legend. */
  distinct: readonly string[];
  /** From the least number to the greatest. */
  ramp: readonly string[];
  /** For rows that have no value to be coloured by. */
  none: string;
}

export const SHADES = 64;

/** Each paper loses the end of the ramp that would be too faint on it. */
function rampOf(from: number, to: number): string[] {
  return Array.from({ length: SHADES }, (_, shade) => viridis(from + ((to - from) * shade) / (SHADES - 1)));
}

export const ON_LIGHT: Palette = {
  distinct: ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"],
  ramp: rampOf(0, 0.94),
  none: "#b0b0b0",
};

export const ON_DARK: Palette = {
  distinct: ["#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#f0e442", "#d55e00", "#ffffff"],
  ramp: rampOf(0.28, 1),
  none: "#707070",
};
