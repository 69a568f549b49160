import type { Batch } from "./batch.js";
import { decodeText } from "./bytes/text.js";
import {
  type Diagnostic,
  FortableError,
  placed,
  placeOf,
  plural,
  printable,
  type Warning,
  type WarningCode,
  withPlace,
} from "./errors.js";
import { advice, type Hint, option, type Spelling, spell } from "./hint.js";

const PLACES_KEPT = 5;

const SUMMARIES: Partial<Record<WarningCode, (count: number) => string>> = {
  ROWS_SKIPPED: (count) => `skipped ${plural(count, "bad row")}`,
  CELLS_NULLED: (count) => `put null in ${plural(count, "bad place")}`,
  OVERFLOW: (count) => `read ${plural(count, "value")} as null`,
  OUT_OF_RANGE: (count) => `read ${plural(count, "value")} as null`,
  CLAMPED: (count) => `read ${plural(count, "value")} as null`,
  UNREAD_TEXT: (count) => `left text unread on ${plural(count, "row")}`,
};

/** A row that `onError` has skipped, or put a null in. */
export interface BadRow {
  /** The row's first line in its file, where it came from text. */
  line: number | undefined;
  /** The row as its file has it, without its line end, where it came from a text table or CSV. */
  text: string | undefined;
  /** The error that the row would have been under `onError: "fail"`. */
  error: FortableError;
}

export interface WarningOptions {
  strict?: boolean;
  onBadRow?: (row: BadRow) => void;
  onWarning?: (warning: Warning) => void;
  /** How many places each warning keeps. */
  placesKept?: number;
  /** How a warning's advice names options. */
  hintsAs?: Spelling;
  /** Follows advice that names options, where those must be given in some special way. */
  afterHints?: Hint;
}

/** Gathers warnings in bounded memory: one for each code, with a count and the first few places. */
export class Warnings {
  readonly placesKept: number;
  private readonly byCode = new Map<WarningCode, Warning>();
  private readonly untold = new Set<WarningCode>();

  constructor(
    readonly source: string | undefined,
    private readonly options: WarningOptions = {},
  ) {
    this.placesKept = options.placesKept ?? PLACES_KEPT;
  }

  /** In the order of their first lines. */
  get list(): Warning[] {
    return [...this.byCode.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.code < b.code ? -1 : 1));
  }

  /** Adds `count` cases, of which `cases` are the first. */
  add(code: WarningCode, cases: Omit<Diagnostic, "code">[], count: number = cases.length): void {
    if (count === 0) return;
    const places = cases.map((one) => ({
      ...placeOf({ ...one, source: one.source ?? this.source }),
      // An error that was passed over has a hint on how to pass over it, which is no news.
      message: printable(one.hint && !(one instanceof Error) ? `${one.reason}; ${this.spelled(one.hint)}` : one.reason),
      ...(code === "LAYOUT_DOUBT" &&
        typeof one.hint === "object" &&
        one.hint.settings && { suggestion: one.hint.settings }),
    }));
    const earlier = this.byCode.get(code);
    const all = [...(earlier?.places ?? []), ...places];
    // A batch's bad cells are all found before its bad times, which must not make their order depend on the batches.
    if ((code in SUMMARIES || code === "TIME_DOUBT") && all.every(({ source }) => source === all[0].source))
      all.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
    const [first, total] = [all[0], count + (earlier?.count ?? 0)];
    const summary = SUMMARIES[code]?.(total) ?? (total > 1 && `${total} cases`);
    const message = printable(withPlace(first, summary ? `${first.message}; ${summary} in all` : first.message));
    this.byCode.set(code, { code, ...placeOf(first), message, count: total, places: all.slice(0, this.placesKept) });
    this.untold.add(code);
  }

  private spelled(hint: Hint | string): string {
    const { hintsAs = "options", afterHints } = this.options;
    return spell(afterHints && typeof hint === "object" ? advice`${hint}; ${afterHints}` : hint, hintsAs);
  }

  report(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) this.add(diagnostic.code, [diagnostic]);
  }

  /** Adds another log's warnings, whose lines count from after `linesBefore`. */
  absorb(warnings: readonly Warning[], linesBefore = 0): void {
    for (const { code, places, count } of warnings) {
      const cases = places.map(({ message, line, ...place }) => ({
        ...place,
        line: line && line + linesBefore,
        reason: message,
      }));
      this.add(code, cases, count);
    }
  }

  /** Lists warnings that have been told already. */
  remember(warnings: readonly Warning[]): this {
    for (const warning of warnings) this.byCode.set(warning.code, { ...warning });
    return this;
  }

  /** Gives the warnings so far, and forgets them. */
  drain(): Warning[] {
    const { list } = this;
    this.byCode.clear();
    this.untold.clear();
    return list;
  }

  /** A copy that can be added to. What it adds will be told, even under a code that has been told before. */
  fork(): Warnings {
    return new Warnings(this.source, this.options).remember(this.list);
  }

  get wantsBadRows(): boolean {
    return this.options.onBadRow !== undefined;
  }

  /** For a row that was skipped or nulled, beside the warning that counts it. */
  badRow(error: FortableError, { text, lines }: Pick<Batch, "text" | "lines"> = {}, row = 0): void {
    this.options.onBadRow?.({
      line: lines?.[row],
      text: text && decodeText(text.values.subarray(text.offsets[row], text.offsets[row + 1] - 1)),
      error: placed(error, { source: this.source }),
    });
  }

  /** With `strict`, the first warning so far is thrown. That is asked between batches, where no guess can swallow it. */
  failIfStrict(): void {
    if (!this.options.strict || this.byCode.size === 0) return;
    const [warning] = this.drain();
    const hint = advice`this warning (${warning.code}) is an error because of ${option("strict")}`;
    throw new FortableError("STRICT", warning.places[0].message, { ...placeOf(warning), hint, cause: warning });
  }

  /** Calls `onWarning` for each warning not yet told. That waits for the end, when the counts are final. */
  tell(): void {
    for (const warning of this.list) {
      if (this.untold.delete(warning.code)) this.options.onWarning?.(warning);
    }
  }
}
