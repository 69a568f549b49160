/** Loads many small files, one after the other, into memory that they share. */

import fs from "node:fs";
import { LF } from "../../core/bytes/ascii.js";
import type { SizedFile } from "../../formats/host.js";
import type { ReadSettings } from "../../formats/read-options.js";
import type { SmallFile } from "../../formats/text/reuse/small-files.js";
import { SmallFileReader } from "../../formats/text/reuse/small-files.js";

/** A larger file repays the choice of its layout, and takes less memory if it is read in chunks. */
export const LARGEST_SMALL_FILE = 2 ** 22;
/** This much holds the header and the rows that decide a layout. */
export const FIRST_LOOK_BYTES = 2 ** 18;
/** Making an ArrayBuffer takes as long as reading a small file's rows, so the files of a group share some. */
const SLAB_BYTES = 2 ** 17;

export class SmallFileLoader {
  private readonly reader: SmallFileReader;
  private bytes = new Uint8Array(0);
  private slab = new Uint8Array(0);

  constructor(settings: ReadSettings) {
    this.reader = new SmallFileReader(settings, (size) => this.take(size));
  }

  /** Later files share no memory with earlier ones, which may then go to another thread. */
  startGroup(): void {
    this.slab = new Uint8Array(0);
  }

  /** Undefined on any fault, which opening the file in the usual way reports. */
  read({ path, size }: SizedFile, isFirstLook = false): SmallFile | undefined {
    if (size > LARGEST_SMALL_FILE) return undefined;
    const isWhole = !isFirstLook || size <= FIRST_LOOK_BYTES;
    try {
      // One byte more shows whether the file has grown.
      const bytes = this.load(path, isWhole ? size + 1 : FIRST_LOOK_BYTES);
      if (!isWhole) return this.reader.read(path, bytes.subarray(0, bytes.lastIndexOf(LF) + 1), false);
      return bytes.length === size ? this.reader.read(path, bytes, true) : undefined;
    } catch {
      return undefined;
    }
  }

  private load(path: string, length: number): Uint8Array {
    if (this.bytes.length < length) this.bytes = new Uint8Array(2 * length);
    const descriptor = fs.openSync(path, "r");
    try {
      return this.bytes.subarray(0, fs.readSync(descriptor, this.bytes, 0, length, 0));
    } finally {
      fs.closeSync(descriptor);
    }
  }

  private take(size: number): Uint8Array {
    if (size > SLAB_BYTES / 4) return new Uint8Array(size);
    if (size > this.slab.length) this.slab = new Uint8Array(SLAB_BYTES);
    const bytes = this.slab.subarray(0, size);
    this.slab = this.slab.subarray((size + 7) & ~7);
    return bytes;
  }
}
