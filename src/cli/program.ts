/** The commands, their flags and their help. Each command's code is loaded only when it runs. */

import { Argument, Command, Option } from "commander";
import { CHECK_OPTIONS, CONCAT_OPTIONS, DIFF_OPTIONS } from "../api/options.js";
import { FIGURE_OPTIONS } from "../figure/options.js";
import { WRITERS } from "../formats/writers.js";
import { MERGE_OPTIONS, RESAMPLE_OPTIONS, SORT_OPTIONS } from "../sql/options.js";
import { SUMMARY_OPTIONS } from "../steps/stats/stats.js";
import { stepOptions } from "../steps/steps.js";
import { flagsOf, readFlags, wholeNumber } from "./flags.js";
import { OUT_SEPARATORS } from "./output.js";
import { say } from "./terminal.js";

/** The read flags that a command has no use for. */
const UNUSED: Record<string, string[]> = {
  filter: ["time", "dimension", ...Object.keys(stepOptions(({ changesColumns }) => changesColumns))],
  head: ["threads"],
  view: ["threads"],
  check: ["onError"],
  resample: ["time"],
};

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  fortable ${line}`).join("\n")}`;
}

/** `finish` is given the exit code of the command that ran. */
export function createProgram(version: string, finish: (exitCode: number) => void): Command {
  const program = new Command("fortable")
    .description("Read, filter, plot and convert tables laid out by a Fortran FORMAT, GGG files first.")
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: (text) => say(process.stdout, text), writeErr: (text) => say(process.stderr, text) })
    .addHelpText(
      "after",
      "\nAn input is fixed-width text, CSV, TSV, JSON, NDJSON, Arrow, Parquet or netCDF,\ngzipped or not. - is standard input, and a folder stands for its files.",
    )
    .addHelpText(
      "after",
      examples(
        "head pa.vav --columns spectrum,xco2",
        "convert pa.vav --time --where 'solzen < 70' -o pa.parquet",
        "view pa.vav",
        "diff new.vav reference.vav --rtol 1e-5",
      ),
    );

  const define = (usage: string, description: string, options: Option[], ...lines: string[]): Command => {
    const command = program.command(usage).description(description);
    for (const option of [...options, ...readFlags(UNUSED[command.name()])]) command.addOption(option);
    return command.addHelpText("after", examples(...lines));
  };
  const json = (): Option => new Option("--json", "print JSON, for scripts");
  const fixed = (flags: string, description: string): Option =>
    new Option(flags, description).helpGroup("Fixed-width output:");

  const csv = (flags: string, description: string): Option => new Option(flags, description).helpGroup("CSV output:");

  const outputOptions = (): Option[] => [
    new Option("-o, --output <file>", "where to write; a name ending in .gz is compressed"),
    new Option("--to <format>", "what to write; by default what -o ends in, else csv").choices(
      WRITERS.map(({ name }) => name),
    ),
    new Option("--append", "add the rows to the table in the -o file, in its own layout"),
    new Option("--force", "replace the input even where the output lacks some of it"),
    csv("--out-separator <name>", "what parts the cells").choices(Object.keys(OUT_SEPARATORS)),
    csv("--out-decimal-comma", "write 1,5 for 1.5, with semicolons between the cells"),
    csv("--bom", "start with the mark by which Excel knows UTF-8"),
    csv("--units-in-names", "write names such as P (mbar)"),
    fixed("--like <file>", "take the header, format and columns from this file"),
    fixed("--as <file>", "write such a GGG file, with no model").choices(["runlog", "sunrun", "postproc"]),
    fixed("--out-format <format>", "the rows' Fortran format"),
    fixed("--fill <value>", "what to write for null where no missing value fits"),
    fixed("--overflow <do>", "for a value that does not fit").choices(["fail", "stars"]),
    fixed("--rows-only", "write no header"),
  ];

  const showSql = (): Option => new Option("--show-sql", "print the SQL, and do not run it");
  const rowCount = (): Option => new Option("-n, --rows <n>", "how many").argParser(wholeNumber).default(10);

  define(
    "convert <input...>",
    "convert one input, or concatenate several by column name",
    [
      ...outputOptions(),
      new Option("--out-dir <folder>", "write one output for each input into this folder"),
      ...flagsOf(CONCAT_OPTIONS),
    ],
    "convert pa.vav > pa.csv",
    "convert *.vav -o all.parquet --source-column file",
    "convert *.vav --to parquet --out-dir archive",
    "convert pa.grl --set 'pout = pout + 0.5' -o pa.grl",
    "convert edited.csv --like pa.grl -o edited.grl",
    "convert old.dat --no-header --format '(a8,2f8.2)' --names id,p,t",
  ).action(async (paths, flags) => finish(await (await import("./convert.js")).convert(paths, flags)));

  define(
    "filter <input>",
    "give the same text file with fewer rows",
    [new Option("-o, --output <file>", "where to write; it may be the input")],
    "filter pa.vav --where 'solzen < 70 and xco2 is not null' -o good.vav",
  ).action(async (path, flags) => finish(await (await import("./filter.js")).filter(path, flags)));

  define(
    "view [input...]",
    "see a chart and the rows in a page, or draw a figure",
    [
      new Option("-o, --output <file>", "write a figure (.svg, .png) or the page (.html) here"),
      ...flagsOf(FIGURE_OPTIONS),
      ...flagsOf(CONCAT_OPTIONS),
    ],
    "view pa.vav",
    "view pa.vav --x solzen --y xco2,xch4",
    "view pa.vav --color solzen --title 'Park Falls' -o pa.png",
    "view a.mod b.mod --source-column file --color file -o both.svg",
    "view *.vav --columns xco2,xco2_error,solzen -o page.html",
  ).action(async (paths, flags) => finish(await (await import("./view.js")).view(paths, flags)));

  define("info <input>", "show a file's layout and columns", [json()], "info pa.vav").action(async (path, flags) =>
    finish(await (await import("./info.js")).info(path, flags)),
  );

  define(
    "head <input>",
    "show the first rows, aligned",
    [rowCount()],
    "head pa.vav -n 3 --columns spectrum,xco2",
  ).action(async (path, flags) => finish(await (await import("./head.js")).head(path, flags)));

  define("tail <input>", "show the last rows, aligned", [rowCount()], "tail pa.vav -n 3").action(async (path, flags) =>
    finish(await (await import("./head.js")).tail(path, flags)),
  );

  define(
    "stats <input...>",
    "count, nulls, min, max, mean and deviation",
    [...flagsOf(SUMMARY_OPTIONS), json()],
    "stats pa.vav",
  ).action(async (paths, flags) => finish(await (await import("./stats.js")).stats(paths, flags)));

  define(
    "resample <input...>",
    "give means for each hour, day or other period",
    [...flagsOf(RESAMPLE_OPTIONS), showSql(), ...outputOptions()],
    "resample *.vav --every 1d --columns xco2,xch4 --where 'solzen < 70'",
  ).action(async (paths, flags) => finish(await (await import("./sql.js")).resample(paths, flags)));

  define(
    "merge <a> <b>",
    "put b's columns beside a's rows, by a key or by time",
    [...flagsOf(MERGE_OPTIONS), showSql(), ...outputOptions()],
    "merge new.vav old.vav --on spectrum",
    "merge pa.vav weather.csv --nearest 10min --b-options '--time-zone -06:00'",
  ).action(async (a, b, flags) => finish(await (await import("./sql.js")).merge(a, b, flags)));

  define(
    "sort <input...>",
    "put rows in order, and drop repeated ones",
    [...flagsOf(SORT_OPTIONS), showSql(), ...outputOptions()],
    "sort june.vav july.vav --by time --unique spectrum -o all.vav",
  ).action(async (paths, flags) => finish(await (await import("./sql.js")).sort(paths, flags)));

  define(
    "sql <query>",
    "run SQL, with any input as a table",
    outputOptions(),
    `sql "select count(*) from '*.vav' where solzen < 70"`,
  ).action(async (query, flags) => finish(await (await import("./sql.js")).sql(query, flags)));

  define(
    "check <input...>",
    "list every problem, and exit 1 if there is any",
    flagsOf(CHECK_OPTIONS),
    "check runlogs/*.grl",
  ).action(async (paths, flags) => finish(await (await import("./check.js")).check(paths, flags)));

  define(
    "diff <a> <b>",
    "compare by value, and exit 1 on a difference",
    flagsOf(DIFF_OPTIONS),
    "diff new.vav reference.vav --rtol 1e-5 --key spectrum",
  ).action(async (a, b, flags) => finish(await (await import("./diff.js")).diff(a, b, flags)));

  for (const command of program.commands)
    command.configureOutput({ outputError: (text, write) => write(text + wayForward(text, program)) });

  program
    .command("completion")
    .description("print a completion script for a shell")
    .addArgument(new Argument("<shell>").choices(["bash", "zsh"]))
    .addHelpText("after", "\nExample:\n  source <(fortable completion bash)")
    .action(async (shell) => finish(await (await import("./completion.js")).completion(shell, program)));

  return program;
}

/** Flags that people try, and what does that work here. */
const OTHER_WORDS: Record<string, string> = {
  sort: "fortable sort FILE --by NAME",
  "order-by": "fortable sort FILE --by NAME",
  "group-by": "fortable resample FILE --every 1d --by NAME",
  join: "fortable merge A B --on NAME",
  select: "--columns",
  filter: "--where",
  delimiter: "--separator",
  limit: "fortable head FILE -n 5",
};

/** For an unknown flag: the command that has it, or that does what it asks. */
function wayForward(error: string, program: Command): string {
  const name = /unknown option '--([\w-]+)/.exec(error)?.[1];
  if (name === undefined) return "";
  if (Object.hasOwn(OTHER_WORDS, name)) return `hint: use ${OTHER_WORDS[name]}\n`;
  const owners = program.commands.filter(
    (command) => command.name() === name || command.options.some(({ long }) => long === `--${name}`),
  );
  return owners.length > 0
    ? `hint: that is for ${owners.map((command) => `fortable ${command.name()}`).join(", ")}\n`
    : "";
}
