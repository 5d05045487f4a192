// The Bifurcation tab: the diagram, with a cursor at ω, and its controls.

import { element, setText } from "../../kit/dom.js";
import { connectFigure, pointingAt } from "../../kit/figure.js";
import { onLit } from "../../kit/lighting.js";
import { followOmega, showFamily, showStrands, showWindow } from "./diagram.js";

export function connectBifurcation(root, link) {
  const family = root.querySelector("#family");
  family.addEventListener("change", () => link.set({ tensor: "t-omega", dimension: family.value, along: "" }));
  link.on(["choices", "texts"], () => {
    const { tensor, dimension, along } = link.choices;
    const offered = tensor === "t-omega" && !along && family.querySelector(`option[value="${Number(dimension)}"]`);
    family.options[0].text = link.data.omega?.constants?.length ? "Your formula" : `T + ${link.data.omega?.label ?? "ω"}S`;
    family.value = offered ? dimension : "";
  });
  const frame = root.querySelector("[data-slot=diagram]");
  let [lit, shown] = [null, null];
  function fill(figure) {
    const { strands, occupants, omega } = link.data;
    if (!strands || link.choices.tab !== "bifurcation") return;
    if (figure.family !== strands) showFamily(figure, strands, omega.label ?? omega.name);
    if (occupants?.family === strands.family) showStrands(figure, strands, occupants.pairs, lit);
    followOmega((shown = figure), strands, omega.value);
  }
  const refill = connectFigure(frame, link, "bifurcationFigure", fill, {
    tap: ({ x, origin }) => link.request("diagram_tap", { omega: x, width: origin.x_range.end - origin.x_range.start }),
    rangesupdate: () => shown && link.data.strands && showWindow(shown, link.data.strands.span),
    ...pointingAt(link, (plot) => plot.marks ?? []),
  });
  link.on(["strands", "occupants", "omega", "choices"], refill);
  onLit(link, (label) => {
    lit = label;
    refill();
  });
  link.on("diagram", ({ note, signs = "", reading = "", events, busy, empty }) => {
    frame.classList.toggle("blank", empty);
    // A polynomial's own parameter takes the place of ω.
    const named = (text) => text.replaceAll("ω", link.data.omega?.label ?? "ω");
    // With no diagram to come, the reason takes its place.
    const reason = root.querySelector("#no-diagram");
    reason.hidden = !empty || busy;
    setText(reason, reason.hidden ? "" : named(note));
    setText(root.querySelector("#diagram-note"), reason.hidden ? named(note) : "");
    setText(root.querySelector("#diagram-signs"), named(signs));
    setText(root.querySelector("#diagram-reading"), named(reading));
    frame.setAttribute("aria-busy", String(busy));
    const button = ({ omega, text }) => element("button", { class: "button", onclick: () => link.set({ omega }) }, named(text));
    root.querySelector("#events").replaceChildren(...events.map(button));
  });
}
