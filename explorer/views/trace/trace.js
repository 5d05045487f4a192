// The start, and each method's run from it.

import { onEntered, showText } from "../../kit/boxes.js";
import { dashSample } from "../../kit/dashes.js";
import { coordinateCells, debounced, element, fixedText, numberText, swatch, withSubscripts } from "../../kit/dom.js";
import { pointAt } from "../../kit/lighting.js";
import { SHOWN_COORDINATES, rowsOf } from "../../kit/runs.js";
import { connectPlayer } from "./player.js";
import { connectResiduals } from "./residuals.js";

const twinText = (listed) => `This is the twin −x of the listed pair with λ = ${listed}: at odd order, μ(−x) = −μ(x).`;

/** How a run ended. One that was made during a drag has no words yet. */
function endingText({ explanation, twin }) {
  return explanation && twin ? `${explanation} ${twinText(twin)}` : explanation;
}

export function connectTrace(root, link) {
  const find = (selector) => root.querySelector(selector);
  const body = find("#iterates tbody");
  // A method that was only just chosen may have no run yet.
  const run = () => link.data.runs.globes[link.choices.method] ?? link.data.runs.globes.oncm;
  const player = connectPlayer(root, link, run);
  const { step } = player;
  connectResiduals(root, link);
  onEntered(find("#start"), (text) => link.set({ start: text, step: link.choices.tab === "step" ? "0" : "" }));

  let listed = null;
  const highlight = () => {
    body.querySelector(".chosen")?.classList.remove("chosen");
    const row = link.choices.step === "" ? null : body.children[Math.min(step(), run().steps)];
    row?.classList.add("chosen");
    if (row) find("#iterates").scrollTop = row.offsetTop - 3 * row.offsetHeight;
  };
  const list = debounced(() => {
    if (link.moving) return;
    listed = run();
    const more = link.data.runs.dimension > SHOWN_COORDINATES ? ["…"] : [];
    const line = ({ point, value, residual }, position) =>
      element(
        "tr",
        { class: "pickable", onclick: () => player.move(position - step()) },
        element("th", { scope: "row" }, String(position)),
        element("td", { class: "vector" }, coordinateCells([...point.slice(0, SHOWN_COORDINATES).map((each) => fixedText(each, point.length > 3 ? 3 : 6)), ...more])),
        element("td", {}, numberText(value, 8)),
        element("td", {}, numberText(residual, 2)),
      );
    body.replaceChildren(...rowsOf(listed).map(line));
    body.classList.remove("stale");
    highlight();
  }, 120);

  link.onCalmly("runs", (runs) => {
    const outcome = ([globe, each]) =>
      element(
        "li",
        { "data-run": globe, onpointerenter: () => each.label >= 0 && pointAt(link, each.label), onpointerleave: () => pointAt(link, null) },
        dashSample(link, globe, each.colour),
        element("b", {}, each.name),
        each.twin && element("small", { title: twinText(each.twin) }, "at −x"),
        element("span", {}, swatch(each.shape ?? "patch", each.colour), each.result),
      );
    find("#outcomes").replaceChildren(...Object.entries(runs.globes).map(outcome));
  });
  link.onCalmly(
    ["runs", "choices"],
    () => {
      showText(find("#start"), link.data.runs.start);
      for (const line of root.querySelectorAll(".ending")) line.replaceChildren(...withSubscripts(endingText(run())));
      if (link.choices.tab !== "trace") return;
      if (listed === run()) highlight();
      else list();
    },
    ["runs", "choices"],
  );
  link.on(["runs", "choices"], () => body.classList.toggle("stale", listed !== run()), ["runs", "choices"]);
  link.on("rested", list, ["runs"]);
  return player;
}
