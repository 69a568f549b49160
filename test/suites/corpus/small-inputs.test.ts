/** Inputs that once went wrong: each has a command, an input, and a right output or words that a message must have. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { COMMAND, newFile } from "../../support/files.js";
import { SMALL_INPUTS } from "../../support/shared.js";

const CASES = readFileSync(SMALL_INPUTS, "utf8")
  .split(/^## /m)
  .slice(1)
  .map((text) => {
    const part = (title) => new RegExp(`^--- ${title}\\n(.*?\\n)(?=--- |\\n*$(?!\\n*.))`, "ms").exec(text)?.[1];
    return {
      title: text.split("\n")[0],
      command: /^\$ (.*)$/m.exec(text)[1],
      input: part("input"),
      right: part("right"),
      orSay: part("or say")?.trim(),
    };
  });

test.each(CASES)("$title", ({ command, input, right, orSay }) => {
  const script = `"$0" "$1" ${command.replace("FILE", '"$2"')}`;
  const { status, stdout, stderr } = spawnSync(
    "sh",
    ["-c", script, process.execPath, COMMAND, newFile("input", input)],
    { encoding: "utf8" },
  );
  if (orSay && (stdout !== right || status !== 0 || stderr !== "")) expect(stderr).toMatch(new RegExp(orSay));
  else expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: right, stderr: "" });
});
