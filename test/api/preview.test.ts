import { expect, test } from "vitest";
import { previewTable } from "../../src/index.js";
import { samplePath } from "../support/files.js";
import { lines } from "../support/tables.js";

async function cutsOf(text, options?) {
  const { names, lines: shown } = await previewTable(Buffer.from(text), options);
  return shown.map(({ role, text, fields }) =>
    role === "rows"
      ? fields.map(({ start, end, column }) => `${names[column]}=${text.slice(start, end)}`).join("|")
      : role,
  );
}

test("each line has its role, and each field its characters", async () => {
  const runlog = await previewTable(samplePath("site.grl"));
  expect(runlog.lines.map(({ role }) => role).join()).toBe(
    "counts,header,format,names,rows,rows,rows,comment,rows,rows,rows,rows",
  );
  expect(await cutsOf("id,x\r\nété,1.5\r\n\r\nb,\r\n")).toEqual(["names", "id=été|x=1.5", "other", "id=b"]);
  expect(await cutsOf(lines("é 1", "2.5"), { format: "(a2,i2/f3.1)", names: ["a", "n", "x"], header: false })).toEqual([
    "a=é|n= 1",
    "x=2.5",
  ]);
  expect(await cutsOf(lines("   a     b     c", " 1.5   2.5   3.5", " 4.5         6.5", " 7.5   8.5   9.5"))).toContain(
    "a=4.5|c=6.5",
  );
});

test("a problem far down comes with its neighbours, and its column counts characters", async () => {
  const { lines: shown, problems } = await previewTable(
    Buffer.from(`id,x\n${"a,1.5\n".repeat(500)}é,oops\nb,2.5\nc,2.5\n`),
  );
  expect(problems).toMatchObject([{ line: 502, column: 3, isError: true }]);
  expect(shown.slice(-4).map(({ number }) => number)).toEqual([41, 501, 502, 503]);
});

test("a bad format leaves the lines, and other kinds have none", async () => {
  expect(await previewTable(samplePath("site.mod"), { format: "(f8" })).toMatchObject({
    names: [],
    problems: [{ isError: true }],
    lines: { length: 14 },
  });
  expect(await previewTable(Buffer.from('[{"a":1}]'))).toBeUndefined();
});

test("warnings do not crowd out the error after them", async () => {
  const row = `${Array(30).fill(1).join()}\n`;
  const { problems } = await previewTable(Buffer.from(`${Array(30).fill("a").join()}\n${row.repeat(60)}1,2\n${row}`));
  expect([problems.length, problems.at(-1)]).toEqual([20, expect.objectContaining({ isError: true, line: 62 })]);
});
