/** Small inputs that once went wrong. Each has commands, their files, and a right output or words that a message must have. */
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { COMMAND, newFolder } from "../../support/files.js";
import { BESIDE_CORPUS } from "../../support/shared.js";

const FILES = [
  "small-inputs.txt",
  "cases/writing.txt",
  "cases/time-and-units.txt",
  "cases/guess.txt",
  "cases/netcdf.txt",
  "cases/daily-work.txt",
  "cases/routes.txt",
  "cases/safe-writing.txt",
  "cases/analysis.txt",
  "cases/reading.txt",
];

function casesIn(file) {
  const [, ...texts] = readFileSync(join(BESIDE_CORPUS, file), "utf8").split(/^## /m);
  return texts.map((text) => {
    const [head, ...sections] = text.split(/^--- /m);
    const parts = sections.map((section) => {
      const [title] = section.split("\n");
      const body = section.slice(title.length + 1).replace(/\n+$/, "\n");
      return [
        title,
        body.replace(/^(.*\n)\[× (\d+)\]\n/gm, (_, line, count) => line.repeat(count)).replaceAll("␍", "\r"),
      ];
    });
    return { title: head.split("\n")[0], commands: head.match(/(?<=^\$ ).*/gm), parts: new Map(parts) };
  });
}

function run(commands, parts) {
  const cwd = newFolder();
  for (const [title, input] of parts) {
    const [kind, name = "FILE"] = title.split(" ");
    if (kind === "input") writeFileSync(join(cwd, name), input);
    if (kind === "cdl")
      execFileSync("ncgen", [...(input.includes("group:") ? ["-4"] : []), "-o", name], { cwd, input });
  }
  const script = commands.map((command) => (/^(cat|ncdump) /.test(command) ? command : `"$0" "$1" ${command}`));
  const { status, stdout, stderr } = spawnSync("sh", ["-c", script.join(" && "), process.execPath, COMMAND], {
    cwd,
    encoding: "utf8",
  });
  return { status, stdout, stderr };
}

/** The patterns are Python's, in which `\A` is the start of the whole text. */
const patternOf = (text) => new RegExp(text.trim().replaceAll("\\A", "(?<![^])"), "m");

describe.each(FILES)("%s", (file) => {
  test.each(casesIn(file))("$title", ({ commands, parts }) => {
    const { status, stdout, stderr: said } = run(commands, parts);
    // What `check` has to say is its output.
    const stderr =
      said.replace(/^(matched|interpolated) .*\n/m, "") +
      (commands.at(-1).startsWith("check") && status === 1 ? stdout : "");
    const [right, prints, orSay] = ["right", "prints", "or say"].map((title) => parts.get(title));
    if (orSay && (stderr !== "" || !(right || prints))) return expect(stderr).toMatch(patternOf(orSay));
    expect({ status, stdout, stderr }).toEqual({
      status: 0,
      stdout: right ?? expect.stringMatching(patternOf(prints)),
      stderr: "",
    });
  });
});
