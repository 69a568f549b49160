/** Rows in order, and each key once. */

import type { AnyTable } from "../api/open.js";
import type { Batch } from "../core/batch.js";
import { BLANK } from "../core/bytes/ascii.js";
import { distinctNames, indexesOf, namesOf } from "../core/column.js";
import { FortableError, plural } from "../core/errors.js";
import { advice, option } from "../core/hint.js";
import type { BatchOptions, Projection, TableSource } from "../core/source.js";
import { selectedNames } from "../steps/select.js";
import { asksForTime, TIME } from "../steps/time/recipe.js";
import { keyOf, listOf, openTables, rowsOf, type SqlSettings } from "./inputs.js";
import type { SortOptions } from "./options.js";
import type { Plan } from "./run.js";
import { sqlName } from "./text.js";

export async function planSort(
  tables: AnyTable | readonly AnyTable[],
  settings: SortOptions & SqlSettings,
): Promise<Plan> {
  const { columns, drop, rename, sourceColumn } = settings;
  const [by, unique] = [listOf(settings.by), listOf(settings.unique)];
  const keys = [...new Set([...by, ...unique])];
  if (keys.length === 0)
    throw new FortableError("BAD_OPTION", "there is nothing to sort by", {
      hint: advice`name columns with ${option("by")} or ${option("unique")}`,
    });
  const input = await openTables(tables, { ...settings, keys, drop: undefined, rename: undefined }, "input");
  let given: string[] = [];
  const table = await rowsOf(
    input,
    { columns: [...(asksForTime(settings) ? [] : keys.filter((key) => key === TIME)), "*"], keys },
    (all) => {
      const isMade =
        !asksForTime(settings) && (input.opened.unlisted === TIME || !namesOf(input.opened.columns).includes(TIME));
      const leading = [
        ...(asksForTime(settings) ? namesOf(all.filter(({ isTime }) => isTime).slice(0, 1)) : []),
        ...(input.opened.leading ?? []),
      ];
      const wanted =
        columns && sourceColumn !== undefined && !columns.includes(sourceColumn) ? [...columns, sourceColumn] : columns;
      given = selectedNames(
        {
          header: undefined,
          columns: all,
          leading: [...new Set(leading)],
          unlisted: isMade && keys.includes(TIME) ? TIME : undefined,
        },
        { columns: wanted, drop },
      );

      indexesOf(keys, namesOf(all));
      return [...new Set([...given, ...keys])];
    },
  );

  const [row, marker] = distinctNames([...namesOf(table.columns), "input_row", "input_marker"]).slice(-2);
  const hasMarkers = table.header?.markerField !== undefined;
  let commented = 0;
  async function* batches(options?: BatchOptions): AsyncGenerator<Batch, void> {
    for await (const batch of table.batches(options)) {
      commented += batch.comments?.filter(({ isRow, isOther }) => !isRow && !isOther).length ?? 0;
      const values = new Int32Array(batch.numRows).fill(BLANK);
      values.set(batch.markers?.subarray(0, batch.numRows) ?? []);
      yield hasMarkers
        ? { ...batch, vectors: [...batch.vectors, { type: "integer", validity: undefined, values }] }
        : batch;
    }
  }
  const markers = hasMarkers ? [{ name: marker, type: "integer", bits: 32 } as const] : [];
  const order = [
    ...by.map((name) => `${sqlName(name)}${settings.descending ? " desc" : ""} nulls last`),
    sqlName(row),
  ].join(", ");
  const numbered = `(select *, row_number() over () as ${sqlName(row)} from ${input.sql})`;
  const first = `select ${sqlName(row)} from ${numbered}\n  qualify row_number() over (partition by ${unique.map(sqlName)} order by ${order}) = 1`;
  const filter =
    unique.length > 0
      ? [
          `where ${table.columns
            .filter(({ name }) => unique.includes(name))
            .map((column) => `${keyOf(column)} is null or `)
            .join("")}${sqlName(row)} in (\n  ${first})`,
        ]
      : [];
  const sqlFor = (names: string[]): string =>
    [`select ${names.map(sqlName).join(", ")}`, `from ${numbered}`, ...filter, `order by ${order}`].join("\n");
  return {
    sql: sqlFor([...given, ...namesOf(markers)]),
    shown: sqlFor(given),
    tables: new Map([[input.sql, { ...table, columns: [...table.columns, ...markers], batches }]]),
    header: table.header,
    after: { rename },
    describe: (name) => table.columns.find((column) => column.name === name),
    finish: hasMarkers ? withMarkers : undefined,
    async check(_, log) {
      if (commented === 0) return;
      settings.onLoss?.("its commented rows, which --markers keeps");
      log.add("LEFT_OUT", [
        {
          reason: `left out ${plural(commented, "commented row")}`,
          hint: advice`${option("markers", true)} sorts them too`,
        },
      ]);
    },
  };
}

/** The last column is each row's marker. */
function withMarkers(result: TableSource): TableSource {
  async function* batches({ indexes, allocate }: Projection): AsyncGenerator<Batch, void> {
    for await (const { numRows, vectors } of result.batches({
      indexes: [...indexes, result.columns.length - 1],
      allocate,
    })) {
      const markers = Uint8Array.from(vectors.pop()?.values.subarray(0, numRows) as Int32Array);
      yield { numRows, vectors, markers: markers.some((byte) => byte !== BLANK) ? markers : undefined };
    }
  }
  return { ...result, columns: result.columns.slice(0, -1), batches };
}
