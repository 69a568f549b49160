import type { LayoutOptions } from "../layout/options.js";
import { ames } from "./ames/ames.js";
import { cds } from "./cds.js";
import type { Dialect } from "./dialect.js";
import { ggg } from "./ggg/ggg.js";
import { gml } from "./gml.js";
import { ipac } from "./ipac.js";
import { shadoz } from "./shadoz.js";

/** The first that knows a file reads it. Ames comes before GGG, whose first line can look the same. */
const DIALECTS: Dialect[] = [ames, gml, shadoz, ipac, ggg, cds];

/** With no header, only a runlog can still be known: by the names that the caller gives. */
export function dialectsFor({ header }: LayoutOptions): Dialect[] {
  return header === false ? [ggg] : DIALECTS;
}
