// Written against the second release. It is never changed; program.txt is what that release printed.
import { readFileSync } from "node:fs";
import type {
  CheckOptions,
  CheckResult,
  DiffOptions,
  FilterOptions,
  JoinOptions,
  Preview,
  TableDiff,
  TableSummary,
} from "fortable";
import {
  checkTable,
  diffTables,
  FortableError,
  filterTable,
  joinTables,
  openTable,
  parseTable,
  previewTable,
  readRecords,
  readTable,
  stringifyTable,
  summarize,
  writeTable,
} from "fortable";
import { readArrow } from "fortable/arrow";

const show = (value: unknown): void => console.log(JSON.stringify(value));
const VAV = "sample-data/site.vav";

show(
  await readRecords(VAV, {
    time: true,
    columns: ["xco2"],
    where: 'solzen < 50 and time < "2024-06-15T17:00"',
    threads: 1,
  }),
);
show((await readTable(VAV, { time: true })).columns.slice(0, 3));

const joining: JoinOptions = { sourceColumn: "file", columns: ["hour"], where: "hour > 19" };
const { records, explanation } = await joinTables([VAV, await readTable(VAV), await openTable(VAV)], joining);
for await (const row of records()) show([row, explanation]);

for (const to of ["csv", "tsv", "json", "ndjson", "arrow", "parquet", "netcdf"] as const) {
  await writeTable("copy", await openTable(VAV), { to });
  const options: DiffOptions = { key: "spectrum", rtol: 0, atol: 0 };
  const diff: TableDiff = await diffTables("copy", VAV, options);
  show([to, diff]);
}
const reader = await openTable("copy", { dimension: "time" });
show([reader.contents, reader.columns[0]]);
await writeTable("back.vav", reader);
show(readFileSync("back.vav", "utf8") === readFileSync(VAV, "utf8"));

const summary: TableSummary = await summarize(VAV, { columns: ["hour"] });
show(summary);

const bad = Buffer.from(readFileSync(VAV, "utf8").replace("167.61979", "16x.61979"));
const checking: CheckOptions = { maxProblems: 3 };
const checked: CheckResult = await checkTable(bad, checking);
show(checked);
const preview: Preview | undefined = await previewTable(bad);
show([preview?.names, preview?.lines[7].fields[2], preview?.problems]);
await readRecords(bad).catch(
  (error) => error instanceof FortableError && show([error.code, error.hint, error.message]),
);

const filtering: FilterOptions = { where: "xco2 is null" };
show([await filterTable(VAV, "few.vav", filtering), readFileSync("few.vav", "utf8")]);

const text = "* remark\nA|1|-9\nB|2|3\nA|3|4 * late\nend\n";
const options = {
  separator: "|",
  comment: "*",
  match: /^A/,
  header: false,
  skipFooter: 1,
  missing: { column_3: -9 },
} as const;
show(parseTable(text, options).toRecords());
show(parseTable("é1\n", { layout: "column,start,length\na,0,1\nb,1,1\n", charWidths: true }).toRecords());
show((await openTable("sample-data/site.mod")).explanation);
show(stringifyTable([{ a: "=1", b: 'say "x", y' }], { to: "csv", escapeFormulas: false }));
show(
  stringifyTable([{ spectrum: "a", year: 2024.5, xco2: 4.2e-4, xco2_error: 1e-6 }], { as: "postproc" })
    .split("\n")
    .at(-2),
);
show((await readArrow(VAV, { time: true })).schema.fields[0].type.toString());
