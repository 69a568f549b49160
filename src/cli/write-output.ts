import { appendRows } from "../api/append.js";
import { encodeTable, type TableOfRows } from "../api/encode.js";
import { openInput } from "../api/open.js";
import type { TableStream } from "../api/stream.js";
import { orClosed } from "../api/stream.js";
import { namesOf } from "../core/column.js";
import { FortableError } from "../core/errors.js";
import { option } from "../core/hint.js";
import type { Writer } from "../formats/file-format.js";
import type { ReadSettings } from "../formats/read-options.js";
import { expectedTypes } from "../formats/text/encode/pairing.js";
import type { OutputName, WriteSettings } from "../formats/write-options.js";
import { likeOf } from "../formats/write-options.js";
import { WRITERS, writerNamed, writerOfPath } from "../formats/writers.js";
import { isNumber, numberOf } from "../fortran/numbers/words.js";
import { sizeOf, stampOf } from "../hosts/node/file-source.js";
import { writeTo } from "../hosts/node/write-file.js";
import { missingOption } from "../steps/missing.js";
import { namesChanged, reshapes } from "../steps/steps.js";
import { statedUnits } from "../steps/unit.js";
import { settingsOf } from "./flags.js";
import { refuseLoss, refusingComments, unreadParts, writerOfOwnForm } from "./in-place.js";
import { sourceOf } from "./input.js";
import { destinationOf, isAmong, OUT_SEPARATORS, refuseUnwritten, shownSafely } from "./output.js";
import { isTerminal, STDOUT } from "./terminal.js";

/** The output flags, which every command that gives a table shares. */

export interface OutputFlags extends ReadSettings {
  output?: string;
  to?: OutputName;
  sourceColumn?: string;
  like?: string;
  as?: WriteSettings["as"];
  outFormat?: string;
  fill?: string;
  overflow?: "fail" | "stars";
  rowsOnly?: boolean;
  outSeparator?: keyof typeof OUT_SEPARATORS;
  outDecimalComma?: boolean;
  bom?: boolean;
  unitsInNames?: boolean;
  force?: boolean;
  append?: boolean;
  outDir?: string;
}

export interface Output {
  /** How the input is best read for this output. */
  settings: ReadSettings & Pick<WriteSettings, "onLoss">;
  isTerminal: boolean;
  write(stream: TableStream): Promise<void>;
}

/** Checks the flags before any input is read. `paths` are the inputs, which the output must not replace with less. */
export async function prepareOutput(paths: readonly string[], flags: OutputFlags): Promise<Output> {
  const destination = destinationOf(flags.output);
  const to = flags.to ?? outputNameOf(destination, flags);
  const writer = writerNamed(to);
  const forTerminal = destination === "/dev/stdout" && isTerminal(STDOUT);
  if (forTerminal && writer.isBinary) {
    throw new FortableError("BAD_OPTION", `${to} is binary: give a file with -o, or pipe it on`);
  }
  const unsupported = givenLayoutFlags(flags).filter((name) => !takesFlag(writer, name));
  if (unsupported.length > 0) {
    const named = unsupported.map((name) => option(name).flags).join(" and ");
    const verb = unsupported.length > 1 ? "are" : "is";
    throw new FortableError("BAD_OPTION", `${named} ${verb} for fixed-width output, not ${to}`);
  }
  if (flags.append && destination === "/dev/stdout")
    throw new FortableError("BAD_OPTION", "--append needs a file: give it with -o");
  const like = flags.like ?? (flags.append && sizeOf(destination) ? destination : undefined);
  const fixed = writer.isTextTable ? await fixedOptions({ ...flags, like }) : undefined;
  const csv = csvOptions(flags, to);
  const isInPlace = !flags.append && isAmong(destination, paths);
  const stamp = isInPlace ? stampOf(destination) : undefined;
  const onLoss = isInPlace && !flags.force ? refuseLoss : undefined;
  const mayKeepForm =
    isInPlace && !writer.isBinary && !asksForFixed(flags) && !csv && (flags.to === undefined || /^[ct]sv$/.test(to));
  const ownForm = mayKeepForm && !/json/.test(to) ? await writerOfOwnForm(destination, settingsOf(flags)) : undefined;
  // Otherwise it is not yet known which column goes with which of a format's fields.
  const isPlain = !reshapes({ ...flags, columns: undefined }) && !flags.columns?.join().includes("*");
  const hasOwnModel = flags.like === undefined || to !== "fixed" || isAmong(flags.like, paths);
  const settings = {
    ...writer.readWith,
    ...flags,
    ...settingsOf(flags),
    // Under another model or format, no cell keeps its text.
    keepText:
      !!(ownForm ?? writer).readWith?.keepText &&
      hasOwnModel &&
      flags.as === undefined &&
      flags.outFormat === undefined,
    keepsCsvText: ownForm !== undefined,
    expectedTypes:
      fixed &&
      ((names: string[]) =>
        expectedTypes(isPlain ? { ...fixed, names: flags.columns } : { ...fixed, format: undefined }, names)),
    onLoss,
  };
  async function write(stream: TableStream): Promise<void> {
    for (const part of unreadParts(stream, flags)) await orClosed(stream, () => onLoss?.(part));
    const writing = {
      to,
      escapeFormulas: flags.escapeFormulas,
      forTerminal,
      onWarning: settings.onWarning,
      hintsAs: "flags" as const,
      strict: flags.strict,
      onLoss,
      isInPlace,
      isFiltered: flags.where !== undefined,
      statedUnits: unitsToPlace(settings, writer, paths),
      ...csv,
      ...(fixed && completed(fixed, stream, flags, writer)),
    };
    const table = {
      ...(onLoss && !(ownForm ?? writer).isTextTable ? refusingComments(stream) : stream),
      source: stream.log.source,
    };
    if (flags.append) {
      const rowsFor = async (): Promise<TableOfRows> => table;
      return appendRows(destination, rowsFor, {
        ...writing,
        to: sizeOf(destination) ? flags.to : to,
        append: true,
      }).finally(stream.close);
    }
    const chunks = encodeTable(table, writing, destination, ownForm);
    await writeTo(destination, fixed && forTerminal ? shownSafely(chunks) : chunks, { stamp });
  }
  return { settings, isTerminal: forTerminal, write };
}

