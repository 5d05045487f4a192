// The work that a worker is given: labels, cycles or a field's heights, for some samples of a window.

import { heightsAt } from "./fields.js";
import { pointsOf } from "./windows.js";
import { Labeller } from "./labelling.js";

// A task stops after this long, so that a new picture never waits for a stale one.
const TASK_MILLISECONDS = 14;
const BATCHES = [48, 1024];

/** Arrays with an entry for each of the first `done` samples. The rest are left for another task. */
export function perform({ window, samples, problem, step, field, seeksCycles }) {
  if (seeksCycles) return { arrays: {}, cycles: new Labeller(problem).findCycles(pointsOf(window, samples)) };
  if (field) return { done: samples.length, arrays: { heights: heightsAt(problem.tensor, pointsOf(window, samples), field) } };
  const [labeller, began] = [new Labeller(problem), performance.now()];
  const arrays = { labels: new Int16Array(samples.length), steps: new Uint16Array(samples.length) };
  let [done, batch, spent] = [0, BATCHES[0], 0];
  while (done < samples.length && spent < TASK_MILLISECONDS) {
    const starts = pointsOf(window, samples.subarray(done, done + batch));
    const { labels, steps } = step === null ? labeller.label(starts) : labeller.nearestAfter(starts, step);
    arrays.labels.set(labels, done);
    arrays.steps.set(steps, done);
    done += labels.length;
    const took = performance.now() - began - spent;
    batch = took < TASK_MILLISECONDS / 6 ? Math.min(2 * batch, BATCHES[1]) : Math.max(batch >> 1, BATCHES[0]);
    spent += took;
  }
  return { done, arrays };
}
