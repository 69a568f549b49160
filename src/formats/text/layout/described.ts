/** The `layout` option: a table whose fields another file describes, as a CDS `ReadMe` or a csvkit schema does. */

import { asciiBytes, byteString } from "../../../core/bytes/ascii.js";
import { utf8Bytes } from "../../../core/bytes/text.js";
import { FortableError, quote } from "../../../core/errors.js";
import type { ByteTable } from "../dialects/cds.js";
import { byteTablesIn, draftOfByteTable } from "../dialects/cds.js";
import type { PlacedColumn } from "../dialects/dialect.js";
import { planPlacedRows } from "../dialects/dialect.js";
import type { Draft, FileHead } from "./draft.js";
import type { Line, Resumable } from "./lines/sample.js";
import { decoded, isWorded } from "./lines/sample.js";
import { tokensOf } from "./lines/split.js";
import type { LayoutOptions } from "./options.js";

type Description = NonNullable<LayoutOptions["description"]>;

export function* readDescribed(head: FileHead, { text, fileName }: Description): Resumable<Draft> {
  const lines = byteString(utf8Bytes(text.replace(/^\ufeff/, "")))
    .split(/\r\n|\r|\n/)
    .map((line, index) => ({ index, text: line, bytes: asciiBytes(line) }));
  const tables = byteTablesIn(lines, {});
  if (tables.length > 0) return yield* draftOfByteTable(head, head.start, tableFor(fileName, tables));

  const fields = schemaFields(lines.filter(isWorded));
  const [first] = head.lines;
  const isHeading =
    first &&
    fields.every(({ name, start, end }) => first.text.slice(start, end).trim().toLowerCase() === name.toLowerCase());
  const header = isHeading ? [first] : [];
  const rows = yield* planPlacedRows(head, head.start + header.length, fields);
  return { ...rows, header, lines: { marks: [] } };
}

function tableFor(fileName: string | undefined, tables: ByteTable[]): ByteTable {
  const name = fileName?.replace(/^.*[\\/]/, "").replace(/\.gz$/i, "") ?? "";
  const matches = (file: string): boolean => {
    const pattern = file
      .replace(/\.gz$/i, "")
      .replace(/^.*\//, "")
      .replace(/[.+^${}()|\\[\]]/g, "\\$&");
    return new RegExp(`^${pattern.replace(/\*+/g, ".*").replaceAll("?", ".")}$`).test(name);
  };
  const table =
    tables.find(({ files }) => files.includes(name)) ?? tables.find(({ files }) => name && files.some(matches));
  if (table || tables.length === 1) return table ?? tables[0];
  const described = tables.flatMap(({ files }) => files).join(", ");
  const reason = `the layout describes ${described}, and the input ${name ? `is called ${quote(name)}` : "has no name"}`;
  throw new FortableError("BAD_OPTION", reason, { hint: "a ReadMe's table is picked by the input's file name" });
}

function schemaFields([titles, ...rows]: readonly Line[]): PlacedColumn[] {
  const cellsOf = (line: Line): string[] => tokensOf(line, ",").map(({ text }) => decoded(text, {}));
  const places = ["column", "start", "length"].map((title) =>
    titles
      ? cellsOf(titles)
          .map((cell) => cell.toLowerCase())
          .indexOf(title)
      : -1,
  );
  if (places.includes(-1) || rows.length === 0) {
    throw new FortableError(
      "BAD_OPTION",
      "the layout is neither a byte-by-byte description nor a CSV of column, start and length",
    );
  }
  const fields = rows.map((row) => {
    const [name, start, length] = places.map((place) => cellsOf(row)[place] ?? "");
    if (/^\d+$/.test(start) && /^0*[1-9]\d*$/.test(length))
      return { name, start: Number(start), length: Number(length) };
    throw new FortableError(
      "BAD_OPTION",
      `line ${row.index + 1} of the layout needs whole numbers for start and length`,
    );
  });
  const origin = fields[0].start === 1 && fields.every(({ start }) => start > 0) ? 1 : 0;
  return fields.map(({ name, start, length }) => ({ name, start: start - origin, end: start - origin + length }));
}
