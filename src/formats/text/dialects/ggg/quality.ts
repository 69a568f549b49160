/** The quality table in an `.oof`'s header, which has each variable's descriptor, unit and description. */
import { sameNames } from "../../../../core/column.js";
import type { Header } from "../../../../core/header.js";
import type { Declared } from "../../layout/draft.js";
import { bareUnit } from "../../layout/names/units.js";

const VARIABLE = /^\s*\d+\s+"([^"]+)"\s+[01]\s+\S+\s+"([^"]*)"\s+"([^"]*)"\s+\S+\s+\S+\s*(.*)$/;

/** What the table says of each of these columns, whose names have their units in them: `xco2(ppm)_error`. */
export function qualityOf(lines: readonly string[], names: readonly string[]): (Declared | undefined)[] {
  const variables = new Map<string, Declared>();
  for (const line of lines) {
    const [, name, descriptor, unit, description] = VARIABLE.exec(line) ?? [];
    if (name)
      variables.set(name.trim(), {
        unit: bareUnit(unit.trim()),
        description: description.trim(),
        clamps: ninesOf(descriptor),
      });
  }
  return variables.size === 0
    ? []
    : names.map((name) => variables.get(name) ?? variables.get(name.replace(/\(.*\)/, "")));
}

/** The greatest and the least value that the descriptor can print. */
function ninesOf(descriptor: string): number[] | undefined {
  const [, width, decimals] = /^\s*f(\d\d?)\.(\d\d?)\s*$/i.exec(descriptor)?.map(Number) ?? [];
  const whole = width - decimals - 1;
  const nines = (count: number): number => Number(`0${"9".repeat(count)}.${"9".repeat(decimals)}`);
  return whole > 0 ? [nines(whole), -nines(whole - 1)].filter((value) => value !== 0) : undefined;
}

/** A renamed column is renamed in the quality table too, or its nines would be read as a measurement. */
export function withRenamedQuality(header: Header, oldNames: readonly string[]): Header {
  if (sameNames(header.names, oldNames)) return header;
  const withoutUnit = (name: string): string => name.replace(/\(.*\)/, "");
  const renamed = (line: string): string => {
    const variable = VARIABLE.exec(line)?.[1];
    const at = oldNames.findIndex((name) => [name, withoutUnit(name)].includes(variable?.trim() ?? ""));
    if (!variable || at < 0 || header.names[at] === oldNames[at]) return line;
    const name = withoutUnit(header.names[at]);
    return line.replace(`"${variable}"`, () => `"${variable.endsWith(" ") ? name.padEnd(variable.length) : name}"`);
  };
  return { ...header, lines: header.lines.map(renamed) };
}
