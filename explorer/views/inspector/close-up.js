// One close-up: a square of the tangent plane at an eigenvector, with markers and runs drawn over it.

import { dot, onSlice } from "../../kit/camera.js";
import { element } from "../../kit/dom.js";
import { litHues } from "../../kit/lighting.js";
import { Pen, opposite } from "../../kit/marks.js";
import { paintBasins, paintField } from "../../kit/paint.js";
import { layerOf, placeAt } from "../../kit/picture.js";
import { INK } from "../../style/painting.json";

// Steps shorter than this, in CSS pixels, get no dot of their own.
const DOT_ROOM = 7;

/** The camera that shows a square window. */
function tangentCamera({ centre, basis, radius }) {
  return {
    zoom: 1,
    aspect: 1,
    weight: 1.4,
    axes: basis,
    holds: centre.length > 3 ? onSlice({}, [centre, ...basis]).holds : undefined,
    project(point) {
      const depth = dot(point, centre);
      const reach = Math.max(depth, 1e-3) * radius;
      return [dot(point, basis[0]) / reach, dot(point, basis[1]) / reach, depth - 1e-3];
    },
  };
}

export class CloseUp {
  #canvas = element("canvas");
  #marks = element("canvas");
  #painted = [];

  /** `pick` is called with the picture on show, and the place in it that was clicked. */
  constructor(globe, name, pick) {
    Object.assign(this, { globe, name });
    this.node = element("div", { class: "patch-picture", role: "img" }, this.#canvas, this.#marks, element("b", {}, name));
    this.node.addEventListener("click", ({ clientX, clientY }) => {
      const [{ left, top, width }, [picture]] = [this.node.getBoundingClientRect(), this.#painted];
      if (picture) pick(picture, placeAt(picture.window, (clientX - left) / width, (clientY - top) / width));
    });
  }

  /** `colours` has a hue for each pair and family. */
  paint(picture, colours, lit) {
    const [layer, look] = [layerOf(picture, this.globe), String([colours, lit])];
    if (this.#painted[0] === picture && this.#painted[1] === look) return;
    this.#painted = [picture, look];
    if (this.globe === "field") paintField(this.#canvas, layer, this.node.clientWidth);
    else paintBasins(this.#canvas, layer, litHues([...colours, ...layer.cycles.map(({ colour }) => colour)], lit));
  }

  /** `run` is the path from the chosen start, and `dash(width)` the method's dash. */
  mark({ window, paths }, { axes, run, dash, legend, lit, chosen }) {
    const colours = litHues(legend.colours, lit);
    const size = this.node.clientWidth;
    const pen = new Pen(this.#marks, size, tangentCamera(window));
    legend.marks.forEach(({ arcs = [] }, label) => arcs.forEach((arc) => pen.curve(arc, colours[label], 2.2)));
    if (this.globe === "field") {
      for (const { direction, sign } of axes) pen.principalAxis(window.centre, direction, sign, (0.3 * size) / pen.unit);
    }
    for (const path of paths[this.globe] ?? []) {
      // A step may land on the antipode, which is the same eigenvector.
      const points = path.map((point) => (dot(point, window.centre) < 0 ? opposite(point) : point));
      drawRun(pen, points, 1.4, dash);
      pen.ring(points[0], 2.6);
    }
    if (run.length && pen.place(run[0]).seen) {
      drawRun(pen, run, 2.5, dash);
      pen.ring(run[0], 5.5);
    }
    legend.marks.forEach(({ vector, beads = [], kinds }, label) => {
      for (const point of vector ? [vector] : beads) {
        const side = dot(point, window.centre) < 0 ? 1 : 0;
        pen.marker(side ? opposite(point) : point, kinds[side], colours[label], vector && label === chosen ? 6.5 : 4.2);
      }
    });
  }
}

/** The run as far as its first point out of sight. */
function drawRun(pen, points, width, dash) {
  const leaving = points.findIndex((point) => !pen.place(point).seen);
  const shown = leaving < 0 ? points : points.slice(0, leaving + 1);
  // In this projection great circles are straight.
  const places = shown.map((point) => pen.place(point));
  const path = new Path2D();
  for (const { x, y } of places) path.lineTo(x, y);
  const { context } = pen;
  context.setLineDash(dash((width + 1.2) * pen.unit));
  for (const [strokeStyle, casing] of [[INK, 1.3], ["#fff", 0]]) {
    Object.assign(context, { strokeStyle, lineWidth: (width + casing) * pen.unit });
    context.stroke(path);
  }
  context.setLineDash([]);
  places.forEach(({ x, y }, step) => {
    if (step && Math.hypot(x - places[step - 1].x, y - places[step - 1].y) > DOT_ROOM) pen.dot(shown[step], width + 0.8);
  });
}
