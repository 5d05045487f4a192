// Each method's run from the chosen start, as views/trace/view.py would send it.

import { dot } from "../../../kit/camera.js";
import { counted, numberText } from "../../../kit/dom.js";
import { COPIED, CREEPING } from "../../../kit/picture.js";
import { FAILURE } from "../../../style/painting.json";
import { measure } from "../engine/fields.js";
import { Labeller } from "../engine/labelling.js";
import { inSpace } from "../engine/windows.js";
import { tidy } from "./words.js";

// After the point come μ and ‖g‖, and then the Step tab's numbers, which only a recording has.
const FURTHER_COLUMNS = 6;
const DIGITS = [3, 4, 6, 9, 12];
const ENDINGS = { "step-limit": "not settled after", singular: "singular after", stalled: "stalled after", cycle: "in a cycle after" };

function explanation({ outcome, steps, value, residual }, creeping, scale) {
  const when = steps ? `after ${counted(steps, "step")}` : "at the start";
  if (outcome === "converged" && creeping) return `Stopped ${when} beside an eigenvector. Left to go on, it slides off.`;
  return {
    converged: `Converged ${when}, to an eigenvector with λ = ${tidy(value, scale, 6)}.`,
    stalled: `Stalled ${when}, though ‖g‖ is still ${numberText(residual * scale)}. This is no eigenvector.`,
    singular: `Stopped ${when}: the step gives no next point here. Move the start a little.`,
    cycle: `Caught in a cycle ${when}: it keeps returning to the same points.`,
    "step-limit": `${creeping ? "Still creeping toward an eigenvector" : "Not settled"} at the limit of ${counted(steps, "step")}.`,
  }[outcome];
}

function runData(problem, start, { marks, colours }) {
  const [labeller, { scale, dimension }] = [new Labeller(problem), problem.tensor], columns = dimension + FURTHER_COLUMNS;
  const [run, { labels, steps }] = [labeller.runner.path(start), labeller.label(Float64Array.from(start))];
  const rows = new Float64Array(columns * run.points.length).fill(NaN);
  run.points.forEach((point, step) => {
    const { mu, residual } = measure(problem.tensor, ...point);
    rows.set([...point.slice(0, dimension), mu * scale, Math.sqrt(2 * residual) * scale], columns * step);
  });
  const [label, creeping, count] = [labels[0], steps[0] >= CREEPING, counted(run.steps, "step")];
  const { vector, kinds } = marks[label] ?? {};
  const unfinished = `${creeping ? "still creeping after" : ENDINGS[run.outcome]} ${count}`;
  const isTwin = problem.tensor.order % 2 && run.outcome === "converged" && tidy(run.value, scale).startsWith("−");
  return {
    name: problem.settings.method.title,
    steps: run.steps,
    width: dimension,
    rows: rows.buffer,
    colour: colours[label] ?? FAILURE,
    label,
    shape: run.outcome === "converged" && vector ? kinds[Number(dot(inSpace(vector), run.points.at(-1)) < 0)] : null,
    result: run.outcome === "converged" ? `λ = ${tidy(run.value, scale)} in ${count}` : unfinished,
    twin: isTwin ? tidy(-run.value, scale) : null,
    explanation: explanation(run, creeping, scale),
  };
}

/** `problems` has one for each globe that runs. */
export function runsData(problems, start, { tensor, legend }) {
  const globes = Object.entries(problems).map(([globe, problem]) => [globe, runData(problem, inSpace(start), legend)]);
  return { start: start.join(", "), dimension: tensor.dimension, norm: tensor.scale, brief: false, globes: Object.fromEntries(globes) };
}

/** `sample` in as few digits as leave every method's end and step count as they were drawn. */
export function shortestStart(problems, sample) {
  const candidates = [...DIGITS.map((digits) => sample.map((value) => Number(value.toFixed(digits)))), sample];
  const found = Object.values(problems).map((problem) => new Labeller(problem).label(Float64Array.from(candidates.flat())));
  const agrees = (row) => found.every(({ labels, steps }) => labels[row] === labels.at(-1) && steps[row] % COPIED === steps.at(-1) % COPIED);
  return candidates.find((_, row) => agrees(row));
}
