// What is drawn over a globe: markers, curves of eigenvectors, paths and axes.

import { INK } from "../style/painting.json";
import { dot } from "./camera.js";

const SHAPES = {
  maximum: [[0, -1.25], [1.15, 0.8], [-1.15, 0.8]],
  minimum: [[0, 1.25], [1.15, -0.8], [-1.15, -0.8]],
  saddle: [[0, -1.2], [1.05, 0], [0, 1.2], [-1.05, 0]],
};
// The longest piece of a great circle that may be drawn as a straight line, in radians.
const ARC_PIECE = 0.06;
const FAR = 4000;

export function opposite(point) {
  return point.map((value) => -value);
}

/**
 * Draws on a canvas `size` CSS pixels wide, and `bleed` more on each side, through a camera's `project`.
 * A camera with an `aspect` shows a rectangle that many widths high, and any other a disc. It may also have a
 * `weight` for the marks, and `breaks(from, to)` for where a curve leaves by one edge and returns by another.
 * A camera on a slice says whether it `holds(point)`, and marks no other point.
 */
export class Pen {
  constructor(canvas, size, camera, bleed = 0) {
    const whole = size + 2 * bleed;
    const [pixels, rows] = [whole, size * (camera.aspect ?? 1) + 2 * bleed].map((length) => Math.round(length * devicePixelRatio));
    this.context = canvas.getContext("2d");
    // Setting the size clears the canvas too. That is slower, but Safari has reset() only from 17.2.
    if (canvas.width === pixels && canvas.height === rows && this.context.reset) this.context.reset();
    else Object.assign(canvas, { width: pixels, height: rows });
    this.context.scale(pixels / whole, pixels / whole);
    this.context.translate(bleed, bleed);
    this.context.lineJoin = this.context.lineCap = "round";
    Object.assign(this, { size, camera, unit: Math.max(Math.sqrt((size * (camera.weight ?? 1)) / 260), 0.8) });
  }

  /** Where a point is on the canvas, and whether it is in sight. */
  place(point) {
    const [across, up, depth] = this.camera.project(point);
    const { aspect } = this.camera;
    const [x, y] = [((across + 1) * this.size) / 2, (((aspect ?? 1) - up) * this.size) / 2];
    const within = aspect ? Math.abs(across) <= 1 && Math.abs(up) <= aspect : across * across + up * up <= 1.001;
    return { x, y, point, front: depth >= 0, seen: depth >= 0 && within };
  }

  holds(point) {
    return this.camera.holds?.(point) ?? true;
  }

  /** A pale disc, `radius` wide, which shows that a point is out of the slice as if it were out of focus. */
  halo(point, radius) {
    const { x, y, seen } = this.place(point);
    if (!seen) return;
    const outline = new Path2D();
    outline.arc(x, y, radius * this.unit, 0, 2 * Math.PI);
    this.context.fillStyle = "#ffffff38";
    this.context.fill(outline);
    this.#stroke(outline, `${INK}99`, 0.7);
  }

  /** A few words on a dark tag, in the lower left corner. */
  tag(text) {
    const { context, size } = this, height = 11 * Math.max(this.unit, 1);
    context.font = `${height}px ${getComputedStyle(context.canvas).fontFamily}`;
    Object.assign(context, { fillStyle: `${INK}d0`, textBaseline: "middle" });
    context.beginPath();
    context.roundRect(-0.5 * height, size - 1.5 * height, context.measureText(text).width + height, 1.5 * height, 0.3 * height);
    context.fill();
    context.fillStyle = "#fff";
    context.fillText(text, 0, size - 0.72 * height);
  }

