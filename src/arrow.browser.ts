/** `fortable/arrow` for bundlers. */
import * as arrow from "apache-arrow";
import { arrowOn } from "./api/arrow.js";
import { webHost } from "./hosts/web/host.js";

export const { readArrow, toArrow, fromArrow } = arrowOn(webHost, arrow);
