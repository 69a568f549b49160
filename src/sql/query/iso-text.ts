/**
 * A column of ISO times stays text in SQL, so that `like` and `substr` work on it. Where a query compares or orders
 * such a column, it is put in a macro that gives one spelling for each instant.
 */

import { type Diagnostic, quote } from "../../core/errors.js";
import { advice, option } from "../../core/hint.js";
import { instantOfDate } from "../../core/time.js";
import { doubtsOnOrder } from "../../steps/text-order.js";
import type { Statement } from "./statement.js";
import { nodesAt, operandNodes, type SqlNode } from "./syntax.js";
import type { TextColumns } from "./text-columns.js";
import type { Edits } from "./tokens.js";

/** Each mends a spelling that DuckDB does not read. */
const RESPELLINGS = [
  [" *(Z|UTC|GMT)$", ""],
  [",", "."],
  [" +([+-])", "\\1"],
  ["([T ]\\d\\d?)($|[+-])", "\\1:00\\2"],
  ["([T ]\\d\\d?:\\d\\d?)($|[+-])", "\\1:00\\2"],
];
const RESPELLED = RESPELLINGS.reduce(
  (text, [from, to]) => `regexp_replace(${text}, '${from}', '${to}')`,
  "upper(trim(x::varchar))",
);

export const TIME_MACROS = `
  create macro as_instant(x) as coalesce(try_cast(x::varchar as timestamptz), try_cast(${RESPELLED} as timestamptz));
  create macro as_iso(x) as coalesce(strftime(as_instant(x)::timestamp, '%Y-%m-%dT%H:%M:%S.%f'), nullif(x::varchar, ''))`;

/** One way to run the query, and what it leaves to be compared as text. */
export interface Rewriting {
  edits: Edits;
  doubts: Diagnostic[];
}

const ORDERING = /^COMPARE_(LESS|GREATER|(NOT_)?BETWEEN)/;
/** These want the text. */
const TEXT_FUNCTION =
  /~|like|regexp|substr|left|right|trim|split|concat|\|\||len|replace|contains|_with|prefix|suffix|strptime|upper|lower|slice|extract$|^count|^min|^max|^first|^last|^arg|^any/;

export class TimeRewriter {
  private readonly nodes: readonly SqlNode[];

  constructor(
    private readonly statement: Statement,
    private readonly texts: TextColumns,
    /** Those that the query needs in any case. */
    private readonly base: Edits,
  ) {
    this.nodes = statement.syntax.nodes;
  }

  /** In the order in which to try them. The last is the query as it was written. */
  rewritings(): Rewriting[] {
    const mixed = [...this.texts.mixed].filter((name) => this.statement.mentions(name) || this.statement.usesAll);
    const compared = this.comparing();
    const ordered = this.ordering(compared);
    const always = [...this.doubtsOnOtherTexts(), ...this.outOfReach().map(asText)];
    const grouped = [...always, ...mixed.filter((name) => this.groupsBy(name)).map(asText)];
    const unordered = [...always, ...mixed.map(asText)];
    return [
      { edits: ordered, doubts: [...grouped, ...this.looseComparisons().map(asText)] },
      { edits: this.casting(ordered), doubts: grouped },
      { edits: compared, doubts: unordered },
      {
        edits: this.base,
        doubts: compared.size > this.base.size ? [...always, ...this.comparedNames().map(asText)] : unordered,
      },
    ];
  }

  private nameOf(node: SqlNode): string {
    return node.column_names?.at(-1)?.toLowerCase() ?? "\0";
  }

  private isTimeText(node: SqlNode): boolean {
    return this.sourcesOf(this.nameOf(node)).length > 0;
  }

  /** The columns of ISO text that a name stands for: itself, or what the query has given this name. */
  private sourcesOf(name: string, seen: readonly string[] = []): string[] {
    if (this.texts.holdsTimes(name)) return [name];
    if (seen.includes(name) || !this.statement.makes(name)) return [];
    const isListed = (node: SqlNode): boolean =>
      [node.column_name_alias ?? [], node.aliases ?? []].flat().some((one) => String(one).toLowerCase() === name);
    const definitions = this.nodes.filter((node) => node.class && node.alias?.toLowerCase() === name);
    const reached = definitions
      .flatMap(passedThrough)
      .flatMap((node) => this.sourcesOf(this.nameOf(node), [...seen, name]));
    return this.nodes.some(isListed) ? this.texts.timeNames : reached;
  }

  private isTimeConstant(node: SqlNode): boolean {
    const text = this.statement.syntax.textOf(node) ?? "";
    // One digit of an hour is the start of a text.
    return !Number.isNaN(instantOfDate(text)) && !/[T ]\d$|:\d$/.test(text);
  }

