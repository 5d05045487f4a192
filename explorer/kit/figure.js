// Showing a HoloViews figure, which arrives as a Bokeh document of its own. Its data is filled in here, so that
// following a change costs the server nothing.

import { element } from "./dom.js";
import { pointAt } from "./lighting.js";

// Each shape's marker, and the size that gives all of them the same weight to the eye.
const MARKERS = { maximum: ["triangle", 1.15], minimum: ["triangle", 1.15], saddle: ["diamond", 1.45], degenerate: ["circle", 1] };
// The opacity of what does not belong to the pair that is lit.
export const FAINT = 0.16;
const POINTING_PIXELS = 12;

/** The size of a figure's text within `node`, in pixels. */
export function typeSizeIn(node) {
  return Math.round(0.92 * parseFloat(getComputedStyle(node).fontSize));
}

/** A figure for a new size of text takes a second or more to come. The axes need not wait for it. */
function resizeText(axes, size) {
  for (const axis of axes) axis.setv({ major_label_text_font_size: `${size}px`, axis_label_text_font_size: `${size}px` });
}

/**
 * Shows each figure that arrives on `topic` in `node`. `fill(figure)` is called for a new figure, and whenever the
 * function returned is. `events` has a listener for each kind of Bokeh event that is wanted.
 */
export function connectFigure(node, link, topic, fill, events = {}) {
  let [figure, queue] = [null, Promise.resolve()];
  const fitText = () => figure && node.clientWidth && resizeText(figure.axes, typeSizeIn(node));
  async function embed() {
    const json = link.data[topic];
    if (json === figure?.json) return;
    const holder = node.appendChild(element("div"));
    const views = await window.Bokeh.embed.embed_item(JSON.parse(new TextDecoder().decode(json)), holder);
    const [{ model: root }] = views.roots;
    const models = [...root.document.all_models];
    const callbacks = Object.fromEntries(Object.entries(events).map(([kind, listener]) => [kind, [listener]]));
    for (const plot of models.filter((model) => model.x_range)) plot.js_event_callbacks = callbacks;
    figure?.remove();
    figure = {
      json,
      root,
      axes: models.filter((model) => model.major_label_text_font_size),
      parts: (name) => models.filter((model) => model.name === name),
      remove() {
        const { documents } = window.Bokeh;
        documents.splice(documents.indexOf(root.document), 1);
        views.clear();
        holder.remove();
      },
    };
    fitText();
    fill(figure);
    node.classList.add("drawn");
  }
  new ResizeObserver(fitText).observe(node);
  link.on(topic, () => (queue = queue.then(embed).catch(reportError)));
  return () => figure && fill(figure);
}

/** Puts the figure's vertical line at `position`, or hides it for null. */
export function placeCursor(figure, position) {
  for (const cursor of figure.parts("cursor")) cursor.setv({ visible: position !== null, location: position ?? 0 });
}

/** Fills in what `add_method_lines` made. Each line has `x`, `y` and a `colour`, and may be `faint`. */
export function showMethodLines(figure, lines) {
  for (const renderer of figure.parts("method")) {
    const [globe, layer] = renderer.tags;
    const line = lines[globe];
    renderer.visible = Boolean(line);
    if (!line) continue;
    renderer.data_source.data = { x: line.x, y: line.y };
    renderer.glyph.line_alpha = line.faint ? FAINT : 1;
    if (layer === "hue") renderer.glyph.line_color = line.colour;
  }
}

/** Fills in what `add_marks` made. Each mark has `x`, `y`, a `shape` and a `colour`, and may be `faint` or have a `size`. */
export function showMarks(renderer, marks) {
  const [size] = renderer.tags;
  const column = (read) => marks.map((mark) => read(mark, mark.shape.split(" ").at(-1), mark.shape.startsWith("degenerate ")));
  renderer.data_source.data = {
    x: column((mark) => mark.x),
    y: column((mark) => mark.y),
    marker: column((_, kind, dotted) => MARKERS[kind][0] + (dotted ? "_dot" : "")),
    angle: column((_, kind) => (kind === "minimum" ? Math.PI : 0)),
    size: column((mark, kind, dotted) => MARKERS[kind][1] * size * (mark.size ?? 1) * (dotted ? 1.2 : 1)),
    colour: column((mark) => mark.colour),
    alpha: column((mark) => (mark.faint ? FAINT : 1)),
  };
}

/** Listeners for `connectFigure` that light the basin of the mark under the pointer. Marks have a `label`. */
export function pointingAt(link, marksOf) {
  let pointed = null;
  const point = (label) => label !== pointed && pointAt(link, (pointed = label));
  function mousemove({ origin: plot, x, y }) {
    const across = plot.inner_width / (plot.x_range.end - plot.x_range.start);
    const up = plot.inner_height / (plot.y_range.end - plot.y_range.start);
    const gap = (mark) => Math.hypot((mark.x - x) * across, (mark.y - y) * up);
    const near = marksOf(plot).filter((mark) => gap(mark) < POINTING_PIXELS);
    point(near.sort((first, second) => gap(first) - gap(second))[0]?.label ?? null);
  }
  return { mousemove, mouseleave: () => point(null) };
}
