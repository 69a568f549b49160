// Written against the third release. It is never changed; program.txt is what that release printed.
import { readFileSync } from "node:fs";
import type { TableReader, Warning } from "fortable";
import { joinTables, openTable, parseTable, readRecords, stringifyTable, summarize, writeTable } from "fortable";
import type { Matches, MergeOptions, ResampleOptions, SortOptions, SqlOptions } from "fortable/sql";
import { mergeTables, queryTables, resampleTable, sortTable } from "fortable/sql";

const show = (value: unknown): void => console.log(JSON.stringify(value));
const VAV = "sample-data/site.vav";

async function showRows(reader: TableReader<unknown>): Promise<void> {
  show(reader.columns.map(({ name, type, unit, isTime }) => [name, type, unit, isTime]));
  for await (const row of reader.records()) show(row);
}

const resampling: ResampleOptions = { every: "3h", stat: ["mean", "count"], weighted: true, columns: ["xco2"] };
await showRows(await resampleTable(VAV, resampling));
await showRows(
  await resampleTable([VAV, VAV], { every: "1d", offset: "16h", columns: ["hour"], rename: { hour: "h" } }),
);

const weather = parseTable("time,p\n2024-06-15 14:00,960\n2024-06-15T15:00:00Z,961\n");
const merging: MergeOptions = { nearest: "10min", inner: true, set: "d = pout - p", columns: ["hour", "time_2", "d"] };
const merged: TableReader & Matches = await mergeTables(VAV, weather, merging);
show([merged.matched, merged.total]);
await showRows(merged);
await showRows(await mergeTables(parseTable("k,x\na,1\nb,2\n"), parseTable("id,x\nb,5\n"), { on: "k=id" }));

const sorting: SortOptions = { by: ["solzen"], unique: "spectrum", descending: true, columns: ["hour"] };
await showRows(await sortTable([VAV, VAV], sorting));
await writeTable("sorted.vav", await sortTable(VAV, { by: "time" }));
show(readFileSync("sorted.vav", "utf8") === readFileSync(VAV, "utf8"));

const querying: SqlOptions = { tables: { weather } };
await showRows(
  await queryTables("select time, substr(time, 1, 10) as day from weather where time like '%Z'", querying),
);
await showRows(await queryTables(`select max(time) as last, count(*) as n, sum(site.hour) as h from '${VAV}'`));

const icartt = [
  "18, 1001\nInvestigator\nInstitute\nMonitor\nMission\n1, 1\n2021, 07, 05, 2021, 09, 01\n1\nStart, seconds",
  "1\n0.1\n-9999\nO3, ppbv\n0\n3\nLLOD_FLAG: -8888\nULOD_FLAG: -7777\nStart, O3\n100, 445\n101, -8888\n102, -9999\n",
].join("\n");
show(stringifyTable(parseTable(icartt), { to: "icartt" }) === icartt);
show(
  stringifyTable(parseTable(icartt, { set: "O3 = O3 + 1" }), { to: "icartt" })
    .split("\n")
    .slice(-4),
);
show(
  stringifyTable([{ Start: 7, O3: 1.5 }], { to: "icartt", like: parseTable(icartt) })
    .split("\n")
    .slice(-3),
);
show(parseTable(icartt, { time: true, rename: { O3: "ozone" }, unit: { ozone: "ppb" } }).toRecords());

const codes: Warning["code"][] = [];
const dated = { timeFrom: ["d", "t"], timeFormat: "%d/%m/%Y %H%M", timeZone: "Europe/Berlin", drop: ["t"] };
show(await readRecords(Buffer.from("d,t\n27/10/2024,230\n"), { ...dated, onWarning: ({ code }) => codes.push(code) }));
show(codes);
show((await summarize(VAV, { time: true, columns: ["hour"] })).time);
await showRows(await joinTables([VAV, await openTable(VAV)], { columns: ["x*4"], where: "hour > 19", keepText: true }));
