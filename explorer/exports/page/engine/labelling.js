// Which eigenpair each start leads to. It must agree with labelling.py, catalogue.py, creeping.py and cycles.py
// in solvers/analysis/basins, which give the reasons for these figures.
/* global createRunner, programs */

import { dot } from "../../../kit/camera.js";
import { CREEPING, FAILED } from "../../../kit/picture.js";
import { measure } from "./fields.js";
import { inSpace } from "./windows.js";

const CONVERGED = 0, STEP_LIMIT = 1, CYCLE = 4;
const SAME_VALUE = 1e-9, APPROACH_RADIUS = 0.1, SLOW_STEP = 0.02, RATE_SLACK = 1e-4;
const FLOW_STEPS = 300, FLOW_TOLERANCE = 1e-13, NO_LEAN = 1e-12, DEGENERATE_GAMMA = 1e-9;
const IN_CYCLE = 1e-3, MOST_CYCLES = 24;
const MOVING = 0, ARRIVED = 1, CYCLING = 2, ARRIVAL_DISTANCE = 0.004;
const LARGEST_SHIFT = 1e100, SHORTEST_STEP = 4 * Number.EPSILON;

/** As `javascript.parameters`. `settings` has the `method`'s traits, and the options as numbers or null. */
export function parametersOf({ order, coefficients, scale, shifts }, { method, direction, shift, tolerance, limit }) {
  const alpha = method.takesShift ? (shift ?? shifts[direction]) : 0;
  const sign = alpha < 0 || (method.directed && direction === "min") ? -1 : 1;
  return {
    order,
    sign,
    scale,
    coefficients: coefficients.map((value) => sign * value),
    shift: method.directed ? LARGEST_SHIFT : Math.min(Math.abs(alpha) / scale, LARGEST_SHIFT),
    tolerance: Math.max(tolerance, SHORTEST_STEP),
    acceptedResidual: Math.max(100 * order * tolerance, 1e-12),
    limit: limit ?? method.limit,
  };
}

/** The squared distance between two rows of coordinates, with x and −x identified. */
function gap(first, one, second, other) {
  let minus = 0, plus = 0;
  for (let axis = 0; axis < 3; axis++) {
    const mine = first[3 * one + axis], theirs = second[3 * other + axis];
    minus += (mine - theirs) * (mine - theirs);
    plus += (mine + theirs) * (mine + theirs);
  }
  return Math.min(minus, plus);
}

function isOn(cycle, vectors, row) {
  for (let place = 0; 3 * place < cycle.length; place++) if (gap(vectors, row, cycle, place) < IN_CYCLE ** 2) return true;
  return false;
}

function pointsAt(vectors, rows) {
  const points = new Float64Array(3 * rows.length);
  for (let place = 0; place < points.length; place++) points[place] = vectors[3 * rows[(place / 3) | 0] + (place % 3)];
  return points;
}

/** The pair or family that is nearest to a direction, or null if there is none. */
export function nearestLabel({ targets, samples }, direction) {
  const point = inSpace(direction).map((value) => value / Math.hypot(...direction));
  let [nearest, best] = [null, Infinity];
  for (const { label, first, end } of targets) {
    if (first === end) return label;
    for (let sample = first; sample < end; sample++) {
      if (gap(point, 0, samples, sample) < best) [nearest, best] = [label, gap(point, 0, samples, sample)];
    }
  }
  return nearest;
}

export class Labeller {
  constructor({ tensor, catalogue, settings, cycles = [] }) {
    const table = programs[tensor.shape];
    Object.assign(this, { tensor, settings, cycles, kinds: catalogue.kinds, rules: table[settings.program].rules });
    this.targets = catalogue.targets;
    this.samples = Float64Array.from(catalogue.samples);
    this.parameters = parametersOf(tensor, settings);
    this.runner = createRunner(table[settings.program], this.parameters);
    this.flow = createRunner(table.flow, parametersOf(tensor, { ...settings, tolerance: FLOW_TOLERANCE }));
  }

