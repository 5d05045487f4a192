// A method's dash, as a small sample for a legend.

import { INK } from "../style/painting.json";

const SVG = "http://www.w3.org/2000/svg";
const [LENGTH, HEIGHT] = [40, 8];

/** The lengths of strokes and gaps of that globe's method, for a line `width` wide with round ends. */
export function dashOf(link, globe, width) {
  const dash = link.data.setup?.methods?.[globe]?.dash ?? [];
  return dash.map((length, place) => width * (place % 2 ? length + 0.5 : length - 0.9));
}

/** With a `colour` it has a dark casing, as in the plots. Without, it has the colour of the text. */
export function dashSample(link, globe, colour) {
  const create = (tag, attributes) => {
    const node = document.createElementNS(SVG, tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    return node;
  };
  const dash = dashOf(link, globe, colour ? 3.2 : 2.4);
  const line = (stroke, width) =>
    create("path", { d: `M3 ${HEIGHT / 2}H${LENGTH - 3}`, stroke, "stroke-width": width, "stroke-dasharray": dash.join(" ") });
  const width = dash.length ? 2.8 : 5;
  const sample = create("svg", { class: "stroke", viewBox: `0 0 ${LENGTH} ${HEIGHT}`, "aria-hidden": "true" });
  sample.append(...(colour ? [line(INK, width + 1.6), line(colour, width)] : [line("currentColor", 2.4)]));
  return sample;
}
