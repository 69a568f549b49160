/** The legend or the colour bar, and the panels' titles. */

import { titleOf } from "../../chart/axes.js";
import type { Key } from "../../chart/colouring.js";
import type { Palette } from "../../chart/palette.js";
import type { Chart, Plot } from "../../chart/plot.js";
import { labelOf } from "../../chart/text.js";
import { ticksFor } from "../../chart/ticks.js";
import { element } from "../dom.js";
import { labelWidth } from "./axes.js";

/** In pixels. */
const BAR_LENGTH = 240;

function entryOf(label: string, colour: string): HTMLElement {
  const swatch = element("i");
  swatch.style.background = colour;
  return element("span", "entry", swatch, label);
}

function barOf({ axis, extent, colours }: NonNullable<Key["bar"]>): HTMLElement {
  const ticks = ticksFor(axis, extent, BAR_LENGTH, labelWidth);
  const labels = ticks.map(({ share, label }) => {
    const tick = element("span", "", label);
    tick.style.left = `${100 * share}%`;
    return tick;
  });
  const bar = element("span", ticks.some(({ label }) => label.includes("\n")) ? "ramp tall" : "ramp", ...labels);
  bar.style.width = `${BAR_LENGTH}px`;
  bar.style.backgroundImage = `linear-gradient(to right, ${colours.join()})`;
  return bar;
}

/** Series are told apart in their panels' titles, so only a colouring has a key. */
export function keyOf({ key, choice }: Chart): HTMLElement[] {
  if (!key || choice.color === undefined) return [];
  const entries = key.entries.map(({ label, colour }) => entryOf(label, colour));
  return [element("b", "", key.title), ...(key.bar ? [barOf(key.bar)] : []), ...entries];
}

export function panelTitleOf({ across }: Plot, { choice }: Chart, palette: Palette): HTMLElement {
  if (choice.values.length === 1 || choice.color !== undefined) return element("p", "title", titleOf(across));
  const colourOf = (name: string): string => palette.distinct[choice.values.indexOf(name)];
  return element("p", "title", ...across.columns.map((column) => entryOf(labelOf(column), colourOf(column.name))));
}
