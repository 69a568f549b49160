/** Turns a file as it was saved into lines that end in LF, in an encoding where ASCII is itself. */

import { byteString, CR, LF } from "../../../core/bytes/ascii.js";
import { ByteBuffer } from "../../../core/bytes/byte-buffer.js";
import { encodingName, utf8Bytes } from "../../../core/bytes/text.js";
import { FortableError } from "../../../core/errors.js";
import { LIMITS } from "../../../core/limits.js";
import { LULL } from "../../bytes.js";
import { type Signature, signatureOf } from "../../signature.js";

const SNIFF_LENGTH = 256;
const NOTHING = new Uint8Array(0);

const BINARY_HINTS: Partial<Record<Signature, string>> = {
  gzip: "unpack it first: only one layer of gzip is unpacked",
  "Feather 1": "write it again as Feather 2, which is Arrow",
  zip: "if it is a spreadsheet such as .xlsx, save the sheet as CSV; otherwise unpack it first",
  "old Excel or Word": "save the sheet as CSV",
};

/** How a file's lines were saved. */
export interface LineEncoding {
  /** The length of its byte order mark. */
  markBytes: number;
  /** 2 in UTF-16, where `lowByte` says which of the two holds ASCII. */
  unitBytes: number;
  lowByte: number;
  endsAtCr: boolean;
}

export class PlainText {
  private head: ByteBuffer | undefined = new ByteBuffer();
  private utf16: TextDecoder | undefined;
  private markBytes = 0;
  private readonly lineEnds = new LineEnds();

  constructor(private readonly encoding: string | undefined) {}

  /** Known once a line has come out. */
  get saved(): LineEncoding {
    const { markBytes, utf16, lineEnds } = this;
    return {
      markBytes,
      unitBytes: utf16 ? 2 : 1,
      lowByte: Number(utf16?.encoding === "utf-16be"),
      endsAtCr: lineEnds.style === "cr" || lineEnds.style === "lf cr",
    };
  }

  /** The result may be the chunk itself. */
  push(chunk: Uint8Array, isLast: boolean): Uint8Array {
    // A live source may have no more to show for a long time.
    const isLull = chunk === LULL;
    if (this.head) {
      if (this.head.length > 0 || chunk.length < SNIFF_LENGTH) {
        this.head.append(chunk);
        chunk = this.head.view();
      }
      if (chunk.length < SNIFF_LENGTH && !isLast && !(isLull && chunk.includes(LF))) return NOTHING;
      this.head = undefined;
      chunk = this.sniff(chunk);
    }
    if (this.utf16) chunk = utf8Bytes(this.utf16.decode(chunk, { stream: !isLast }));
    return this.lineEnds.push(chunk, isLast, isLull);
  }

  private sniff(chunk: Uint8Array): Uint8Array {
    const head = byteString(chunk.subarray(0, SNIFF_LENGTH));
    const kind = signatureOf(chunk);
    if (kind)
      throw new FortableError("BINARY", `this is a binary file (${kind}), not a text table`, {
        hint: BINARY_HINTS[kind],
      });
    if (/^(\xff\xfe\0\0|\0\0\xfe\xff)/.test(head)) {
      throw new FortableError("BAD_INPUT", "this file is in UTF-32", { hint: "save it as UTF-8" });
    }
    const stated = this.encoding && encodingName(this.encoding);
    const encoding = utf16Of(head) ?? (stated?.startsWith("utf-16") ? stated : undefined);
    if (encoding) this.utf16 = new TextDecoder(encoding);
    else if (isBinary(head)) throw new FortableError("BINARY", "this is a binary file, not a text table");
    this.markBytes = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff|)/.exec(head)?.[0].length ?? 0;
    return this.utf16 ? chunk : chunk.subarray(this.markBytes);
  }
}

/** A program may leave a few NUL bytes in a title. Binary data has other control bytes too, or no lines. */
function isBinary(head: string): boolean {
  const nuls = head.split("\0").length - 1;
  return nuls > 1 && (4 * nuls > head.length || !/^[ -~]{2}.*\n/s.test(head) || /[^\0\t\n\f\r -\xff]/.test(head));
}

/** By its mark or, without one, by the zero half of each ASCII character. */
function utf16Of(head: string): string | undefined {
  if (/^(\xff\xfe|([\t-~]\0){4})/.test(head)) return "utf-16le";
  return /^(\xfe\xff|(\0[\t-~]){4})/.test(head) ? "utf-16be" : undefined;
}

/** A file whose first line ends in CR alone has all its CRs turned into LFs, and one with LF CR loses them. Other files pass untouched. */
class LineEnds {
  style: "unknown" | "lf" | "cr" | "lf cr" = "unknown";
  private held = new ByteBuffer();
  private searched = 0;
  private afterCr = false;

  push(chunk: Uint8Array, isLast: boolean, isLull: boolean): Uint8Array {
    if (this.style === "unknown") {
      if (this.held.length > 0) {
        this.held.append(chunk);
        chunk = this.held.view();
      }
      this.decide(chunk, isLast || (isLull && chunk.includes(LF)));
      if (this.style === "unknown") {
        if (this.held.length === 0) this.held.append(chunk);
        return NOTHING;
      }
      this.held = new ByteBuffer(0);
    }
    if (this.style === "lf cr") return chunk.filter((byte) => byte !== CR);
    return this.style === "cr" ? this.withLineFeeds(chunk) : chunk;
  }

  private decide(bytes: Uint8Array, isLast: boolean): void {
    for (; this.searched < bytes.length && this.style === "unknown"; this.searched++) {
      const at = this.searched;
      if (bytes[at] === LF && bytes[at - 1] !== CR && at + 2 >= bytes.length && !isLast) return;
      const isReversed = bytes[at] === LF && bytes[at - 1] !== CR && bytes[at + 1] === CR && bytes[at + 2] !== LF;
      if (bytes[at] === LF || at > LIMITS.lineLength.most) this.style = isReversed ? "lf cr" : "lf";
      else if (bytes[at - 1] === CR && bytes[at] !== CR) this.style = "cr";
    }
    if (isLast && this.style === "unknown") this.style = "cr";
  }

  private withLineFeeds(chunk: Uint8Array): Uint8Array {
    const out = new Uint8Array(chunk.length);
    let length = 0;
    for (const byte of chunk) {
      if (byte !== LF || !this.afterCr) out[length++] = byte === CR ? LF : byte;
      this.afterCr = byte === CR;
    }
    return out.subarray(0, length);
  }
}
