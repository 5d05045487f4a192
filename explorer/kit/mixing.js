// Where basins mix more finely than the pixels, single samples look like noise, so they are blended.
// The mean of many hues is grey, which would pass for failure. So a blend is made pale and vivid, like opal.

import { MIXED_LOOK } from "../style/painting.json";
import { pixel } from "./colours.js";

// The half-widths, in samples, of the squares over which mixing is measured and colours are blended.
const [REACH, BLEND_REACH] = [4, 2];
// Changes of label among a square's 162 pairs of neighbours. One border makes at most 18.
const [CALM, MIXED] = [40, 70];
// A full blend keeps this share of a sample's own colour. `lightened` in style/palette.py explains the rest.
const GRAIN = 0.16;
const { chroma: CHROMA, pale: PALE, vivid: VIVID } = MIXED_LOOK;

let room = new Int32Array(0);

/** For each sample of a picture of labels, `size` wide, writes to `mixing` how far it is blended, from 0 to 255. */
export function measureMixing(labels, size, mixing) {
  const [stride, rows] = [size + 1, labels.length / size];
  if (room.length < stride * (rows + 1)) room = new Int32Array(stride * (rows + 1));
  const sums = room.fill(0, 0, stride * (rows + 1));
  for (let row = 0; row < rows - 1; row++) {
    for (let column = 0, place = row * size, run = 0; column < size - 1; column++, place++) {
      run += (labels[place] !== labels[place + 1]) + (labels[place] !== labels[place + size]);
      sums[(row + 1) * stride + column + 1] = sums[row * stride + column + 1] + run;
    }
  }
  mixing.fill(0);
  for (let row = BLEND_REACH; row < rows - BLEND_REACH; row++) {
    const [top, bottom] = [Math.max(row - REACH, 0) * stride, Math.min(row + REACH + 1, rows - 1) * stride];
    for (let column = BLEND_REACH; column < size - BLEND_REACH; column++) {
      const left = Math.max(column - REACH, 0), right = Math.min(column + REACH + 1, size - 1);
      const changes = sums[bottom + right] - sums[bottom + left] - sums[top + right] + sums[top + left];
      if (changes > CALM) mixing[row * size + column] = (255 * (changes - CALM)) / (MIXED - CALM);
    }
  }
}

const mix = (from, to, part) => from + (to - from) * part;
const opal = (channel, grey, lifted) => Math.min(Math.max(lifted + CHROMA * (channel - grey), 0), 255);

/** Writes `colours` to `into`, blended where they are mixed. A colour of 0 lies off the sphere. */
export function blendMixed(colours, mixing, size, into) {
  into.set(colours);
  for (let place = 0; place < mixing.length; place++) {
    if (!mixing[place] || !colours[place]) continue;
    let red = 0, green = 0, blue = 0, total = 0;
    for (let down = -BLEND_REACH; down <= BLEND_REACH; down++) {
      for (let across = -BLEND_REACH, other = place + down * size + across; across <= BLEND_REACH; across++, other++) {
        if (!colours[other]) continue;
        // A calm neighbour counts for little, so that a basin beside the zone keeps its edge.
        const weight = (mixing[other] + 32) * (3 * BLEND_REACH * BLEND_REACH - down * down - across * across);
        const colour = colours[other];
        red += weight * (colour & 255);
        green += weight * ((colour >> 8) & 255);
        blue += weight * ((colour >> 16) & 255);
        total += weight;
      }
    }
    const own = colours[place], part = mixing[place] / 255;
    const ownRed = own & 255, ownGreen = (own >> 8) & 255, ownBlue = (own >> 16) & 255;
    red = mix(red / total, ownRed, GRAIN);
    green = mix(green / total, ownGreen, GRAIN);
    blue = mix(blue / total, ownBlue, GRAIN);
    const grey = (red + green + blue) / 3, span = Math.max(red, green, blue) - Math.min(red, green, blue);
    const lifted = mix(grey, PALE, Math.max(1 - span / VIVID, 0));
    into[place] = pixel(mix(ownRed, opal(red, grey, lifted), part), mix(ownGreen, opal(green, grey, lifted), part), mix(ownBlue, opal(blue, grey, lifted), part));
  }
}

/** The sample near `place` whose colour is most like the `blend` that shows there. */
export function likestSample(colours, blend, size, place) {
  const unlike = (other) => Math.hypot(...[0, 8, 16].map((shift) => ((colours[other] >> shift) & 255) - ((blend >> shift) & 255)));
  let best = place;
  for (let down = -BLEND_REACH; down <= BLEND_REACH; down++) {
    for (let other = place + down * size - BLEND_REACH; other <= place + down * size + BLEND_REACH; other++) {
      if (colours[other] && unlike(other) < unlike(best)) best = other;
    }
  }
  return best;
}
