/** The boxes above the chart. */

import type { Column } from "../../browser.js";
import { isMeasured } from "../../chart/candidates.js";
import { arrangement, barsOf, type Choice } from "../../chart/choice.js";
import { MOST_SERIES } from "../../chart/request.js";
import type { Rows } from "../../chart/rows.js";
import { visible } from "../../chart/text.js";
import { button, byId } from "../dom.js";

export interface ControlEvents {
  /** `picked` is the column that was picked, if one was. */
  onChange(picked: string | undefined): void;
  onRefuse(reason: string): void;
}

type Change = (name: string, choice: Choice, rows: Rows) => Partial<Choice> | undefined;

export class Controls {
  private rows: Rows | undefined;
  choice: Choice | undefined;

  constructor(private readonly events: ControlEvents) {
    const any = (): boolean => true;
    this.picks("value", isMeasured, (name, { values }) => ({ values: [...new Set([name, ...values.slice(1)])] }));
    this.picks("another", isMeasured, (name, choice) => this.withAnother(name, choice));
    this.picks("against", any, (against, { color }, rows) => arrangement(rows, against, color));
    this.picks("color", any, (color, { against }, rows) => arrangement(rows, against, color));
    this.picks("error", isMeasured, (name, { errors, values }) => ({
      errors: new Map(errors).set(values[0], name),
      hasErrors: true,
    }));
    byId("no-color").addEventListener("click", () => {
      if (this.rows && this.choice) this.change(arrangement(this.rows, this.choice.against, undefined));
    });
    byId("marks").addEventListener("change", () => this.change({ hasLines: byId("marks").value === "lines" }));
    for (const [id, key] of Object.entries({ errors: "hasErrors", log: "isLog", upright: "isUpright" })) {
      byId(id).addEventListener("change", () => this.change({ [key]: byId(id).checked }));
    }
  }

  offer(rows: Rows, choice: Choice | undefined): void {
    this.rows = rows;
    this.choice = choice;
    const optionOf = ({ name, unit, description }: Column): HTMLOptionElement =>
      new Option([unit, description].filter(Boolean).join(", "), name);
    byId("measured").replaceChildren(...rows.columns.filter(isMeasured).map(optionOf));
    byId("columns").replaceChildren(...rows.columns.map(optionOf));
    this.fill();
  }

  private withAnother(name: string, { values }: Choice): Partial<Choice> | undefined {
    if (values.includes(name) || values.length < MOST_SERIES) return { values: [...new Set([...values, name])] };
    this.events.onRefuse(`a chart has at most ${MOST_SERIES} columns; remove one to make room for "${name}"`);
    return undefined;
  }

  /** Any part of a name will do. The box empties while it has the focus, so that its list offers every column. */
  private picks(id: string, suits: (column: Column) => boolean, changeFor: Change): void {
    const box = byId(id);
    const { placeholder } = box;
    const pick = (): void => {
      const { rows, choice } = this;
      const typed = box.value.trim().toLowerCase();
      const names = rows?.columns.filter(suits).map(({ name }) => name) ?? [];
      const matches = names.filter((name) => name.toLowerCase().includes(typed));
      const name =
        names.find((one) => one === box.value) ??
        matches.find((one) => one.length === typed.length) ??
        matches.find((one) => one.toLowerCase().startsWith(typed)) ??
        matches[0];
      box.ariaInvalid = String(name === undefined);
      if (!typed || name === undefined || !rows || !choice) return;
      const changes = changeFor(name, choice, rows);
      if (changes) this.change(changes, name);
    };
    box.addEventListener("change", pick);
    box.addEventListener("focus", () => Object.assign(box, { placeholder: box.value || placeholder, value: "" }));
    box.addEventListener("blur", () => {
      box.placeholder = placeholder;
      this.fill();
    });
  }

  private change(changes: Partial<Choice>, picked?: string): void {
    if (!this.choice) return;
    this.choice = { ...this.choice, ...changes };
    this.fill();
    if (document.activeElement instanceof HTMLInputElement && document.activeElement.list)
      document.activeElement.select();
    this.events.onChange(picked);
  }

  private fill(): void {
    const { rows, choice } = this;
    const [value = "", ...others] = choice?.values ?? [];
    const bars = rows && choice ? choice.values.map((name) => barsOf(rows, choice, name)) : [];
    const texts = { value, another: "", against: choice?.against, color: choice?.color, error: bars[0] };
    for (const [id, text = ""] of Object.entries(texts)) Object.assign(byId(id), { value: text, ariaInvalid: "false" });
    const hasErrors = bars.some((name) => name !== undefined);
    byId("no-color").hidden = choice?.color === undefined;
    byId("marks").value = choice?.hasLines ? "lines" : "points";
    Object.assign(byId("errors"), { checked: hasErrors && choice?.hasErrors, disabled: !hasErrors });
    byId("log").checked = choice?.isLog ?? false;
    byId("upright").checked = choice?.isUpright ?? false;
    // Buttons that were replaced as a box lost the focus would lose the click that took it.
    if (byId("others").dataset.names === JSON.stringify(others)) return;
    byId("others").dataset.names = JSON.stringify(others);
    byId("others").replaceChildren(...others.map((name) => this.remover(name)));
  }

  private remover(name: string): HTMLElement {
    const remove = (): void => {
      this.change({ values: this.choice?.values.filter((other) => other !== name) });
      byId("another").focus();
    };
    return Object.assign(button(`${visible(name)} ×`, remove), { ariaLabel: `Remove ${name}` });
  }
}
