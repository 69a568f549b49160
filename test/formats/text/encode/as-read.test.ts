import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { openTable, readTable, stringifyTable, writeTable } from "../../../../src/index.js";
import { newFile, sample } from "../../../support/files.js";
import { runs } from "../../../support/seed.js";

const EDITED = { "site.grl": ["oblat", "IFIRST", "aipl"], "site.vav": ["lat", "xco2"], "site.mod": ["Height", "H2O"] };

test("a reader's rows, whose text is not read again, are written as a whole table's are", async () => {
  const edit = fc.constantFrom(...Object.keys(EDITED)).chain((name) =>
    fc.record({
      name: fc.constant(name),
      column: fc.constantFrom(...EDITED[name]),
      value: fc.constantFrom("@", "@ + 1", "-@", "if(@ > 41, @, @ / 2)", "null", undefined),
      options: fc.constantFrom({}, {}, { markers: true }, { keepMissing: true }, { missing: 0.25 }, { blank: "zero" }),
      spoil: fc.constantFrom(/$^/, /(?<=\.\d+)0(?= )/g, / +$/gm),
    }),
  );
  await fc.assert(
    fc.asyncProperty(edit, async ({ name, column, value, options, spoil }) => {
      const path = newFile(name, sample(name).replace(spoil, " "));
      const set = value && `${column} = ${value.replaceAll("@", column)}`;
      const settings = { ...options, set, onWarning() {} };
      const out = newFile("out");
      const streamed = async () => {
        await writeTable(out, await openTable(path, { ...settings, keepText: true }), { onWarning() {} });
        return readFileSync(out, "utf8");
      };
      const whole = async () => stringifyTable(await readTable(path, settings), { onWarning() {} });
      const reasonOf = ({ reason }) => reason;
      expect(await streamed().catch(reasonOf)).toBe(await whole().catch(reasonOf));
    }),
    { numRuns: runs(150) },
  );
});
