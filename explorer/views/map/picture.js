// The map's samples as the screen shows them: blended where basins mix, as on the globes, and with one basin lit.

import { clamp, element } from "../../kit/dom.js";
import { isLit } from "../../kit/lighting.js";
import { blendMixed, likestSample, mixingOf } from "../../kit/mixing.js";

const blends = new WeakMap();

function blendOf(map) {
  if (!blends.has(map)) {
    const [colours, columns] = [new Int32Array(map.picture), map.shape[1]];
    const mixing = mixingOf(new Uint8Array(map.labels), columns);
    const blended = new Int32Array(colours.length);
    // Outside the ellipse a colour is 0, so the colours also say which samples count.
    blendMixed(colours, mixing, colours, columns, blended);
    blends.set(map, { colours, mixing, blended });
  }
  return blends.get(map);
}

/** The blended samples, with all but the `lit` basin in pale greys. */
function litSamples(map, lit) {
  const { colours, mixing, blended } = blendOf(map);
  if (lit === null) return blended;
  const [greyed, shown, labels] = [colours.slice(), new Int32Array(colours.length), new Uint8Array(map.labels)];
  const bytes = new Uint8Array(greyed.buffer);
  for (let sample = 0, at = 0; sample < labels.length; sample++, at += 4) {
    if (!isLit(lit, labels[sample])) bytes[at] = bytes[at + 1] = bytes[at + 2] = 170 + (bytes[at] + bytes[at + 1] + bytes[at + 2]) / 12;
  }
  blendMixed(greyed, mixing, colours, map.shape[1], shown);
  return shown;
}

/** The picture, `pixels` wide. It is resized here, since Bokeh would drop or double whole rows. */
export function screenPixels(map, lit, pixels) {
  const [rows, columns] = map.shape;
  const samples = element("canvas", { width: columns, height: rows }).getContext("2d");
  samples.putImageData(new ImageData(new Uint8ClampedArray(litSamples(map, lit).buffer), columns), 0, 0);
  const width = Math.round(pixels) || columns;
  const height = Math.round((width * rows) / columns) || 1;
  const screen = element("canvas", { width, height }).getContext("2d", { willReadFrequently: true });
  screen.drawImage(samples.canvas, 0, 0, width, height);
  return screen.getImageData(0, 0, width, height);
}

/** The place of the sample whose colour shows at x, y. */
export function placeShownAt(map, x, y) {
  const { bounds: [left, bottom, right, top], shape: [rows, columns] } = map;
  const [across, down] = [(right - left) / columns, (top - bottom) / rows];
  const under = clamp(Math.floor((top - y) / down), 0, rows - 1) * columns + clamp(Math.floor((x - left) / across), 0, columns - 1);
  const { colours, mixing, blended } = blendOf(map);
  const sample = colours[under] ? likestSample(colours, blended, mixing, colours, columns, under) : under;
  return [left + ((sample % columns) + 0.5) * across, top - (Math.floor(sample / columns) + 0.5) * down];
}
