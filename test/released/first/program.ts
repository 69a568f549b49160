// Written against the first release. It is never changed; program.txt is what that release printed.
import { createReadStream, createWriteStream, readFileSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import type {
  Batch,
  Column,
  Format,
  Header,
  Part,
  ReadOptions,
  Row,
  Shape,
  Shaped,
  Source,
  Table,
  TableReader,
  Template,
  Value,
  Warning,
  WriteOptions,
} from "fortable";
import {
  bigint,
  convert,
  createTableParser,
  createTableWriter,
  FortableError,
  list,
  logical,
  number,
  oneOf,
  openTable,
  optional,
  parseFormat,
  parseTable,
  readRecords,
  readTable,
  required,
  rest,
  stringifyTable,
  template,
  text,
  writeTable,
} from "fortable";
import { fromArrow, readArrow, toArrow } from "fortable/arrow";

const show = (...values: unknown[]): void =>
  console.log(JSON.stringify(values, (_, value) => (typeof value === "bigint" ? `${value}n` : value)));

/** This stops compiling if a type gains a case. */
function widthOf({ type }: Column, value: Value): number {
  const widths: Record<typeof type, number> = { real: 8, integer: 4, logical: 1, text: 0 };
  const plain: number | bigint | string | boolean | null = value;
  return widths[type] || String(plain).length;
}

const source = "sample-data/site.vav" satisfies Source;
const options: ReadOptions = {
  columns: ["spectrum", "xco2"],
  onError: "fail",
  blank: "null",
  trim: true,
  missing: [-1],
};
const rows: Row[] = await readRecords(source, options);
show(rows.slice(1, 3));

const table = await readTable(source);
const plain: Table = table;
const { lines, counts, format, missing, entries, names, layout }: Header = table.header;
show(lines, counts, format, missing, entries, names, layout, plain.numRows, table.columns.slice(0, 2));
show(table.toColumns().xch4, [...table.toMaps()[0]].length, widthOf(table.columns[0], rows[0].spectrum));

const reader = await openTable("sample-data/site.grl", {
  markers: true,
  signal: new AbortController().signal,
});
for await (const row of (reader satisfies TableReader).records())
  show(row.marker, row.Spectrum_File_Name, row.sia, row.fvsi);
for await (const batch of (await openTable("sample-data/site.mod")).batches()) {
  const { numRows, vectors }: Batch = batch;
  show(numRows, vectors[0].values[1]);
}

const onWarning = ({ code, count, line, field, places }: Warning): void =>
  show(code, count, line, field, places.length);
show(parseTable("2 2\na b\n1.5 2.5\n3.5 4.x\n5.5 6.5\n", { onError: "null", onWarning }).toRecords());
show(parseTable("007-34100.25\n", { format: "(a3,i3,f6.2)", names: ["id", "n", "x"], header: false }).toRecords());
show(
  parseTable("title\nab 12\n", {
    skipLines: 1,
    header: false,
    widths: [2, -1, 2],
    types: ["text", "integer"],
  }).toRecords(),
);
await readRecords(source, { columns: ["xc02"] }).catch((error) =>
  show(error instanceof FortableError, error.code, error.field),
);

const hour: Part<number> = required(number("hour"));
const shape = {
  hour,
  name: convert(text("spectrum"), { parse: (name) => name.length, format: String }),
  gas: optional(number("nope")),
  pair: list("xco2", { length: 2 }),
} satisfies Shape;
const shaped: Shaped<typeof shape>[] = await readRecords(source, { shape });
show(shaped[0], shaped[0].hour.toFixed(1));
show(
  parseTable("2 4\nn ok k z\n12 T a 1.5\n", {
    types: { ok: "logical" },
    shape: { n: bigint("n"), ok: logical("ok"), k: oneOf("k", ["a", "b"]), others: rest() },
  }).toRecords(),
);

const record: Format = parseFormat("(i3,1pe12.4,1x,a)");
show(record.write([7, 1234.5, "x"]), record.read("  7  1.2345E+03 x"));
const line = template("{site:a2}{year:i4}");
show((line satisfies Template<object>).parse("pa2004"), line.format({ site: "oc", year: 2011 }));

const writing: WriteOptions = { header: [" my_program 1.0"], missing: -999, align: "right", overflow: "stars" };
show(
  stringifyTable(
    [
      { id: "a", x: 1.5 },
      { id: "bc", x: null },
    ],
    writing,
  ),
);
await writeTable("copy.csv", table.toRecords().slice(0, 2), { like: table });
show(readFileSync("copy.csv", "utf8"));
await pipeline(
  createReadStream(source),
  createTableParser({ columns: ["hour"] }),
  createTableWriter({ format: "(f6.1)" }),
  createWriteStream("hours.out"),
);
show(readFileSync("hours.out", "utf8"));

const arrow = await readArrow(source);
show(
  arrow.numRows,
  arrow.getChild("xco2")?.nullCount,
  stringifyTable(fromArrow(toArrow(table))) === readFileSync(source, "utf8"),
);
