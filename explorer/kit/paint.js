// The painter: from a picture's layer to the pixels of a canvas, for every view. A 2-D canvas needs no WebGL,
// and is fast enough. `exports/pictures` paints PNG files from the same table of styles.

import { FAILURE, STEP_RANGES, TINTS } from "../style/painting.json";
import { channels, pixel } from "./colours.js";
import { shadeField } from "./contours.js";
import { blendMixed, likestSample, mixingOf } from "./mixing.js";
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
function colourSamples({ labels, steps, globe }, hues, recolour) {
  const [pixels, failure] = [new Int32Array(labels.length), tinted(channels(FAILURE), 0)];
  const tints = globe === "hopm" ? POWER_TINTS : NEWTON_TINTS;
  const [shades, slowest] = [new Int32Array(hues.length * tints.length), tints.length - 2];
  for (let place = 0; place < pixels.length; place++) {
    const label = labels[place];
    if (label < FAILED) continue;
    const chosen = recolour?.(place);
    if (chosen || label === FAILED || label >= hues.length) {
      pixels[place] = chosen || failure;
      continue;
    }
    const shade = steps[place] >= CREEPING ? slowest + 1 : Math.min(steps[place] & (COPIED - 1), slowest);
    pixels[place] = shades[label * tints.length + shade] ||= tinted(channels(hues[label]), tints[shade]);
  }
  return pixels;
}

// For each layer: the `look` that it was last painted in, and its `samples`, `mixing` and `blended` pixels.
const painted = new WeakMap();

function coloured(layer, hues, recolour) {
  const last = painted.get(layer);
  if (last?.look !== String(hues) || last.recolour !== recolour) {
    painted.set(layer, { look: String(hues), recolour, mixing: last?.mixing, samples: colourSamples(layer, hues, recolour) });
  }
  return painted.get(layer);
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
  const look = coloured(layer, hues, recolour);
  if (projection) return raster(canvas, projection.size, projection.size ** 2, (into) => projection.look(look.samples, into));
  look.mixing ??= mixingOf(layer.labels, layer.columns);
  look.blended ??= blendMixed(look.samples, look.mixing, layer.columns);
  raster(canvas, layer.columns, look.blended.length, (into) => into.set(look.blended));
}

/** `width` is the canvas's, in CSS pixels, which sets that of the contours. */
export function paintField(canvas, layer, width, { projection } = {}) {
  const [levels, size] = projection ? [projection.blend(layer.levels), projection.size] : [layer.levels, layer.columns];
  raster(canvas, size, levels.length, (into) => shadeField(levels, size, layer.shading, (0.9 * size) / width, into));
}

/** The sample whose colour was last painted at this place, and whether basins are finely mixed there. */
export function shownAt(layer, place) {
  const { samples, blended, mixing } = painted.get(layer) ?? {};
  if (!blended || !mixing[place]) return { place, mixed: false };
  return { place: likestSample(samples, blended[place], layer.columns, place), mixed: true };
}
