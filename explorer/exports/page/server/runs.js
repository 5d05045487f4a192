// Each method's run from the chosen start, as views/trace/view.py would send it.

import { dot } from "../../../kit/camera.js";
import { counted } from "../../../kit/dom.js";
import { COPIED, CREEPING } from "../../../kit/picture.js";
import { FAILURE } from "../../../style/painting.json";
import { measure } from "../engine/fields.js";
import { Labeller } from "../engine/labelling.js";
import { inSpace } from "../engine/windows.js";
import { tidy } from "./words.js";

// After the point come μ and ‖g‖, and then the Step tab's numbers, which only a recording has.
const FURTHER_COLUMNS = 6;
const DIGITS = [3, 4, 6, 9, 12];

/** `endings` has each outcome's `brief` and `advice`, as the solvers word them. */
function wordsFor({ outcome, steps, value }, creeping, scale, endings) {
  const isConverged = outcome === "converged";
  const result = endings.brief[creeping && !isConverged ? "creeping" : outcome].replace("{value}", tidy(value, scale)).replace("{steps}", counted(steps, "step"));
  return { result, explanation: isConverged && creeping ? "The run stopped beside an eigenvector. Left to go on, it slides off." : endings.advice[outcome] };
}

function runData(problem, start, { marks, colours }, endings) {
  const [labeller, { scale, dimension }] = [new Labeller(problem), problem.tensor], columns = dimension + FURTHER_COLUMNS;
  const [run, { labels, steps }] = [labeller.runner.path(start), labeller.label(Float64Array.from(start))];
  const rows = new Float64Array(columns * run.points.length).fill(NaN);
  run.points.forEach((point, step) => {
    const { mu, residual } = measure(problem.tensor, ...point);
    rows.set([...point.slice(0, dimension), mu * scale, Math.sqrt(2 * residual) * scale], columns * step);
  });
  const [label] = labels, { vector, kinds } = marks[label] ?? {};
  const isTwin = problem.tensor.order % 2 && run.outcome === "converged" && tidy(run.value, scale).startsWith("−");
  return {
    name: problem.settings.method.title,
    steps: run.steps,
    width: dimension,
    rows: rows.buffer,
    colour: colours[label] ?? FAILURE,
    label,
    shape: run.outcome === "converged" && vector ? kinds[Number(dot(inSpace(vector), run.points.at(-1)) < 0)] : null,
    twin: isTwin ? tidy(-run.value, scale) : null,
    ...wordsFor(run, steps[0] >= CREEPING, scale, endings),
  };
}

/** `problems` has one for each globe that runs. */
export function runsData(problems, start, { tensor, legend }, endings) {
  const globes = Object.entries(problems).map(([globe, problem]) => [globe, runData(problem, inSpace(start), legend, endings)]);
  return { start: start.join(", "), dimension: tensor.dimension, norm: tensor.scale, brief: false, globes: Object.fromEntries(globes) };
}

/** `sample` in as few digits as leave every method's end and step count as they were drawn. */
export function shortestStart(problems, sample) {
  const candidates = [...DIGITS.map((digits) => sample.map((value) => Number(value.toFixed(digits)))), sample];
  const found = Object.values(problems).map((problem) => new Labeller(problem).label(Float64Array.from(candidates.flat())));
  const agrees = (row) => found.every(({ labels, steps }) => labels[row] === labels.at(-1) && steps[row] % COPIED === steps.at(-1) % COPIED);
  return candidates.find((_, row) => agrees(row));
}