  /** A label and a step count for each start, as the globes take them. */
  label(starts) {
    const ends = this.runner.run(starts);
    const labels = this.#match(ends), steps = Uint16Array.from(ends.steps);
    const unsettled = [];
    for (let row = 0; row < labels.length; row++) {
      const outcome = ends.outcomes[row];
      const cycle = outcome === CYCLE || outcome === STEP_LIMIT ? this.cycles.findIndex((each) => isOn(each, ends.vectors, row)) : -1;
      if (cycle >= 0) labels[row] = this.targets.length + cycle;
      else if (outcome === STEP_LIMIT || this.#mayLeave(ends, row, labels[row])) unsettled.push(row);
    }
    if (!unsettled.length || !this.targets.length) return { labels, steps };
    this.#destinations(pointsAt(ends.vectors, unsettled)).forEach((label, place) => {
      const row = unsettled[place];
      if (label !== labels[row] && label !== FAILED) steps[row] |= CREEPING;
      labels[row] = label;
    });
    return { labels, steps };
  }

  /** As `label`, but by the pair or family that is nearest to each start's iterate after `step` steps. */
  nearestAfter(starts, step) {
    const vectors = step ? this.runner.run(starts, Math.min(step, this.parameters.limit)).vectors : starts;
    const labels = Int16Array.from({ length: starts.length / 3 }, (_, row) => nearestLabel(this, [...vectors.subarray(3 * row, 3 * row + 3)]) ?? FAILED);
    return { labels, steps: new Uint16Array(labels.length) };
  }

  /** As `positions_after` in solvers/analysis/swarm.py: each start's iterate after `step` steps, and its stage. */
  positionsAfter(starts, step) {
    const [{ runner }, k] = [this, Math.min(step, this.parameters.limit)];
    const [ends, now] = [runner.run(starts), k ? runner.run(starts, k) : { vectors: starts, outcomes: [] }];
    const points = now.vectors;
    let owing = [...now.outcomes.keys()].filter((row) => now.outcomes[row] === CYCLE);
    for (let taken = 0; (owing = owing.filter((row) => now.steps[row] + taken < k)).length; taken++) {
      const { vectors } = runner.run(pointsAt(points, owing), 1);
      owing.forEach((row, place) => points.set(vectors.subarray(3 * place, 3 * place + 3), 3 * row));
    }
    const stages = Uint8Array.from(ends.outcomes, (outcome, row) => {
      const near = outcome === CONVERGED && gap(points, row, ends.vectors, row) < ARRIVAL_DISTANCE ** 2;
      return outcome === CYCLE ? CYCLING : k > 0 && (near || k >= ends.steps[row]) ? ARRIVED : MOVING;
    });
    return { points, stages };
  }

  /** The cycles that runs from these starts fall into, the commonest first, each as a flat list of its points. */
  findCycles(starts) {
    const { vectors, outcomes } = this.runner.run(starts), { longestCycle, cycleCloseness } = this.rules;
    const found = [];
    let caught = [...outcomes.keys()].filter((row) => outcomes[row] === CYCLE);
    while (caught.length) {
      if (found.length === MOST_CYCLES) return [];
      const path = this.runner.path(pointsAt(vectors, [caught[0]]), longestCycle).points;
      const gaps = path.slice(1).map((point) => gap(point, 0, path[0], 0));
      const period = 1 + gaps.findIndex((each) => each <= Math.max(Math.min(...gaps), cycleCloseness ** 2 * gaps[0]));
      const [points, before] = [path.slice(0, Math.max(period, 1)).flat(), caught.length];
      caught = caught.filter((row) => !isOn(points, vectors, row));
      found.push({ points, count: before - caught.length });
    }
    return found.sort((first, second) => second.count - first.count).map(({ points }) => points);
  }

  #match({ vectors, values, residuals, outcomes }) {
    const { targets, samples } = this, { order, scale } = this.tensor;
    const labels = new Int16Array(values.length).fill(FAILED);
    for (let row = 0; row < labels.length; row++) {
      if (outcomes[row] !== CONVERGED) continue;
      const key = (order % 2 ? Math.abs(values[row]) : values[row]) / scale, window = SAME_VALUE + order * residuals[row];
      let low = 0, best = Infinity;
      while (low < targets.length && targets[low].key < key - window) low++;
      let high = low;
      while (high < targets.length && targets[high].key <= key + window) high++;
      for (let place = low; place < high; place++) {
        const target = targets[place];
        const reach = Math.min(target.least_reach + target.reach_per_residual * residuals[row], target.most_reach);
        if (target.first === target.end) [labels[row], best] = [target.label, 0];
        for (let sample = target.first; sample < target.end; sample++) {
          const squared = gap(vectors, row, samples, sample);
          if (!(squared < best && squared <= reach * reach)) continue;
          labels[row] = target.label;
          best = squared;
          if (high - low === 1) break;
        }
      }
    }
    return labels;
  }

  /** Whether a power method has stopped beside a pair, and leans from it in a direction that does not draw it in. */
  #mayLeave({ vectors, steps }, row, label) {
    const kind = this.settings.method.isPower && this.kinds[label];
    if (!kind || !(kind === "saddle" || kind === "degenerate" || steps[row] <= 1)) return false;
    const [end, vector] = [vectors.subarray(3 * row, 3 * row + 3), this.samples.subarray(3 * label, 3 * label + 3)];
    const point = dot(end, vector) < 0 ? vector.map((value) => -value) : vector;
    const tangent = (along) => along.map((value, axis) => value - dot(along, point) * point[axis]);
    const { curvatures, changes } = this.#changesAt(point), lean = tangent(end);
    const outward = changes.map((change) => !(change > -2 && change < 0));
    if (outward[0] === outward[1]) return outward[0] && Math.hypot(...lean) > NO_LEAN;
    // H_p less the other curvature leaves just the part of the lean that is along this one's direction.
    const [{ hessian }, other] = [measure(this.tensor, ...point, true), curvatures[outward[0] ? 1 : 0]];
    const part = tangent(lean.map((value, axis) => dot(hessian.subarray(3 * axis, 3 * axis + 3), lean) - other * value));
    return Math.hypot(...part) > NO_LEAN * (curvatures[1] - curvatures[0]);
  }

  /** At an eigenvector, a step multiplies the error by 1 + h / (λ + α) for each curvature h. These are the h / (λ + α). */
  #changesAt(point) {
    const { mu, trace, determinant } = measure(this.tensor, point[0], point[1], point[2]);
    const { sign, shift } = this.parameters;
    // The adaptive shift is always large enough, and never larger than this.
    const pull = this.settings.method.directed ? sign * this.tensor.order : mu + sign * shift;
    const spread = Math.sqrt(Math.max((trace * trace) / 4 - determinant, 0));
    const curvatures = this.tensor.dimension === 2 ? [trace, trace] : [trace / 2 - spread, trace / 2 + spread];
    return { curvatures, changes: curvatures.map((each) => (Math.abs(each) < DEGENERATE_GAMMA ? 0 : each / pull)) };
  }

  /** The label that the run from each point is evidently approaching. */
  #destinations(from) {
    const { runner, settings: { method } } = this;
    if (!method.isPower) {
      const ends = runner.run(from, method.limit);
      return this.#match(ends).map((label, row) => (gap(ends.vectors, row, from, row) < APPROACH_RADIUS ** 2 ? label : FAILED));
    }
    let [points, labels, going] = [from, new Int16Array(from.length / 3).fill(FAILED), [...new Array(from.length / 3).keys()]];
    // The first steps are too long to follow the flow, so a low limit is made up by the method itself.
    if (method.limit > this.parameters.limit) {
      const ends = runner.run(from, method.limit - this.parameters.limit);
      [points, labels] = [ends.vectors, this.#match(ends)];
      going = going.filter((row) => ends.outcomes[row] === STEP_LIMIT || this.#mayLeave(ends, row, labels[row]));
      for (const row of going) labels[row] = FAILED;
    }
    if (!method.monotone) {
      const { vectors } = runner.run(points, 1);
      going = going.filter((row) => gap(vectors, row, points, row) < SLOW_STEP ** 2);
    }
    const ends = this.flow.run(pointsAt(points, going), FLOW_STEPS);
    this.#match(ends).forEach((label, place) => {
      const { changes } = this.#changesAt(ends.vectors.subarray(3 * place, 3 * place + 3));
      if (changes.every((change) => Math.abs(1 + change - RATE_SLACK) < 1)) labels[going[place]] = label;
    });
    return labels;
  }
}
