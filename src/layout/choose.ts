/** Header lines and first rows → Layout. */

import { FortableError, quote } from "../errors.js";
import { asciiBytes, POINT } from "../field/ascii.js";
import { decodeUtf8, textReader, WINDOWS_1252 } from "../field/text.js";
import { enforce } from "../limits.js";
import { type Column, distinctNames, namesOf } from "../table/column.js";
import { isLive } from "./dialects/ggg/first-row.js";
import { describeHeader, findFormat } from "./dialects/ggg/header.js";
import { doubtsOnEncoding, notesOn } from "./dialects/ggg/notes.js";
import { FIRST_LOOK, readPreamble, untilNextBlock } from "./dialects/ggg/preamble.js";
import { planRows } from "./dialects/ggg/rows.js";
import { titlesOf } from "./dialects/ggg/titles.js";
import type { Layout } from "./layout.js";
import type { Line, Sample, Waiting } from "./lines/sample.js";
import type { Token } from "./lines/split.js";
import { unitsOf, withoutRemark } from "./names/titles.js";
import type { LayoutHints } from "./options.js";
import { missingOption, statedTypes } from "./options.js";
import { freeCell } from "./rows/column-type.js";

/** The leading column of a `.mav`. */
export const BLOCK_COLUMN = "spectrum";

const LOOKS = {
  first: FIRST_LOOK,
  guessing: { rows: 256, bytes: 2 ** 17 },
  unsettled: { rows: 20_000, bytes: 2 ** 20 },
};

export function* chooseLayout(sample: Sample, options: LayoutHints): Waiting<Layout> {
  const preamble = yield* readPreamble(sample, options);
  const { header, firstRow, cutter } = preamble;
  const readText = textReader(options.encoding);
  const decode = ({ text }: Token): string => readText(asciiBytes(text)).trim();
  const stated = findFormat(header);

  function* look({ rows, bytes }: typeof FIRST_LOOK): Waiting<{ lines: Line[]; complete: boolean }> {
    const lines = yield* sample.take(firstRow, rows, bytes, (line) => isLive(line, cutter.separator));
    const complete = (yield* sample.line(firstRow + lines.length)) === undefined;
    return { lines: untilNextBlock(lines, preamble.blockLine), complete };
  }

  let seen = yield* look(LOOKS.first);
  const titles = titlesOf(preamble, seen.lines, stated?.line, options);
  const names = options.names ?? withoutRemark(titles?.names.map(decode) ?? []);
  enforce("columns", names.length);
  const clues = { preamble, titles, names, headerFormat: stated?.format, options };
  let plan = planRows({ ...clues, ...seen });
  if (!seen.complete && plan.cells.some(({ guessed }) => guessed)) {
    seen = yield* look(LOOKS.guessing);
    plan = planRows({ ...clues, ...seen });
  }
  if (!seen.complete && plan.unsettled) {
    seen = yield* look(LOOKS.unsettled);
    plan = planRows({ ...clues, ...seen });
  }
  if (plan.columns.length === 0) throw new FortableError("EMPTY", "the file has no names and no rows");

  const notes = notesOn(preamble, plan, names, titles);
  const units = titles ? unitsOf(titles, plan.columns.length).map((unit) => unit && decode(unit)) : [];
  const leading = preamble.blockLine ? [BLOCK_COLUMN] : [];
  const allNames = distinctNames([...leading, ...namesOf(plan.columns)], (name, renamed) => {
    const reason = `the name ${quote(name)} is repeated, and becomes ${quote(renamed)}`;
    notes.push({ code: "REPEATED_NAME", reason, line: titles && titles.line.index + 1, field: renamed });
  });
  const types = statedTypes(options.types, allNames).slice(leading.length);
  const cells = [...plan.cells];
  const columns = plan.columns.map((planned, index): Column => {
    const [name, type, unit] = [allNames[leading.length + index], types[index], units[index]];
    if (type) cells[index] = { ...cells[index], guessed: false };
    if (!type || type === planned.type) return { ...planned, name, ...(unit && { unit }) };
    cells[index] = freeCell(type, cells[index].syntax.point !== POINT, false);
    return { name, type, ...(type === "integer" && { bits: 64 }), ...(unit && { unit }) };
  });

  const described = describeHeader(preamble, plan, titles, stated, allNames, options);
  const legacy = options.encoding
    ? []
    : [...header, ...seen.lines].filter(({ bytes }) => decodeUtf8(bytes) === undefined);
  if (legacy.length > 0) described.encoding = WINDOWS_1252;
  notes.push(...doubtsOnEncoding(legacy));
  const extra = missingOption(options);
  return {
    header: described,
    columns,
    cells,
    rows: plan.rows,
    required: plan.required,
    named: plan.named,
    markerAt: plan.markerAt,
    missing: { numbers: [...(options.keepMissing ? [] : described.missing), ...extra.numbers], texts: extra.texts },
    missingNumberTexts: options.keepMissing ? [] : (plan.missingTexts ?? []),
    linesBefore: firstRow,
    notes,
  };
}
