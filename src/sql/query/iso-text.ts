/**
 * A column of ISO times stays text in SQL, so that `like` and `substr` work on it. Where a query compares or orders
 * such a column, it is put in a macro that gives one spelling for each instant.
 */

import type { Batch } from "../../core/batch.js";
import { byteString, isDigit } from "../../core/bytes/ascii.js";
import type { Column } from "../../core/column.js";
import { type Diagnostic, quote } from "../../core/errors.js";
import { advice, option } from "../../core/hint.js";
import { instantOfDate } from "../../core/time.js";
import type { TextVector } from "../../core/vector.js";
import { doubtsOnOrder, type TextSample, textSample } from "../../steps/text-order.js";
import type { Statement } from "./statement.js";
import { nodesAt, operandNodes, type SqlNode } from "./syntax.js";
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

/** Watches the text columns of a query's tables. */
export class TextColumns {
  /** By name in lower case: the first of a column's times. */
  private readonly firstTimes = new Map<string, Uint8Array | undefined>();
  /** The columns whose times are not all spelled alike, so that their order as text is not theirs. */
  readonly mixed = new Set<string>();
  readonly samples = new Map<string, TextSample>();

  constructor(columns: readonly Column[]) {
    for (const { name, role } of columns) if (role === "time") this.firstTimes.set(name.toLowerCase(), undefined);
  }

  holdsTimes(name: string): boolean {
    return this.firstTimes.has(name);
  }

  add(columns: readonly Column[], { vectors, numRows }: Batch): void {
    for (const [index, column] of columns.entries()) {
      const name = column.name.toLowerCase();
      const vector = vectors[index];
      if (vector.type !== "text" || column.isTime || this.mixed.has(name)) continue;
      if (column.role === "time") this.addTimes(name, vector, numRows);
      else if (!this.samples.get(name)?.texts.length) this.samples.set(name, textSample(column, vector, numRows));
    }
  }

  private addTimes(name: string, { values, offsets }: TextVector, numRows: number): void {
    const row = offsets.subarray(1, numRows + 1).findIndex((end) => end > offsets[0]);
    const first = this.firstTimes.get(name) ?? (row < 0 ? undefined : values.slice(offsets[row], offsets[row + 1]));
    if (!first) return;
    this.firstTimes.set(name, first);
    const zoneAt = /(?<=[T ].*)[+-]|$/.exec(byteString(first))?.index ?? 0;
    for (let row = 0; row < numRows; row++) {
      const length = offsets[row + 1] - offsets[row];
      let at = 0;
      for (const start = offsets[row]; at < length; at++) {
        const isFigure = at < zoneAt && isDigit(first[at]) && isDigit(values[start + at]);
        if (!isFigure && values[start + at] !== first[at]) break;
      }
      if (length > 0 && (at < length || length !== first.length)) this.mixed.add(name);
    }
  }
}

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
    const always = this.doubtsOnOtherTexts();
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
    return this.texts.holdsTimes(this.nameOf(node));
  }

  private isTimeConstant(node: SqlNode): boolean {
    return !Number.isNaN(instantOfDate(this.statement.syntax.textOf(node) ?? ""));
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

  private isOfTimes(comparison: SqlNode): boolean {
    return operandNodes(comparison).every((one) => this.isTimeText(one) || this.isTimeConstant(one));
  }

  /** The columns that are ordered against some other text. A year or a month is a prefix, and so is in order. */
  private looseComparisons(): string[] {
    const isPrefix = (node: SqlNode): boolean => /^\d{4}(-\d\d)?$/.test(this.statement.syntax.textOf(node) ?? "");
    const isSound = (node: SqlNode): boolean => this.isTimeText(node) || isPrefix(node);
    const loose = this.comparisons().filter(
      (node) => ORDERING.test(String(node.type)) && !this.isOfTimes(node) && !operandNodes(node).every(isSound),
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
    return names.flatMap((name) => this.texts.samples.get(name) ?? []).flatMap(doubtsOnOrder);
  }
}

function asText(field: string): Diagnostic {
  const reason = `the query takes the times in column ${quote(field)} as text, letter by letter`;
  return { code: "TIME_DOUBT", reason, field, hint: advice`${option("timeFrom", [field])} makes a "time" of them` };
}
