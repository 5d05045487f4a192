// The button that moves the main slider to and fro.

import { setText } from "../../kit/dom.js";

const SWEEP_MILLISECONDS = 16_000;
const PAUSE_AT_STOP = 1200;
// After a longer wait, as in a hidden tab, the sweep goes on from where it was.
const LONGEST_FRAME = 100;

export class Sweep {
  #button;
  #slider;
  #choose;
  #run = null;

  constructor(button, slider, choose) {
    [this.#button, this.#slider, this.#choose] = [button, slider, choose];
    button.addEventListener("click", () => (this.isOn ? this.stop() : this.#start()));
  }

  get isOn() {
    return Boolean(this.#run);
  }

  stop() {
    if (this.#run) this.#setRun(null);
  }

  #setRun(run) {
    this.#run = run;
    this.#button.setAttribute("aria-pressed", String(this.isOn));
    setText(this.#button.querySelector("span"), run ? "Pause" : "Sweep");
  }

  #start() {
    const slider = this.#slider;
    if (!slider.scale) return;
    const run = { value: slider.value, sign: slider.value < slider.scale.high ? 1 : -1, time: performance.now() };
    this.#setRun(run);
    const advance = (now) => {
      if (this.#run !== run) return;
      requestAnimationFrame(advance);
      if (now <= run.time) return;
      const [from, { low, high }] = [run.value, slider.scale];
      run.value += (run.sign * (high - low) * Math.min(now - run.time, LONGEST_FRAME)) / SWEEP_MILLISECONDS;
      run.time = now;
      const stop = slider.stopBetween(from, run.value);
      if (stop) Object.assign(run, { value: stop[0], time: now + PAUSE_AT_STOP });
      if (run.value >= high || run.value <= low) run.sign = run.value >= high ? -1 : 1;
      this.#choose(stop ? stop[1] : slider.notch(run.value));
    };
    requestAnimationFrame(advance);
  }
}
