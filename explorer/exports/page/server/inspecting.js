// The Inspector's close-ups need no recording. This gives their place, a pair's words from the table, and Nudge.

import { Camera, dot } from "../../../kit/camera.js";
import { opposite } from "../../../kit/marks.js";
import { parametersOf } from "../engine/labelling.js";
import { numbersOf } from "./reading.js";

// Python fits a radius to each pair. This one suits most.
const RADIUS = 0.3;
// As in views/inspector/view.py.
const [NUDGE_SHARE, LONGEST_NUDGE] = [0.4, 0.04];
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

const unit = (vector) => vector.map((each) => each / Math.hypot(...vector));

/** The longitude and the latitude of a point, in degrees. */
export function bearingsOf([x, y, z]) {
  return [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))].map((angle) => Number(((angle * 180) / Math.PI).toFixed(7)));
}

/** The end of the pair, or the point of the family, that is nearest to `point`. */
function centreOf({ frame, problems }, label, point) {
  const { vector, arcs = [], kinds } = frame.legend.marks[label];
  // For odd m, the power method could reach only one of x and −x.
  const side = kinds.findIndex((kind) => kind.endsWith(parametersOf(frame.tensor, problems.hopm.settings).sign < 0 ? "minimum" : "maximum"));
  if (vector && kinds[0] !== kinds[1] && side >= 0) return side ? opposite(vector) : vector;
  const ends = (vector ? [vector] : arcs.flat()).flatMap((end) => [end, opposite(end)]);
  return unit(ends.reduce((best, end) => (dot(end, point) > dot(best, point) ? end : best), ends[0] ?? point));
}

/** The Inspector's topics for the chosen pair, with no verdicts. */
export function unrecorded(drawn, label, pair, methods) {
  const { legend, table, tensor } = drawn.frame, { name, vector, kinds } = legend.marks[label];
  const [centre, key, colour] = [centreOf(drawn, label, numbersOf(pair)), `${drawn.revision}:${label}`, legend.colours[label]];
  const { coordinates, gamma } = table.rows.find((row) => row.label === label) ?? {};
  const isFlipped = Boolean(vector) && tensor.order % 2 === 1 && dot(centre, vector) < 0;
  const basis = tensor.dimension === 2 ? [[-centre[1], centre[0]], [0, 0]] : new Camera(...bearingsOf(centre), 1).axes.slice(0, 2);
  const verdict = (globe) => [globe, { name: methods[globe].name, headline: "", tone: "", reason: "", rate: "" }];
  return {
    closeUp: { label, centre, basis, radius: RADIUS },
    returns: { key, colour, lines: {}, curves: {} },
    inspector: {
      key,
      label,
      colour,
      name,
      shape: kinds[0],
      isFamily: !vector,
      place: vector && coordinates ? `x = (${coordinates.join(", ")})` : "",
      facts: gamma ? [["γ", gamma, "The least of μ’s curvatures in size"]] : [],
      note: isFlipped ? "The close-ups are at −x." : "",
      axes: [],
      verdicts: Object.fromEntries(Object.keys(drawn.problems).map(verdict)),
    },
  };
}

/** The choices for the `count`-th nudge: a start beside the pair, and a view that shows it. */
export function nudged({ centre, basis, radius: fitted }, { radius, view }, count) {
  const [distance, angle] = [Math.min(NUDGE_SHARE * (Number(radius) || fitted), LONGEST_NUDGE), count * GOLDEN_ANGLE];
  const direction = unit(centre.map((_, axis) => Math.cos(angle) * basis[0][axis] + Math.sin(angle) * basis[1][axis]));
  const start = unit(centre.map((value, axis) => value + distance * direction[axis]));
  const camera = new Camera(...numbersOf(view));
  const turned = centre.length === 3 && camera.project(centre)[2] < 0 && { view: String([...bearingsOf(centre), camera.zoom]) };
  return { start: String(start.map((each) => Number(each.toFixed(10)))), ...turned };
}
