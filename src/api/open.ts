/** Any source → a stream of Batches. */

import { ByteBuffer } from "../core/bytes/byte-buffer.js";
import { decodeText } from "../core/bytes/text.js";
import { FortableError, placed } from "../core/errors.js";
import { enforce } from "../core/limits.js";
import { bytesOf, chunksOf, peek } from "../formats/bytes.js";
import type { Host, Opened, OpenedNow, OpenSettings } from "../formats/file-format.js";
import { headLengthFor, kindOf } from "../formats/formats.js";
import { binaryKindOf, SIGNATURE_LENGTH } from "../formats/signature.js";
import type { DecodeOptions } from "../formats/text/decode/options.js";
import { checkOptions } from "../formats/text/decode/options.js";
import { PlainText } from "../formats/text/decode/plain-text.js";
import { text as textKind } from "../formats/text/text.js";
import type { QueryOptions, QuerySettings } from "../steps/query.js";
import { Query } from "../steps/query.js";
import type { TableStream } from "../steps/stream.js";
import { streamOf } from "../steps/stream.js";
import type { Source } from "./source.js";
import { isPath, openBytes } from "./source.js";

export interface InputOptions extends DecodeOptions, QueryOptions {
  /** A CDS `ReadMe` or a csvkit schema that describes the table: its text, or a source. */
  layout?: Source;
  /** Stops reading and closes the source. */
  signal?: AbortSignal;
}

/** With what the library's own callers can also ask. */
export type InputSettings = InputOptions & OpenSettings & QuerySettings;

/** Opens one source. The command has its own, which can ask for a format. */
export type Opener = (source: Source, settings: InputSettings) => Promise<Opened>;

/** Reads as far as the columns: for text, the first rows, which decide the layout. */
export async function openInput(host: Host, source: Source, asked: InputSettings): Promise<Opened> {
  checkOptions(asked);
  const opened = await openBytes(host, source, asked);
  try {
    const text = await descriptionOf(host, asked.layout);
    const settings = { ...asked, description: text === undefined ? undefined : { text, fileName: opened.name } };
    const start = await peek(opened, SIGNATURE_LENGTH);
    const { head, source: bytes } = await peek(start.source, headLengthFor(start.head));
    const kind = kindOf(head, settings);
    const open = (): Promise<Opened> => kind.open({ host, head, bytes }, settings);
    return await (kind === textKind && host.shareText ? host.shareText(bytes, settings, open) : open());
  } catch (error) {
    await opened.close();
    throw asked.signal?.aborted ? asked.signal.reason : placed(error, { source: opened.name });
  }
}

export function openInputNow(host: Host, packed: Uint8Array, asked: InputSettings): OpenedNow {
  asked.signal?.throwIfAborted();
  checkOptions(asked);
  const bytes = binaryKindOf(packed) === "gzip" ? host.gunzipNow(packed) : packed;
  const { layout } = asked;
  const text =
    layout === undefined || isOwnText(layout)
      ? layout
      : decodeText(isPath(layout) ? host.readNow(layout) : bytesOf(layout));
  const settings = { ...asked, description: text === undefined ? undefined : { text, fileName: undefined } };
  const kind = kindOf(bytes, settings);
  if (kind.openNow) return kind.openNow(bytes, settings);
  throw new FortableError("BINARY", `this is ${kind.title}, which parseTable cannot read at once`, {
    hint: "readTable, readRecords and openTable read it",
  });
}

/** Puts the options' query on an opened input, which is closed if that fails. */
export function queried(opened: Opened, settings: InputSettings): Promise<TableStream> {
  return orClosed(opened, () => streamOf(opened, new Query(opened, settings), settings.signal));
}

export async function orClosed<Result>(opened: Opened, work: () => Result): Promise<Result> {
  try {
    return work();
  } catch (error) {
    await opened.close();
    throw placed(error, { source: opened.log.source });
  }
}

/** A path has no line break. */
function isOwnText(layout: Source): layout is `${string}\n${string}` {
  return typeof layout === "string" && layout.includes("\n");
}

export async function descriptionOf(host: Host, layout: Source | undefined): Promise<string | undefined> {
  if (layout === undefined || isOwnText(layout)) return layout;
  const source = await openBytes(host, layout, {});
  const bytes = new ByteBuffer();
  try {
    for await (const chunk of chunksOf(source)) {
      bytes.append(chunk);
      enforce("headerBytes", bytes.length, { source: source.name });
    }
  } finally {
    await source.close();
  }
  return decodeText(new PlainText(undefined).push(bytes.view(), true));
}
