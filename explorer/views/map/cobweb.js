// The Map tab for n = 2: a method as the graph of the next angle against the angle, and its run as a cobweb.

import { litHues, onLit } from "../../kit/lighting.js";
import { Pen, opposite } from "../../kit/marks.js";
import { OUTSIDE, layerOf } from "../../kit/picture.js";
import { rowsOf, shownStep } from "../../kit/runs.js";
import { StandingOrder } from "../../kit/sampling.js";
import { FAILURE } from "../../style/painting.json";

// The graph's points are the samples of a ring this size, about 5,000 angles, each after one step.
const RING = { kind: "ring", size: 110 };
const MOST_STEPS = 80;
// Neighbouring points that are further apart than this share of the axis are not joined.
const LONGEST_JOIN = 0.3;

const degreesOf = (x, y) => (Math.atan2(y, x) * 180) / Math.PI;

/** The angles that the axes span. At even order x and −x act alike, so half a turn is enough. */
class Axis {
  constructor({ entries, marks }, method) {
    this.turn = entries.length % 2 && method !== "own" ? 180 : 360;
    // A run toward an eigenvector at an end would leap from end to end.
    const angles = marks.flatMap(({ vector }) => (vector ? degreesOf(...vector) : []));
    const room = (low) => Math.min(8, ...angles.map((angle) => Math.abs(((angle - low + 450) % 180) - 90)));
    this.low = [0, -15, -30, -45].reduce((best, low) => (room(low) > room(best) ? low : best));
  }

  /** How far along the axis a point of the circle lies, from 0 to 1. */
  shareOf(x, y) {
    return ((degreesOf(x, y) - this.low + 720) % this.turn) / this.turn;
  }

  pointAt(share) {
    const angle = ((this.low + share * this.turn) * Math.PI) / 180;
    return [Math.cos(angle), Math.sin(angle)];
  }

  get ticks() {
    const gap = this.turn / 4, first = Math.ceil(this.low / gap) * gap;
    return [0, 1, 2, 3, 4].map((place) => first + place * gap).map((angle) => [(angle - this.low) / this.turn, `${angle}°`.replace("-", "−")]).filter(([share]) => share <= 1);
  }
}

/** Each sample's share along the axis, that of its next iterate, and its label, from left to right. */
function graphOf(picture, method, axis) {
  const [starts, points] = [picture.dots[method].starts, picture.dots[method].points].map((data) => new Float32Array(data));
  const labels = [...layerOf(picture, method).labels].filter((label) => label !== OUTSIDE);
  const graph = labels.map((label, row) => [axis.shareOf(starts[2 * row], starts[2 * row + 1]), axis.shareOf(points[2 * row], points[2 * row + 1]), label]);
  return graph.sort((first, second) => first[0] - second[0]);
}

/** Draws in a box of the canvas, whose places run from 0 to 1 each way. */
class Plot {
  constructor(frame) {
    const style = getComputedStyle(frame), [width, height, em] = [frame.clientWidth, frame.clientHeight, parseFloat(style.fontSize)];
    const tall = height - 4 * em, wide = Math.min(width - 5.4 * em, 1.6 * tall), left = (width - wide + 3.2 * em) / 2;
    Object.assign(this, { em, left, wide, colour: (name) => style.getPropertyValue(`--${name}`) });
    this.at = (across, up) => [left + across * wide, 0.9 * em + (1 - up) * tall];
    const project = (place, [x, y] = this.at(...place)) => [(2 * x) / width - 1, (height - 2 * y) / width, 1];
    this.pen = new Pen(frame.firstElementChild, width, { zoom: 1, aspect: height / width, weight: (20 * em) / width, project });
    this.pen.context.font = `${0.95 * em}px ${style.fontFamily}`;
  }

  line(places, strokeStyle, width, dash = []) {
    const { context, unit } = this.pen, path = new Path2D();
    for (const place of places) path.lineTo(...this.at(...place));
    Object.assign(context, { strokeStyle, lineWidth: width * unit });
    context.setLineDash(dash);
    context.stroke(path);
    context.setLineDash([]);
  }

