import * as library from "fortable";
import { readArrow } from "fortable/arrow";

window.fortable = { ...library, readArrow };
