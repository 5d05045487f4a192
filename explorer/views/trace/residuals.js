// The plot of ‖g‖ against the step, for each method's run.

import { connectFigure, placeCursor, showMarks, showMethodLines } from "../../kit/figure.js";
import { isFaint, onLit } from "../../kit/lighting.js";
import { rowsOf } from "../../kit/runs.js";

// An exact zero has no place on a log axis, so it is drawn at the level of rounding.
const FLOOR = 1e-17;
const MOST_DOTS = 80;

/** The run of `method` has a dot at each step. Those that miss the `lit` pair are faint. */
function showRuns(figure, { globes, norm }, method, lit) {
  const [lines, ends] = [{}, []];
  for (const [globe, run] of Object.entries(globes)) {
    const { colour, label, shape } = run;
    const y = rowsOf(run).map((row) => Math.max(row.residual, FLOOR * norm));
    const faint = isFaint(lit, label);
    lines[globe] = { x: [...y.keys()], y, colour, faint };
    if (shape) ends.push({ x: run.steps, y: y.at(-1), shape, colour, faint });
  }
  showMethodLines(figure, lines);
  showMarks(figure.parts("marks")[0], ends);
  const { x, y } = lines[method]?.x.length <= MOST_DOTS && !lines[method].faint ? lines[method] : { x: [], y: [] };
  figure.parts("dots")[0].data_source.data = { x, y };
  const longest = Math.max(4, ...Object.values(globes).map((run) => run.steps));
  const [plot, top] = [figure.root, 4 * Math.ceil(Math.log10(norm) / 4)];
  plot.x_range.setv({ start: -0.02 * longest, end: 1.05 * longest });
  plot.y_range.setv({ start: (FLOOR * norm) / 20, end: 20 * norm });
  plot.left[0].ticker.ticks = [0, 4, 8, 12, 16, 20].map((drop) => 10 ** (top - drop));
}

export function connectResiduals(root, link) {
  const slot = root.querySelector("[data-slot=residuals]");
  let [latest, drawn, lit] = [null, null, null];
  const dimIfStale = () => slot.classList.toggle("stale", drawn !== null && drawn !== link.data.runs);
  const refill = connectFigure(slot, link, "traceFigure", (figure) => {
    const wanted = [latest, link.choices.method, lit];
    if (latest && wanted.some((part, place) => part !== figure.shown?.[place])) showRuns(figure, ...(figure.shown = wanted));
    placeCursor(figure, link.choices.step === "" ? null : Number(link.choices.step));
    drawn = latest;
    dimIfStale();
  });
  // Drawing it takes as long as a globe, so the globes come first.
  const update = () => link.choices.tab === "trace" && !link.moving && !link.sharpening && refill();
  link.on("runs", (runs) => (latest = runs.brief ? latest : runs));
  link.on("runs", dimIfStale);
  link.on(["sharpened", "runs", "choices"], update);
  onLit(link, (label) => {
    lit = label;
    update();
  });
}
