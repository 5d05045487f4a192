// What is drawn about the circle, for n = 2: μ as a curve, the arrows x and T xᵐ⁻¹, and a run's hops.
// `look` has the page's colours, since all this lies on the page and not on a picture.

import { dot } from "../../kit/camera.js";
import { clamp, numberText } from "../../kit/dom.js";
import { opposite } from "../../kit/marks.js";
import { CIRCLE, FIELD_RAMP } from "../../style/painting.json";

const DEGREE = Math.PI / 180;
// A dragged start is drawn to an eigenvector from this far, and the arrows are in line within the second angle.
const [SNAP, IN_LINE] = [1.4 * DEGREE, 0.1 * DEGREE];
const [POINTS, POINTS_TO_A_SPOKE] = [360, 3];
// μ's band reaches this share of the circle's radius to each side: see globes.css.
const HALF_BAND = 0.047;
const [LOW, HIGH] = [FIELD_RAMP[2], FIELD_RAMP[6]];
// The words take the first of these places, in radii of the circle, that the arrows leave enough room.
const [PLACES, ENOUGH_ROOM] = [[[0, -0.44], [0, 0.62], [-0.48, 0.14], [0.48, 0.14]], 0.26];
// In a picture of fewer CSS pixels than this, they are cut short and go in the corner.
const [ROOMY, CORNER] = [290, [-1.56, 1.47]];
const POWERS = ["", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹", "¹⁰", "¹¹"];

const times = (factor, [x, y]) => [factor * x, factor * y];
const cross = ([x, y], [u, v]) => x * v - y * u;

/** T xᵐ⁻¹. The k-th of `entries` is the one with k indices equal to 2, so this contracts an index at a time. */
function imageOf(entries, [x, y]) {
  let left = entries;
  while (left.length > 2) left = left.slice(1).map((next, k) => left[k] * x + next * y);
  return left;
}

const outlines = new WeakMap();

/** μ at each degree, and its greatest size, which is also the greatest length of T xᵐ⁻¹. */
function outlineOf(entries) {
  if (!outlines.has(entries)) {
    const points = Array.from({ length: POINTS + 1 }, (_, step) => [Math.cos(step * DEGREE), Math.sin(step * DEGREE)]);
    const heights = points.map((point) => dot(point, imageOf(entries, point)));
    outlines.set(entries, { points, heights, most: Math.max(...heights.map(Math.abs)) || 1 });
  }
  return outlines.get(entries);
}

/** The largest round factor at which the longest arrow fits the picture. */
function arrowScale(most) {
  const room = CIRCLE.reach / CIRCLE.radius / most, decade = 10 ** Math.floor(Math.log10(room));
  return [5, 3, 2, 1].map((digit) => Number((digit * decade).toPrecision(1))).find((factor) => factor <= room) ?? room;
}

/** `point`, or the eigenvector that it is very near to. */
export function snapped(point, { marks }) {
  const vector = marks.map((mark) => mark.vector).find((each) => each && Math.abs(cross(each, point)) < SNAP);
  return !vector ? point : dot(vector, point) < 0 ? opposite(vector) : vector;
}

function stroke({ context, unit }, path, strokeStyle, width) {
  Object.assign(context, { strokeStyle, lineWidth: width * unit });
  context.stroke(path);
}

function through(pen, points) {
  const path = new Path2D();
  for (const { x, y } of points.map((point) => pen.place(point))) path.lineTo(x, y);
  return path;
}

/** μ as a curve: outside the circle where it is positive, and inside where it is negative. */
export function drawHeights(pen, { entries }, look) {
  const { points, heights, most } = outlineOf(entries), { context } = pen;
  const radii = heights.map((height) => 1 + ((CIRCLE.reach / CIRCLE.radius - 1) * height) / most);
  for (const axis of [[1, 0], [0, 1]]) stroke(pen, through(pen, [times(-1 + HALF_BAND, axis), times(1 - HALF_BAND, axis)]), look.line, 0.7);
  for (const [colour, side, limit] of [[HIGH, 1, Math.max], [LOW, -1, Math.min]]) {
    const edge = 1 + side * HALF_BAND;
    const [feet, tips] = [points.map((point) => times(edge, point)), points.map((point, step) => times(limit(radii[step], edge), point))];
    context.fillStyle = `${colour}26`;
    context.fill(through(pen, [...tips, ...[...feet].reverse()]));
    const spokes = new Path2D();
    for (let step = 0; step < POINTS; step += POINTS_TO_A_SPOKE) {
      if (side * (radii[step] - edge) > 0) spokes.addPath(through(pen, [feet[step], tips[step]]));
    }
    stroke(pen, spokes, `${colour}70`, 0.6);
    stroke(pen, through(pen, feet), look.soft, 0.4);
  }
  stroke(pen, through(pen, points.map((point, step) => times(radii[step], point))), look.soft, 1.2);
}

function drawArrow(pen, tip, colour, width) {
  const [from, to] = [pen.place([0, 0]), pen.place(tip)];
  const length = Math.hypot(to.x - from.x, to.y - from.y), head = Math.min((7 + 1.7 * width) * pen.unit, length);
  if (!length) return;
  const [along, aside] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const [x, y, half] = [to.x - head * along, to.y - head * aside, 0.42 * head];
  const shaft = new Path2D(`M${from.x} ${from.y}L${x} ${y}`);
  const point = new Path2D(`M${to.x} ${to.y}L${x - half * aside} ${y + half * along}L${x + half * aside} ${y - half * along}Z`);
  stroke(pen, shaft, colour, width);
  pen.context.fillStyle = colour;
  pen.context.fill(point);
}

function write(pen, point, text, colour, font, look, { down = 0, textAlign = "center" } = {}) {
  const { x, y } = pen.place(point), { context } = pen;
  Object.assign(context, { font, textAlign, textBaseline: "middle", fillStyle: colour, strokeStyle: look.page, lineWidth: 3 * pen.unit });
  context.strokeText(text, x, y + down);
  context.fillText(text, x, y + down);
}

/** The arrows x and T xᵐ⁻¹ at `point`, with their names, and in words how far they are from lining up. */
export function drawArrows(pen, point, { entries, marks, colours }, look) {
  const [image, { most }] = [imageOf(entries, point), outlineOf(entries)];
  const [scale, length, value, turn] = [arrowScale(most), Math.hypot(...image), dot(point, image), cross(point, image)];
  const label = marks.findIndex(({ vector }) => !vector || Math.abs(cross(vector, point)) < IN_LINE);
  const [name, size] = [`Tx${POWERS[entries.length - 3]}`, Math.max(0.046 * pen.size, 13)];
  const direction = length > 1e-9 * most ? times(1 / length, image) : point;
  const [side, pixel] = [turn < 0 && label < 0 ? -1 : 1, 2 / (CIRCLE.radius * pen.size)];

  if (label >= 0) stroke(pen, through(pen, [times(-1, point), point]), `${colours[label]}80`, 1.6);
  else drawAngle(pen, point, Math.atan2(turn, value), Math.min(0.3, 0.6 * scale * length), look);
  drawArrow(pen, times(scale, image), look.accent, 4.6);
  drawArrow(pen, times(1 - 9.5 * pen.unit * pixel, point), look.text, 1.6);
  pen.dot([0, 0], 2.4, look.text);

  // Each name is on the side of its arrow that is away from the other.
  const beside = ([x, y], reach, gap) => [reach * x - gap * y, reach * y + gap * x];
  const [italic, plain] = [`italic 600 ${1.15 * size}px ${look.serif}`, `${size}px ${look.serif}`];
  const names = [beside(point, 0.7, -side * 0.85 * size * pixel), beside(direction, clamp(0.7 * scale * length, 0.18, 0.62), side * 1.45 * size * pixel)];
  write(pen, names[0], "x", look.text, italic, look);
  write(pen, names[1], name, look.accent, italic, look);

  const apart = Math.abs(Math.atan2(turn, Math.abs(value))) / DEGREE, angle = `${apart < 1 ? "under 1" : Math.round(apart)}°`;
  const eigenvalue = Math.abs(value) < 1e-9 * most ? "0" : numberText(value, 3).replace(/\.0+$|(\.\d*?)0+$/, "$1");
  const [equation, font] = [`${name} = ${eigenvalue} x`, label >= 0 ? `italic 600 ${size}px ${look.serif}` : plain];
  if (pen.size < ROOMY) return write(pen, CORNER, label >= 0 ? equation : `${angle} off`, look.text, font, look, { textAlign: "left" });
  const taken = [...names, ...[0.25, 0.5, 0.75, 1].flatMap((part) => [times(part, point), times(Math.min(part, scale * length), direction)])];
  const room = ([across, up]) => Math.min(ENOUGH_ROOM, ...taken.map(([x, y]) => Math.hypot(Math.max(Math.abs(x - across) - 0.35, 0), y - up + 0.07)));
  const place = PLACES.reduce((best, each) => (room(each) > room(best) ? each : best));
  const notes = [label >= 0 && "an eigenvector", scale !== 1 && `${name} is drawn × ${numberText(scale, 1)}`].filter(Boolean);
  write(pen, place, label >= 0 ? equation : `${angle} out of line`, look.text, font, look);
  const small = Math.max(0.72 * size, 11);
  notes.forEach((note, line) => write(pen, place, note, look.soft, `${small}px ${look.serif}`, look, { down: 1.1 * size + 1.15 * small * line }));
}

/** The wedge between the arrows, which is `angle` wide from `point` on. */
function drawAngle(pen, [x, y], angle, radius, look) {
  // With the arrows nearly opposite, it lies between T xᵐ⁻¹ and −x.
  const back = Math.abs(angle) > Math.PI / 2 ? Math.sign(angle) * Math.PI : 0, from = Math.atan2(y, x) + back;
  const arc = Array.from({ length: 25 }, (_, part) => from + ((angle - back) * part) / 24).map((each) => [radius * Math.cos(each), radius * Math.sin(each)]);
  pen.context.globalAlpha = 0.2;
  pen.context.fillStyle = look.accent;
  pen.context.fill(through(pen, [[0, 0], ...arc]));
  pen.context.globalAlpha = 1;
}

/** A run, as hops from each iterate to the next. They bow into the circle, and the long ones have arrowheads. */
export function drawHops(pen, points, look) {
  const edge = pen.camera.radius === CIRCLE.radius ? 1 - HALF_BAND : (2 * pen.camera.radius - 1) / pen.camera.radius;
  points.slice(1).forEach((next, step) => {
    const [last, chord] = [points[step], Math.hypot(next[0] - points[step][0], next[1] - points[step][1])];
    if (chord * pen.size < 5) return;
    const middle = times((edge * Math.max(1 - 0.55 * chord, 0.35)) / 2, [last[0] + next[0], last[1] + next[1]]);
    const [from, bend, to] = [times(edge, last), middle, times(edge, next)].map((each) => pen.place(each));
    const hop = new Path2D(`M${from.x} ${from.y}Q${bend.x} ${bend.y} ${to.x} ${to.y}`);
    const [heading, barb] = [Math.atan2(to.y - bend.y, to.x - bend.x), 5 * pen.unit];
    for (const spread of chord > 0.25 ? [-0.45, 0.45] : []) {
      hop.moveTo(to.x, to.y);
      hop.lineTo(to.x - barb * Math.cos(heading + spread), to.y - barb * Math.sin(heading + spread));
    }
    stroke(pen, hop, look.text, 1.2);
    pen.dot(next, 2.3);
  });
}
