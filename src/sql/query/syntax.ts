/** A query as DuckDB's parser sees it. The tree's shape differs a little between DuckDB's versions. */

import { FortableError, quote } from "../../core/errors.js";
import type { Engine } from "../engine.js";
import { sqlText } from "../text.js";
import { type Edits, edited, type SqlToken, sqlTokens } from "./tokens.js";

export interface SqlNode {
  class?: string;
  type?: string;
  alias?: string;
  query_location?: number;
  column_names?: string[];
  function_name?: string;
  table_name?: string;
  [member: string]: unknown;
}

export function isNode(value: unknown): value is SqlNode {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A member that is a list of nodes or a single one. An order or an argument stands for its expression. */
export function nodesAt(node: SqlNode, member: string): SqlNode[] {
  return [node[member]]
    .flat()
    .filter(isNode)
    .map((one) => (isNode(one.expression) && !one.class ? one.expression : one));
}

export function operandNodes(node: SqlNode): SqlNode[] {
  return ["left", "right", "input", "lower", "upper", "children", "arguments"].flatMap((member) =>
    nodesAt(node, member),
  );
}

function allNodes(root: unknown): SqlNode[] {
  const values = [root];
  for (const value of values)
    if (typeof value === "object" && value) for (const member of Object.values(value)) values.push(member);
  return values.filter(isNode);
}

export class Syntax {
  readonly nodes: SqlNode[];

  private constructor(
    readonly tokens: readonly SqlToken[],
    tree: unknown,
    /** By the byte at which a token starts. */
    private readonly tokenIndexes: ReadonlyMap<number, number>,
  ) {
    this.nodes = allNodes(tree);
  }

  static async parse(engine: Engine, sql: string): Promise<Syntax> {
    const tokens = sqlTokens(sql);
    while (tokens.at(-1)?.raw === ";") tokens.pop();
    if (tokens.length === 0 || tokens.some(({ raw }) => raw === ";"))
      throw new FortableError("BAD_OPTION", "give one query, such as select * from 'pa.vav'");
    const standIns = standInsFor(tokens);
    const tokenIndexes = new Map<number, number>();
    let byte = 0;
    for (const [at, { before, raw }] of tokens.entries()) {
      byte += Buffer.byteLength(before);
      if (standIns.get(at) !== "") tokenIndexes.set(byte, at);
      byte += Buffer.byteLength(standIns.get(at) ?? raw);
    }
    const [[json]] = await engine.rows(
      `select json_serialize_sql(${sqlText(edited(tokens, standIns))}, skip_null := true, skip_empty := true)`,
    );
    // It writes a number that is too large as a bare word.
    const tree = JSON.parse(String(json).replace(/("(?:[^"\\]|\\.)*")|-?Infinity|NaN/g, (_, text) => text ?? "0"));
    if (!tree.error) return new Syntax(tokens, tree, tokenIndexes);
    if (tree.error_type === "parser")
      throw new FortableError("BAD_OPTION", `in the query, ${tree.error_message.split("\n")[0]}`);
    throw new FortableError(
      "BAD_OPTION",
      `only a query that gives rows can be run, and ${quote(tokens[0].raw)} is none`,
    );
  }

  /** The index of the token at which a node starts. */
  startOf({ query_location }: SqlNode): number | undefined {
    return this.tokenIndexes.get(query_location ?? -1);
  }

  /** The first and the last token of a column's name, with any table before it, or of a constant. */
  spanOf(node: SqlNode): [number, number] | undefined {
    const first = this.startOf(node);
    const names = node.column_names ?? [];
    if (first === undefined || !(node.class === "CONSTANT" || node.class === "COLUMN_REF")) return undefined;
    const isThere = names.every((name, at) => this.tokens[first + 2 * at]?.value === name);
    return isThere ? [first, first + 2 * Math.max(names.length - 1, 0)] : undefined;
  }

  /** The value of a constant in single quotes. */
  textOf(node: SqlNode): string | undefined {
    const token = node.class === "CONSTANT" ? this.tokens[this.startOf(node) ?? -1] : undefined;
    return token?.kind === "text" ? token.value : undefined;
  }
}

/** Where a list of texts in brackets ends, if one starts here. */
export function listEnd(tokens: readonly SqlToken[], first: number): number | undefined {
  if (tokens[first].raw !== "[") return undefined;
  let at = first + 1;
  while (tokens[at]?.kind === "text" && tokens[at + 1]?.raw === ",") at += 2;
  if (tokens[at]?.kind === "text") at++;
  return at > first + 1 && tokens[at]?.raw === "]" ? at : undefined;
}

/** The parser is shown a copy without the two things that it refuses: a list of files as a table, and a PIVOT with no IN. */
function standInsFor(tokens: readonly SqlToken[]): Edits {
  const standIns: Edits = new Map();
  for (const [at, { raw }] of tokens.entries()) {
    const mayBeTable = /^(from|join|,|describe|summarize|pivot|unpivot)$/i.test(tokens[at - 1]?.raw ?? "");
    const end = mayBeTable ? listEnd(tokens, at) : undefined;
    for (let next = at; end !== undefined && next <= end; next++) standIns.set(next, next === at ? "'list'" : "");
    if (/^pivot(_wider)?$/i.test(raw))
      for (const last of openPivotColumns(tokens, at)) standIns.set(last, `${tokens[last].raw} in (0) `);
  }
  return standIns;
}

/** The last token of each column after a PIVOT's ON that has no IN. */
function openPivotColumns(tokens: readonly SqlToken[], pivot: number): number[] {
  const lasts: number[] = [];
  let state: "before" | "open" | "listed" = "before";
  for (let at = pivot + 1, depth = 0; depth >= 0; at++) {
    const raw = tokens[at]?.raw.toLowerCase() ?? ")";
    if (raw === "(" || raw === "[") depth++;
    if (raw === ")" || raw === "]") depth--;
    if (depth > 0) continue;
    const isEnd = depth < 0 || /^(using|group|order|limit)$/.test(raw);
    if (state === "open" && (isEnd || raw === ",")) lasts.push(at - 1);
    if (isEnd || raw === "join") break;
    if (raw === "on" || (raw === "," && state !== "before")) state = "open";
    if (raw === "in") state = "listed";
  }
  return lasts;
}
