import type { Header } from "../../../core/header.js";
import type { ColumnStyle } from "../../../core/style.js";
import { Profile } from "./profile.js";
import type { ColumnSelection } from "./selection.js";

/** The style that the model has for each column. */
export function stylesIn(model: Header | undefined): Map<string, ColumnStyle | undefined> {
  return new Map(model?.names.map((name, index) => [name, model.styles?.[index] ?? undefined]));
}

/** Styles for separated rows: each column's own, or else one that suits its values. */
export class StyledColumns {
  readonly profiles = new Map<number, Profile>();
  private readonly styles: Map<string, ColumnStyle | undefined>;

  constructor(
    private readonly model: Header,
    private readonly columns: ColumnSelection["columns"],
  ) {
    this.styles = stylesIn(model);
    for (const column of columns)
      if (!this.styles.get(column.name)) this.profiles.set(column.index, new Profile(column));
  }

  /** To be asked once the profiles have seen every row. */
  styleAt(at: number, missing: number | undefined): ColumnStyle {
    const { name, index } = this.columns[at];
    // Metadata from before styles were stored says only where the values end.
    const [{ valueEnds = [], flushLeft }, place] = [this.model, this.model.names.indexOf(name)];
    const style =
      this.styles.get(name) ??
      (this.profiles.get(index) as Profile).style(missing, (valueEnds[place] ?? 0) - (valueEnds[place - 1] ?? 0));
    return at === 0 && flushLeft ? { ...style, anchor: "start", at: 0 } : style;
  }
}
