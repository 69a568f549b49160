/** Laws that hold for any table. Each check gives a list of what went wrong, so a new route or edit joins by being listed. */
import { createReadStream, createWriteStream, readFileSync } from "node:fs";
import { PassThrough, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { isDeepStrictEqual } from "node:util";
import {
  createTableParser,
  createTableWriter,
  diffTables,
  filterTable,
  joinTables,
  openTable,
  readTable,
  TableParserStream,
  TableWriterStream,
  writeTable,
} from "../../src/index.js";
import { mergeTables, queryTables, resampleTable, sortTable } from "../../src/sql.js";
import { fortable, newFile } from "./files.js";
import { collect, namesOf } from "./tables.js";

const ticked = (name) => `\`${name.replaceAll("`", "``")}\``;
const isNumeric = ({ type }) => type === "real" || type === "integer";
const quiet = { onWarning() {} };

/** What the laws need to know of a file. */
export async function subject(path) {
  const table = await readTable(path, quiet);
  const numeric = table.columns.filter(isNumeric);
  const hasTime = await readTable(path, { ...quiet, time: true }).then(
    ({ warnings }) => warnings.length === table.warnings.length,
    () => false,
  );
  const to = { icartt: "icartt", ames: "ames" }[table.header.dialect] ?? "fixed";
  return {
    path,
    table,
    hasTime,
    to,
    key: namesOf(table).find((name) => name !== "time"),
    x: numeric.at(-1)?.name,
    y: numeric.at(-2)?.name,
  };
}

/** Each adds a column that is the same in all rows, by which nothing moves. */
const unmoved = (tables, { set = [], drop = [], ...options } = {}) =>
  sortTable(tables, { ...options, set: [set, "same_ = 0"].flat(), by: "same_", drop: [...drop, "same_"] });
const unmerged = (path, { drop = [], where, ...options } = {}) =>
  mergeTables(path, Buffer.from("same_\n0\n"), {
    on: "same_",
    aOptions: {
      ...options,
      where,
      drop,
      set: [options.set ?? [], "same_ = 0"].flat(),
      columns: options.columns && [...options.columns, "same_"],
    },
    drop: ["same_"],
    ...quiet,
  });

const asRead = async (reading) => {
  const reader = await reading;
  const rows = reader.toMaps?.() ?? (await collect(reader.maps()));
  return {
    columns: reader.columns,
    rows: rows.map((row) => [...row.values()]),
    codes: reader.warnings.map(({ code }) => code),
  };
};

function flagsOf(options) {
  const text = (value) =>
    typeof value !== "object"
      ? value
      : (Array.isArray(value) ? value : Object.entries(value).map((pair) => pair.join("=")))
          .map((item) => item.replaceAll(",", "\\,"))
          .join();
  return Object.entries(options).flatMap(([name, value]) =>
    value === true ? [`--${name}`] : [`--${name}=${text(value)}`],
  );
}

const TO_ARROW = { to: "arrow" };

async function piped(work) {
  const path = newFile("out.arrow");
  await work(createWriteStream(path));
  const { rows, columns } = await asRead(readTable(path));
  return { rows, meanings: meaningsOf(columns) };
}

const meaningsOf = (columns) =>
  columns.map(({ name, type, bits, unit, isTime, role }) => [name, type, bits, unit, isTime, role]);

export const ROUTES = {
  "a reader": (path, options) => asRead(openTable(path, options)),
  "a pipe of small chunks": (path, options) =>
    asRead(openTable(createReadStream(path, { highWaterMark: 999 }), options)),
  "ranges on threads": (path, options) =>
    asRead(openTable(path, { ...options, sharing: { leastBytes: 0, rangeBytes: 400 }, threads: 1 })),
  "a list of one file": (path, options) => asRead(joinTables([path], options)),
  sort: (path, options) => asRead(unmoved(path, options)),
  merge: (path, options) => asRead(unmerged(path, options)),
  sql: (path, options) => asRead(queryTables("from t", { ...options, tables: { t: path } })),
  async "a Node pipeline"(path, options) {
    const found = { codes: [] };
    const parser = createTableParser({ ...options, onWarning: ({ code }) => found.codes.push(code) });
    parser.on("header", (_, columns) => Object.assign(found, { columns }));
    const records = await createReadStream(path).pipe(parser).toArray();
    return { ...found, rows: records.map((record) => found.columns.map(({ name }) => record[name])) };
  },
  async "records from a web stream"(path, options) {
    const codes = [];
    const parser = new TableParserStream({ ...options, onWarning: ({ code }) => codes.push(code) });
    const records = await collect(new Blob([readFileSync(path)]).stream().pipeThrough(parser));
    return {
      codes,
      columns: parser.columns,
      rows: records.map((record) => parser.columns.map(({ name }) => record[name])),
    };
  },
  "Node's parser and writer": (path, options) =>
    piped((out) => pipeline(createReadStream(path), createTableParser(options), createTableWriter(TO_ARROW), out)),
  "Node's parser, a stage and the writer": (path, options) =>
    piped((out) =>
      pipeline(
        createReadStream(path),
        createTableParser(options),
        new PassThrough({ objectMode: true }),
        createTableWriter(TO_ARROW),
        out,
      ),
    ),
  "the web's parser and writer": (path, options) =>
    piped((out) =>
      new Blob([readFileSync(path)])
        .stream()
        .pipeThrough(new TableParserStream(options))
        .pipeThrough(new TableWriterStream(TO_ARROW))
        .pipeTo(Writable.toWeb(out)),
    ),
  "a reader's records": (path, options) =>
    piped(async (out) => writeTable(out, (await openTable(path, options)).records(), TO_ARROW)),
  async "the command"(path, { onWarning, ...options }) {
    const out = newFile("out.arrow");
    const { stderr } = fortable(["convert", "-", ...flagsOf(options), "-o", out], { input: readFileSync(path) });
    const { rows } = await asRead(readTable(out));
    return { rows, warns: stderr !== "" };
  },
};

export function queriesFor({ table, hasTime, key, x, y }) {
  if (y === undefined) return [{}];
  const middle = table.toColumns()[x].filter(Number.isFinite).at(1) ?? 0;
  return [
    { where: `${ticked(x)} >= ${middle}`, columns: [...new Set([x, key])], ...(hasTime && { time: true }) },
    {
      set: `sum_ = ${ticked(x)} + atan2(${ticked(y)}, pi()) + number(substr(strftime(to_timestamp(0), "%Y"), 3))`,
      missing: { [x]: String(middle) },
      rename: { [y]: "other" },
      unit: { other: "m" },
    },
  ];
}

/** Law 1: every route gives the same table, and the same warnings. */
export async function routeFaults({ path }, options, routes = Object.keys(ROUTES)) {
  const wanted = await asRead(readTable(path, { ...options, ...quiet }));
  wanted.meanings = meaningsOf(wanted.columns);
  wanted.warns = wanted.codes.length > 0;
  const faults = [];
  for (const route of routes) {
    // Only records carry a schema through a program's own stage. With none, the writer warns.
    if (route.includes("a stage") && wanted.rows.length === 0) continue;
    const found = await ROUTES[route](path, { ...options, ...quiet }).catch((error) => ({ error }));
    for (const [part, value] of Object.entries(found))
      if (!isDeepStrictEqual(value, wanted[part]))
        faults.push(`${route}, ${JSON.stringify(options)}: ${part === "error" ? value : `other ${part}`}`);
  }
  return faults;
}

/** Law 1 for conditions: `filter` and SQL keep the rows that `where` keeps. */
export async function conditionFaults({ path, table, hasTime }) {
  const name =
    table.columns.find(({ name }) => /^(stamp|timestamp)$/i.test(name))?.name ?? (hasTime ? "time" : undefined);
  if (name === undefined) return [];
  const times = (await readTable(path, { ...quiet, columns: [name] })).toColumns()[name].filter(Boolean);
  const bound = times[times.length >> 1].replace("T", " ").slice(0, 16);
  const where = `${name} >= '${bound}'`;
  const { numRows } = await readTable(path, { ...quiet, where });
  const counts = {
    sql: (await asRead(queryTables(`select count(*) from t where ${where}`, { ...quiet, tables: { t: path } })))
      .rows[0][0],
  };
  if (table.header.lines.length > 0) counts.filter = await filterTable(path, newFile("copy"), { ...quiet, where });
  return Object.entries(counts).flatMap(([route, count]) =>
    count === numRows ? [] : `${route} keeps ${count} rows, not ${numRows}`,
  );
}

async function written(rows, options) {
  const path = newFile("out");
  const codes = [];
  await writeTable(path, await rows, { ...options, onWarning: ({ code }) => codes.push(code) });
  return { path, codes, text: readFileSync(path, "latin1") };
}

const whole = { ...quiet, keepText: true };

/** Undefined for a table whose names no text table can hold. */
const copyOf = ({ path, to }) =>
  written(openTable(path, whole), { to }).catch((error) =>
    error.code === "DOES_NOT_FIT" ? undefined : Promise.reject(error),
  );

export const IDLE_EDITS = {
  "sorting sorted rows": ({ path }) => unmoved(path, quiet),
  "a merge that takes nothing": async ({ path, key }) =>
    mergeTables(path, await sortTable(path, { ...quiet, unique: [key], columns: [key] }), { ...quiet, on: [key] }),
  "an interpolation that is dropped": ({ path }) =>
    mergeTables(path, Buffer.from("z_,more_\n-1,1\n1,2\n"), {
      ...quiet,
      interpolate: true,
      along: "z_",
      aOptions: { set: "z_ = 0" },
      drop: ["z_", "more_"],
    }),
  "setting a column to itself": ({ path, x }) => openTable(path, { ...whole, set: `${ticked(x)} = ${ticked(x)}` }),
  "adding nothing to it": ({ path, x }) => openTable(path, { ...whole, set: `${ticked(x)} = ${ticked(x)} + 0` }),
  "a column added and dropped": ({ path }) => openTable(path, { ...whole, set: "new_ = 1", drop: ["new_"] }),
  "a condition that always holds": ({ path }) => openTable(path, { ...whole, where: "1 == 1" }),
  "a time made and dropped": ({ path, table, hasTime }) =>
    openTable(path, { ...whole, ...(hasTime && !namesOf(table).includes("time") && { time: true, drop: ["time"] }) }),
  "a rename and back": async ({ path, x }) =>
    joinTables([await readTable(path, { ...whole, rename: { [x]: "x_y" } })], { rename: { x_y: x } }),
  async "a rename and back, by way of a file"({ path, table, x, to }) {
    const { dialect, lineOf, layout, unquoted } = table.header;
    const keepsItsHeader =
      to !== "fixed" ||
      (dialect === "ggg" &&
        lineOf.names !== undefined &&
        layout !== "blocks" &&
        !unquoted &&
        !path.endsWith(".vmr") &&
        !/^column_\d+$|_\d$/.test(x));
    if (!keepsItsHeader) return openTable(path, whole);
    const name = x.replace(/^[^(]*/, (stem) => `${stem}_y`);
    return openTable((await written(openTable(path, { ...whole, rename: { [x]: name } }), { to })).path, {
      ...whole,
      rename: { [name]: x },
    });
  },
};

/** Law 2: an edit that changes nothing gives the bytes and the warnings that no edit gives. */
export async function idleFaults(one) {
  const { to } = one;
  const wanted = await copyOf(one);
  const faults = [];
  for (const [edit, make] of Object.entries(one.x === undefined || !wanted ? {} : IDLE_EDITS)) {
    const { text, codes, error } = await written(make(one), { to }).catch((error) => ({ error }));
    if (error || text !== wanted.text || !isDeepStrictEqual(codes, wanted.codes))
      faults.push(`${edit}: ${error ?? (text === wanted.text ? codes : "other bytes")}`);
  }
  return faults;
}

/** Each gives the rows, and the new name of any column that it renames. */
export const OPERATIONS = {
  sort: ({ path, x }) => [sortTable(path, { ...quiet, by: [x], descending: true })],
  merge: ({ path }) => [
    mergeTables(path, Buffer.from("same_,more\n0,1.5\n"), {
      ...quiet,
      on: "same_",
      aOptions: { set: "same_ = 0" },
      drop: ["same_"],
    }),
  ],
  interpolate: ({ path }) => [
    mergeTables(path, Buffer.from("z_,more\n-1,1\n1,2\n"), {
      ...quiet,
      interpolate: true,
      along: "z_",
      aOptions: { set: "z_ = 0" },
      drop: ["z_"],
    }),
  ],
  rename: ({ path, x }) => [openTable(path, { ...whole, rename: { [x]: "x_y" } }), { [x]: "x_y" }],
  set: ({ path }) => [openTable(path, { ...whole, set: "more = 1.5" })],
  concat: ({ path }) => [joinTables([path, path], whole)],
  sql: ({ path }) => [queryTables("from t", { ...whole, tables: { t: path } })],
};

const sortedRows = (table, names) =>
  table
    .toMaps()
    .map((row) => JSON.stringify(names.map((name) => row.get(name) ?? "")))
    .sort();
const countOf = (text, pattern) => text.match(pattern)?.length ?? 0;

/** What only a text table holds: flags of detection limits, and comments among the rows. */
const textMarks = (text, { header }) => {
  const rows = text.split("\n").slice(header.lines.length).join("\n");
  return [countOf(rows, /-(8888|7777)\b/g), countOf(rows, /^[:;#]/gm)];
};

/** Law 4: units, roles, times, flags, comments and commented rows survive, or a warning says that they do not. */
export async function meaningFaults(one, formats) {
  const { path, table, hasTime, to } = one;
  const timesIn = async (source, options) =>
    new Set(
      (await readTable(source, { ...quiet, time: true, ...options }))
        .toMaps()
        .map((row) => [...row.values()].find((value) => /^\d{4}-.*\.\d{3}Z$/.test(value))),
    );
  const own = await copyOf(one);
  const keepsHeader = own?.text.startsWith(table.header.lines[0]);
  const unitsLine = table.header.lines[table.header.lineOf.units];
  const faults = [];
  for (const [operation, make] of Object.entries(one.x === undefined ? {} : OPERATIONS)) {
    for (const format of [to, ...formats]) {
      const fault = (what) => faults.push(`${operation} to ${format}: ${what}`);
      const [rows, renamed = {}] = make(one);
      const out = await written(rows, { to: format }).catch(
        (error) => void (error.code === "DOES_NOT_FIT" || fault(error)),
      );
      if (!out || out.codes.some((code) => code !== "GGG_RULE")) continue;
      const back = await readTable(out.path, quiet);
      const nameOf = (name) => renamed[name] ?? name;
      const isText = format === to;
      for (const { name, unit, role } of table.columns) {
        const column = back.columns.find((other) => other.name === nameOf(name));
        if (!column) fault(`no column ${name}`);
        else if (!isText && (column.unit !== unit || (role && (column.isTime ? "time" : column.role) !== role)))
          fault(`${name} has another unit or role`);
        else if (isText && keepsHeader && column.unit !== unit && !out.text.includes(unitsLine))
          fault(`${name} has another unit`);
      }
      if (
        hasTime &&
        (!isText || keepsHeader) &&
        !isDeepStrictEqual(await timesIn(out.path).catch(String), await timesIn(path))
      )
        fault("other times");
      if (!isText || !keepsHeader) continue;
      const times = operation === "concat" ? 2 : 1;
      if (
        !isDeepStrictEqual(
          textMarks(out.text, back),
          textMarks(own.text, table).map((count) => times * count),
        )
      )
        fault("other flags or comments");
      const [before, after] = await Promise.all(
        [own.path, out.path].map((source) => readTable(source, { ...quiet, markers: true })),
      );
      const names = namesOf(before);
      if (times === 1 && !isDeepStrictEqual(sortedRows(after, names.map(nameOf)), sortedRows(before, names)))
        fault("other values, or other commented rows");
    }
  }
  const isUtc =
    (table.header.dialect === "ames" ? table.header.time : /^(icartt|shadoz|gml)$/.test(table.header.dialect)) ||
    /^spectrum/i.test(one.key);
  if (hasTime && isUtc && !isDeepStrictEqual(await timesIn(path, { timeZone: "-06:00" }), await timesIn(path)))
    faults.push("a zone moves times that are UTC");
  if (hasTime && one.x !== undefined) {
    const means = await asRead(resampleTable(path, { ...quiet, every: "1d", columns: [one.x] }));
    if (means.columns.at(-1).unit !== table.columns.find(({ name }) => name === one.x).unit)
      faults.push("resample: another unit");
  }
  if (!(await diffTables(path, await unmoved(path, quiet), quiet)).equal) faults.push("diff: a sorted copy differs");
  return faults;
}
