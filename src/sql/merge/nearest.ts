import { host } from "../../api/host.js";
import { type Batch, withVectors } from "../../core/batch.js";
import { ByteBuffer } from "../../core/bytes/byte-buffer.js";
import { type Column, indexesOf, namesOf } from "../../core/column.js";
import { quote } from "../../core/errors.js";
import { filterRows } from "../../core/filter.js";
import type { BatchStream } from "../../core/source.js";
import { isoText } from "../../core/time.js";
import { countNulls, type RealVector, realsOf, type Vector } from "../../core/vector.js";
import type { Warnings } from "../../core/warnings.js";
import type { Spool } from "../../formats/host.js";
import type { Engine } from "../engine.js";
import { send } from "../exchange.js";
import { keyParts, REAL, realVector } from "../rows/keys.js";
import { RowStore } from "../rows/store.js";
import { Neighbours } from "./neighbours.js";
import { type Pairs, repeatError } from "./parts.js";

/** The usual merge, by the nearest time alone, where the first table's times fit in memory. It stores only the rows that it takes. */

/** Each row of the first table takes about 70 bytes. With more, DuckDB finds the pairs on disk. */
const MOST_ROWS = 2 ** 22;

/** Whether a column's values are numbers, or times to the millisecond, that a double holds exactly. */
export function hasExactPlaces({ isTime, type, bits }: Column): boolean {
  return isTime === true || type === "real" || bits === 32;
}

/** Collects the places and handles of the first table's rows, until they are too many. */
export class Places {
  private readonly places = new ByteBuffer();
  private readonly handles = new ByteBuffer();
  private count = 0;

  add(key: Vector, handles: Float64Array): void {
    this.count += handles.length;
    if (!this.areWhole) return;
    this.places.append(bytesOfReals(realsOf(key as RealVector, handles.length)));
    this.handles.append(bytesOfReals(handles));
  }

  get areWhole(): boolean {
    return this.count <= MOST_ROWS;
  }

  get all(): { places: Float64Array; handles: Float64Array } {
    return { places: realsIn(this.places.view()), handles: realsIn(this.handles.view()) };
  }
}

function bytesOfReals({ buffer, byteOffset, byteLength }: Float64Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function realsIn({ buffer, byteOffset, length }: Uint8Array): Float64Array {
  return new Float64Array(buffer, byteOffset, length / 8);
}

/** The second table of a merge: the column that it goes `along`, and those that are wanted back. */
export interface Searched {
  table: BatchStream;
  along: Column;
  stored: readonly Column[];
  log: Warnings;
}

export async function pairNearest(engine: Engine, own: Places, theirs: Searched, reach: number): Promise<Pairs> {
  const { table, along, stored, log } = theirs;
  const { places, handles } = own.all;
  const names = namesOf(table.columns);
  const storedAt = indexesOf(namesOf(stored), names);
  const neighbours = new Neighbours(places, reach);
  const store = engine.owning(new RowStore(stored));
  const seen = engine.owning(host.openSpool<Uint8Array>(undefined));
  let latest = -Infinity;
  for await (const batch of table.batches({ borrow: true })) {
    const theirPlaces = placesOf(along, batch.vectors[names.indexOf(along.name)], batch, log);
    latest = lastIfRising(theirPlaces, latest);
    await seen.add(bytesOfReals(theirPlaces), theirPlaces.byteLength);
    neighbours.add(theirPlaces, (isNeeded) => store.add(filterRows(withVectors(batch, storedAt), isNeeded)));
  }
  if (latest === Infinity) await refuseRepeatedPlaces(engine, seen, theirs);
  const vectors = [handles, neighbours.nearest()].map(realVector);
  const numRows = handles.length;
  async function* batches(): AsyncGenerator<Batch, void> {
    yield { numRows, vectors };
  }
  return { rows: { columns: [REAL, REAL], batches }, store, matched: numRows - countNulls(vectors[1], numRows) };
}

/** NaN for null. A time that was just made still has its instants, which then need no copy. */
function placesOf(along: Column, vector: Vector, batch: Batch, log: Warnings): Float64Array {
  if (vector.type === "text" && vector.instants && !vector.validity) return vector.instants.subarray(0, batch.numRows);
  return realsOf(keyParts(along, vector, batch, log)[0] as RealVector, batch.numRows);
}

/** Infinity once a place is not after the one before it. */
function lastIfRising(places: Float64Array, latest: number): number {
  for (let row = 0; row < places.length; row++) {
    if (places[row] <= latest) return Infinity;
    if (!Number.isNaN(places[row])) latest = places[row];
  }
  return latest;
}

async function refuseRepeatedPlaces(engine: Engine, seen: Spool<Uint8Array>, { along, log }: Searched): Promise<void> {
  async function* batches(): AsyncGenerator<Batch, void> {
    for await (const bytes of seen.replay())
      yield { numRows: bytes.length / 8, vectors: [realVector(realsIn(bytes.slice()))] };
  }
  const { from } = await send(engine, { header: undefined, columns: [REAL], batches });
  const [repeat] = await engine.rows(
    `select count(*), c0 from ${from} where c0 is not null group by c0 having count(*) > 1 order by c0 limit 1`,
  );
  if (!repeat) return;
  const place = Number(repeat[1]);
  const text = along.isTime ? isoText(place, along.name) : String(place);
  throw repeatError(Number(repeat[0]), `${along.name} ${quote(text)}`, [along.name], log.source);
}
