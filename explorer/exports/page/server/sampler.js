// The sampler's back end for the live page: from a window to a picture, as scene/sampler.py sends it.

import { counted } from "../../../kit/dom.js";
import { COPIED, CREEPING, OUTSIDE } from "../../../kit/picture.js";
import { CYCLE_GREYS } from "../../../style/painting.json";
import { heightsAt } from "../engine/fields.js";
import { inSpace, insideOf } from "../engine/windows.js";
import { CLOSE_ZOOM, closeScale, fieldLayer } from "./field-scale.js";
import { basinEntropy, summarize } from "./statistics.js";
import { workersFor } from "./workers.js";

// The search for cycles starts from the cells of a cube map this size: about a thousand.
const CYCLE_SIZE = 13;

/** As `Grid` in solvers/analysis/basins/filling.py. With `mirror`, the second half repeats the first. */
class Grid {
  constructor(window, inside, mirror) {
    const count = inside.length;
    Object.assign(this, { size: window.size, rows: window.rows ?? window.size, mirror, data: new ArrayBuffer(4 * count) });
    this.steps = new Uint16Array(this.data, 0, count);
    this.labels = new Int16Array(this.data, 2 * count, count).fill(OUTSIDE);
    this.waiting = inside.slice(0, mirror ? count / 2 : count);
  }

  /** The samples still to be computed in every `stride`-th row and column, which are then done with. */
  take(stride = 1) {
    const { waiting, size, rows } = this, taken = new Int32Array(waiting.length);
    let count = 0;
    for (let line = 0; line * size < waiting.length; line++) {
      if ((line % rows) % stride) continue;
      for (let place = line * size; place < (line + 1) * size; place += stride) {
        if (waiting[place]) taken[count++] = place;
        waiting[place] = 0;
      }
    }
    return taken.subarray(0, count);
  }

  /** Gives each block whose corners end alike, with no border beside it, the result of its first corner. */
  copyPlainBlocks(anchors, { stride, likeSteps }) {
    const { waiting, labels, steps, size, rows } = this, [across, down] = [stride, stride * size];
    const [known, border, plain] = [new Uint8Array(labels.length), new Uint8Array(labels.length), []];
    for (const anchor of anchors) known[anchor] = 1;
    const differ = (one, other) => labels[one] !== labels[other] || (steps[one] ^ steps[other]) & CREEPING;
    for (const anchor of anchors) {
      const corners = [anchor, anchor + across, anchor + down, anchor + down + across];
      if ((anchor % size) + stride >= size || (anchor % (size * rows)) + down >= size * rows) continue;
      if (!corners.every((corner) => known[corner])) continue;
      const counts = corners.map((corner) => steps[corner] % COPIED);
      if (corners.some((corner) => differ(corner, anchor))) border[anchor] = 1;
      else if (Math.max(...counts) <= likeSteps * Math.min(...counts)) plain.push(anchor);
    }
    const around = [-down, 0, down].flatMap((offset) => [offset - across, offset, offset + across]);
    for (const corner of plain.filter((anchor) => !around.some((offset) => border[anchor + offset]))) {
      for (let line = corner; line < corner + down; line += size) {
        for (let place = line; place < line + stride; place++) {
          if (!waiting[place]) continue;
          labels[place] = labels[corner];
          steps[place] = steps[corner] | COPIED;
          waiting[place] = 0;
        }
      }
    }
  }

  finish() {
    if (this.mirror) for (const values of [this.steps, this.labels]) values.copyWithin(values.length / 2, 0, values.length / 2);
  }
}

export class Sampler {
  #cycles = new WeakMap();
  #figures;

  /** `figures` are the server's own, from `sampler_data` in frames.py. */
  constructor(figures) {
    this.#figures = figures;
  }

  /** A window on all the starts: a cube map with `size` cells a side, or as many as one face has around the circle. */
  whole({ dimension }, size) {
    return dimension === 2 ? { kind: "scatter", size: size * size, rows: 1, dimension } : { kind: "cube", size, axes: this.#figures.cubeAxes };
  }

  /**
   * `drawn` has the `frame`, the `field` and each globe's problem. The order is as a `sample` request. One that is
   * `urgent` looks for no cycles. Rejects once `signal` aborts.
   */
  async sample(drawn, order, signal) {
    const [inside, globes] = [insideOf(order.window), order.globes.filter((globe) => globe === "mu" || drawn.problems[globe])];
    const layer = async (globe) =>
      globe === "mu" ? ["field", await this.#heights(drawn, order.window, inside, signal)] : [globe, await this.#basins(drawn.problems[globe], order, inside, signal)];
    const layers = Object.fromEntries(await Promise.all(globes.map(layer)));
    signal.throwIfAborted();
    return { revision: drawn.revision, window: order.window, layers };
  }

  async #basins(asked, { window, exact, step = null, statistics, urgent }, inside, signal) {
    const { smooth, signBlind, isPower } = asked.settings.method, { stride, fineTolerance } = this.#figures;
    const cycles = urgent || step !== null ? [] : await this.#cyclesOf(asked, signal);
    const settings = window.kind === "square" && isPower ? { ...asked.settings, tolerance: fineTolerance } : asked.settings;
    const grid = new Grid(window, inside, window.kind === "cube" && signBlind);
    const workers = await workersFor(asked.tensor.shape);
    const label = (places) => workers.fill({ window, step, problem: { ...asked, settings, cycles } }, places, grid, signal);
    if (smooth && !exact && step === null) {
      const anchors = grid.take(stride);
      await label(anchors);
      grid.copyPlainBlocks(anchors, this.#figures);
    }
    await label(grid.take());
    grid.finish();
    const layer = { data: grid.data, stride, cycles: cycles.map((flat, place) => cycleData(flat, place, asked.tensor)) };
    if (!statistics) return layer;
    const summary = summarize(grid, window, asked.catalogue.targets.length);
    return { ...layer, summary, shares: [...summary.shares, summary.failed], entropy: window.kind === "map" ? basinEntropy(grid) : null };
  }

  async #cyclesOf(problem, signal) {
    if (problem.settings.method.monotone) return [];
    if (!this.#cycles.has(problem)) {
      const window = this.whole(problem.tensor, CYCLE_SIZE), samples = Int32Array.from(insideOf(window).keys());
      const workers = await workersFor(problem.tensor.shape);
      this.#cycles.set(problem, (await workers.perform({ window, problem, samples, seeksCycles: true }, signal)).cycles);
    }
    return this.#cycles.get(problem);
  }

  async #heights({ frame: { tensor, fields }, field }, window, inside, signal) {
    const [name, heights] = [window.kind === "square" ? "mu" : field, new Float64Array(inside.length).fill(NaN)];
    await (await workersFor(tensor.shape)).fill({ window, problem: { tensor }, field: name }, new Grid(window, inside).take(), { heights }, signal);
    if (window.kind === "square") return fieldLayer(heights, closeScale(heights, name, tensor.scale, heightsAt(tensor, inSpace(window.centre), name)[0]));
    return fieldLayer(heights, window.view?.[2] > CLOSE_ZOOM ? closeScale(heights, name, tensor.scale) : fields[name]);
  }
}

function cycleData(flat, place, { dimension }) {
  const points = Array.from({ length: flat.length / 3 }, (_, row) => flat.slice(3 * row, 3 * row + dimension));
  return { points, colour: CYCLE_GREYS[place % CYCLE_GREYS.length], name: `a cycle of ${counted(points.length, "point")}` };
}
