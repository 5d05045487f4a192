// From a field's heights to places on the colour ramp. See style/field_scale.py.

import { numberText } from "../../../kit/dom.js";
import { TOP_LEVEL } from "../../../kit/picture.js";
import { signed } from "./words.js";

// Past this zoom the colours span what is in view.
export const CLOSE_ZOOM = 4;
const RESIDUAL_DECADES = 6, CLOSE_CONTOURS = 19, FLAT = 1e-14;
const PLAIN = { knots: [[0, 0], [1, 1]], contours: [], bold: [] };

/** The field as the globes take it: each height as a fraction of the way from `low` to `high`. */
export function fieldLayer(values, { shown, low, high }) {
  const levels = new Uint16Array(values.length);
  for (let place = 0; place < values.length; place++) {
    const fraction = high > low ? Math.min(Math.max((values[place] - low) / (high - low), 0), 1) : 0.5;
    if (!Number.isNaN(values[place])) levels[place] = fraction * (TOP_LEVEL - 1) + 1.5;
  }
  return { ...shown, data: levels.buffer };
}

/** White is 0, and a field of one sign takes half of the ramp. */
function closeShading(name, low, high, bold) {
  const zero = -low / (high - low), lines = Array.from({ length: CLOSE_CONTOURS }, (_, line) => (line + 1) / (CLOSE_CONTOURS + 1));
  let knots = zero <= 0 || name === "residual" ? [[0, 0.5], [1, 1]] : [[0, 0], [1, 0.5]];
  if (zero > 0 && zero < 1 && name !== "residual") knots = [[0, 0], [zero, 0.5], [1, 1]];
  return { knots, contours: lines, bold: bold > low && bold < high ? [(bold - low) / (high - low)] : [] };
}

/** The scale for a close view, which spans just these heights. `norm` is ‖T‖, and the contour at `bold` is bold. */
export function closeScale(values, name, norm, bold = name === "determinant" ? 0 : NaN) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  if (name === "residual") low = high > 2 * Math.log10(FLAT) ? Math.max(low, high - RESIDUAL_DECADES) : high;
  if (name === "determinant") [low, high] = [-Math.max(-low, high), Math.max(-low, high)];
  const inUnits = (height) => (name === "residual" ? 10 ** height * norm * norm : (Math.abs(height) > FLAT) * height * (name === "mu" ? norm : 1));
  const ends = [low, high].map(inUnits);
  if (high - low <= FLAT) return { shown: { shading: PLAIN, ticks: [[0.5, `${numberText(ends[0], 4)} everywhere`]] }, low, high: low };
  const digits = Math.min(Math.floor(3.5 + Math.log10(Math.max(...ends.map(Math.abs)) / (ends[1] - ends[0] || 1))), 16);
  const shading = closeShading(name, low, high, bold), text = (value) => signed(value.toPrecision(Math.max(digits, 3) || 3));
  const ticks = [[shading.knots[0][1], text(ends[0])], [shading.knots.at(-1)[1], text(ends[1])]];
  return { shown: { ticks, shading }, low, high };
}
