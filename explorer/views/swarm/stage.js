// What the dots are drawn on: two canvases over a globe's picture, one for the veil and one for the dots.

import { channels, pixel } from "../../kit/colours.js";
import { element } from "../../kit/dom.js";
import { FAILURE, INK } from "../../style/painting.json";

const [VEIL, MOVING, OUTLINE] = ["#2b3342", "#ffffff", INK].map(channels);
// A dot's radius as a share of the globe's width, and its least in CSS pixels.
const [RADIUS, LEAST_RADIUS] = [0.0046, 1.15];
// An arrived dot is this much larger. On μ, each has a dark outline this many radii wide.
const [ARRIVED_SIZE, OUTLINE_SIZE] = [1.35, 1.55];
// A dot that is home uncovers a disc this many cells in radius, which is just enough to leave no gaps.
const PATCH_RADIUS = 0.84;
const MOST_PIXELS = 900;

/** Lays a smooth disc over the pixels. Thousands of the canvas's own arcs would take many times as long. */
function stamp({ data, width }, x, y, radius, [red, green, blue], opacity) {
  const left = Math.max(Math.floor(x - radius - 0.5), 0), right = Math.min(Math.ceil(x + radius + 0.5), width);
  const top = Math.max(Math.floor(y - radius - 0.5), 0), bottom = Math.min(Math.ceil(y + radius + 0.5), width);
  for (let row = top; row < bottom; row++) {
    for (let column = left, at = 4 * (row * width + left); column < right; column++, at += 4) {
      const across = column + 0.5 - x, down = row + 0.5 - y;
      const cover = opacity * Math.min(radius + 0.5 - Math.sqrt(across * across + down * down), 1);
      if (cover <= 0) continue;
      const alpha = cover + (data[at + 3] / 255) * (1 - cover), share = cover / alpha;
      data[at] += (red - data[at]) * share;
      data[at + 1] += (green - data[at + 1]) * share;
      data[at + 2] += (blue - data[at + 2]) * share;
      data[at + 3] = 255 * alpha;
    }
  }
}

function uncover({ data, width }, x, y, radius) {
  for (let row = Math.max(Math.floor(y - radius), 0); row < Math.min(y + radius, width); row++) {
    for (let column = Math.max(Math.floor(x - radius), 0); column < Math.min(x + radius, width); column++) {
      const across = column + 0.5 - x, down = row + 0.5 - y, at = 4 * (row * width + column) + 3;
      if (data[at]) data[at] *= Math.min(Math.sqrt(across * across + down * down) + 1 - radius, 1);
    }
  }
}

function imageFor(canvas, last, size) {
  if (last?.width === size) return last;
  canvas.width = canvas.height = size;
  return new ImageData(size, size);
}

export class Stage {
  #veil = element("canvas", { class: "veil" });
  #dots = element("canvas", { class: "dots" });
  #images = {};
  #veiled = null;

  constructor(globe) {
    this.globe = globe;
    // μ is the landscape that the dots cross, so it has no veil.
    this.isField = globe.name === "field";
    globe.canvas.after(...(this.isField ? [] : [this.#veil]), this.#dots);
  }

  remove() {
    this.#veil.remove();
    this.#dots.remove();
  }

  /** `hues` has a colour for each label. `locate(point, dot)` gives across, up and depth on the globe. */
  draw(flock, time, { size, hues, locate }) {
    const pixels = Math.min(Math.round(size * devicePixelRatio), MOST_PIXELS);
    const image = (this.#images.dots = imageFor(this.#dots, this.#images.dots, pixels));
    const [radius, colours] = [Math.max(RADIUS * size, LEAST_RADIUS) * (pixels / size), hues.map(channels)];
    const { labels } = flock.layer, [failure, uncovered] = [channels(FAILURE), new Float32Array(labels.length)];
    image.data.fill(0);
    flock.forEach(time, !this.isField, (dot, point, arrived, melted) => {
      uncovered[flock.places[dot]] = melted;
      if (melted === 1) return;
      const [across, up, depth] = locate(point, dot);
      if (depth < 0 || across * across + up * up > 1.02) return;
      const x = ((across + 1) * pixels) / 2, y = ((1 - up) * pixels) / 2, reach = arrived ? ARRIVED_SIZE * radius : radius;
      if (this.isField) stamp(image, x, y, OUTLINE_SIZE * reach, OUTLINE, 0.8);
      stamp(image, x, y, reach, arrived ? (colours[labels[flock.places[dot]]] ?? failure) : MOVING, 1 - melted);
    });
    this.#dots.getContext("2d").putImageData(image, 0, 0);
    if (!this.isField) this.#drawVeil(flock.layer, uncovered, pixels);
  }

  #drawVeil({ columns }, uncovered, pixels) {
    const state = String([pixels, uncovered.reduce((total, part, place) => total + part * (place + 1), 0)]);
    if (state === this.#veiled) return;
    this.#veiled = state;
    const [image, cell] = [(this.#images.veil = imageFor(this.#veil, this.#images.veil, pixels)), pixels / columns];
    new Int32Array(image.data.buffer).fill(pixel(...VEIL));
    uncovered.forEach((part, place) => {
      if (part) uncover(image, ((place % columns) + 0.5) * cell, (Math.floor(place / columns) + 0.5) * cell, part * PATCH_RADIUS * cell + 0.5);
    });
    const context = this.#veil.getContext("2d");
    context.putImageData(image, 0, 0);
    // It covers the picture, and nothing beside that.
    context.globalCompositeOperation = "destination-in";
    context.drawImage(this.globe.canvas, 0, 0, pixels, pixels);
  }
}
