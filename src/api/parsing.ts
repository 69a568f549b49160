/** What the parsers for Node's streams and the web's share: chunks are pushed in, and batches of records come out. */

import { Channel } from "../core/channel.js";
import { type Column, namesOf } from "../core/column.js";
import type { Header } from "../core/header.js";
import { blankHeader } from "../core/table.js";
import type { Bytes } from "../formats/bytes.js";
import { checkOptions } from "../formats/read-options.js";
import { openInput } from "./open.js";
import { type AnySchema, type AnyShape, type ReadOptions, type TypedStream, typedStream } from "./reader.js";

/** The parsing behind a stream, by which a writer that it is piped to knows its columns even with no rows. */
export const parsings = new WeakMap<object, Parsing>();

export function columnsOfParser(stream: object): readonly Column[] | undefined {
  return parsings.get(stream)?.plainColumns;
}

export class Parsing {
  readonly input = new Channel<Bytes | string>();
  private typed: TypedStream | undefined;

  constructor(private readonly options: ReadOptions<AnyShape, AnySchema>) {
    checkOptions(options);
  }

  get header(): Header | undefined {
    const stream = this.typed?.stream;
    return stream && (stream.header ?? blankHeader(namesOf(stream.columns)));
  }

  get columns(): Column[] | undefined {
    return this.typed?.stream.columns;
  }

  /** The columns, unless a shape or a schema makes other records of them. */
  get plainColumns(): Column[] | undefined {
    return this.typed?.typer ? undefined : this.columns;
  }

  async open(keepText = false): Promise<TypedStream> {
    // The stream itself heeds the signal.
    const settings = { keepText, ...this.options, signal: undefined };
    this.typed = await typedStream(await openInput(this.input, settings), settings, []);
    return this.typed;
  }
}
