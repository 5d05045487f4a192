// Results as the page words them. It must agree with style/words.py and the captions in views/globes/view.py.

import { counted, numberText } from "../../../kit/dom.js";
import { sum } from "./statistics.js";

/** What is only rounding error beside `size` reads 0. */
export function tidy(value, size) {
  return numberText(Math.abs(value) < 1e-12 * size ? 0 : value, 4);
}

export function caption({ shares, cycling, failed, creeping, median }, cycles) {
  const reach = `reaches ${shares.filter(Boolean).length} of ${shares.length}`;
  if (sum(cycling) > 0.5) return `${reach} · falls into ${counted(cycles.length, "cycle")}`;
  if (failed > 0.999) return `${reach} · ${failed > 1 - 1e-9 ? "fails everywhere" : "nearly always fails"}`;
  if (creeping > 0.5) return `${reach} · ${Math.round(100 * creeping)}% still creeping`;
  return `${reach} · median ${counted(median, "step")}`;
}

/** With true minus signs. */
export const signed = (text) => text.replaceAll("-", "−");

export function quoted(text) {
  return `“${text.length > 40 ? `${text.slice(0, 39)}…` : text}”`;
}
