import * as arrow from "apache-arrow";
import { arrowOn } from "./api/arrow.js";
import { nodeHost } from "./hosts/node/host.js";

export const { readArrow, toArrow, fromArrow } = arrowOn(nodeHost, arrow);
