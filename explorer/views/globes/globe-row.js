// The row of linked globes. Each shows the picture of the pixels in view, or while it turns, the survey.

import { Camera, circleCamera, onSlice } from "../../kit/camera.js";
import { clamp, counted, element } from "../../kit/dom.js";
import { litHues } from "../../kit/lighting.js";
import { Pen, opposite } from "../../kit/marks.js";
import { paintBasins, paintField, shownAt } from "../../kit/paint.js";
import { layerOf, placeAt } from "../../kit/picture.js";
import { CIRCLE } from "../../style/painting.json";
import { showCaption, showLabel, showScale } from "./captions.js";
import { drawOverlay } from "./overlay.js";
import { Projection } from "./projection.js";

// Pixels across a globe while it turns. The size drops if a frame would take longer than the budget.
const TURNING_PIXELS = [160, 420];
const FRAME_BUDGET = 6;
// As the server's bound.
const MOST_PIXELS = 1400;
// Past this zoom the survey is too coarse, so a turning globe shows its last picture, shifted.
const CLOSE_ZOOM = 4;
// A cube map's side spans a quarter turn, and so about 1/1.4 of a globe's width.
const SIDES_ACROSS = 1.4;
// How near a marker the pointer must be, in CSS pixels on a small globe: on μ, and over basins.
const [FIELD_REACH, BASIN_REACH] = [11, 6.5];
// Room around a globe for the markers on its rim, in CSS pixels.
const BLEED = 16;
// As RING_HOLE in solvers/analysis/sampling.py.
const RING_HOLE = 0.7;
// A slice's runs are costly, so past this many samples across it takes no more than the screen's CSS pixels.
const SLICE_PIXELS = 400;
// A picture's starts hold at most this many coordinates in all, which bounds the server's memory for a large n.
const MOST_COORDINATES = 2e7;

export class GlobeRow {
  camera = new Camera(0, 0, 1);
  moving = false;
  legend = { marks: [], colours: [] };
  /** What else is drawn: see overlay.js. */
  extras = {};
  /** The labels whose basins alone have their colours: see lighting.js. */
  lit = null;
  onPainted = () => {};
  /** Whether the colour bar should follow this picture. */
  showsScale = () => true;
  #projection = new Projection();
  #turningPixels = TURNING_PIXELS[1];
  #scheduled = false;
  #stale = false;

  constructor(row) {
    // `globes` are those on show.
    this.all = this.globes = [...row.querySelectorAll("[data-globe]")].map((figure) => {
      const [canvas, marks] = [element("canvas", { class: "picture" }), element("canvas", { class: "marks" })];
      const ball = figure.querySelector(".ball");
      const light = element("div", { class: "light" });
      marks.style.setProperty("--bleed", `${BLEED}px`);
      ball.append(canvas, light, marks);
      return { name: figure.dataset.globe, figure, ball, canvas, light, marks, caption: figure.querySelector("figcaption") };
    });
    this.row = row;
    this.measure();
    const observer = new ResizeObserver(() => this.measure());
    this.all.forEach(({ ball }) => observer.observe(ball));
  }

  /** Shows these globes, in this order. The others leave the document. */
  show(names) {
    const wanted = names.map((name) => this.all.find((globe) => globe.name === name)).filter(Boolean);
    if (wanted.length === this.globes.length && wanted.every((globe, place) => globe === this.globes[place])) return;
    const focused = this.row.getRootNode().activeElement;
    for (const globe of this.globes) globe.figure.remove();
    this.globes = wanted;
    this.row.prepend(...wanted.map(({ figure }) => figure));
    this.row.style.setProperty("--count", wanted.length);
    if (this.row.contains(focused)) focused.focus();
    this.measure();
  }

  /** Reading the size can force a layout, so it is read only when it changes. */
  measure() {
    this.size = Math.max(...this.globes.map(({ ball }) => ball.clientWidth));
    this.repaint();
  }

