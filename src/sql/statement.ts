/** What a query says of its tables and columns. DuckDB parses it; this only finds what must be there beforehand. */

import { FortableError } from "../core/errors.js";
import { type SqlToken, sqlName, sqlTokens } from "./text.js";

/** Tokens `from` to `to` name a table: one path or name, or a list of paths. */
export interface TableReference {
  names: string[];
  isPath: boolean;
  from: number;
  to: number;
}

const OPENS_TABLES = /^(from|join|describe|summarize|pivot|unpivot)$/i;
const ENDS_TABLES = /^(select|where|group|order|having|limit|qualify|window|union|except|intersect)$/i;
/** After these, a name is a column that is being read. After anything else it may be one that is being made. */
const READS_NEXT =
  /^([-,(.+*/%<>=|]|select|distinct|by|where|having|qualify|on|and|or|not|case|when|then|else|between)$/i;

export class Statement {
  readonly tables: TableReference[] = [];
  private readonly tokens: SqlToken[];

  constructor(sql: string) {
    this.tokens = sqlTokens(sql);
    while (this.tokens.at(-1)?.raw === ";") this.tokens.pop();
    if (this.tokens.length === 0 || this.tokens.some(({ raw }) => raw === ";"))
      throw new FortableError("BAD_OPTION", "give one query, such as select * from 'pa.vav'");
    // For each open bracket: whether it holds a query, and whether that is in its list of tables.
    const levels = [{ isQuery: true, inTables: false }];
    for (const [at, { raw, kind }] of this.tokens.entries()) {
      const level = levels[levels.length - 1];
      const before = this.rawAt(at - 1);
      if (level.inTables && (OPENS_TABLES.test(before) || before === ",")) this.addTable(at);
      if (raw === "(" || raw === "[")
        levels.push({
          isQuery: /^(select|from|with|describe|summarize|pivot|unpivot)$/i.test(this.rawAt(at + 1)),
          inTables: false,
        });
      else if ((raw === ")" || raw === "]") && levels.length > 1) levels.pop();
      else if (kind === "word" && OPENS_TABLES.test(raw) && !/^distinct$/i.test(before)) level.inTables = level.isQuery;
      else if (kind === "word" && ENDS_TABLES.test(raw)) level.inTables = false;
    }
  }

  private rawAt(at: number): string {
    return this.tokens[at]?.raw ?? "";
  }

  private addTable(from: number): void {
    const { kind, value, raw } = this.tokens[from];
    const to = raw === "[" ? this.tokens.findIndex((token, at) => at > from && token.raw === "]") : from;
    const listed = this.tokens.slice(from, to + 1).filter((token) => token.kind === "text");
    if (listed.length > 0) this.tables.push({ names: listed.map((token) => token.value), isPath: true, from, to });
    else if (kind !== "other" && !/^[.(]$/.test(this.rawAt(from + 1)))
      this.tables.push({ names: [value], isPath: kind === "name" && /[./]/.test(value), from, to });
  }

  private placesOf(name: string): number[] {
    return [...this.tokens.keys()].filter(
      (at) => /word|name/.test(this.tokens[at].kind) && this.tokens[at].value.toLowerCase() === name.toLowerCase(),
    );
  }

  mentions(name: string): boolean {
    return this.placesOf(name).length > 0;
  }

  /** Whether it may use columns that it does not name: by a star, by position, or as a whole row. */
  get usesAll(): boolean {
    const isStar = (raw: string, at: number): boolean =>
      raw === "*" &&
      (/^([,.]|select|distinct|all)$/i.test(this.rawAt(at - 1)) ||
        /^(from|exclude|replace|,)$/i.test(this.rawAt(at + 1)));
    const count = (word: string): number => this.placesOf(word).length;
    const hasAlias = ({ to }: TableReference): boolean =>
      this.tokens[to + 1]?.kind === "name" ||
      (this.tokens[to + 1]?.kind === "word" && !ENDS_TABLES.test(this.rawAt(to + 1)));
    return (
      count("from") > count("select") ||
      this.tables.some(hasAlias) ||
      this.tokens.some(
        ({ raw }, at) => isStar(raw, at) || /^(#|columns|natural|describe|summarize|pivot|unpivot)$/i.test(raw),
      )
    );
  }

  /** Whether a result column of this name can only be an input's own, with its values as they were. */
  passesOn(name: string): boolean {
    const isMade = (at: number): boolean =>
      !READS_NEXT.test(this.rawAt(at - 1)) || (this.rawAt(at + 1) === ":" && this.rawAt(at + 2) !== ":");
    return (
      !this.placesOf(name).some(isMade) &&
      !["union", "columns", "pivot", "unpivot", "describe", "summarize"].some((word) => this.mentions(word))
    );
  }

  /** The query with these tables in place of its own, and with other names for some columns. */
  rewritten(views: ReadonlyMap<TableReference, string>, aliases: ReadonlyMap<string, string>): string {
    const parts = this.tokens.map(({ kind, value, raw }) =>
      /word|name/.test(kind) && aliases.has(value) ? sqlName(aliases.get(value) as string) : raw,
    );
    for (const [{ from, to }, view] of views) parts.fill("", from, to + 1)[from] = view;
    return parts.map((part, at) => this.tokens[at].before + part).join("");
  }
}