/** For CSV and JSON, which have no units, `--unit` still answers the doubts of `--set` and of several inputs. */
function unitsToPlace(settings: ReadSettings, { isTextTable }: Writer, paths: readonly string[]): string[] {
  const isAnswer = (name: string): boolean => paths.length > 1 || namesChanged(settings).includes(name);
  const names = [...statedUnits(settings).keys()].filter((name) => isTextTable || !isAnswer(name));
  return names.map((name) => settings.rename?.[name] ?? name);
}

/** Undefined where no flag says how CSV is to be written. */
function csvOptions(
  { outSeparator, outDecimalComma, bom, unitsInNames }: OutputFlags,
  to: OutputName,
): WriteSettings | undefined {
  const given = Object.entries({ outSeparator, outDecimalComma, bom, unitsInNames }).find(([, value]) => value)?.[0];
  if (given === undefined) return undefined;
  if (to !== "csv" && (to !== "tsv" || outSeparator))
    throw new FortableError("BAD_OPTION", `${option(given).flags} is for CSV, not ${to}`);
  return { separator: outSeparator && OUT_SEPARATORS[outSeparator], decimalComma: outDecimalComma, bom, unitsInNames };
}

/** The flags that lay out text, each with the writer's option that it gives. Every text table takes those with none. */
const LAYOUT_FLAGS = {
  like: undefined,
  as: "as",
  outFormat: "format",
  fill: "fill",
  overflow: "overflow",
  rowsOnly: undefined,
} as const;

type LayoutFlag = keyof typeof LAYOUT_FLAGS;

function givenLayoutFlags(flags: OutputFlags): LayoutFlag[] {
  return (Object.keys(LAYOUT_FLAGS) as LayoutFlag[]).filter((name) => flags[name] !== undefined);
}

function takesFlag({ isTextTable, takes }: Writer, name: LayoutFlag): boolean {
  const needed = LAYOUT_FLAGS[name];
  return needed === undefined ? isTextTable : takes.includes(needed);
}

export function asksForFixed(flags: OutputFlags): boolean {
  return givenLayoutFlags(flags).length > 0;
}

function outputNameOf(destination: string, flags: OutputFlags): OutputName {
  if (/^\/dev\/(?!shm\/)/.test(destination)) return asksForFixed(flags) ? "fixed" : "csv";
  refuseUnwritten(
    destination,
    `end the name in .csv or .parquet, or say what it should hold with --to (${WRITERS.map(({ name }) => name).join(", ")}); fortable view draws a chart`,
  );
  return writerOfPath(destination)?.name ?? "fixed";
}

async function fixedOptions({
  like,
  as,
  outFormat,
  fill,
  overflow,
  rowsOnly,
  escapeFormulas,
}: OutputFlags): Promise<WriteSettings> {
  const model = like === undefined ? undefined : await openInput(sourceOf(like), { escapeFormulas });
  await model?.close();
  return {
    like: model && { ...model, source: like },
    as,
    format: outFormat,
    fill: fill !== undefined && isNumber(fill) ? numberOf(fill) : fill,
    overflow,
    header: !rowsOnly,
  };
}

/** With what the read flags mean for the writer. */
function completed(options: WriteSettings, stream: TableStream, flags: OutputFlags, { takes }: Writer): WriteSettings {
  const isPicked = flags.columns !== undefined || flags.drop !== undefined || flags.sourceColumn !== undefined;
  const model = likeOf(options)?.header ?? stream.header;
  return {
    ...options,
    names: isPicked ? namesOf(stream.columns) : undefined,
    // What --missing made null would otherwise come out as asterisks.
    missing:
      model?.missing.length || flags.append || !takes.includes("missing") ? undefined : missingOption(flags).numbers[0],
  };
}
