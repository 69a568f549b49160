/** `fortable/arrow` for bundlers. */
import * as arrow from "apache-arrow";
import { arrowOn } from "./api/arrow.js";
import { webHost } from "./api/web-host.js";

export const { readArrow, toArrow, fromArrow } = arrowOn(webHost, arrow);
