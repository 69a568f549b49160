/** Tables → the chart of a figure. Only the columns that it may show are read. */

import type { AnyTable, Opener } from "../api/open.js";
import { openInput } from "../api/open.js";
import type { TableStream } from "../api/stream.js";
import { extentOf } from "../chart/axes.js";
import { type Choice, choiceFor, namesDrawn } from "../chart/choice.js";
import { doubtsOnChart, doubtsOnFills, doubtsOnTimes } from "../chart/doubts.js";
import { type ChartSettings, openForChart, timeNeedOf } from "../chart/open.js";
import { ON_LIGHT } from "../chart/palette.js";
import { type Chart, chartOf } from "../chart/plot.js";
import { type ChartOptions, checkColumns, columnsToRead } from "../chart/request.js";
import { Rows } from "../chart/rows.js";
import { Kept } from "../chart/whole.js";
import type { Batch } from "../core/batch.js";
import { type Diagnostic, FortableError, quoteAll, type Warning } from "../core/errors.js";
import { advice, option } from "../core/hint.js";
import type { Warnings } from "../core/warnings.js";
import type { Contents } from "../formats/file-format.js";
import { withOnly } from "../steps/select.js";
import type { StepMaker } from "../steps/steps.js";
import { TIME } from "../steps/time/recipe.js";

/** Each takes 8 bytes, and some take them several times over. */
const MOST_VALUES = 100_000_000;

/** A chart could show those digits only if it spans less than this many milliseconds. */
const FINE_SPAN = 1000;
const LOST_DIGITS = /digits after the millisecond/;

/** The warnings go to `log`, which the caller tells once it has added its own. */
export async function readChart(
  tables: readonly AnyTable[],
  settings: ChartSettings & ChartOptions,
  log: Warnings,
  opener: Opener = openInput,
): Promise<Chart> {
  let contents: Contents | undefined;
  const open: Opener = async (source, own) => {
    const opened = await opener(source, own);
    contents ??= opened.contents;
    return opened;
  };
  const pick: StepMaker = (schema) => {
    checkColumns(schema.columns, settings, contents);
    return [{ schema: withOnly(schema, columnsToRead(schema.columns, schema.header, settings)) }];
  };
  const told: Warning[] = [];
  const quiet = { ...settings, keepText: false, strict: false, onWarning: (warning: Warning) => told.push(warning) };

  try {
    const kept = new Kept();
    const before = settings.where === undefined ? [] : [kept.step];
    const stream = await openForChart(tables, quiet, { time: timeNeedOf(settings), before, after: [pick], open });
    const rows = new Rows(stream.columns, await batchesOf(stream), kept.rowNumbers);
    const choice = choiceFor(rows, stream.header, settings);
    const chart = choice && chartOf(rows, choice, ON_LIGHT);
    const isEmpty = !chart || chart.plots.every((plot) => plot.isEmpty);
    if (isEmpty) throw nothingToDraw(rows, choice, stream.log.source);
    const { source } = stream.log;
    const [first, last] = extentOf(
      rows.columns.some(({ name }) => name === TIME) ? rows.numbers(TIME) : new Float64Array(0),
    );
    const needsDigits = last >= first && last - first < FINE_SPAN;
    log.absorb(told.splice(0).flatMap((warning) => bearingOn(warning, stream, needsDigits)));
    log.report(doubtsOn(rows, chart, log).map((doubt) => ({ ...doubt, source })));
    return chart;
  } finally {
    log.absorb(told);
  }
}

async function batchesOf(stream: TableStream): Promise<Batch[]> {
  const batches: Batch[] = [];
  let values = 0;
  for await (const { numRows, vectors } of stream.batches()) {
    batches.push({ numRows, vectors });
    values += numRows * vectors.length;
    if (values <= MOST_VALUES) continue;
    throw new FortableError("LIMIT", "a figure is drawn from at most 100,000,000 values, and this table has more", {
      source: stream.log.source,
      hint: advice`name the columns with ${option("x")} and ${option("y")}, or pick rows with ${option("where")}`,
    });
  }
  return batches;
}

/** A figure leaves out most columns in any case, so that netCDF's other variables are no loss. */
function bearingOn(warning: Warning, { contents }: TableStream, needsDigits: boolean): Warning[] {
  if (warning.code === "LEFT_OUT" && contents) return [];
  const places = warning.places.filter(({ message }) => needsDigits || !LOST_DIGITS.test(message));
  return places.length === 0
    ? []
    : [{ ...warning, places, count: warning.count - warning.places.length + places.length }];
}

function doubtsOn(rows: Rows, { choice, plots }: Chart, log: Warnings): Diagnostic[] {
  const blank = plots.filter(({ isEmpty }) => isEmpty).flatMap(({ values }) => values);
  return [
    ...doubtsOnFills(rows, namesDrawn(rows, choice)),
    ...doubtsOnChart(rows, choice),
    ...doubtsOnTimes(rows, choice, log.list),
    ...blank.map(
      (field): Diagnostic => ({ code: "NOT_DRAWN", reason: `${quoteAll([field])} has no values to draw`, field }),
    ),
  ];
}

function nothingToDraw(rows: Rows, choice: Choice | undefined, source: string | undefined): FortableError {
  const because = (why: string): FortableError =>
    new FortableError("EMPTY", `there is nothing to draw: ${why}`, { source });
  if (rows.length === 0) return because("the table has no rows, or none that is kept");
  if (!choice) return because("the table has no column of numbers");
  return because(`no row has both ${quoteAll(choice.values)} and ${quoteAll([choice.against])}`);
}
