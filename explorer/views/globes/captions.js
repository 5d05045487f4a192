// The words that go with a globe: its label for screen readers, and below it a caption or a colour bar.

import { element } from "../../kit/dom.js";
import { FIELD_RAMP } from "../../style/painting.json";

const FIELD_NAMES = { mu: "μ", residual: "μ’s residual f = ½‖g‖²", determinant: "μ’s curvature det Hₚ" };

export function showLabel({ name, figure, ball }, { title, field, variants }) {
  const subject = name === "field" ? FIELD_NAMES[field] : `${figure.querySelector("b").textContent} basins`;
  ball.setAttribute("aria-label", `${subject} of ${title}${variants[name] ? ` (${variants[name]})` : ""}`);
}

/** A narrow globe's caption breaks at its dot. */
export function showCaption(caption, text) {
  if (!text || text === caption.textContent) return;
  const [reach, speed] = text.split(" · ");
  caption.replaceChildren(...(speed ? [reach, element("span", { class: "dot" }, " · "), speed] : [reach]));
}

export function showScale(caption, { ticks, shading: { knots } }) {
  if (caption.dataset.ticks === String(ticks)) return;
  caption.dataset.ticks = ticks;
  const [first, last] = [knots[0][1], knots.at(-1)[1]];
  const along = (position) => `${(100 * (position - first)) / (last - first)}%`;
  const stops = FIELD_RAMP.map((colour, place, all) => `${colour} ${along(place / (all.length - 1))}`);
  const bar = element("span", { class: "ramp", style: `background: linear-gradient(90deg, ${stops})` });
  const labels = ticks.map(([position, text]) => element("span", { class: "tick", style: `left: ${along(position)}` }, text));
  caption.replaceChildren(element("span", { class: "colour-bar" }, bar, labels));
}
