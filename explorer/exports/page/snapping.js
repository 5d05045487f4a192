// The ω slider may stop only where the file carries a list of eigenpairs.

import { Link } from "../../link/link.js";
import { nearestOmega } from "./server/choices.js";
import { numberOf } from "./server/reading.js";

export class SnappingLink extends Link {
  #keyed = false;

  constructor(model, slider) {
    super(model);
    slider.addEventListener("keydown", () => (this.#keyed = true), { capture: true });
    slider.parentElement.addEventListener("keydown", () => (this.#keyed = false));
  }

  set(values) {
    if (!(this.moving || this.#keyed) || String(Object.keys(values)) !== "omega") return super.set(values);
    const [from, to] = [this.choices.omega, values.omega].map(numberOf);
    // A key always moves the slider, even when its step is shorter than the gap to the next stop.
    const reachable = this.data.omega.carried.filter(([value]) => !this.#keyed || (value - from) * (to - from) > 0);
    const [value, text] = nearestOmega(reachable, to) ?? [from];
    if (value !== from) super.set({ omega: text });
  }
}