  private comparisons(): SqlNode[] {
    return this.nodes.filter(
      (node) => String(node.type).startsWith("COMPARE_") && operandNodes(node).some((one) => this.isTimeText(one)),
    );
  }

  private comparedNames(): string[] {
    return [
      ...new Set(
        this.comparisons()
          .flatMap(operandNodes)
          .filter((one) => this.isTimeText(one))
          .map((one) => this.nameOf(one)),
      ),
    ];
  }

  /** A name from a list of columns may stand for anything, so only a constant shows that it is a time. */
  private isOfTimes(comparison: SqlNode): boolean {
    const operands = operandNodes(comparison);
    const isSure =
      operands.some((one) => this.isTimeConstant(one)) ||
      operands.every((one) => this.texts.holdsTimes(this.nameOf(one)));
    return isSure && operands.every((one) => this.isTimeText(one) || this.isTimeConstant(one));
  }

  /** The columns that are compared inside some larger expression, with a time or with another spelling. */
  private outOfReach(): string[] {
    const compares = (node: SqlNode): boolean =>
      (String(node.type).startsWith("COMPARE_") && !this.isOfTimes(node)) ||
      node.subquery_type === "ANY" ||
      PICKS.test(node.function_name ?? "");
    return this.nodes.filter(compares).flatMap((node) => {
      const operands = [...operandNodes(node), ...nodesAt(node, "child"), ...selectedBy(node)].flatMap(passedThrough);
      const names = [...new Set(operands.flatMap((one) => this.sourcesOf(this.nameOf(one))))];
      if (
        node.class === "COMPARISON" &&
        operands.filter((one) => this.isTimeText(one) || this.isTimeConstant(one)).length < 2
      )
        return [];
      return operands.some((one) => this.isTimeConstant(one)) || !this.texts.areSpelledAlike(names) ? names : [];
    });
  }

  /** The columns that are ordered against some other text. A year or a month is a prefix, and so is in order. */
  private looseComparisons(): string[] {
    const isPrefix = (node: SqlNode): boolean => /^\d{4}(-\d\d)?$/.test(this.statement.syntax.textOf(node) ?? "");
    const isSound = (node: SqlNode): boolean => this.isTimeText(node) || isPrefix(node);
    const loose = this.comparisons().filter(
      (node) =>
        ORDERING.test(String(node.type)) &&
        !this.isOfTimes(node) &&
        operandNodes(node).some((one) => this.texts.holdsTimes(this.nameOf(one))) &&
        !operandNodes(node).every(isSound),
    );
    return [
      ...new Set(
        loose
          .flatMap(operandNodes)
          .filter((one) => this.isTimeText(one))
          .map((one) => this.nameOf(one)),
      ),
    ];
  }

  private wrap(edits: Edits, node: SqlNode, wrapped: (sql: string) => string): void {
    const { syntax } = this.statement;
    const [first, last] = syntax.spanOf(node) ?? [];
    if (first === undefined || last === undefined) return;
    const parts = syntax.tokens.slice(first, last + 1).map(({ raw }, at) => this.base.get(first + at) ?? raw);
    for (let at = first; at <= last; at++) edits.set(at, at === first ? ` ${wrapped(parts.join(""))} ` : "");
  }

  private comparing(): Edits {
    const edits = new Map(this.base);
    for (const comparison of this.comparisons().filter((node) => this.isOfTimes(node)))
      for (const operand of operandNodes(comparison)) this.wrap(edits, operand, (sql) => `as_iso(${sql})`);
    // DuckDB's own cast to a timestamp drops an offset.
    const { syntax } = this.statement;
    for (const node of this.nodes.filter(
      (one) => this.texts.holdsTimes(this.nameOf(one)) && !this.statement.makes(this.nameOf(one)),
    )) {
      const next = (syntax.spanOf(node)?.[1] ?? Infinity) + 1;
      const after = syntax.tokens
        .slice(next, next + 3)
        .map(({ raw }) => raw)
        .join(" ");
      if (/^(: :|as) (timestamp|datetime)\b/i.test(after))
        this.wrap(edits, node, (sql) => `coalesce(as_instant(${sql})::timestamp::varchar, ${sql})`);
    }
    return edits;
  }

  private orderedNodes(): SqlNode[] {
    return this.nodes.flatMap((node) => nodesAt(node, "orders"));
  }

  private extremes(): SqlNode[] {
    return this.nodes.filter((node) => /^(min|max)$/.test(node.function_name ?? "") && operandNodes(node).length === 1);
  }

