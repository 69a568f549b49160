import { byteString } from "../../../../core/bytes/ascii.js";
import { utf8Bytes } from "../../../../core/bytes/text.js";
import type { Header } from "../../../../core/header.js";
import { lineWith } from "../../layout/lines/sample.js";
import { type AmesHeader, FIRST_LINE, readAmesHeader, withLimitFlags } from "./header.js";

/** The parts of a header that has been read already, as the writer and the rules need them. */

export interface ParsedModel extends AmesHeader {
  /** The index of the line with the length and the kind. NDACC puts one before it. */
  first: number;
  kind: string;
}

export function parseModel({ lines: texts, dialect }: Header): ParsedModel {
  const first = texts.findIndex((text) => FIRST_LINE.test(text));
  const lines = texts
    .slice(first)
    .map((text, index) =>
      lineWith({ index: first + index, text: "", bytes: new Uint8Array(0) }, byteString(utf8Bytes(text))),
    );
  const kind = FIRST_LINE.exec(texts[first])?.[2] ?? "1001";
  // A header may have fewer comments than it counts, which reading has warned of.
  const padded = [...lines, ...Array.from({ length: 64 }, () => lineWith(lines[0], ""))];
  const parsed = readAmesHeader(padded, kind, dialect === "icartt", {});
  const flagged = withLimitFlags([...parsed.own, ...parsed.block], parsed.comments);
  return { ...parsed, own: flagged.slice(0, parsed.own.length), block: flagged.slice(parsed.own.length), first, kind };
}
