/** The boxes above the chart. */

import type { Column } from "../../browser.js";
import type { Choice } from "../../chart/choice.js";
import { errorColumnOf, isMeasured } from "../../chart/choice.js";
import type { Rows } from "../../chart/rows.js";
import { byId, element, tinted, visible } from "../dom.js";
import { MOST_SERIES } from "../payload.js";

export class Controls {
  private rows: Rows | undefined;
  choice: Choice | undefined;

  constructor(private readonly onChange: (picked: string | undefined) => void) {
    this.picks("value", isMeasured, (name, { values }) => ({
      values: [name, ...values.slice(1).filter((other) => other !== name)],
    }));
    this.picks("another", isMeasured, (name, { values }) => ({
      values: [...new Set([...values, name])].slice(0, MOST_SERIES),
    }));
    this.picks(
      "against",
      () => true,
      (against) => ({ against }),
    );
    byId("marks").addEventListener("change", () => this.change({ hasLines: byId("marks").value === "lines" }));
    for (const [id, key] of Object.entries({ errors: "hasErrors", log: "isLog", upright: "isUpright" })) {
      byId(id).addEventListener("change", () => this.change({ [key]: byId(id).checked }));
    }
  }

  offer(rows: Rows, choice: Choice | undefined): void {
    [this.rows, this.choice] = [rows, choice];
    const optionOf = ({ name, unit, description }: Column): HTMLOptionElement =>
      new Option([unit, description].filter(Boolean).join(", "), name);
    byId("measured").replaceChildren(...rows.columns.filter(isMeasured).map(optionOf));
    byId("columns").replaceChildren(...rows.columns.map(optionOf));
    this.fill();
  }

  /** Any part of a name will do. The box empties while it has the focus, so that its list offers every column. */
  private picks(
    id: string,
    suits: (column: Column) => boolean,
    changeFor: (name: string, choice: Choice) => Partial<Choice>,
  ): void {
    const box = byId(id);
    const pick = (): void => {
      const typed = box.value.trim().toLowerCase();
      const names = this.rows?.columns.filter(suits).map(({ name }) => name) ?? [];
      const matches = names.filter((name) => name.toLowerCase().includes(typed));
      const name =
        names.find((one) => one === box.value) ??
        matches.find((one) => one.length === typed.length) ??
        matches.find((one) => one.toLowerCase().startsWith(typed)) ??
        matches[0];
      box.ariaInvalid = String(name === undefined);
      if (typed && name !== undefined && this.choice) this.change(changeFor(name, this.choice), name);
    };
    box.addEventListener("change", pick);
    box.addEventListener("focus", () => Object.assign(box, { placeholder: box.value || box.placeholder, value: "" }));
    box.addEventListener("blur", () => this.fill());
  }

  private change(changes: Partial<Choice>, picked?: string): void {
    if (!this.choice) return;
    this.choice = { ...this.choice, ...changes };
    this.fill();
    if (document.activeElement instanceof HTMLInputElement && document.activeElement.list)
      document.activeElement.select();
    this.onChange(picked);
  }

  private fill(): void {
    const { rows, choice } = this;
    const [value = "", ...others] = choice?.values ?? [];
    for (const [id, text] of Object.entries({ value, another: "", against: choice?.against ?? "" }))
      Object.assign(byId(id), { value: text, ariaInvalid: "false" });
    const hasErrors = !!rows && !!choice?.values.some((name) => errorColumnOf(rows, name));
    byId("marks").value = choice?.hasLines ? "lines" : "points";
    Object.assign(byId("errors"), { checked: hasErrors && choice?.hasErrors, disabled: !hasErrors });
    byId("log").checked = choice?.isLog ?? false;
    byId("upright").checked = choice?.isUpright ?? false;
    // Buttons that were replaced as a box lost the focus would lose the click that took it.
    if (byId("others").dataset.names === JSON.stringify(others)) return;
    byId("others").dataset.names = JSON.stringify(others);
    byId("others").replaceChildren(...others.map((name, index) => this.remover(name, index + 1)));
  }

  private remover(name: string, series: number): HTMLElement {
    const button = Object.assign(tinted(element("button", "", `${visible(name)} ×`), series), {
      ariaLabel: `Remove ${name}`,
    });
    button.addEventListener("click", () => {
      this.change({ values: this.choice?.values.filter((other) => other !== name) });
      byId("another").focus();
    });
    return button;
  }
}
