// The Step tab: the numbers of one step, beside its geometry.

import { dashSample } from "../../kit/dashes.js";
import { element, factList, fixedText, numberText } from "../../kit/dom.js";
import { connectPlotly } from "../../kit/plotly.js";
import { SHOWN_COORDINATES, rowsOf, shownStep } from "../../kit/runs.js";

// The matrix that a step solves with is H_p for all but NCM.
const matrixOf = (method) => (method === "ncm" ? "A" : "H_p");

export function connectStep(root, link) {
  connectPlotly(root.querySelector("#step-figure"), link, "step");
  link.on("stepKey", ({ methods, chosen, exact, plane }) => {
    const entry = (symbol, text, bold) => element("li", { class: bold && "chosen" }, symbol, text);
    root.querySelector("#step-key").replaceChildren(
      ...Object.entries(methods).map(([globe, name]) => entry(dashSample(link, globe), name, globe === chosen)),
      exact ? entry(element("span", { class: "band", style: `--hue: ${exact}` }), "exact: x* − x") : "",
      entry(element("span", { class: "landing" }), "return to the sphere"),
      entry(element("span", { class: "plane" }), plane),
    );
  });
  link.on(
    ["runs", "choices"],
    () => {
      const { tab, method, step } = link.choices;
      const run = link.data.runs.globes[method];
      if (tab !== "step" || !run) return;
      const row = rowsOf(run)[shownStep(step || "0", run)];
      const point = row.point.slice(0, SHOWN_COORDINATES).map((value) => fixedText(value, row.point.length > 3 ? 3 : 6));
      const facts = [
        ["x", `(${point.join(", ")}${link.data.runs.dimension > SHOWN_COORDINATES ? ", …" : ""})`],
        ["μ", numberText(row.value, 9)],
        ["residual ‖g‖", numberText(row.residual), "Zero just at eigenvectors"],
        ["step length", numberText(row.length)],
        method === "hopm" && ["shift α", numberText(row.shift)],
        !["hopm", "own"].includes(method) && [`condition of ${matrixOf(method)}`, numberText(row.condition), "The condition number of the matrix that this step solves with"],
        ["order here", numberText(row.order, 2), "From the last three errors: 1 is linear, 2 is quadratic"],
        ["order of the run", run.order, "The estimated order of convergence: 1 is linear, 2 is quadratic"],
      ];
      root.querySelector("#step-facts").replaceChildren(...factList(facts.filter(Boolean)));
    },
    ["runs", "choices"],
  );
}
