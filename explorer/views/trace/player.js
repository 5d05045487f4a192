// The step player. It follows one method's run, and with the starts released, all their dots too.

import { clamp, setText } from "../../kit/dom.js";

// A short run plays slowly enough to follow. A long one speeds up, to end in about this many beats.
const BEAT_MILLISECONDS = 650;
const MOST_BEATS = 24;
// Beats are single steps up to here, for one run and for dots. After that the dots' steps grow by a share.
const [SINGLE_STEPS, SINGLE_DOT_STEPS, DOT_GROWTH] = [8, 12, 0.25];
// Dots that are caught in cycles hop up to the power method's step limit.
const HOPPING_STEPS = 1000;

/** `run()` gives the run that is followed. */
export function connectPlayer(root, link, run) {
  const find = (selector) => root.querySelector(selector);
  const [slider, play, release] = [find("#step-slider"), find("#step-play"), find("#release")];
  let timer = null;
  const last = () => Math.max(run().steps, link.swarm?.hopping ? HOPPING_STEPS : (link.swarm?.last ?? 0));
  // The Step tab shows the step that leaves a point, so there the whole run means its first step.
  const step = () => (link.choices.step !== "" ? Math.min(Number(link.choices.step), last()) : link.choices.tab === "step" ? 0 : last());
  const goTo = (wanted) => link.set({ step: wanted >= last() && link.choices.tab !== "step" ? "" : String(clamp(wanted, 0, last())) });

  function stride() {
    if (!link.swarm) return step() < SINGLE_STEPS ? 1 : Math.ceil(last() / MOST_BEATS);
    if (link.swarm.done && step()) return last();
    return link.swarm.hopping || step() < SINGLE_DOT_STEPS ? 1 : Math.ceil(DOT_GROWTH * step());
  }
  function setPlaying(on) {
    clearInterval(timer);
    play.setAttribute("aria-pressed", String(on));
    play.setAttribute("aria-label", on ? "Pause" : "Play");
    timer = on ? setInterval(() => (step() >= last() ? setPlaying(false) : goTo(step() + stride())), BEAT_MILLISECONDS) : null;
    if (on && step() >= last()) goTo(0);
  }
  const player = {
    step,
    move(by) {
      if (!link.data.runs) return;
      setPlaying(false);
      goTo(step() + by);
    },
    toggle: () => link.data.runs && setPlaying(!timer),
  };

  play.addEventListener("click", player.toggle);
  find("#step-back").addEventListener("click", () => player.move(-1));
  find("#step-forward").addEventListener("click", () => player.move(1));
  slider.addEventListener("input", () => player.move(Number(slider.value) - step()));
  release.addEventListener("click", () => {
    const on = link.choices.swarm !== "1";
    link.set({ swarm: on ? "1" : "0", step: on ? "0" : "" });
    if (link.data.runs) setPlaying(on && !matchMedia("(prefers-reduced-motion: reduce)").matches);
  });
  link.onCalmly(
    ["runs", "choices", "swarmMoved"],
    () => {
      slider.max = last();
      slider.value = step();
      setText(find("#step-count"), `step ${step()} of ${last()}`);
      release.ariaPressed = String(link.choices.swarm === "1");
    },
    ["runs", "choices"],
  );
  link.on("requested", () => timer && link.requests.at(-1).kind === "visit" && setPlaying(false));
  return player;
}
