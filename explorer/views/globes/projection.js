// While a globe turns it shows the survey. This says where each of its pixels falls on that cube map.

import { dot } from "../../kit/camera.js";
import { TOP_LEVEL } from "../../kit/picture.js";

export class Projection {
  #key;

  /** `window` is the cube map's. */
  update(camera, size, { size: cubeSize, axes }) {
    const key = `${camera.view} ${size} ${cubeSize}`;
    if (key === this.#key) return this;
    if (size !== this.size) {
      this.cells = new Int32Array(size * size);
      this.corners = new Int32Array(size * size).fill(-1);
      this.across = new Float32Array(size * size);
      this.down = new Float32Array(size * size);
      this.spans = discSpans(size);
    }
    Object.assign(this, { size, cubeSize });
    this.#key = key;
    const [right, up, toward] = camera.axes.map((axis) => axes.map((cubeAxis) => dot(axis, cubeAxis)));
    const { cells, corners, across, down, spans } = this;
    const [step, half, last] = [2 / size / camera.zoom, cubeSize / 2, cubeSize - 1];
    for (let row = 0; row < size; row++) {
      const height = (size / 2 - row - 0.5) * step;
      for (let column = spans[row], place = row * size + column; column < size - spans[row]; column++, place++) {
        const width = (column + 0.5 - size / 2) * step;
        const depth = Math.sqrt(Math.max(1 - width * width - height * height, 0));
        const a = width * right[0] + height * up[0] + depth * toward[0];
        const b = width * right[1] + height * up[1] + depth * toward[1];
        const c = width * right[2] + height * up[2] + depth * toward[2];
        let face = 2, major = c, u = a, v = b;
        if (a * a >= b * b && a * a >= c * c) (face = 0), (major = a), (u = b), (v = c);
        else if (b * b >= c * c) (face = 1), (major = b), (u = c), (v = a);
        const first = (major < 0 ? face + 3 : face) * cubeSize;
        const stretch = half / major;
        u = u * stretch + half;
        v = v * stretch + half;
        cells[place] = (first + Math.min(v | 0, last)) * cubeSize + Math.min(u | 0, last);
        const left = Math.min((u - 0.5) | 0, last - 1);
        const top = Math.min((v - 0.5) | 0, last - 1);
        corners[place] = (first + top) * cubeSize + left;
        across[place] = u - 0.5 - left;
        down[place] = v - 0.5 - top;
      }
    }
    return this;
  }

  /** The nearest sample's pixel, for each pixel. */
  look(colours, into) {
    const { cells } = this;
    for (let place = 0; place < cells.length; place++) into[place] = colours[cells[place]];
  }

  /** Levels, interpolated between the four nearest samples. */
  blend(samples) {
    const { corners, across, down, cubeSize } = this;
    if (this.levels?.length !== corners.length) this.levels = new Float32Array(corners.length);
    const { levels } = this;
    for (let place = 0; place < corners.length; place++) {
      const corner = corners[place];
      if (corner < 0) continue;
      const top = samples[corner] + (samples[corner + 1] - samples[corner]) * across[place];
      const below = corner + cubeSize;
      const bottom = samples[below] + (samples[below + 1] - samples[below]) * across[place];
      levels[place] = Math.min(Math.max(top + (bottom - top) * down[place], 1), TOP_LEVEL);
    }
    return levels;
  }
}

/** How many pixels at each end of each row lie well outside the disc. */
function discSpans(size) {
  const reach = size / 2 + 3;
  return Int32Array.from({ length: size }, (_, row) =>
    Math.max(Math.floor(size / 2 - Math.sqrt(reach ** 2 - (row + 0.5 - size / 2) ** 2)), 0),
  );
}
