// One method's dots as they move. A dot hops from iterate to iterate, takes its colour when its run has arrived,
// and then flies back to its start.

import { OUTSIDE } from "../../kit/picture.js";

// As `Stage` in solvers/analysis/swarm.py.
const [ARRIVED, CYCLING] = [1, 2];
export const HOP_MILLISECONDS = 520;
// A dot rests at its eigenvector for a moment, and then flies home. The times differ a little, so dots stream.
const [REST_MILLISECONDS, SCATTER_MILLISECONDS, FLIGHT_MILLISECONDS] = [150, 450, 750];
// The last share of the flight, in which the dot melts into its basin.
const MELTING = 0.3;

const clamped = (part) => Math.min(Math.max(part, 0), 1);
const eased = (part) => part * part * (3 - 2 * part);

export class Flock {
  #from;
  #hopped = -Infinity;
  // When each dot was seen to have arrived.
  #arrivals;

  /** `layer` has the labels, and `dots` is as views/samples sends it. */
  constructor(layer, dots) {
    this.starts = new Float32Array(dots.starts);
    /** Each dot's place in the window. */
    this.places = Int32Array.from(layer.labels.keys()).filter((place) => layer.labels[place] !== OUTSIDE);
    this.width = this.starts.length / this.places.length;
    this.#arrivals = new Float64Array(this.places.length).fill(Infinity);
    this.moveTo(layer, dots, null);
  }

  /** With no `time`, the dots are there at once. */
  moveTo(layer, dots, time) {
    const points = new Float32Array(dots.points);
    this.#from = time === null ? points : Float32Array.from(points, (_, at) => this.#hopping(at, this.#hop(time)));
    Object.assign(this, { layer, points, stages: new Uint8Array(dots.stages) });
    this.#hopped = time ?? -Infinity;
    this.stages.forEach((stage, dot) => {
      this.#arrivals[dot] = stage !== ARRIVED ? Infinity : Math.min(this.#arrivals[dot], this.#hopped + HOP_MILLISECONDS);
    });
  }

  #hop(time) {
    return eased(clamped((time - this.#hopped) / HOP_MILLISECONDS));
  }

  #hopping(at, hop) {
    return this.#from[at] + (this.points[at] - this.#from[at]) * hop;
  }

  isStill(time) {
    return time > this.#hopped + HOP_MILLISECONDS + REST_MILLISECONDS + SCATTER_MILLISECONDS + FLIGHT_MILLISECONDS;
  }

  /** Whether most dots are caught in cycles, whether all the others have arrived, and the last step that any needs. */
  get progress() {
    const steps = [...this.places].flatMap((place, dot) => (this.stages[dot] === CYCLING ? [] : this.layer.at(place).steps));
    return { hopping: 2 * steps.length < this.places.length, done: !this.stages.includes(0), last: Math.max(0, ...steps) };
  }

  /**
   * Calls `draw(dot, point, arrived, melted)` for each dot, with `point` a unit vector that is then used again.
   * Without `homing`, a dot stays where it has arrived.
   */
  forEach(time, homing, draw) {
    const { width, starts } = this, [point, hop] = [new Float64Array(width), this.#hop(time)];
    for (let dot = 0; dot < this.places.length; dot++) {
      const waited = time - this.#arrivals[dot], delay = REST_MILLISECONDS + SCATTER_MILLISECONDS * ((dot * 0.618034) % 1);
      const flown = homing ? clamped((waited - delay) / FLIGHT_MILLISECONDS) : 0, back = eased(flown);
      let squared = 0;
      for (let axis = 0, at = dot * width; axis < width; axis++, at++) {
        const there = this.#hopping(at, hop);
        point[axis] = there + (starts[at] - there) * back;
        squared += point[axis] * point[axis];
      }
      // A chord, pushed out to the sphere, is the great circle.
      for (let axis = 0; axis < width; axis++) point[axis] /= Math.sqrt(squared) || 1;
      draw(dot, point, waited >= 0, clamped((flown - 1) / MELTING + 1));
    }
  }
}
