// All that is drawn over a globe's picture, from the bottom up. Each of the row's `extras` may be missing:
//   runs, method, step, methods   the runs from the start, the one that the player follows, and their dashes
//   chosen, axes, pins            the chosen label, its principal axes, and the pinned labels
//   held, heldStart               where the hand has taken a marker, or the start
//   lines, minima                 the separatrices, and the residual's local minima
//   tracks, trails                where eigenvectors go with ω, and where they have just been

import { dot, outOfSlice } from "../../kit/camera.js";
import { isLit, litHues } from "../../kit/lighting.js";
import { opposite } from "../../kit/marks.js";
import { rowsOf, shownStep } from "../../kit/runs.js";
import { drawArrows, drawHeights, drawHops } from "./circle.js";

const AXES = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };
const HIGHLIGHT = "#ffe45c";
// Paths longer than this are drawn thin, so that the basins still show.
const LONG_PATH = 60;
// The radius of the halo around an iterate that is a right angle out of the slice.
const WIDEST_HALO = 15;

const bothSigns = (point, draw) => [point, opposite(point)].forEach(draw);
const bothCurves = (pen, points, ...look) => [points, points.map(opposite)].forEach((each) => pen.curve(each, ...look));

export function drawOverlay(pen, globe, row) {
  const { legend, extras, lit } = row;
  const { runs, method, step, chosen, axes, pins, held, lines } = extras;
  const [{ marks }, colours] = [legend, litHues(legend.colours, lit)];
  const isField = globe.name === "field";
  const isCircle = legend.space === "circle";
  const crowded = !legend.span && marks.length > 24;
  const radius = (isField || isCircle ? 5.6 : legend.span ? 4.6 : 3.6) * (crowded ? 0.75 : 1);

  if (isCircle && isField) drawHeights(pen, legend, row.look);
  if (lines && lines.lineage === legend.lineage && (isField || globe.name === "hopm")) drawSeparatrices(pen, lines, isField);
  if (isField) {
    const tracks = legend.span ? [] : extras.tracks?.length ? extras.tracks : (extras.trails ?? []);
    for (const { points, colour } of tracks) if (points[0].length === row.dimension) bothCurves(pen, points, colour, 2.2);
  }
  marks.forEach(({ arcs = [], beads = [], kinds }, label) => {
    for (const arc of arcs) bothCurves(pen, arc, colours[label], 2.6);
    for (const bead of isField ? beads : []) bothSigns(bead, (end, side) => pen.marker(end, kinds[side], colours[label], 3.4));
  });

  const run = runs?.dimension === row.dimension && runs.globes[isField ? method : globe.name];
  const points = run ? rowsOf(run).slice(0, shownStep(step, run) + 1).map(({ point }) => point) : [];
  // μ has the run's path only where that method has no globe to show it.
  const showsPath = !isField || !row.globes.some(({ name }) => name === method);
  const start = extras.heldStart ?? points[0];
  if (legend.span && showsPath) drawHalos(pen, points);
  if (!isCircle && showsPath) drawPath(pen, points, extras.methods?.[isField ? method : globe.name]?.dash);
  // The arrows are at the start, until the player takes them along the run.
  if (isCircle && showsPath && (!isField || (step && !extras.heldStart))) drawHops(pen, points.slice(0, LONG_PATH), row.look);
  if (isCircle && isField && start) drawArrows(pen, extras.heldStart ?? (step ? points.at(-1) : start), legend, row.look);
  for (const cycle of row.cyclesOf(globe)) if (cycle.points.every((point) => pen.holds(point))) drawCycle(pen, cycle);

  const vector = marks[chosen]?.vector && pen.holds(marks[chosen].vector) && marks[chosen].vector;
  if (vector && isField && !isCircle) {
    for (const { direction, sign } of axes ?? []) bothSigns(vector, (end) => pen.principalAxis(end, direction, sign, 36));
  }
  if (vector) bothSigns(vector, (end) => pen.ring(end, isField || isCircle ? 12 : 9, HIGHLIGHT));
  marks.forEach((mark, label) => {
    if (!mark.vector) return;
    bothSigns(mark.vector, (end, side) => {
      if (pins?.includes(label)) pen.pin(end, radius);
      pen.marker(end, mark.kinds[side], colours[label], isLit(lit, label) ? 1.3 * radius : radius);
    });
  });
  if (isField) {
    for (const minimum of row.minima) bothSigns(minimum.vector, (end) => pen.cross(end));
    for (const [name, axis] of row.dimension === 3 ? Object.entries(AXES) : []) pen.label(axis, name);
  }
  if (held) pen.ring(held, isField ? 12 : 9);
  if (start) pen.ring(start, isCircle ? 8.5 : 5.5);
  if (points.length > Number(isCircle) && step) pen.dot(points.at(-1), 4.5, HIGHLIGHT);
  if (legend.span && showsPath && points.length) pen.tag(distanceText(pen, points.at(-1), points.length > run.steps));
}

/** How far out of the slice a run is. */
function distanceText(pen, point, hasEnded) {
  const degrees = (Math.asin(outOfSlice(pen.camera.span, point)) * 180) / Math.PI;
  const where = pen.holds(point) ? "in the slice" : `${degrees < 1 ? "under 1" : Math.round(degrees)}° out`;
  return `run ${hasEnded ? "ends" : "is"} ${where}`;
}

/** An iterate that is out of the slice gets a halo, if there is room or it is the last. */
function drawHalos(pen, points) {
  let last;
  for (const point of [...points.slice(0, -1).slice(0, LONG_PATH), ...points.slice(-1)]) {
    const [here, radius] = [pen.place(point), 2.3 + (WIDEST_HALO - 2.3) * outOfSlice(pen.camera.span, point)];
    const isCrowded = last && Math.hypot(here.x - last.x, here.y - last.y) < 1.5 * radius * pen.unit;
    if (pen.holds(point) || (isCrowded && point !== points.at(-1))) continue;
    pen.halo(point, radius);
    last = here;
  }
}

/** The arcs that border the power method's basins are white. Those that lead to its ends are thin, and on μ alone. */
function drawSeparatrices(pen, { arcs, bordersRise }, isField) {
  for (const { points, rising } of arcs) {
    if (rising === bordersRise) pen.curve(points, "#fff", 1.9);
    else if (isField) pen.curve(points, "#9fe3ff", 1.2);
  }
}

/** A cycle knows its points only up to sign, so each is joined to the nearer end of the next. */
function drawCycle(pen, { points, colour }) {
  const loop = [points[0]];
  for (const next of [...points.slice(1), ...(points.length > 2 ? [points[0]] : [])]) {
    loop.push(dot(next, loop.at(-1)) < 0 ? opposite(next) : next);
  }
  bothCurves(pen, loop, colour, 3);
  for (const point of points) {
    bothSigns(point, (end) => {
      pen.dot(end, 6);
      pen.dot(end, 3.6, colour);
    });
  }
}

function drawPath(pen, points, dash) {
  const long = points.length > LONG_PATH;
  pen.curve(points, "#fff", long ? 1.3 : 1.9, !long, dash);
  let last;
  for (const point of points.slice(1, LONG_PATH)) {
    const here = pen.place(point);
    if (last && Math.hypot(here.x - last.x, here.y - last.y) < 7) continue;
    pen.dot(point, 2.3);
    last = here;
  }
}
