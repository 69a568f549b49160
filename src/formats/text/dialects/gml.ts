/** NOAA's Global Monitoring Laboratory: a commented header whose first line gives its length. */

import { LIMITS } from "../../../core/limits.js";
import { isNumber } from "../../../fortran/numbers/words.js";
import type { Declared, Draft, FileHead } from "../layout/draft.js";
import type { Resumable } from "../layout/lines/sample.js";
import { decoded, isWorded } from "../layout/lines/sample.js";
import { type Dialect, headerLengthWarning, missingOf, planNamedRows } from "./dialect.js";

const LENGTH_LINE = /^#\s*(?:number_of_)?header_lines\s*:\s*(\d+)/;
const FIELDS_KEY = /^#\s*data_fields\s*:/;
const ATTRIBUTE = /^#\s*(\w+:\w+)\s*:(.*)$/;
const TIME_COMPONENTS = ["year", "month", "day", "hour", "minute", "second"];

export const gml: Dialect = {
  names: ["gml"],
  read,
  isRemark: (line) => !LENGTH_LINE.test(line) && !ATTRIBUTE.test(line),
};

function* read(head: FileHead): Resumable<Draft | undefined> {
  const { sample, lines, options } = head;
  const stated = LENGTH_LINE.exec(lines[0].text);
  if (!stated) return undefined;
  // The comment marks show where the header ends, even where someone has added a line to it.
  const header = yield* sample.take(
    head.start,
    1,
    LIMITS.headerBytes.most,
    (line) => isWorded(line) && line.text[0] !== "#",
  );
  const last = header[header.length - 1];
  const isNames =
    last.text[0] !== "#" &&
    !last.text
      .trim()
      .split(/[\s,]+/)
      .some(isNumber);
  if (!isNames && last.text[0] !== "#") header.pop();
  const namesLine = isNames
    ? last
    : (header.findLast(({ text }) => FIELDS_KEY.test(text)) ?? header.findLast(isWorded));
  const names = decoded(namesLine?.text.replace(FIELDS_KEY, "").replace(/^#/, "") ?? "", options)
    .split(/[\s,]+/)
    .filter(Boolean);

  const rows = yield* planNamedRows(head, head.start + header.length, names, namesLine);
  const attributes = new Map<string, string>();
  for (const { text } of header) {
    const [, key, value] = ATTRIBUTE.exec(text) ?? [];
    if (key) attributes.set(key, decoded(value, options));
  }
  return {
    ...rows,
    header,
    declared: rows.diagnostics.length > 0 ? [] : names.map((name) => declaredFor(name, attributes)),
    parts: { names: namesLine },
    stated: { dialect: "gml" },
    lines: { marks: ["#"] },
    diagnostics: [...headerLengthWarning(lines[0], Number(stated[1]), header.length), ...rows.diagnostics],
  };
}

function declaredFor(name: string, attributes: Map<string, string>): Declared {
  const owner = TIME_COMPONENTS.includes(name) && !attributes.has(`${name}:_FillValue`) ? "time_components" : name;
  const fills = [attributes.get(`${owner}:_FillValue`), attributes.get(`${owner}:missing_value`)].flatMap((fill) =>
    // A column that declares -999.999 is written with its own, fewer, decimals.
    (fill?.split(/\s+or\s+/) ?? []).flatMap((one) => [one, one.replace(/(\.99)9+$/, "$1")]),
  );
  return {
    unit: attributes.get(`${name}:units`),
    description: attributes.get(`${name}:long_name`),
    missing: missingOf([...new Set(fills)]),
  };
}
