import { isNode, listEnd, operandNodes, type SqlNode, type Syntax } from "./syntax.js";

/** What a query says of its tables and columns. */

/** Tokens `from` to `to` name a table: one path or name, or a list of paths. */
export interface TableReference {
  names: string[];
  isPath: boolean;
  from: number;
  to: number;
}

/** Under these members a name is only read. Anywhere else in the tree, it may be one that the query makes. */
const READ_ONLY = /^(column_names|using_columns|exclude_list|table_name|relation_name|path|class|type|id|kind)$/;
/** These give columns whose names do not say where their values come from. */
const RESHAPING = /^(SET_OPERATION_NODE|RECURSIVE_CTE_NODE|PIVOT|SHOW_REF)$/;

export class Statement {
  readonly tables: TableReference[];
  /** In lower case, as are all the names here. */
  private readonly words: Set<string>;
  private readonly made: Set<string>;

  constructor(readonly syntax: Syntax) {
    const { nodes, tokens } = syntax;
    const tables = nodes.filter(({ type }) => type === "BASE_TABLE").flatMap((node) => this.referencesTo(node));
    this.tables = [...new Map(tables.map((table) => [table.from, table])).values()].sort((a, b) => a.from - b.from);
    this.words = new Set(
      tokens.filter(({ kind }) => kind === "word" || kind === "name").map(({ value }) => value.toLowerCase()),
    );
    const constants = new Set(nodes.flatMap((node) => (node.class === "CONSTANT" ? [node.value, node.literal] : [])));
    this.made = new Set(nodes.filter((node) => !constants.has(node)).flatMap(namesMadeBy));
  }

  private referencesTo(node: SqlNode): TableReference[] {
    const { tokens } = this.syntax;
    const start = this.syntax.startOf(node);
    // DuckDB 2 gives no place for the table that DESCRIBE names.
    const starts =
      start !== undefined
        ? [start]
        : [...tokens.keys()].filter((at) => /^(describe|summarize|table)$/i.test(tokens[at - 1]?.raw ?? ""));
    return starts.flatMap((from) => {
      const { kind, value } = tokens[from];
      const to = listEnd(tokens, from) ?? from;
      const paths = tokens.slice(from, to + 1).filter((token) => token.kind === "text");
      if (paths.length > 0) return { names: paths.map((token) => token.value), isPath: true, from, to };
      return value === node.table_name
        ? { names: [value], isPath: kind === "name" && /[./]/.test(value), from, to }
        : [];
    });
  }

  mentions(name: string): boolean {
    return this.words.has(name.toLowerCase());
  }

  /** Whether the query has a WITH clause of this name, which may hide a table. */
  defines(name: string): boolean {
    return this.syntax.nodes.some(
      ({ key, value }) => isNode(value) && String(key).toLowerCase() === name.toLowerCase(),
    );
  }

  /** Whether it may use columns that it does not name: by a star, by position, or as a whole row. */
  get usesAll(): boolean {
    const { nodes } = this.syntax;
    const bases = nodes.filter(({ type }) => type === "BASE_TABLE");
    const rowNames = [...this.tables.map(shortNameOf), ...bases.map(({ alias = "" }) => alias)].map((name) =>
      name.toLowerCase(),
    );
    const takesAll = (node: SqlNode): boolean =>
      /^(STAR|POSITIONAL_REFERENCE|PIVOT|SHOW_REF)$/.test(node.type ?? "") ||
      node.ref_type === "NATURAL" ||
      rowNames.includes(node.column_names?.at(-1)?.toLowerCase() ?? "\0");
    return nodes.some(takesAll) || bases.some((node) => node.column_name_alias);
  }

  /** Whether the query gives this name to a value of its own. */
  makes(name: string): boolean {
    return this.made.has(name.toLowerCase());
  }

  /** Whether a result column of this name can only be an input's own, with its values as they were. */
  passesOn(name: string): boolean {
    const isReshaped = this.mentions("columns") || this.syntax.nodes.some(({ type }) => RESHAPING.test(String(type)));
    // DuckDB numbers a name that comes twice.
    const mayBeRepeat = this.tables.length > 1 && /[_:]\d+$/.test(name) && !this.mentions(name);
    return !isReshaped && !mayBeRepeat && !this.makes(name);
  }

  /** Whether it turns a time into what the clocks of some zone show. */
  get makesLocalTimes(): boolean {
    const isUtc = (zone: SqlNode): boolean => /^(etc\/)?(utc|gmt)$/i.test(this.syntax.textOf(zone) ?? "");
    return this.syntax.nodes.some((node) => node.function_name === "timezone" && !isUtc(operandNodes(node)[0]));
  }
}

function namesMadeBy(node: SqlNode): string[] {
  const keepsName = (member: string): boolean => member === "alias" && node.alias === node.column_names?.at(-1);
  return Object.entries(node)
    .flatMap(([member, value]) => (READ_ONLY.test(member) || keepsName(member) ? [] : value))
    .flatMap((value) => (typeof value === "string" ? value.toLowerCase() : []));
}

/** As in DuckDB, a file's table is also called by its name up to the first dot. */
export function shortNameOf({ names }: TableReference): string {
  return /([^/\\.]+)[^/\\]*$/.exec(names[names.length - 1])?.[1] ?? "input";
}
