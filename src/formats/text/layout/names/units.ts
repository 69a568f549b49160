/** Tells units from names. */
import type { Token } from "../lines/split.js";

const UNIT_WORD =
  /^(%|-+|[kcmnu]?m|[munk]?s|[kmun]?g|K|C|F|[hkmM]?Pa|mb|mbar|bar|dbar|atm|[Kk]elvin|[Cc]elsius|[Dd]eg(rees?)?_?[CFKNET]?|rad|arc(sec|min)|mas|mag|knots?|kts?|mph|pp[mbt]v?|permil|psu|PSU|DU|parts|DMF|VMR|[kmM]?[WJV]|[kMG]?eV|[kMG]?Hz|[mu]A|ft|gpm|nmi|met(er|re)s?|none|unitless|percent|hours?|days?|sec(s|onds?)?|minutes|yr|mo|dy|hr|mn|hhmm(ss)?|UTC?)$/;
const COMPOUND_UNIT =
  /^([kcmnu]?m|[kmun]?g|K|[kmM]?W|J|[mun]?mol|molec(ules)?|moles?|1|erg|deg|counts?)([-/*^]\S+|[._](m|cm|s|kg|mol)\S*|[23])$/;

export function isUnit(text: string): boolean {
  const bare = bareUnit(text);
  return bare !== text || UNIT_WORD.test(bare) || COMPOUND_UNIT.test(bare) || /^(\xc2)?[\xb0\xb5]/.test(bare);
}

export function bareUnit(text: string): string {
  return text.replace(/^[([](.*)[)\]]$/, "$1");
}

export function unitShare(tokens: Token[]): number {
  const filled = tokens.filter(({ text }) => text !== "");
  return filled.filter(({ text }) => isUnit(text)).length / Math.max(filled.length, 1);
}
