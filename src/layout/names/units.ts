/** Tells units from names. */
import type { Token } from "../lines/split.js";

const UNIT_WORD =
  /^(%|-+|[kcm]?m|[mu]?s|k?g|K|C|F|h?Pa|mb|mbar|atm|[Kk]elvin|deg(rees?|_?[CKNE])?|rad|knots?|kts?|pp[mbt]v?|parts|DMF|VMR|W|Hz|ft|gpm|none|hours?|days?|sec)$/;

const COMPOUND_UNIT = /^(m|cm|km|k?g|K|W|J|mol|molec(ules)?|moles?)([-/._*^]\S+|[23])$/;

function isUnit(text: string): boolean {
  const bare = text.replace(/^[([](.*)[)\]]$/, "$1");
  return bare !== text || UNIT_WORD.test(bare) || COMPOUND_UNIT.test(bare) || /^(\xc2)?\xb0/.test(bare);
}

export function unitShare(tokens: Token[]): number {
  const filled = tokens.filter(({ text }) => text !== "");
  return filled.filter(({ text }) => isUnit(text)).length / Math.max(filled.length, 1);
}
