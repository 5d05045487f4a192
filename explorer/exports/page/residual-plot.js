// ‖g‖ against the step, on a log axis. The dashboard draws this with Bokeh, which would outweigh the whole file.

import { dashOf } from "../../kit/dashes.js";
import { isFaint, onLit } from "../../kit/lighting.js";
import { rowsOf } from "../../kit/runs.js";

// An exact zero has no place on a log axis, so it is drawn at the level of rounding.
const FLOOR = 1e-17;
const MOST_DOTS = 80;
const LINE_WIDTH = 2.6, INK = "#14181f";

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

/** Runs that miss the `lit` pair are faint. */
function drawing(link, { width, height, em }, lit) {
  const [{ globes, norm }, { step, method }] = [link.data.runs, link.choices];
  const [left, right, top, bottom] = [4.4 * em, width - em, 0.8 * em, height - 2.8 * em];
  const longest = Math.max(4, ...Object.values(globes).map((run) => run.steps));
  const [low, high] = [Math.log10(norm) + Math.log10(FLOOR / 5), Math.log10(20 * norm)];
  const across = (position) => left + ((right - left) * position) / longest;
  const up = (power) => bottom - ((bottom - top) * (Math.min(power, high) - low)) / (high - low);
  const [parts, lines, dots] = [[], [], []];

  for (let power = 4 * Math.floor(high / 4); power > low; power -= 4) {
    const raised = shape("tspan", { dy: "-0.45em", "font-size": "0.75em" }, String(power).replace("-", "−"));
    parts.push(shape("line", { class: "rule", x1: left, x2: right, y1: up(power), y2: up(power) }));
    parts.push(shape("text", { x: left - 0.4 * em, y: up(power) + 0.35 * em, "text-anchor": "end" }, "10", raised));
  }
  const decade = 10 ** Math.floor(Math.log10(longest / 4));
  const gap = [1, 2, 5, 10].map((lead) => lead * decade).find((each) => longest / each <= 6);
  for (let position = 0; position <= longest; position += gap) {
    parts.push(shape("line", { class: "rule", x1: across(position), x2: across(position), y1: top, y2: bottom }));
    parts.push(shape("text", { x: across(position), y: bottom + 1.2 * em, "text-anchor": "middle" }, String(position)));
  }
  parts.push(shape("text", { x: (left + right) / 2, y: height - 0.4 * em, "text-anchor": "middle" }, "step"));
  parts.push(shape("text", { transform: `translate(${1.3 * em} ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, "residual ‖g‖"));

  for (const [globe, run] of Object.entries(globes)) {
    const points = rowsOf(run).map((row, position) => [across(position), up(Math.log10(Math.max(row.residual, FLOOR * norm)))]);
    // The solid line is wider and lies beneath, since the Newton methods' runs often coincide.
    const dash = dashOf(link, globe, LINE_WIDTH), thickness = dash.length ? LINE_WIDTH : 1.8 * LINE_WIDTH;
    const line = (stroke, wide) => shape("polyline", { points: points.join(" "), stroke, "stroke-width": wide, "stroke-dasharray": dash.join(" ") });
    const faint = isFaint(lit, run.label);
    lines[dash.length ? "push" : "unshift"](shape("g", { opacity: faint ? 0.2 : 1 }, line(INK, thickness + 1.5), line(run.colour, thickness)));
    if (globe === method && !faint && points.length <= MOST_DOTS) dots.push(...points.map(([cx, cy]) => shape("circle", { cx, cy, r: 0.2 * em, fill: "#fff", stroke: INK })));
  }
  const at = across(Math.min(Number(step), longest));
  if (step !== "") parts.push(shape("line", { class: "cursor", x1: at, x2: at, y1: top, y2: bottom }));
  return shape("svg", { class: "residuals", "aria-label": "The residual of each run, against the step" }, ...parts, ...lines, ...dots);
}

export function connectResidualPlot(root, link) {
  const slot = root.querySelector("[data-slot=residuals]");
  let [room, lit] = [null, null];
  function draw() {
    if (!room?.width || !link.data.runs) return;
    slot.replaceChildren(drawing(link, room, lit));
  }
  slot.classList.add("drawn");
  link.onCalmly(["runs", "choices"], draw);
  onLit(link, (label) => {
    lit = label;
    draw();
  });
  new ResizeObserver(() => {
    room = { width: slot.clientWidth, height: slot.clientHeight, em: parseFloat(getComputedStyle(slot).fontSize) };
    draw();
  }).observe(slot);
}
