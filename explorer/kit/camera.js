// The view that all four globes share. It mirrors Camera in solvers/analysis/sampling.py.

import { clamp } from "./dom.js";

const RADIANS = Math.PI / 180;

export function dot(first, second) {
  let sum = 0;
  for (let axis = 0; axis < first.length; axis++) sum += first[axis] * second[axis];
  return sum;
}

export class Camera {
  constructor(longitude, latitude, zoom) {
    // Rounded to well below a pixel, for a short address.
    const decimals = 1 + Math.ceil(Math.log10(zoom));
    this.view = [longitude, latitude, zoom];
    this.rounded = [Number(longitude.toFixed(decimals)), Number(latitude.toFixed(decimals)), Number(zoom.toPrecision(3))];
    this.zoom = zoom;
    const [around, above] = [longitude * RADIANS, latitude * RADIANS];
    this.axes = [
      [-Math.sin(around), Math.cos(around), 0],
      [-Math.sin(above) * Math.cos(around), -Math.sin(above) * Math.sin(around), Math.cos(above)],
      [Math.cos(above) * Math.cos(around), Math.cos(above) * Math.sin(around), Math.sin(above)],
    ];
  }

  shows(view) {
    return this.view.every((value, position) => value === view[position]);
  }

  /** Right, up and depth. The picture spans −1 to 1, and positive depth is visible. */
  project(point) {
    return [dot(point, this.axes[0]) * this.zoom, dot(point, this.axes[1]) * this.zoom, dot(point, this.axes[2])];
  }

  /** The sphere's point at a place in the picture. Places beyond the rim give the rim. */
  pointAt(across, up) {
    const pull = 1 / Math.max(this.zoom, Math.hypot(across, up));
    const [right, upward] = [across * pull, up * pull];
    const depth = Math.sqrt(Math.max(1 - right * right - upward * upward, 0));
    return [0, 1, 2].map((axis) => right * this.axes[0][axis] + upward * this.axes[1][axis] + depth * this.axes[2][axis]);
  }

  /** The camera after the surface has been pulled by this much of the picture. */
  dragged(across, up, zoom = this.zoom) {
    const [longitude, latitude] = this.view;
    const girth = Math.max(Math.cos(latitude * RADIANS), 0.7 / Math.sqrt(this.zoom));
    const turned = longitude - across / this.zoom / girth / RADIANS;
    return new Camera(wrapped(turned), clamp(latitude - up / this.zoom / RADIANS, -90, 90), zoom);
  }

  /** Zoomed by `factor`, keeping the place under the pointer still. */
  zoomed(factor, across, up, limit) {
    const zoom = clamp(this.zoom * factor, 1, limit);
    const slip = factor > 1 ? this.zoom / zoom - 1 : 0;
    return this.dragged(across * slip, up * slip, zoom);
  }

  toward(other, part) {
    const [from, to] = [this.view, other.view];
    return new Camera(
      wrapped(from[0] + wrapped(to[0] - from[0]) * part),
      from[1] + (to[1] - from[1]) * part,
      from[2] * (to[2] / from[2]) ** part,
    );
  }
}

function wrapped(degrees) {
  return degrees - 360 * Math.round(degrees / 360);
}

// As IN_SLICE in solvers/analysis/slices.py.
const IN_SLICE = 1e-3;

/** The sine of the angle between a unit vector and the slice that three orthonormal vectors `span`. */
export function outOfSlice(span, point) {
  const inside = span.map((axis) => dot(axis, point));
  return Math.sqrt(Math.max(1 - dot(inside, inside) / dot(point, point), 0));
}

/**
 * The same camera for points of n > 3 coordinates, on the slice whose x, y and z axes are `span`. A point that
 * the slice does not hold shows as its shadow: the nearest point that it does.
 */
export function onSlice(camera, span) {
  if (!span) return camera;
  const lifted = (point) => span[0].map((_, axis) => point[0] * span[0][axis] + point[1] * span[1][axis] + point[2] * span[2][axis]);
  const shadow = (point) => {
    const [x, y, z] = [dot(span[0], point), dot(span[1], point), dot(span[2], point)];
    const length = Math.hypot(x, y, z);
    return length ? [x / length, y / length, z / length] : [0, 0, 1];
  };
  return {
    ...camera,
    span,
    axes: camera.axes?.map(lifted),
    holds: (point) => outOfSlice(span, point) < IN_SLICE,
    project: (point) => camera.project(shadow(point)),
    pointAt: (across, up) => lifted(camera.pointAt(across, up)),
    breaks: (from, to) => camera.breaks?.(shadow(from), shadow(to)),
  };
}

/** For n = 2: shows the unit circle with this share of the picture's radius. */
export function circleCamera(radius) {
  return {
    zoom: 1,
    radius,
    axes: [[1, 0], [0, 1]],
    project: ([x, y]) => [radius * x, radius * y, 1],
    pointAt: (across, up) => [Math.cos(Math.atan2(up, across)), Math.sin(Math.atan2(up, across))],
  };
}
