import type { Header } from "../../../core/header.js";
import { ames } from "./ames/ames.js";
import { cds } from "./cds.js";
import type { Dialect } from "./dialect.js";
import { ggg } from "./ggg/ggg.js";
import { gml } from "./gml.js";
import { ipac } from "./ipac.js";
import { shadoz } from "./shadoz.js";
import { toa5 } from "./toa5.js";

/** The first that knows a file reads it. Ames comes before GGG, whose first line can look the same. */
export const DIALECTS: Dialect[] = [ames, gml, shadoz, ipac, toa5, ggg, cds];

/** Undefined for a layout that was guessed. */
export function dialectOf({ dialect }: Header): Dialect | undefined {
  return DIALECTS.find(({ names }) => names.includes(dialect ?? ""));
}