  /** Pixels across a resting globe. On a plain screen it takes more than it shows, which smooths the borders. */
  get pixels() {
    const most = this.legend.span ? clamp(this.size, SLICE_PIXELS, MOST_PIXELS) : MOST_PIXELS;
    return Math.min(Math.round(this.size * Math.max(devicePixelRatio, 1.5)), most, Math.floor(Math.sqrt(MOST_COORDINATES / this.dimension)));
  }

  get isCircle() {
    return this.legend.space === "circle";
  }

  get dimension() {
    return this.isCircle ? 2 : (this.legend.span?.[0].length ?? 3);
  }

  /** The residual's local minima, unless they are an earlier tensor's. */
  get minima() {
    return (this.extras.minima ?? []).filter(({ vector }) => vector.length === this.dimension);
  }

  /** The page's colours and type, for what is drawn beside a circle. */
  get look() {
    const style = getComputedStyle(this.row);
    return Object.fromEntries(["text", "soft", "line", "page", "accent", "serif"].map((name) => [name, style.getPropertyValue(`--${name}`)]));
  }

  /** The camera that takes points of the tensor's own space to their places on that globe, and back. */
  cameraOn({ name } = { name: "field" }) {
    if (!this.isCircle) return onSlice(this.camera, this.legend.span);
    return circleCamera(name === "field" ? CIRCLE.radius : (1 + RING_HOLE) / 2);
  }

  /** Whether that place of a globe's picture stands for a start. */
  hasStartAt(globe, across, up) {
    const radius = Math.hypot(across, up);
    return radius <= 1 && (!this.isCircle || globe.name === "field" || radius >= RING_HOLE);
  }

  get isPainted() {
    return !this.#stale;
  }

  /** Whether the picture is of this tensor, under this camera, with a layer for each globe on show. */
  get showsPicture() {
    const { picture, legend } = this;
    if (!picture || picture.revision !== legend.revision) return false;
    return (this.isCircle || this.camera.shows(picture.window.view)) && this.globes.every(({ name }) => picture.layers[name]);
  }

  get isSharp() {
    return this.showsPicture && this.picture.window.size >= this.pixels;
  }

  setLit(lit) {
    this.lit = lit;
    this.repaint();
  }

  setLegend(legend) {
    this.legend = legend;
    this.row.classList.toggle("circles", this.isCircle);
    this.repaint();
  }

  setSurvey(survey) {
    this.survey = survey.layers ? survey : null;
    for (const { name, caption } of this.all) showCaption(caption, survey.captions?.[name]);
    if (!this.showsPicture) this.repaint();
  }

  setPicture(picture) {
    this.picture = picture;
    for (const globe of this.all) globe.still = null;
    this.repaint();
  }

  setCamera(camera, moving) {
    Object.assign(this, { camera, moving });
    this.repaint();
  }

  repaint() {
    this.#stale = true;
    this.redrawMarks();
  }

