/** Real files and their right values, which are not part of this repository: see docs/contributing.md. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

export const CORPUS = process.env.FORTABLE_CORPUS;
if (!CORPUS) throw new Error("set FORTABLE_CORPUS to the folder that holds files/ and expected/");

export const OTHERS = join(dirname(CORPUS), "others");
export const BESIDE_CORPUS = dirname(CORPUS);

export const expectedOf = (folder, name) => JSON.parse(readFileSync(join(folder, "expected", `${name}.json`), "utf8"));
