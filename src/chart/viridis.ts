/** The build puts a copy of this one function in place of this file, so that the package needs no more of d3. */
import { interpolateViridis } from "d3-scale-chromatic";

export const viridis: (share: number) => string = interpolateViridis;
