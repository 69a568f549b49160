/** The library believes every count in a file's metadata. Our own copy of it is made to check those that could mislead it. */

import { viewOf } from "../../core/bytes/digits.js";
import type { RandomAccess } from "../bytes.js";
import * as library from "./library.js";

const { prototype } = library.Flatbuffer;
const lengthOfVector = prototype.__vector_len;
const decodeMessage = library.Message.decode;

export function guardLibrary(): void {
  // A list of billions would be gone through item by item.
  prototype.__vector_len = function (this: library.Flatbuffer, offset: number): number {
    const length = lengthOfVector.call(this, offset);
    if (length < 0 || length > this.capacity()) throw new Error("a list in its metadata is longer than the metadata");
    return length;
  };

  // Columns would be cut or padded to the batch's length.
  library.Message.decode = (bytes): library.Message => {
    const message = decodeMessage(bytes);
    if (!message.isRecordBatch()) return message;
    const { length, nodes } = message.header();
    if (nodes.length > 0 && nodes[0].length !== length)
      throw new Error("a batch and its first column differ in length");
    return message;
  };
}

/** A file whose footer lists no batch has at most a schema and an end mark before that footer. */
export async function refuseUnlisted({ size, read }: RandomAccess): Promise<void> {
  const [first, last] = [viewOf(await read(8, 8)), viewOf(await read(size - 10, 4))];
  const schemaBytes = 8 + Math.max(first.getInt32(first.getInt32(0, true) === -1 ? 4 : 0, true), 0);
  const footerStart = size - 10 - last.getInt32(0, true);
  if (footerStart > 8 + schemaBytes + 8) throw new Error("its footer lists none of its batches");
}
