/**
 * A record knows the columns of the table that it was read from, so that their order, types, units and times reach a
 * writer through any stages of a pipeline. The mark is a private field, which no program can see or copy.
 */

import type { Column } from "../core/column.js";
import type { Row } from "../core/table.js";

export interface RecordOrigin {
  columns: readonly Column[];
  /** On some records: their values as they were read. A writer sees from these whether a stage has changed a column. */
  witness?: Row;
}

/** The first records are all witnesses, and after them one in so many. */
const FIRST_WITNESSES = 256;
const WITNESS_EVERY = 61;

/** Makes a subclass put its fields on an object that exists already. */
class Existing {
  constructor(record: object) {
    // biome-ignore lint/correctness/noConstructorReturn: that is how an object gets a private field afterwards
    return record;
  }
}

class Marked extends Existing {
  readonly #origin: RecordOrigin;

  constructor(record: object, origin: RecordOrigin) {
    super(record);
    this.#origin = origin;
  }

  static originOf(value: unknown): RecordOrigin | undefined {
    return typeof value === "object" && value !== null && #origin in value ? value.#origin : undefined;
  }
}

export function originOf(value: unknown): RecordOrigin | undefined {
  return Marked.originOf(value);
}

/** Gives what marks the records of a table, a run at a time. */
export function marker(columns: readonly Column[]): (records: readonly unknown[]) => void {
  const plain: RecordOrigin = { columns };
  let count = 0;
  return (records) => {
    for (const record of records as Row[]) {
      const isWitness = count < FIRST_WITNESSES || count % WITNESS_EVERY === 0;
      new Marked(record, isWitness ? { columns, witness: { ...record } } : plain);
      count++;
    }
  };
}
