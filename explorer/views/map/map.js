// The Map tab: the whole sphere on one equal-area map, which is sampled again wherever it is zoomed to.

import { onSlice } from "../../kit/camera.js";
import { debounced, element, numberText, setText } from "../../kit/dom.js";
import { isFaint, litHues, onLit, pointAt } from "../../kit/lighting.js";
import { Pen, opposite } from "../../kit/marks.js";
import { paintBasins } from "../../kit/paint.js";
import { OUTSIDE, layerOf, placeAt } from "../../kit/picture.js";
import { rowsOf, shownStep } from "../../kit/runs.js";
import { StandingOrder, pickSample } from "../../kit/sampling.js";
import { percent } from "../../kit/shares.js";
import { FAILURE } from "../../style/painting.json";
import { MapCamera } from "./camera.js";
import { connectCobweb } from "./cobweb.js";
import { byDisagreement, byPair, bySteps } from "./colourings.js";
import { attachGestures } from "./gestures.js";

const MOST_SAMPLES = 700_000;
// Shares and entropy use one fixed grid, since the entropy depends on the size of its boxes.
const STATISTICS_COLUMNS = 400;
// More of a wandering run than this would cover the map.
const MOST_STEPS = 60;
const POINTING_PIXELS = 12;
const REST_MILLISECONDS = 120;

/** Each marker's point, at x and −x of the pairs and along the families. */
function markersOf({ marks, span }) {
  const { holds = () => true } = onSlice({}, span);
  return marks.flatMap(({ vector, beads = [], kinds }, label) =>
    (vector ? [vector] : beads).filter(holds).flatMap((end) => [end, opposite(end)].map((point, side) => ({ point, label, kind: kinds[side], radius: vector ? 4.6 : 3 }))),
  );
}

/** The families, the chosen method's run and, as on the globes, the separatrices over HOPM's basins. */
function drawMarks(pen, { data: { legend, lines, runs, setup }, choices: { method, step } }, lit) {
  const [colours, run] = [litHues(legend.colours, lit), runs?.globes[method]];
  const borders = method === "hopm" && lines?.lineage === legend.lineage ? lines.arcs.filter(({ rising }) => rising === lines.bordersRise) : [];
  for (const { points } of borders) pen.curve(points, "#fff", 1.6);
  legend.marks.forEach(({ arcs = [] }, label) => arcs.forEach((arc) => [arc, arc.map(opposite)].forEach((each) => pen.curve(each, colours[label], 2.6))));
  if (run) {
    const points = rowsOf(run).slice(0, Math.min(shownStep(step, run), MOST_STEPS) + 1).map(({ point }) => point);
    pen.curve(points, "#fff", 1.9, false, setup.methods[method].dash);
    pen.ring(points[0], 5);
  }
  for (const { point, label, kind, radius } of markersOf(legend)) pen.marker(point, kind, colours[label], isFaint(lit, label) ? 0.7 * radius : radius);
}

function sharesRow(link, globe, { shares, entropy }) {
  const { legend, setup } = link.data;
  const parts = shares.flatMap((share, label) => {
    const [mark, colour] = [legend.marks[label], legend.colours[label] ?? FAILURE];
    const look = { style: `flex: ${share}; background: ${colour}`, title: `${mark?.name ?? "failed"}: ${percent(share)}` };
    return share ? element("span", { ...look, onpointerenter: () => pointAt(link, mark ? label : null) }) : [];
  });
  const bar = element("span", { class: "share-bar", "aria-label": parts.map(({ title }) => title).join("; ") }, parts);
  return element("tr", {}, element("th", { scope: "row" }, setup.methods[globe].name), element("td", {}, bar), element("td", {}, entropy.toFixed(3)));
}