  private ordering(earlier: Edits): Edits {
    const edits = new Map(earlier);
    const isMixed = (node: SqlNode): boolean =>
      this.texts.mixed.has(this.nameOf(node)) && !this.statement.makes(this.nameOf(node));
    for (const node of this.orderedNodes().filter(isMixed)) this.wrap(edits, node, (sql) => `as_iso(${sql})`);
    for (const call of this.extremes()) {
      const [operand] = operandNodes(call);
      const at = this.statement.syntax.startOf(call);
      if (!isMixed(operand) || this.statement.syntax.tokens[at ?? -1]?.value.toLowerCase() !== call.function_name)
        continue;
      edits.set(at as number, `arg_${call.function_name}`);
      this.wrap(edits, operand, (sql) => `${sql}, as_iso(${sql})`);
    }
    return edits;
  }

  /** For a query that cannot run on text, since it works with the column as a time: `hour(stamp)`, or `stamp > now()`. */
  private casting(earlier: Edits): Edits {
    const edits = new Map(earlier);
    const calls = this.nodes.filter(
      (node) => node.class === "FUNCTION" && !TEXT_FUNCTION.test(node.function_name ?? ""),
    );
    const operands = [...calls, ...this.comparisons().filter((node) => !this.isOfTimes(node))].flatMap(operandNodes);
    for (const operand of operands.filter((one) => this.isTimeText(one)))
      this.wrap(edits, operand, (sql) => `as_instant(${sql})`);
    return edits;
  }

  /** Whether the query may group, match or order by the column in some way that no macro can be put into. */
  private groupsBy(name: string): boolean {
    const isIt = (node: SqlNode): boolean => this.nameOf(node) === name;
    const isSelected = this.statement.usesAll || this.nodes.some((node) => nodesAt(node, "select_list").some(isIt));
    const isIndirect = (node: SqlNode): boolean =>
      node.class === "CONSTANT" || node.class === "STAR" || this.statement.makes(this.nameOf(node));
    const keys = this.nodes.flatMap((node) => [...nodesAt(node, "group_expressions"), ...nodesAt(node, "partitions")]);
    const takesWholeRows = (node: SqlNode): boolean =>
      node.type === "DISTINCT_MODIFIER" ||
      node.ref_type === "NATURAL" ||
      node.aggregate_handling === "FORCE_AGGREGATES" ||
      (node.type === "SET_OPERATION_NODE" && !node.setop_all);
    const namesIt = (node: SqlNode): boolean =>
      [node.using_columns ?? []].flat().some((used) => String(used).toLowerCase() === name) ||
      (node.distinct === true && operandNodes(node).some(isIt));
    if (keys.some(isIt) || this.nodes.some(namesIt)) return true;
    return isSelected && (this.nodes.some(takesWholeRows) || [...keys, ...this.orderedNodes()].some(isIndirect));
  }

  private doubtsOnOtherTexts(): Diagnostic[] {
    const orderings = this.nodes.filter(({ type }) => ORDERING.test(String(type)));
    const ordered = [...this.orderedNodes(), ...[...orderings, ...this.extremes()].flatMap(operandNodes)];
    const names = [...new Set(ordered.map((node) => this.nameOf(node)))].filter((name) => !this.statement.makes(name));
    const constantsBeside = (name: string): string[] =>
      orderings
        .map(operandNodes)
        .filter((operands) => operands.some((one) => this.nameOf(one) === name))
        .flat()
        .flatMap((one) => this.statement.syntax.textOf(one) ?? []);
    return names.flatMap((name) => {
      const sample = this.texts.samples.get(name);
      return sample ? doubtsOnOrder({ ...sample, texts: [...sample.texts, ...constantsBeside(name)] }) : [];
    });
  }
}

/** These choose by comparing their arguments. */
const PICKS = /^(greatest|least|arg_?(min|max)|(min|max)_by)$/;
/** These give one of their arguments, as it is. */
const PASSES = /^(min|max|first|last|any_value|lag|lead|nullif|ifnull|if|row|greatest|least)$/;

function selectedBy(node: SqlNode): SqlNode[] {
  return nodesAt(node, "subquery")
    .flatMap((query) => nodesAt(query, "node"))
    .flatMap((select) => nodesAt(select, "select_list"));
}

/** The columns and constants whose values an expression may have. */
function passedThrough(node: SqlNode): SqlNode[] {
  if (node.class === "COLUMN_REF" || node.class === "CONSTANT") return [node];
  const passes = node.type === "OPERATOR_COALESCE" || PASSES.test(node.function_name ?? "");
  const branches = [
    ...nodesAt(node, "case_checks").flatMap((check) => nodesAt(check, "then_expr")),
    ...nodesAt(node, "else_expr"),
  ];
  return [...(passes ? operandNodes(node) : []), ...branches, ...selectedBy(node)].flatMap(passedThrough);
}

function asText(field: string): Diagnostic {
  const reason = `the query takes the times in column ${quote(field)} as text, letter by letter`;
  return { code: "TIME_DOUBT", reason, field, hint: advice`${option("timeFrom", [field])} makes a "time" of them` };
}
