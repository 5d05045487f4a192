// Filling in the bifurcation diagram: the strands, in the hues of the pairs that are on them at this ω.

import { FAINT, placeCursor, showMarks } from "../../kit/figure.js";
import { isFaint } from "../../kit/lighting.js";

// A strand whose pair is not real at this ω. It must recede in either theme.
const ABSENT = "#989ea8";
// The plots of strands, and the column that each draws.
const PLOTS = ["values", "positions"];
// Copies share their λ, so there each further one is drawn wider and beneath, up to this many.
const MOST_COPIES = 3;
const NARROW_PIXELS = 190;

// Each event's marker, and where its name goes, in pixels.
const EVENTS = {
  fold: { marker: "circle", align: "right", right: -9, up: 0 },
  crossing: { marker: "square", align: "center", right: 0, up: -17 },
  flip: { marker: "x", align: "left", right: 12, up: 0 },
};

const part = (figure, name) => figure.parts(name)[0];

/** The least and greatest of a column, between two values of ω, with a margin. */
function extent(strands, column, low, high) {
  let [least, most] = [Infinity, -Infinity];
  for (const { omegas, [column]: heights } of strands) {
    for (let at = 1; at < omegas.length; at++) {
      if (omegas[at] < low || omegas[at - 1] > high) continue;
      for (const omega of [Math.max(omegas[at - 1], low), Math.min(omegas[at], high)]) {
        const height = heights[at - 1] + (heights[at] - heights[at - 1]) * ((omega - omegas[at - 1]) / (omegas[at] - omegas[at - 1]) || 0);
        [least, most] = [Math.min(least, height), Math.max(most, height)];
      }
    }
  }
  if (least > most) return { start: -1, end: 1 };
  const margin = 0.07 * (most - least || Math.abs(most) || 1);
  return { start: least - margin, end: most + margin };
}

/** A narrow plot has fewer ticks. */
function fitTicks(plot) {
  const width = plot.properties.inner_width;
  const fit = () => (plot.below[0].ticker.desired_num_ticks = !width.is_unset && width.get_value() < NARROW_PIXELS ? 2 : 4);
  width.change.connect(fit);
  fit();
}

/** What holds for the whole family, whose parameter is called `letter`. */
export function showFamily(figure, family, letter) {
  const { strands, span: [start, end], counts, events } = family;
  for (const name of PLOTS) {
    // A range keeps its ends within its bounds, so those go first.
    part(figure, name).x_range.bounds = [start, end];
    part(figure, name).x_range.setv({ start, end });
    const marks = events[name];
    const column = (key) => marks.map((mark) => mark[key]);
    part(figure, `${name} events`).data_source.data = {
      x: column("x"),
      y: column("y"),
      text: column("text"),
      ...Object.fromEntries(["marker", "align", "right", "up"].map((key) => [key, column("kind").map((kind) => EVENTS[kind][key])])),
    };
  }
  part(figure, "values").y_range.setv(extent(strands, "values", start, end));
  showMarks(part(figure, "kinds"), strands.flatMap(({ kinds }) => kinds.map((mark) => ({ ...mark, colour: "#ffffff" }))));
  part(figure, "count").data_source.data = counts;
  const [plot, least, most] = [part(figure, "counts"), Math.min(...counts.y), Math.max(...counts.y)];
  const margin = 0.3 * (most - least) || 1;
  plot.y_range.setv({ start: least - margin, end: most + margin });
  plot.left[0].ticker.ticks = [...new Set([least, most])];
  for (const name of ["counts", "positions"]) {
    part(figure, name).below[0].axis_label = letter;
    if (!figure.family) fitTicks(part(figure, name));
  }
  Object.assign(figure, { family, looks: null, followed: { start, end } });
}

/** `occupants` has, for each strand, the pair on it or null. */
export function showStrands(figure, { strands }, occupants, lit) {
  const looks = occupants.map((pair) => ({ colour: pair?.colour ?? ABSENT, faint: isFaint(lit, pair?.label) }));
  const key = JSON.stringify(looks);
  for (const name of PLOTS) {
    const marks = occupants.flatMap((pair, place) => (pair ? [{ ...pair, ...looks[place], y: pair[name] }] : []));
    part(figure, name).marks = marks;
    showMarks(part(figure, `${name} marks`), marks.sort((first, second) => second.faint - first.faint));
    if (key === figure.looks) continue;
    // Lines grow with the markers, and so with the type.
    const fine = part(figure, `${name} marks`).tags[0] * (strands.length > 24 ? 0.12 : 0.2);
    const widthOf = ({ copy }) => fine * (name === "values" && lit === null ? 1 + 0.9 * Math.min(copy, MOST_COPIES - 1) : 1);
    const lines = strands.map((strand, place) => ({ ...strand, ...looks[place], width: widthOf(strand) * (occupants[place] ? 1 : 0.7) }));
    lines.sort((first, second) => second.faint - first.faint || second.width - first.width);
    const column = (read) => lines.map(read);
    part(figure, `${name} lines`).data_source.data = {
      xs: column((line) => line.omegas),
      ys: column((line) => line[name]),
      colour: column((line) => line.colour),
      width: column((line) => line.width),
      casing: column((line) => (line.colour === ABSENT ? 0 : line.width + 1.1)),
      alpha: column((line) => (line.faint ? FAINT : 1)),
    };
  }
  figure.looks = key;
}

/** The plot of positions closes in on the events as ω nears them, until the user moves it. */
export function followOmega(figure, { strands, span, closeUp }, omega) {
  placeCursor(figure, omega);
  const { x_range: across, y_range: up } = part(figure, "positions");
  if (across.start === figure.followed.start && across.end === figure.followed.end) {
    const margin = 0.15 * (closeUp[1] - closeUp[0]);
    const [start, end] = [Math.max(Math.min(closeUp[0], omega - margin), span[0]), Math.min(Math.max(closeUp[1], omega + margin), span[1])];
    across.setv((figure.followed = { start, end }));
    up.setv(extent(strands, "positions", start, end));
  }
  showWindow(figure, span);
}

/** Shades, on the plot of λ, the stretch of ω that the plot of positions shows. */
export function showWindow(figure, span) {
  const { start, end } = part(figure, "positions").x_range;
  part(figure, "window").setv({ left: start, right: end, visible: start > span[0] || end < span[1] });
}