  /** A `kind` such as "degenerate maximum" has the maximum's shape, with the dot of a degenerate pair in it. */
  marker(point, kind, colour, radius) {
    const { x, y, seen } = this.place(point);
    if (!seen || !this.holds(point)) return;
    const shape = SHAPES[kind.split(" ").at(-1)];
    const dotted = shape && kind.startsWith("degenerate");
    const [outline, reach] = [new Path2D(), radius * this.unit * (dotted ? 1.2 : 1)];
    if (shape) shape.forEach(([across, down]) => outline.lineTo(x + across * reach, y + down * reach));
    else outline.arc(x, y, 0.95 * reach, 0, 2 * Math.PI);
    outline.closePath();
    this.#cased(outline, "#fff", 0.5 * radius, 1.8);
    this.context.fillStyle = colour;
    this.context.fill(outline);
    if (dotted) this.dot(point, 0.42 * radius);
  }

  /** A pin stuck into the marker at `point`, whose radius is given. */
  pin(point, radius) {
    const { x, y, seen } = this.place(point);
    if (!seen) return;
    const length = (radius + 6) * this.unit;
    const head = new Path2D();
    head.arc(x + 0.7 * length, y - length, (0.35 * radius + 1.6) * this.unit, 0, 2 * Math.PI);
    this.#cased(new Path2D(`M${x} ${y}l${0.7 * length} ${-length}`), "#fff", 1.4, 1.6);
    this.#cased(head, "#fff", 2, 1.6);
    this.context.fillStyle = INK;
    this.context.fill(head);
  }

  cross(point) {
    const { x, y, seen } = this.place(point);
    const arm = 4.5 * this.unit;
    const [left, right, top, bottom] = [x - arm, x + arm, y - arm, y + arm];
    if (seen) this.#cased(new Path2D(`M${left} ${top}L${right} ${bottom}M${left} ${bottom}L${right} ${top}`), "#fff", 2, 2);
  }

  dot(point, radius, fill = "#fff") {
    const { x, y, seen } = this.place(point);
    if (!seen) return;
    const outline = new Path2D();
    outline.arc(x, y, radius * this.unit, 0, 2 * Math.PI);
    this.context.fillStyle = fill;
    this.context.fill(outline);
    this.#stroke(outline, INK, 1);
  }

  ring(point, radius, colour = "#fff") {
    const { x, y, seen } = this.place(point);
    const outline = new Path2D();
    outline.arc(x, y, radius * this.unit, 0, 2 * Math.PI);
    if (seen) this.#cased(outline, colour, 2, 2);
  }