  redrawMarks() {
    if (this.#scheduled) return;
    this.#scheduled = true;
    requestAnimationFrame(() => {
      this.#scheduled = false;
      if (this.survey && this.size) {
        if (this.#stale) this.#paint();
        this.#stale = false;
        for (const globe of this.globes) drawOverlay(new Pen(globe.marks, this.size, this.cameraOn(globe), BLEED), globe, this);
      }
      this.onPainted();
    });
  }

  #paint() {
    // A circle does not turn, so it never shows its survey.
    const { camera, size } = this, showsPicture = this.showsPicture || this.isCircle;
    const [began, source] = [performance.now(), showsPicture ? this.picture : this.survey];
    const projection = showsPicture ? null : this.#projection.update(camera, Math.min(size, this.#turningPixels), source.window);
    const samples = Math.round(source.window.size * (showsPicture ? 1 : SIDES_ACROSS));
    for (const globe of this.globes) {
      const layer = (globe.layer = layerOf(source, globe.name));
      if (!layer) continue;
      if (globe.name === "field") {
        paintField(globe.canvas, layer, size, { projection });
        if (this.showsScale()) showScale(globe.caption, layer);
      } else {
        const hues = litHues([...this.legend.colours, ...layer.cycles.map(({ colour }) => colour)], this.lit);
        paintBasins(globe.canvas, layer, hues, { projection });
      }
      if (camera.zoom > CLOSE_ZOOM && showsPicture) globe.still = copyOf(globe.canvas);
      else if (camera.zoom > CLOSE_ZOOM && globe.still) this.#layStill(globe);
      globe.light.style.opacity = 1 / camera.zoom ** 2;
      if (globe.ball.dataset.samples !== String(samples)) globe.ball.dataset.samples = samples;
      showLabel(globe, this.legend);
    }
    this.row.dataset.revision = source.revision;
    if (projection && this.moving) {
      const change = clamp(Math.sqrt(FRAME_BUDGET / (performance.now() - began)), 0.85, 1.1);
      if (Math.abs(change - 1) > 0.09) this.#turningPixels = Math.round(clamp(projection.size * change, ...TURNING_PIXELS));
    }
  }

  #layStill({ canvas, still }) {
    const then = new Camera(...this.picture.window.view);
    const [across, up] = this.camera.project(then.axes[2]);
    const [x, y, radius] = [across + 1, 1 - up, this.camera.zoom / then.zoom].map((value) => (value * canvas.width) / 2);
    canvas.getContext("2d").drawImage(still, x - radius, y - radius, 2 * radius, 2 * radius);
  }

  /** The cycles of that globe's method. Their labels follow the legend's. */
  cyclesOf({ layer }) {
    return layer?.cycles ?? [];
  }

  /** The marker at a place of a globe's picture, if there is one. `slack` widens its reach, as a finger needs. */
  markerAt(across, up, globe = { name: "field" }, slack = 1) {
    if (!this.survey) return undefined;
    const isField = globe.name === "field";
    const reach = (isField ? FIELD_REACH : BASIN_REACH) * Math.max(Math.sqrt(this.size / 260), 1) * slack;
    const all = [...this.legend.marks.entries(), ...(isField ? this.minima : []).map((minimum) => [null, minimum])];
    const { holds } = this.cameraOn(globe);
    const near = all
      .flatMap(([label, { vector, name }]) => (vector && holds?.(vector) !== false ? [vector, opposite(vector)].map((end) => ({ label, name, end })) : []))
      .map((each) => ({ ...each, gap: this.gapTo(each.end, across, up, globe) }))
      .filter(({ gap }) => gap < reach);
    return near.sort((first, second) => first.gap - second.gap)[0];
  }

  /** CSS pixels from a place of the picture to a point of the sphere. */
  gapTo(point, across, up, globe) {
    const [x, y, depth] = this.cameraOn(globe).project(point);
    return depth < 0 ? Infinity : (Math.hypot(x - across, y - up) * this.size) / 2;
  }

  /** The picture's sample that is painted across and up a globe, or null while the globe shows its survey. */
  sampleAt(globe, across, up) {
    if (!this.showsPicture || globe.layer !== layerOf(this.picture, globe.name)) return null;
    if (this.isCircle && (globe.name === "field" || !this.hasStartAt(globe, across, up))) return null;
    return { place: placeAt(this.picture.window, (across + 1) / 2, (1 - up) / 2) };
  }

  describe(globe, across, up) {
    if (globe.name === "field") return this.markerAt(across, up)?.name ?? "";
    const sample = this.sampleAt(globe, across, up);
    if (!sample) return "";
    const { place, mixed } = shownAt(globe.layer, sample.place);
    const { label, steps, creeping } = globe.layer.at(place);
    const [name, count] = [[...this.legend.marks, ...this.cyclesOf(globe)][label]?.name, counted(steps, "step")];
    const outcome = !name ? `no eigenvector after ${count}` : creeping ? `creeping toward ${name}, after ${count}` : `${name} · ${count}`;
    return mixed ? `${outcome} · basins are finely mixed here` : outcome;
  }
}

function copyOf(canvas) {
  const copy = element("canvas", { width: canvas.width, height: canvas.height });
  copy.getContext("2d").drawImage(canvas, 0, 0);
  return copy;
}
