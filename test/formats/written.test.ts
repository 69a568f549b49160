/** Files as releases wrote them. They are never regenerated. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withMetadata } from "../../src/formats/metadata.js";
import { converted, fortable, ROOT, sample, samplePath } from "../support/files.js";

const FOLDER = join(ROOT, "test/formats/written");

test.each(readdirSync(FOLDER))("%s opens whole", (file) => {
  const [, original, kind] = /^v\d+-(.*)\.(\w+)$/.exec(file);
  if (kind === "derived") expect(converted([join(FOLDER, file)])).toEqual(converted([samplePath(original)]));
  else expect(fortable(["convert", join(FOLDER, file), "--to", "fixed"]).stdout).toBe(sample(original));
});

test.each([
  ['{"version":2}', "a newer fortable"],
  ["{", "damaged"],
  ['{"version":1,"columns":[],"header":{"lines":7}}', "damaged"],
])("the metadata %s is refused", (text, words) => expect(() => withMetadata([], text)).toThrow(words));
