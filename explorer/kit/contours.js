// Colouring a field's levels, with smooth contour lines.

import { CONTOURS, FIELD_RAMP, INK } from "../style/painting.json";
import { alongRamp, channels, pixel } from "./colours.js";
import { TOP_LEVEL } from "./picture.js";

const RAMP_STEPS = 1024;
const RAMP = Int32Array.from({ length: RAMP_STEPS }, (_, step) => pixel(...alongRamp(FIELD_RAMP, step / RAMP_STEPS)));
const [INK_RED, INK_GREEN, INK_BLUE] = channels(INK);
// Levels that differ only in these last bits share an entry of a shading's tables.
const COARSE_BITS = 3;
const ENTRIES = (TOP_LEVEL >> COARSE_BITS) + 1;
// For each level: its colour, the nearest contour and the room around that, and the nearest bold contour.
const colours = new Int32Array(ENTRIES);
const [nearest, room, nearestBold] = [1, 2, 3].map(() => new Float32Array(ENTRIES));

/** For each level, its colour. `knots` pair levels with positions along the ramp. */
function rampAlong(knots) {
  for (let knot = 1, entry = 0; knot < knots.length; knot++) {
    const [[from, start], [to, end]] = [knots[knot - 1], knots[knot]];
    const [slope, stop] = [(end - start) / (to - from), knot < knots.length - 1 ? Math.min(Math.round(to * ENTRIES), ENTRIES) : ENTRIES];
    for (; entry < stop; entry++) {
      const step = ((start + slope * ((entry + 0.5) / ENTRIES - from)) * RAMP_STEPS) | 0;
      colours[entry] = RAMP[Math.min(Math.max(step, 0), RAMP_STEPS - 1)];
    }
  }
}

/** For each level, the value that goes with the nearest of the ascending `lines`. */
function byNearest(table, lines, values) {
  table.fill(Infinity);
  const border = (line) => Math.max(Math.round(((lines[line - 1] + lines[line]) / 2) * ENTRIES), 0);
  values.forEach((value, line) => table.fill(value * TOP_LEVEL, line ? border(line) : 0, line < lines.length - 1 ? border(line + 1) : ENTRIES));
}

function fillTables({ knots, contours, bold }) {
  rampAlong(knots);
  byNearest(nearest, contours, contours);
  byNearest(room, contours, contours.map((level, line) => Math.min((contours[line + 1] ?? 1) - level, level - (contours[line - 1] ?? 0))));
  byNearest(nearestBold, bold, bold);
}

/** Colours a square of levels. `shading` is as in style/field_scale.py, and `thickness` is in samples. */
export function shadeField(levels, size, shading, thickness, into) {
  fillTables(shading);
  // As `contour_look` in style/palette.py.
  const weight = Math.min(CONTOURS.fullWeightCount / shading.bold.length, 1);
  const [boldInk, boldWidth] = [CONTOURS.boldInk, CONTOURS.boldWidth].map(([least, most]) => least + (most - least) * weight);
  const [reach, boldReach, thinInk] = [(thickness + 1) / 2, (boldWidth * thickness + 1) / 2, CONTOURS.thinInk];
  for (let row = 0; row < size; row++) {
    const above = row ? size : 0, below = row < size - 1 ? size : 0;
    for (let column = 0, place = row * size; column < size; column++, place++) {
      const level = levels[place];
      if (!level) continue;
      const entry = level >> COARSE_BITS;
      let colour = colours[entry];
      // The change of level across a pixel turns a difference of levels into a distance on the screen.
      const sideways = (levels[place + (column < size - 1 ? 1 : 0)] || level) - (levels[place - (column ? 1 : 0)] || level);
      const upward = (levels[place + below] || level) - (levels[place - above] || level);
      const gap = 2 * (level - nearest[entry]), boldGap = 2 * (level - nearestBold[entry]);
      const slopeSquared = sideways * sideways + upward * upward;
      if (gap * gap < reach * reach * slopeSquared || boldGap * boldGap < boldReach * boldReach * slopeSquared) {
        const slope = Math.sqrt(slopeSquared);
        // Thin lines fade where they crowd together, as they do toward the rim.
        const thin = thinInk * Math.min(room[entry] / slope / thickness / 3, 1) ** 2 * Math.min(reach - Math.abs(gap) / slope, 1);
        const ink = Math.max(thin || 0, boldInk * Math.min(boldReach - Math.abs(boldGap) / slope, 1));
        const red = colour & 255, green = (colour >> 8) & 255, blue = (colour >> 16) & 255;
        colour = pixel(red + (INK_RED - red) * ink, green + (INK_GREEN - green) * ink, blue + (INK_BLUE - blue) * ink);
      }
      into[place] = colour;
    }
  }
}
