/** Reads a figure as a person would: its text, and each mark's values off the labels of its axes. */
import { SaxesParser } from "saxes";

/** Throws unless the text is well-formed XML. */
export function elementsOf(svg) {
  const root = { children: [] };
  const open = [root];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => {
    const element = { name, attributes, children: [], text: "" };
    open.at(-1).children.push(element);
    open.push(element);
  });
  parser.on("text", (text) => {
    open.at(-1).text += text;
  });
  parser.on("closetag", () => open.pop());
  parser.write(svg).close();
  return within(root);
}

const within = (element) => element.children.flatMap((child) => [child, ...within(child)]);
const hasClass = (name) => (element) => element.attributes.class?.split(" ").includes(name);
const partsOf = (elements, name) => elements.filter(hasClass(name)).flatMap(({ children }) => children);
const linesOf = ({ text, children }) => (children.length > 0 ? children.map((line) => line.text) : [text]);
const textsOf = (elements, name) => partsOf(elements, name).map((element) => linesOf(element).join(" "));
const offsetOf = ({ attributes }) => /translate\((.*?),(.*?)\)/.exec(attributes.transform).slice(1).map(Number);

/** A time of day has the date that was last given. */
function valuesOfLabels(labels) {
  let lastDate;
  return labels.map(([first, date = lastDate]) => {
    lastDate = date;
    if (first.includes(":")) return Date.parse(`${date}T${first}Z`);
    return /^\d{4}-\d\d/.test(first) ? Date.parse(first) : Number(first);
  });
}

/** Gives the value at a pixel. An axis whose ticks are not evenly spaced by value is logarithmic. */
function scaleOf(axis, coordinate) {
  const elements = within(axis);
  const pixels = partsOf(elements, "role-axis-tick").map((tick) => offsetOf(tick)[coordinate]);
  const values = valuesOfLabels(partsOf(elements, "role-axis-label").map(linesOf));
  if (values.length === 0) return undefined;
  const through = (places) => (pixel) =>
    places[0] + ((pixel - pixels[0]) * (places.at(-1) - places[0])) / (pixels.at(-1) - pixels[0]);
  const linear = through(values);
  const isLinear = Math.abs(linear(pixels[1]) - values[1]) <= 1e-6 * Math.abs(values.at(-1) - values[0]);
  return isLinear ? linear : (pixel) => 10 ** through(values.map(Math.log10))(pixel);
}

/** Each stroke of a path, as its corners in pixels. */
export function strokesOf(path) {
  const strokes = [];
  for (const [, command, first, second] of path.matchAll(/([MLhv])([-\d.]+)(?: ([-\d.]+))?/g)) {
    if (command === "M") strokes.push([]);
    const [x, y] = strokes.at(-1).at(-1) ?? [];
    const relative = { h: [x + Number(first), y], v: [x, y + Number(first)] };
    strokes.at(-1).push(relative[command] ?? [Number(first), Number(second)]);
  }
  return strokes;
}

export function readFigure(svg) {
  const elements = elementsOf(svg);
  const groups = elements.filter(({ children }) => children.some(hasClass("role-axis")));
  const scales = groups.map(({ children }) => children.filter(hasClass("role-axis")).map(scaleOf));
  const panels = groups.map((group, at) => {
    // A panel with no labels has those of the panel that it shares the axis with.
    const [x, y] = [0, 1].map((side) => scales[at][side] ?? scales.find((other) => other[side])?.[side]);
    const marks = (kind) =>
      partsOf(within(group), kind).flatMap(({ attributes: { d, stroke } }) =>
        strokesOf(d).map((corners) => ({ colour: stroke, corners: corners.map(([left, top]) => [x(left), y(top)]) })),
      );
    const isCap = ({ corners: [from, to] }) => from[1] === to[1];
    return {
      titles: textsOf(within(group), "role-axis-title"),
      points: marks("points"),
      lines: marks("lines"),
      bars: marks("bars").filter((bar) => !isCap(bar)),
      /** What a fifth of a pixel is worth. */
      slack: [x, y].map((scale) => Math.abs(scale(0.2) - scale(0))),
      risesUpwards: y(0) > y(100),
    };
  });
  const symbols = partsOf(elements, "role-legend-symbol").map(({ attributes }) => attributes.fill ?? attributes.stroke);
  return {
    size: [elements[0].attributes.width, elements[0].attributes.height].map(Number),
    description: elements.find(({ name }) => name === "title").text,
    heading: [...textsOf(elements, "role-title-text"), ...textsOf(elements, "role-title-subtitle")],
    panels,
    legend: {
      title: textsOf(elements, "role-legend-title")[0],
      labels: textsOf(elements, "role-legend-label"),
      colours: symbols,
      ramp: elements.filter(({ name }) => name === "stop").map(({ attributes }) => attributes["stop-color"]),
    },
  };
}

/** The places, in turn, that are further from the expected ones than a panel can show. */
export function misplaced(places, expected, { slack }) {
  const isNear = (place, at) => place.every((value, side) => Math.abs(value - expected[at]?.[side]) <= slack[side]);
  return [...places.filter((place, at) => !isNear(place, at)), ...expected.slice(places.length)];
}

export const placesOf = (points) => points.map(({ corners }) => corners[0]);

export const sizeOfPng = (bytes) => [String(bytes.subarray(1, 4)), bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
