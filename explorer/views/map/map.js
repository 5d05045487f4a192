// The Map tab: the map, its controls and its key.

import { dashOf } from "../../kit/dashes.js";
import { debounced, element, setText } from "../../kit/dom.js";
import { connectFigure, pointingAt, showMarks } from "../../kit/figure.js";
import { isFaint, onLit, pointAt } from "../../kit/lighting.js";
import { placeShownAt, screenPixels } from "./picture.js";

const INK = "#14181f";
// A key's move across and up, in widths of the map, and the factor for its width.
const KEY_MOVES = {
  ArrowLeft: [-0.2, 0, 1],
  ArrowRight: [0.2, 0, 1],
  ArrowUp: [0, 0.1, 1],
  ArrowDown: [0, -0.1, 1],
  "+": [0, 0, 0.5],
  "=": [0, 0, 0.5],
  "-": [0, 0, 2],
};

function showPicture(figure, map, lit, frame) {
  const [left, bottom, right, top] = map.bounds;
  const source = figure.parts("picture")[0].data_source;
  const Pixels = source.data.image[0].constructor;
  const { data, width, height } = screenPixels(map, lit, frame.clientWidth * devicePixelRatio);
  source.data = { image: [new Pixels(data.buffer, [height, width])], x: [left], y: [bottom], dw: [right - left], dh: [top - bottom] };
  showMarks(figure.parts("marks")[0], map.marks.map((mark) => ({ ...mark, faint: isFaint(lit, mark.label) })));
}

function showCurves(figure, link) {
  const { families, separatrices, run, method } = link.data.mapCurves;
  const data = { xs: [], ys: [], colour: [], width: [], dash: [] };
  function add({ xs, ys }, colour, width, dash = []) {
    data.xs.push(...xs);
    data.ys.push(...ys);
    for (const [name, value] of Object.entries({ colour, width, dash })) data[name].push(...xs.map(() => value));
  }
  for (const [curve, colour, width, dash] of [
    [separatrices, "#ffffff", 1.6],
    ...families.map((family) => [family, family.colour, 2.6]),
    [run, "#ffffff", 1.8, dashOf(link, method, 3).map(Math.ceil)],
  ]) {
    add(curve, INK, width + 1.8, dash);
    add(curve, colour, width, dash);
  }
  figure.parts("curves")[0].data_source.data = data;
  figure.parts("start")[0].data_source.data = { x: [run.xs[0][0]], y: [run.ys[0][0]] };
}

function connectPicture(frame, link) {
  // Bokeh also reports the ranges that are set from here.
  let placed = null;
  let lit = null;
  const fill = (figure) => {
    const { map, mapCurves } = link.data;
    if (!map || link.choices.tab !== "map") return;
    if (mapCurves !== figure.curves) showCurves(figure, link);
    if (map !== figure.map || lit !== figure.lit) showPicture(figure, map, lit, frame);
    const isNew = map !== figure.map;
    Object.assign(figure, { map, lit, curves: mapCurves });
    if (!isNew) return;
    if (map.inPlace && figure.isPlaced) return;
    const [left, bottom, right, top] = (placed = map.bounds);
    figure.root.x_range.setv({ start: left, end: right });
    figure.root.y_range.setv({ start: bottom, end: top });
    figure.isPlaced = true;
  };
  const rangesupdate = ({ x0, x1, y0, y1 }) => {
    if (!placed || (x0 === placed[0] && x1 === placed[2])) return;
    link.request("map_look", { view: [(x0 + x1) / 2, (y0 + y1) / 2, x1 - x0] }, { replace: true });
  };
  const tap = ({ x, y }) => link.data.map && link.request("map_tap", { place: placeShownAt(link.data.map, x, y) });
  const pointing = pointingAt(link, () => link.data.map?.marks ?? []);
  const refill = connectFigure(frame, link, "mapFigure", fill, { rangesupdate, tap, ...pointing });
  link.on(["map", "mapCurves", "choices"], refill);
  onLit(link, (label) => {
    lit = label;
    refill();
  });
}

export function connectMap(root, link) {
  const find = (selector) => root.querySelector(selector);
  const [slider, frame] = [find("#map-step"), find("[data-slot=map]")];
  slider.addEventListener("input", () => link.set({ map_step: slider.value === slider.max ? "" : slider.value }));
  find("#map-home").addEventListener("click", () => link.set({ map_view: "" }));

  connectPicture(frame, link);

  const measure = () => {
    const [width, height] = [frame.clientWidth, frame.clientHeight];
    if (width && height) link.tell("map_size", { width, height, density: devicePixelRatio });
  };
  new ResizeObserver(debounced(measure, 50)).observe(frame);

  frame.addEventListener("keydown", (event) => {
    const move = KEY_MOVES[event.key];
    if (!move) return;
    event.preventDefault();
    link.request("map_move", { move });
  });

  link.on("choices", () => {
    const step = link.choices.map_step;
    slider.value = step === "" ? slider.max : step;
    setText(find("#map-step-count"), step === "" ? "to the end" : `k = ${step}`);
  });
  find("#map-shares").addEventListener("pointerleave", () => pointAt(link, null));
  link.on("mapBusy", (busy) => frame.setAttribute("aria-busy", String(busy)));
  link.on("mapKey", ({ width, key }) => {
    setText(find("#map-width"), width);
    const entry = ([colour, text]) => element("span", {}, colour && element("span", { class: "key-colour", style: `background: ${colour}` }), text);
    find("#map-key").replaceChildren(...key.map(entry));
  });
  link.on("mapShares", (methods) => {
    const line = ({ name, shares, entropy }) => {
      const part = ([colour, share, text, label]) =>
        element("span", { style: `flex: ${share}; background: ${colour}`, title: text, onpointerenter: () => pointAt(link, label) });
      const bar = element("span", { class: "share-bar", "aria-label": shares.map((each) => each[2]).join("; ") }, shares.map(part));
      return element("tr", {}, element("th", { scope: "row" }, name), element("td", {}, bar), element("td", {}, entropy));
    };
    find("#map-shares tbody").replaceChildren(...methods.map(line));
  });
}
