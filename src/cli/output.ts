/** Where a command's data goes. */

import { decodeText, utf8Bytes } from "../core/bytes/text.js";
import { printable } from "../core/errors.js";

export function destinationOf(output: string | undefined): string {
  return output === undefined || output === "-" ? "/dev/stdout" : output;
}

export async function* shownSafely(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  for await (const chunk of chunks) yield utf8Bytes(decodeText(chunk).split(/\r?\n/).map(printable).join("\n"));
}
