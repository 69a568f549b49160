import type { Header } from "../../../../../core/header.js";
import { advice, option } from "../../../../../core/hint.js";
import { isPath } from "../../../../bytes.js";
import type { WriteTarget } from "../../../../file-format.js";
import { extensionOf } from "../../../../paths.js";
import type { FileCheck } from "../../dialect.js";
import { checkBy, Review } from "../../rules.js";
import { type FileType, fileTypeOf, fileTypesNamed } from "./file-types.js";

/** Holds a file against the rules of its kind: one that is checked, or one that is being written. */

export function checkGggFile(header: Header): FileCheck {
  return checkBy(fileTypeOf(header)?.rules ?? [], "GGG_RULE", header);
}

export function reviewAs(type: FileType | undefined, model: Header | undefined, { log }: WriteTarget): Review {
  return new Review(type?.rules ?? [], "GGG_RULE", model, log);
}

/** A file's name promises a kind. */
export function warnOfName(found: FileType | undefined, { destination, log }: WriteTarget): void {
  const extension = isPath(destination) ? extensionOf(String(destination)) : "";
  const promised = fileTypesNamed(extension);
  if (promised.length === 0 || promised.some((type) => type === found)) return;

  const [{ as }] = promised;
  const reason = `a name that ends in .${extension} promises ${promised.map(({ title }) => title).join(" or ")}, and GGG cannot read this table as one`;
  const copy = advice`to keep some of a file's rows, use ${{ flags: "fortable filter", options: "`filterTable`" }}`;
  const ways = advice`give ${as ? advice`${option("as", as)}, or ` : ""}a model with ${option("like")}; ${copy}`;
  log.add("GGG_RULE", [{ reason, hint: extension === "mav" ? copy : ways }]);
}
