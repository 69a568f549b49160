import { type Key, matchableOf } from "../rows/keys.js";

/** The SQL that finds, for each row of the first table, its row in the second. */

/** One table as a query has it. */
export interface PairedTable {
  /** What numbers its rows. */
  row: string;
  keys: readonly Key[];
  time?: string;
}

/** A query on tables called `a` and `b`, which gives `a_row` and `b_row`. `reach` is how far apart their times may be. */
export function pairsSql(a: PairedTable, b: PairedTable, reach: string | undefined): string[] {
  const agree = (side: string): string[] =>
    a.keys.flatMap((own, at) => {
      const theirs = matchableOf(b.keys[at], own.column, `${side}.`);
      return matchableOf(own, b.keys[at].column, "a.").map((part, index) => `${part} = ${theirs[index]}`);
    });
  if (reach === undefined)
    return [`select a.${a.row} as a_row, b.${b.row} as b_row from a left join b on ${agree("b").join(" and ")}`];
  const near = (side: string, sign: string): string =>
    `asof left join b as ${side} on ${[...agree(side), `a.${a.time} ${sign} ${side}.${b.time}`].join(" and ")}`;
  const since = `a.${a.time} - earlier.${b.time}`;
  const until = `later.${b.time} - a.${a.time}`;
  return [
    `select a.${a.row} as a_row, case`,
    `  when ${since} <= ${reach} and (later.${b.row} is null or ${since} <= ${until}) then earlier.${b.row}`,
    `  when ${until} <= ${reach} then later.${b.row} end as b_row`,
    "from a",
    near("earlier", ">="),
    near("later", "<"),
  ];
}