  axes({ ticks, turn }) {
    const { pen: { context }, em, colour } = this;
    Object.assign(context, { fillStyle: colour("soft"), textAlign: "center", textBaseline: "middle" });
    for (const [share, text] of ticks) {
      const [[x, bottom], [left, y]] = [this.at(share, 0), this.at(0, share)];
      this.line([[share, 0], [share, 1]], colour("line"), 0.6);
      this.line([[0, share], [1, share]], colour("line"), 0.6);
      context.fillText(text, x, bottom + 0.9 * em);
      context.fillText(text, left - 1.5 * em, y);
    }
    this.line([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]], colour("line"), 1);
    this.line([[0, 0], [1, 1]], colour("soft"), 1);
    // At odd order, a step from x to −x also stays at the eigenvector.
    for (const ends of turn === 360 ? [[[0, 0.5], [0.5, 1]], [[0.5, 0], [1, 0.5]]] : []) this.line(ends, colour("soft"), 0.7, [2, 5]);
    const [[middle, bottom], [left, level]] = [this.at(0.5, 0), this.at(0, 0.5)];
    context.fillText(turn === 360 ? "θ (dotted: x goes to −x)" : "θ (x and −x count as one)", middle, bottom + 2.2 * em);
    context.save();
    context.translate(left - 3.5 * em, level);
    context.rotate(-Math.PI / 2);
    context.fillText("next θ", 0, 0);
    context.restore();
  }

  /** A stretch of the curve for each basin, broken where it leaves by the top or the bottom. */
  curve(graph, hues) {
    let stretch = [];
    graph.forEach(([across, up, label], row) => {
      const next = graph[row + 1], joins = next && Math.abs(next[1] - up) < LONGEST_JOIN;
      stretch.push([across, up]);
      if (joins && next[2] === label) return;
      this.line([...stretch, joins ? next : [across + 1e-6, up]], hues[label] ?? FAILURE, 2.6);
      stretch = [];
    });
  }
}

export function connectCobweb(frame, link) {
  const order = new StandingOrder(link, "cobweb");
  let [lit, shown] = [null, null];

  function draw() {
    const { data: { legend, runs }, choices: { tab, method, step } } = link;
    const isOpen = tab === "map" && legend?.space === "circle" && frame.clientWidth > 0;
    order.place(isOpen ? { window: RING, globes: [method], exact: true, preview: RING.size, dots: 1 } : {});
    frame.ariaBusy = String(!order.isCurrent && !link.moving);
    if (!isOpen || !order.picture?.dots[method] || order.picture.revision !== legend.revision) return;
    const [plot, axis] = [new Plot(frame), new Axis(legend, method)];
    const hues = litHues([...legend.colours, ...layerOf(order.picture, method).cycles.map(({ colour }) => colour)], lit);
    shown = { plot, axis };
    plot.axes(axis);
    plot.curve(graphOf(order.picture, method, axis), hues);

    const run = runs?.globes[method];
    const shares = run ? rowsOf(run).slice(0, Math.min(shownStep(step, run), MOST_STEPS) + 1).map(({ point }) => axis.shareOf(...point)) : [];
    plot.line(shares.flatMap((share, k) => (k ? [[shares[k - 1], share], [share, share]] : [[share, share]])), plot.colour("text"), 1.2);
    legend.marks.forEach(({ vector, kinds }, label) => {
      const ends = !vector ? [] : axis.turn === 360 ? [vector, opposite(vector)] : [vector];
      ends.forEach((end, side) => plot.pen.marker(Array(2).fill(axis.shareOf(...end)), kinds[side], hues[label], 4.6));
    });
    if (run) plot.pen.ring([shares[0], shares[0]], 5);
  }

  const pick = ({ buttons, clientX }) => {
    if (buttons !== 1 || !shown) return;
    const share = (clientX - frame.getBoundingClientRect().left - shown.plot.left) / shown.plot.wide;
    if (share >= 0 && share <= 1) link.request("pick", { point: shown.axis.pointAt(share) }, { replace: true });
  };
  frame.addEventListener("pointerdown", pick);
  frame.addEventListener("pointermove", pick);
  new ResizeObserver(draw).observe(frame);
  link.on(["cobwebPicture", "legend", "runs", "choices", "rested"], draw);
  onLit(link, (labels) => {
    lit = labels;
    draw();
  });
}
