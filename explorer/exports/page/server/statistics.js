// Numbers that describe a picture of basins. They must agree with solvers/analysis/basins/statistics.py.

import { COPIED, CREEPING, OUTSIDE } from "../../../kit/picture.js";
import { areasOf } from "../engine/windows.js";

const BOX = 5;

export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** The shares of `count` labels. Those of cycles follow them, and count as failed. */
export function summarize({ labels, steps }, window, count) {
  const [areas, shares, cycling, byStep] = [areasOf(window), new Array(count).fill(0), [], new Float64Array(COPIED)];
  let [failed, creeping] = [0, 0];
  for (let place = 0; place < labels.length; place++) {
    const label = labels[place], area = areas[place % areas.length];
    if (label >= 0 && label < count) {
      shares[label] += area;
      byStep[steps[place] % COPIED] += area;
      if (steps[place] >= CREEPING) creeping += area;
    } else if (label !== OUTSIDE) {
      failed += area;
      if (label >= count) cycling[label - count] = (cycling[label - count] ?? 0) + area;
    }
  }
  const labelled = sum(shares), share = (area = 0) => area / (labelled + failed || 1);
  let running = 0;
  const median = labelled ? byStep.findIndex((area) => (running += area) >= labelled / 2) : null;
  return { shares: shares.map(share), cycling: Array.from(cycling, share), failed: share(failed), creeping: share(creeping), median };
}

/** The mean of −Σ p ln p over the boxes that lie wholly on the sphere. */
export function basinEntropy({ labels, size, rows }) {
  const entropies = [];
  for (let top = 0; top + BOX <= rows; top += BOX) {
    for (let left = 0; left + BOX <= size; left += BOX) {
      const counts = new Map();
      for (let cell = 0; cell < BOX * BOX; cell++) {
        const label = labels[(top + Math.floor(cell / BOX)) * size + left + (cell % BOX)];
        counts.set(label, (counts.get(label) ?? 0) + 1);
      }
      if (!counts.has(OUTSIDE)) entropies.push(sum([...counts.values()].map((count) => (count / BOX ** 2) * Math.log(BOX ** 2 / count))));
    }
  }
  return sum(entropies) / entropies.length || 0;
}
