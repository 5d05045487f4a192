// The map's camera: Hammer's equal-area projection, as in solvers/analysis/sampling.py, seen through a rectangle.

import { clamp } from "../../kit/dom.js";

// The ellipse's half-axes, and the margin around it.
const [HALF_WIDTH, HALF_HEIGHT, MARGIN] = [2 * Math.SQRT2, Math.SQRT2, 1.03];
// As MAP_WIDTHS in state/changes.py.
const [NARROWEST, WIDEST] = [1e-10, 40];

export class MapCamera {
  /** `view` is the middle and the width, in the map's units, or null for the whole sphere. */
  constructor(view, aspect) {
    const whole = 2 * MARGIN * Math.max(HALF_WIDTH, HALF_HEIGHT / aspect);
    this.view = view ?? [0, 0, whole];
    Object.assign(this, { aspect, zoom: Math.max((4 * whole) / this.view[2], 1), weight: 0.4 });
  }

  project([x, y, z]) {
    const [half, girth] = [Math.atan2(y, x) / 2, Math.hypot(x, y)];
    const factor = Math.sqrt(2 / (1 + girth * Math.cos(half)));
    const [middle, level, width] = this.view;
    return [(2 * (2 * factor * girth * Math.sin(half) - middle)) / width, (2 * (factor * z - level)) / width, 1];
  }

  /** Whether a curve crosses the rim between these neighbouring points. */
  breaks(from, to) {
    return to[0] < 0 && from[1] < 0 !== to[1] < 0;
  }

  /** Moved by these shares of its width, and with that multiplied by `factor`. Rounded, for a short address. */
  moved(across, up, factor = 1) {
    const [x, y, width] = this.view;
    const wanted = clamp(Number((width * factor).toPrecision(6)), NARROWEST, WIDEST);
    const rounded = (value) => Number(clamp(value, -WIDEST, WIDEST).toFixed(5 - Math.floor(Math.log10(wanted))));
    return new MapCamera([rounded(x + across * width), rounded(y + up * width), wanted], this.aspect);
  }

  /** Zoomed about the place that lies these shares of the width from the middle. */
  zoomed(factor, across, up) {
    const kept = 1 - clamp(this.view[2] * factor, NARROWEST, WIDEST) / this.view[2];
    return this.moved(across * kept, up * kept, factor);
  }

  /** The window with `size` samples across. */
  window(size) {
    return { kind: "map", size, rows: Math.max(Math.round(size * this.aspect), 1), view: this.view };
  }
}
