// A picture as the sampler sends it: a window, and a layer for each globe. See scene/sampler.py.

export const FAILED = -1;
export const OUTSIDE = -2;
// The top two bits of a step count.
export const CREEPING = 0x8000;
export const COPIED = 0x4000;
// A field's levels run from 1 to this. Outside the sphere they are 0.
export const TOP_LEVEL = 0xffff;

/** A label and a step count for each sample, in rows of `columns`. The labels of `cycles` follow the legend's. */
export class BasinLayer {
  constructor({ data, stride, cycles }, columns, globe) {
    const count = data.byteLength / 4;
    this.steps = new Uint16Array(data, 0, count);
    this.labels = new Int16Array(data, 2 * count, count);
    Object.assign(this, { columns, stride, cycles, globe });
  }

  at(place) {
    const steps = this.steps[place];
    return { label: this.labels[place], steps: steps % COPIED, creeping: steps >= CREEPING };
  }

  /** The sample that was run for this one: itself, or if it was only filled in, the first corner of its block. */
  sourceOf(place) {
    const { columns, stride } = this;
    if (!(this.steps[place] & COPIED)) return place;
    return place - (Math.floor(place / columns) % stride) * columns - ((place % columns) % stride);
  }
}

function summed({ data, differences = 0 }) {
  const levels = new Uint16Array(data);
  for (let round = 0; round < differences; round++) for (let place = 1; place < levels.length; place++) levels[place] += levels[place - 1];
  return levels;
}

const unpacked = new WeakMap();

/** That globe's `BasinLayer`, or for "field" its `levels`, `shading` and `ticks`. Undefined if it has none. */
export function layerOf(picture, globe) {
  const sent = picture?.layers?.[globe];
  if (sent && !unpacked.has(sent)) {
    const columns = picture.window.size;
    unpacked.set(sent, globe === "field" ? { ...sent, columns, levels: summed(sent) } : new BasinLayer(sent, columns, globe));
  }
  return unpacked.get(sent);
}

/** The place of the sample that lies these shares of the way across and down a window. */
export function placeAt({ size, rows = size }, across, down) {
  const [column, row] = [[across, size], [down, rows]].map(([share, count]) => Math.min(Math.max(Math.floor(share * count), 0), count - 1));
  return row * size + column;
}
