// The map's colourings. Each gives the `key` that explains it, and may `recolour` the samples for the painter.

import { alongRamp, channels, pixel } from "../../kit/colours.js";
import { counted } from "../../kit/dom.js";
import { isFaint } from "../../kit/lighting.js";
import { COPIED, CREEPING, FAILED } from "../../kit/picture.js";
import { percent } from "../../kit/shares.js";
import { FAILURE, UNLIT } from "../../style/painting.json";

// Few to many steps: Smith and van der Walt's viridis, reversed.
const STEP_RAMP = ["#fde725", "#5ec962", "#21918c", "#3b528b", "#440154"];
// No hues, since those stand for eigenpairs.
const [AGREE, DISAGREE] = ["#d9dee5", "#2a3140"];
// The ramp ends at this quantile of the step counts, so that a few slow starts do not take it all.
const SLOWEST = 0.995;
const MOST_CYCLES = 4;

export function byPair({ cycles }, step) {
  const text = step === null ? "Darker took more steps." : `The nearest eigenvector after ${counted(step, "step")}.`;
  return { key: [["", text], ...cycles.slice(0, MOST_CYCLES).map(({ colour, name }) => [colour, name])] };
}

/** On a log scale, over the range in view. */
export function bySteps({ labels, steps }, lit) {
  const settled = steps.filter((count, place) => labels[place] >= 0 && count < CREEPING).map((count) => Math.max(count % COPIED, 1)).sort();
  const fewest = settled[0] ?? 1;
  const most = Math.max(settled[Math.floor(SLOWEST * (settled.length - 1))] ?? 0, fewest + 1);
  const table = Array.from({ length: most + 1 }, (_, count) => pixel(...alongRamp(STEP_RAMP, Math.log(count / fewest) / Math.log(most / fewest))));
  return {
    key: [[`linear-gradient(90deg, ${STEP_RAMP})`, `${fewest} to ${most} or more steps`], [FAILURE, "failed"]],
    recolour: (place) => (labels[place] === FAILED || isFaint(lit, labels[place]) ? 0 : table[Math.min(steps[place] % COPIED, most)]),
  };
}

export function byDisagreement({ labels }, other, names, lit) {
  const [agree, disagree, unlit] = [AGREE, DISAGREE, UNLIT].map((colour) => pixel(...channels(colour)));
  let [inside, differ] = [0, 0];
  labels.forEach((label, place) => {
    inside += label >= FAILED;
    differ += label !== other.labels[place];
  });
  return {
    key: [[DISAGREE, `${names.join(" and ")} differ: ${percent(differ / inside || 0)}`], [AGREE, "agree"]],
    recolour: (place) => (isFaint(lit, labels[place]) ? unlit : labels[place] === other.labels[place] ? agree : disagree),
  };
}
