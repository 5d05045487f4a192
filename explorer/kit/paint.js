// The painter: from a picture's layer to the pixels of a canvas, for every view. A 2-D canvas needs no WebGL,
// and is fast enough. `exports/pictures` paints PNG files from the same table of styles.

import { FAILURE, STEP_RANGES, TINTS } from "../style/painting.json";
import { channels, pixel } from "./colours.js";
import { shadeField } from "./contours.js";
import { blendMixed, likestSample, measureMixing } from "./mixing.js";
import { COPIED, CREEPING, FAILED } from "./picture.js";

/** The tint for 0, 1, 2, … steps, on a log scale, and last that of a start which is still creeping. */
function tintsFor([fewest, most]) {
  const position = (steps) => Math.log(Math.max(steps, fewest) / fewest) / Math.log(most / fewest);
  return [...Array.from({ length: most + 1 }, (_, steps) => TINTS.fastest + (TINTS.slowest - TINTS.fastest) * position(steps)), TINTS.creeping];
}
const [POWER_TINTS, NEWTON_TINTS] = [STEP_RANGES.power, STEP_RANGES.newton].map(tintsFor);

function tinted(hue, tint) {
  return pixel(...hue.map((value) => Math.round(value + (tint > 0 ? 255 - value : value) * tint)));
}

/** A pixel for each sample: its label's hue, shaded by its steps. Outside the sphere it is clear. */
function colourSamples({ labels, steps, globe }, hues, recolour, pixels) {
  const failure = tinted(channels(FAILURE), 0);
  const tints = globe === "hopm" ? POWER_TINTS : NEWTON_TINTS;
  const [shades, slowest] = [new Int32Array(hues.length * tints.length), tints.length - 2];
  for (let place = 0; place < pixels.length; place++) {
    const label = labels[place];
    const chosen = recolour && label >= FAILED ? recolour(place) : 0;
    if (chosen || label < 0 || label >= hues.length) {
      pixels[place] = chosen || (label < FAILED ? 0 : failure);
      continue;
    }
    const shade = steps[place] >= CREEPING ? slowest + 1 : Math.min(steps[place] & (COPIED - 1), slowest);
    pixels[place] = shades[label * tints.length + shade] ||= tinted(channels(hues[label]), tints[shade]);
  }
}

// What each canvas last showed: the `layer`, its `look`, and a colour and a degree of mixing for each sample.
// The arrays serve the next frame too, since collecting new ones would take as long as filling them.
const paintings = new WeakMap();

function coloured(canvas, layer, hues, recolour) {
  const count = layer.labels.length;
  if (paintings.get(canvas)?.samples.length !== count) paintings.set(canvas, { samples: new Int32Array(count), mixing: new Uint8ClampedArray(count) });
  const last = paintings.get(canvas);
  if (last.layer !== layer || last.look !== String(hues) || last.recolour !== recolour) colourSamples(layer, hues, recolour, last.samples);
  paintings.set(layer, last);
  return Object.assign(last, { layer, look: String(hues), recolour });
}

const images = new WeakMap();

/** Sizes `canvas`, lets `fill` write its pixels, and shows them. */
function raster(canvas, columns, count, fill) {
  const [last, rows] = [images.get(canvas), count / columns];
  if (last?.width !== columns || last.height !== rows) {
    Object.assign(canvas, { width: columns, height: rows });
    images.set(canvas, new ImageData(columns, rows));
  }
  fill(new Int32Array(images.get(canvas).data.buffer));
  canvas.getContext("2d").putImageData(images.get(canvas), 0, 0);
}

/**
 * `hues` has a colour for each label, and `recolour(place)` may give a sample a pixel of its own instead.
 * A cube map needs the `projection` through which it is seen.
 */
export function paintBasins(canvas, layer, hues, { projection, recolour } = {}) {
  const painting = coloured(canvas, layer, hues, recolour), { samples, mixing } = painting;
  if (projection) return raster(canvas, projection.size, projection.size ** 2, (into) => projection.look(samples, into));
  if (painting.mixed !== layer) measureMixing((painting.mixed = layer).labels, layer.columns, mixing);
  raster(canvas, layer.columns, samples.length, (into) => blendMixed(samples, mixing, layer.columns, (painting.blended = into)));
}

/** `width` is the canvas's, in CSS pixels, which sets that of the contours. */
export function paintField(canvas, layer, width, { projection } = {}) {
  const [levels, size] = projection ? [projection.blend(layer.levels), projection.size] : [layer.levels, layer.columns];
  raster(canvas, size, levels.length, (into) => shadeField(levels, size, layer.shading, (0.9 * size) / width, into));
}

/** The sample whose colour was last painted at this place, and whether basins are finely mixed there. */
export function shownAt(layer, place) {
  const { samples, blended, mixing, mixed } = paintings.get(layer) ?? {};
  if (mixed !== layer || !mixing[place]) return { place, mixed: false };
  return { place: likestSample(samples, blended[place], layer.columns, place), mixed: true };
}
