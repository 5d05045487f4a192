// Where each kind of window takes its samples. It must agree with windows.py and sampling.py in solvers/analysis.

import { Camera } from "../../../kit/camera.js";

const CELL_OFFSET = [0.5137, 0.4709];
const OFF_THE_SPHERE = null;
const AXES = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
const RING_HOLE = 0.7;

/** The engine's points have three coordinates. On the circle the third is 0. */
export const inSpace = ([x, y, z = 0]) => [x, y, z];

/**
 * For each kind: the `axes`, and `locate(across, up, face)`, which gives a point's components along those.
 * `across` and `up` run from −1 to 1 over the window.
 */
const KINDS = {
  disc: ({ size, view }) => ({
    axes: new Camera(...view).axes,
    locate(across, up) {
      if (across * across + up * up > (1 + 2 / size) ** 2) return OFF_THE_SPHERE;
      // Pixels that the rim only grazes are pulled onto it.
      const right = across / view[2], upward = up / view[2];
      return [right, upward, Math.sqrt(Math.max(1 - right * right - upward * upward, 0))];
    },
  }),
  cube: ({ axes }) => ({
    axes,
    offset: [0.5, 0.5],
    locate(across, up, face) {
      const local = [0, 0, 0], sign = face < 3 ? 1 : -1;
      local[face % 3] = sign;
      local[(face + 1) % 3] = sign * across;
      local[(face + 2) % 3] = -sign * up;
      return local;
    },
  }),
  ring: ({ size }) => ({
    axes: AXES,
    locate(across, up) {
      const radius = Math.hypot(across, up);
      return radius < RING_HOLE - 2 / size || radius > 1 + 2 / size ? OFF_THE_SPHERE : [across, up, 0];
    },
  }),
  scatter: () => ({ axes: AXES, locate: (across) => [Math.cos(Math.PI * (across + 1)), Math.sin(Math.PI * (across + 1)), 0] }),
  square: ({ centre, basis, radius }) => ({
    axes: [...basis, centre].map(inSpace),
    // On the circle all rows are alike.
    locate: (across, up) => [across * radius, centre.length === 2 ? 0 : up * radius, 1],
  }),
  map: ({ size, rows, view: [middle, level, width] }) => ({
    axes: AXES,
    locate(across, up) {
      const x = middle + (across * width) / 2, y = level + (up * width * rows) / size / 2;
      if ((x * x) / 8 + (y * y) / 2 > 1) return OFF_THE_SPHERE;
      const depth = Math.sqrt(1 - (x * x) / 16 - (y * y) / 4), cosine = 2 * depth * depth - 1, sine = (depth * x) / 2;
      const girth = Math.hypot(cosine, sine) || Number.MIN_VALUE;
      return [(cosine * cosine - sine * sine) / girth, (2 * cosine * sine) / girth, depth * y];
    },
  }),
};

function locator(window) {
  const { size, rows = size } = window, { axes, locate, offset = CELL_OFFSET } = KINDS[window.kind](window);
  const at = (place) => {
    const line = (place / size) | 0;
    return locate((((place % size) + offset[0]) * 2) / size - 1, 1 - (((line % rows) + offset[1]) * 2) / rows, (line / rows) | 0);
  };
  return { axes, at };
}

/** 1 for each of the window's samples that lies on the sphere. */
export function insideOf(window) {
  const { kind, size, rows = size } = window, { at } = locator(window);
  const inside = new Uint8Array(size * rows * (kind === "cube" ? 6 : 1));
  for (let place = 0; place < inside.length; place++) inside[place] = at(place) === OFF_THE_SPHERE ? 0 : 1;
  return inside;
}

/** The unit vectors at these places, one after another. */
export function pointsOf(window, places) {
  const points = new Float64Array(3 * places.length), { axes: [first, second, third], at } = locator(window);
  for (let row = 0; row < places.length; row++) {
    const local = at(places[row]), pull = 1 / Math.sqrt(local[0] * local[0] + local[1] * local[1] + local[2] * local[2]);
    for (let axis = 0; axis < 3; axis++) {
      points[3 * row + axis] = (local[0] * first[axis] + local[1] * second[axis] + local[2] * third[axis]) * pull;
    }
  }
  return points;
}

/** The area that each sample stands for, in any unit. The list repeats for as many samples as there are. */
export function areasOf({ kind, size }) {
  if (kind !== "cube") return [1];
  const offset = (position) => ((position + 0.5) * 2) / size - 1;
  return Float64Array.from({ length: size * size }, (_, cell) => (1 + offset(cell % size) ** 2 + offset((cell / size) | 0) ** 2) ** -1.5);
}
