// The start, the step player, and the table of iterates.

import { onEntered, showText } from "../../kit/boxes.js";
import { dashSample } from "../../kit/dashes.js";
import { clamp, coordinateCells, debounced, element, fixedText, numberText, setText, swatch, withSubscripts } from "../../kit/dom.js";
import { pointAt } from "../../kit/lighting.js";
import { rowsOf, shownStep } from "../../kit/runs.js";
import { connectResiduals } from "./residuals.js";

// A short run plays slowly enough to follow. A long one speeds up, to end in about this many beats.
const BEAT_MILLISECONDS = 650;
const MOST_BEATS = 24;

const twinText = (listed) => `This is the twin −x of the listed pair with λ = ${listed}: at odd order, μ(−x) = −μ(x).`;

/** How a run ended. One that was made during a drag has no words yet. */
function endingText({ explanation, twin }) {
  return explanation && twin ? `${explanation} ${twinText(twin)}` : explanation;
}

export function connectTrace(root, link) {
  const find = (selector) => root.querySelector(selector);
  const [slider, play, body] = [find("#step-slider"), find("#step-play"), find("#iterates tbody")];
  // A method that was only just chosen may have no run yet.
  const run = () => link.data.runs.globes[link.choices.method] ?? link.data.runs.globes.oncm;
  // The Step tab shows the step that leaves a point, so there the whole run means its first step.
  const step = () => (link.choices.tab === "step" && link.choices.step === "" ? 0 : shownStep(link.choices.step, run()));
  const goTo = (wanted) => {
    const whole = wanted >= run().steps && link.choices.tab !== "step";
    link.set({ step: whole ? "" : String(clamp(wanted, 0, run().steps)) });
  };
  let timer = null;
  connectResiduals(root, link);

  function setPlaying(on) {
    clearInterval(timer);
    play.setAttribute("aria-pressed", String(on));
    play.setAttribute("aria-label", on ? "Pause" : "Play");
    timer = on ? setInterval(beat, BEAT_MILLISECONDS) : null;
    if (on && step() >= run().steps) goTo(0);
  }
  function beat() {
    if (step() >= run().steps) return setPlaying(false);
    goTo(step() + (step() < 8 ? 1 : Math.ceil(run().steps / MOST_BEATS)));
  }
  const player = {
    move(by) {
      if (!link.data.runs) return;
      setPlaying(false);
      goTo(step() + by);
    },
    toggle: () => link.data.runs && setPlaying(!timer),
  };

  onEntered(find("#start"), (text) => link.set({ start: text, step: link.choices.tab === "step" ? "0" : "" }));
  play.addEventListener("click", player.toggle);
  find("#step-back").addEventListener("click", () => player.move(-1));
  find("#step-forward").addEventListener("click", () => player.move(1));
  slider.addEventListener("input", () => player.move(Number(slider.value) - step()));

  let listed = null;
  const highlight = () => {
    body.querySelector(".chosen")?.classList.remove("chosen");
    const row = link.choices.step === "" ? null : body.children[step()];
    row?.classList.add("chosen");
    if (row) find("#iterates").scrollTop = row.offsetTop - 3 * row.offsetHeight;
  };
  const list = debounced(() => {
    if (link.moving) return;
    listed = run();
    const more = link.data.runs.dimension > listed.width ? ["…"] : [];
    const line = ({ point, value, residual }, position) =>
      element(
        "tr",
        { class: "pickable", onclick: () => player.move(position - step()) },
        element("th", { scope: "row" }, String(position)),
        element("td", { class: "vector" }, coordinateCells([...point.map((each) => fixedText(each, point.length > 3 ? 3 : 6)), ...more])),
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
      slider.max = run().steps;
      slider.value = step();
      setText(find("#step-count"), `step ${step()} of ${run().steps}`);
      for (const line of root.querySelectorAll(".ending")) line.replaceChildren(...withSubscripts(endingText(run())));
      if (link.choices.tab !== "trace") return;
      body.classList.toggle("stale", listed !== run());
      if (listed === run()) highlight();
      else list();
    },
    ["runs", "choices"],
  );
  link.on("rested", list, ["runs"]);
  link.on("requested", () => timer && link.requests.at(-1).kind === "visit" && setPlaying(false));
  return player;
}