  /**
   * Joins points along great circles. With `showHidden`, what passes behind the globe is dotted.
   * `dash` has the lengths of strokes and gaps, in line widths.
   */
  curve(points, colour, width, showHidden = false, dash = []) {
    const [front, back] = [new Path2D(), new Path2D()];
    let previous, last;
    for (const point of alongGreatCircles(points, ARC_PIECE / Math.min(Math.sqrt(this.camera.zoom), 6))) {
      const here = this.place(point);
      if (previous) {
        if (Math.hypot(here.x - previous.x, here.y - previous.y) < 0.7) continue;
        const part = here.front && previous.front ? front : back;
        const [from, to] = (!this.camera.breaks?.(previous.point, point) && nearCanvas(previous, here)) || [];
        if (from && (part !== last || from !== previous)) part.moveTo(from.x, from.y);
        if (to) part.lineTo(to.x, to.y);
        last = to === here ? part : null;
      }
      previous = here;
    }
    this.#withinDisc(() => {
      const { context } = this;
      if (showHidden && this.camera.zoom < 2) {
        context.setLineDash([1.5, 4.5]);
        this.#stroke(back, "#ffffff99", 1.2);
      }
      // Round ends lengthen each stroke by the line's width.
      context.setLineDash(dash.map((length, place) => (place % 2 ? length + 1 : length - 0.9) * width * this.unit));
      this.#cased(front, colour, width, 1.7);
      context.setLineDash([]);
    });
  }

  /** A line through `point` along the tangent `direction`: solid where μ rises, dashed where it falls. */
  principalAxis(point, direction, sign, length) {
    const centre = this.place(point);
    if (!centre.seen || !this.holds(point)) return;
    const [across, up] = [0, 1].map((axis) => dot(direction, this.camera.axes[axis]) * length * this.unit);
    const line = new Path2D(`M${centre.x - across} ${centre.y + up}L${centre.x + across} ${centre.y - up}`);
    this.context.setLineDash(sign > 0 ? [] : sign < 0 ? [5, 6] : [0.1, 5]);
    this.#withinDisc(() => this.#cased(line, "#fff", 1.8, 1.8));
    this.context.setLineDash([]);
  }

  label(point, text) {
    const { x, y, seen } = this.place(point);
    if (!seen) return;
    const [left, top] = [x + (x > this.size / 2 ? -16 : 16) * this.unit, y + (y > this.size / 2 ? -13 : 13) * this.unit];
    // Off the screen's own pixels, a letter would blur.
    const snapped = (length) => Math.round(length * devicePixelRatio) / devicePixelRatio;
    const side = snapped(23 * this.unit);
    this.context.drawImage(letter(text, Math.round(side * devicePixelRatio)), snapped(left - side / 2), snapped(top - side / 2), side, side);
  }

  #withinDisc(draw) {
    if (this.camera.zoom === 1 || this.camera.aspect) return draw();
    const disc = new Path2D();
    disc.arc(this.size / 2, this.size / 2, this.size / 2, 0, 2 * Math.PI);
    this.context.save();
    this.context.clip(disc);
    draw();
    this.context.restore();
  }

  #cased(path, colour, width, casing) {
    this.#stroke(path, INK, width + casing);
    this.#stroke(path, colour, width);
  }

  #stroke(path, colour, width) {
    this.context.strokeStyle = colour;
    this.context.lineWidth = width * this.unit;
    this.context.stroke(path);
  }
}

/** The part of a segment within `FAR` pixels of the canvas, or null. Zoomed far in, a whole one is too long to draw. */
function nearCanvas(from, to) {
  let [enter, leave] = [0, 1];
  for (const axis of ["x", "y"]) {
    const [low, high] = [-FAR, FAR].map((edge) => (edge - from[axis]) / (to[axis] - from[axis]));
    [enter, leave] = [Math.max(enter, Math.min(low, high)), Math.min(leave, Math.max(low, high))];
  }
  const at = (part) => ({ x: from.x + part * (to.x - from.x), y: from.y + part * (to.y - from.y) });
  return enter < leave ? [enter ? at(enter) : from, leave < 1 ? at(leave) : to] : null;
}

function* alongGreatCircles(points, piece) {
  for (const [position, to] of points.entries()) {
    const from = points[position - 1] ?? to;
    const angle = Math.acos(Math.min(Math.max(dot(from, to), -1), 1));
    // A flip to the antipode has no one great circle, and moves to the same eigenvector anyway.
    const pieces = Math.PI - angle < 1e-4 ? 1 : Math.ceil(angle / piece);
    for (let part = 1; part < pieces; part++) {
      const [back, on] = [pieces - part, part].map((share) => Math.sin((angle * share) / pieces) / Math.sin(angle));
      yield from.map((value, axis) => back * value + on * to[axis]);
    }
    yield to;
  }
}

const letters = new Map();

/** A letter on a small canvas of its own. Setting type on every frame would cost more than the globe. */
function letter(text, side) {
  const key = `${text} ${side}`;
  if (!letters.has(key)) {
    const context = new OffscreenCanvas(side, side).getContext("2d");
    context.font = `italic 600 ${0.68 * side}px Georgia, "Times New Roman", serif`;
    Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round", fillStyle: INK });
    Object.assign(context, { lineWidth: 0.15 * side, strokeStyle: "#ffffffcc" });
    context.strokeText(text, side / 2, side / 2);
    context.fillText(text, side / 2, side / 2);
    letters.set(key, context.canvas);
  }
  return letters.get(key);
}
