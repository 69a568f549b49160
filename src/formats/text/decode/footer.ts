import { BLANK, joinBytes, LF } from "../../../core/bytes/ascii.js";
import { enforce } from "../../../core/limits.js";

/** Holds back the last lines of a text, so that `skipFooter` can drop them. Blank lines at the very end do not count. */
export class FooterCutter {
  private held: Uint8Array = new Uint8Array(0);

  constructor(private readonly count: number) {}

  push(chunk: Uint8Array): Uint8Array {
    const all = joinBytes([this.held, chunk]);
    let end = all.length;
    while (end > 0 && all[end - 1] <= BLANK) end--;
    for (let left = this.count; left > 0 && end > 0; left--) end = Math.max(all.lastIndexOf(LF, end - 1), 0);
    const cut = end > 0 ? end + 1 : 0;
    this.held = all.subarray(cut);
    enforce("headerBytes", this.held.length, { hint: "a footer can be no larger than a header" });
    return all.subarray(0, cut);
  }
}