export function connectMap(root, link) {
  const find = (selector) => root.querySelector(selector);
  const [slider, frame] = [find("#map-step"), find("[data-slot=map]")];
  connectCobweb(find("#cobweb"), link);
  const [screen, marks] = frame.children;
  const [order, sharesOrder, samples] = [new StandingOrder(link, "map"), new StandingOrder(link, "shares"), element("canvas")];
  // `held` is the camera while a hand moves it, and `shown` is what `samples` was painted from.
  let [width, aspect, held, lit, pointed, shown] = [0, 1, null, null, null, {}];
  const isOpen = () => link.choices.tab === "map" && link.choices.sphere === "1" && link.data.legend?.space !== "circle" && width > 0;
  const chosenCamera = () => new MapCamera(link.choices.map_view ? link.choices.map_view.split(",").map(Number) : null, aspect);
  const camera = () => held ?? chosenCamera();
  const sliced = () => onSlice(camera(), link.data.legend.span);
  const windowOf = (size) => ({ ...chosenCamera().window(size), ...(link.data.legend.span && { span: link.data.legend.span }) });
  const mapStep = () => (link.choices.map_colour === "steps" || link.choices.map_step === "" ? null : Number(link.choices.map_step));

  function placeOrders() {
    if (!isOpen()) return [order, sharesOrder].forEach((each) => each.place());
    const { method, map_colour: colouring, map_versus: versus, running } = link.choices;
    const size = Math.round(Math.min(width * (link.data.legend.span ? 1 : Math.max(devicePixelRatio, 1.5)), Math.sqrt(MOST_SAMPLES / aspect)));
    const globes = colouring === "disagreement" ? [method, versus] : [method];
    order.place({ window: windowOf(size), globes, step: mapStep(), exact: colouring === "steps" });
    // The shares wait for the picture.
    if (order.isCurrent) sharesOrder.place({ window: windowOf(link.data.legend.span ? STATISTICS_COLUMNS / 2 : STATISTICS_COLUMNS), globes: running.split(","), statistics: true });
  }

  function paint({ picture }) {
    const { method, map_colour: colouring, map_versus: versus } = link.choices;
    const [layer, other] = [method, colouring === "disagreement" ? versus : method].map((globe) => layerOf(picture, globe));
    if (!layer || !other || (shown.picture === picture && shown.look === String([colouring, lit]))) return;
    const names = [method, versus].map((globe) => link.data.setup.methods[globe].name);
    const { key, recolour } = colouring === "steps" ? bySteps(layer, lit) : colouring === "pair" ? byPair(layer, mapStep()) : byDisagreement(layer, other, names, lit);
    paintBasins(samples, layer, litHues([...link.data.legend.colours, ...layer.cycles.map(({ colour }) => colour)], lit), { recolour });
    shown = { picture, method, look: String([colouring, lit]) };
    const entry = ([colour, text]) => element("span", {}, colour && element("span", { class: "key-colour", style: `background: ${colour}` }), text);
    find("#map-key").replaceChildren(...key.map(entry));
  }

  /** The last picture goes where its window lies under the camera, which may have moved since. */
  function draw() {
    placeOrders();
    frame.ariaBusy = String(!order.isCurrent);
    find("#map-shares").classList.toggle("stale", !order.isCurrent || !sharesOrder.isCurrent);
    if (!isOpen() || (link.moving && !held)) return;
    if (order.isCurrent) paint(order);
    const seen = camera();
    const { context } = new Pen(screen, width, seen);
    if (shown.picture) {
      const { view: [x, y, span], size, rows } = shown.picture.window;
      const [scale, height] = [width / seen.view[2], (span * rows) / size];
      context.imageSmoothingQuality = held ? "low" : "high";
      context.drawImage(samples, width / 2 + (x - span / 2 - seen.view[0]) * scale, (width * aspect) / 2 - (y + height / 2 - seen.view[1]) * scale, span * scale, height * scale);
    }
    drawMarks(new Pen(marks, width, sliced()), link, lit);
    setText(find("#map-width"), held || link.choices.map_view ? `${numberText(seen.view[2], 2)} radians across` : `The whole ${link.data.legend.span ? "slice" : "sphere"}. Scroll to zoom.`);
  }
  const needed = ["choices", "legend", "setup"];
  const drawIfReady = () => needed.every((topic) => topic in link.data) && draw();

  const restSoon = debounced(() => {
    if (!held) return;
    const { view } = held;
    held = null;
    link.set({ map_view: String(view) });
    draw();
  }, REST_MILLISECONDS);
  attachGestures(frame, {
    move(change) {
      held = change(camera());
      restSoon();
      draw();
    },
    click([across, up]) {
      if (held || !order.isCurrent || shown.picture !== order.picture) return;
      const place = placeAt(shown.picture.window, across + 0.5, 0.5 - up / aspect);
      if (layerOf(shown.picture, shown.method).labels[place] !== OUTSIDE) pickSample(link, shown.picture, shown.method, place);
    },
    point(place) {
      const gap = ({ point }, [across, up] = sliced().project(point)) => Math.hypot(across / 2 - place[0], up / 2 - place[1]) * width;
      const near = place && link.data.legend ? markersOf(link.data.legend).filter((marker) => gap(marker) < POINTING_PIXELS) : [];
      const label = near.sort((first, second) => gap(first) - gap(second))[0]?.label ?? null;
      if (label !== pointed) pointAt(link, (pointed = label));
    },
  });
  const measure = () => {
    [width, aspect] = [frame.clientWidth, frame.clientHeight / frame.clientWidth || 1];
    drawIfReady();
  };
  new ResizeObserver(debounced(measure, 50)).observe(frame);
  link.on(["choices", "mapPicture", "legend", "runs", "lines", "rested"], draw, needed);
  onLit(link, (labels) => {
    lit = labels;
    drawIfReady();
  });

  slider.addEventListener("input", () => link.set({ map_step: slider.value === slider.max ? "" : slider.value }));
  find("#map-home").addEventListener("click", () => {
    held = null;
    link.set({ map_view: "" });
    drawIfReady();
  });
  find("#map-shares").addEventListener("pointerleave", () => pointAt(link, null));
  link.on("choices", () => {
    const step = link.choices.map_step;
    slider.value = step === "" ? slider.max : step;
    setText(find("#map-step-count"), step === "" ? "to the end" : `k = ${step}`);
  });
  link.on("sharesPicture", ({ layers }) => {
    if (!sharesOrder.isCurrent) return;
    find("#map-shares").classList.remove("stale");
    find("#map-shares tbody").replaceChildren(...Object.entries(layers).map(([globe, layer]) => sharesRow(link, globe, layer)));
  });
}
