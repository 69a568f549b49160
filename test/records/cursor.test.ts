import { expect, test } from "vitest";
import { createCursor, parseFormat } from "../../src/index.js";

test("each read starts on a new line, and takes as many as it needs", () => {
  const unit = createCursor("title\r\n  1  2\r\n  3\r\n\r\n4, 5 unread\n6\n 7\n");
  expect([unit.readLine(), unit.read(parseFormat("(2i3)"), { count: 3 }), unit.line]).toEqual(["title", [1, 2, 3], 4]);
  expect([unit.read("*", { count: 2 }), unit.read("*"), unit.read("(3i2)"), unit.atEnd]).toEqual([
    [4, 5],
    [6],
    [7, null, null],
    true,
  ]);
  unit.backspace();
  expect(unit.read("(3i2)", { blank: "zero" })).toEqual([7, 0, 0]);
  unit.rewind();
  unit.skip();
  expect(unit.read("(*(i3))")).toEqual([1, 2]);
});

test("an error has the line's number in the whole text, and leaves the cursor where it was", () => {
  const unit = createCursor("1\n2\nx\n'open\n", { source: "in.dat" });
  unit.skip();
  expect(() => unit.read("(i1)", { count: 2 })).toThrow('in.dat:3:1: cannot read "x" as i1');
  expect(() => unit.read("*", { count: 3 })).toThrow("in.dat:4:1: the text has no closing");
  expect(() => unit.read("(a)", { count: 4 })).toThrow(expect.objectContaining({ code: "END_OF_FILE", line: 5 }));
  expect(unit.line).toBe(2);
});
