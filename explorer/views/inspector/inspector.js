// The Inspector tab: one eigenpair, close up.

import { dashOf, dashSample } from "../../kit/dashes.js";
import { debounced, element, factList, numberText, setText, swatch, withSubscripts } from "../../kit/dom.js";
import { connectFigure, showMethodLines } from "../../kit/figure.js";
import { litHues, onLit } from "../../kit/lighting.js";
import { rowsOf, shownStep } from "../../kit/runs.js";
import { CloseUp } from "./close-up.js";

const AXES_NOTE = "μ rises along a solid axis, and falls along a dashed one.";

function connectRadius(find, link) {
  const slider = find("#radius-slider");
  slider.addEventListener("input", () => link.set({ radius: (10 ** -Number(slider.value)).toPrecision(2) }));
  find("#fit-radius").addEventListener("click", () => link.set({ radius: "" }));
  link.on(["choices", "patches"], () => {
    const radius = Number(link.choices.radius || link.data.patches?.radius);
    find("#fit-radius").hidden = !link.choices.radius || link.choices.sphere !== "1";
    if (!radius) return;
    slider.value = -Math.log10(radius);
    setText(find("#radius"), numberText(radius, 2).replace("1.0×", ""));
  });
}

function connectReturns(find, link) {
  const plot = find("[data-slot=shares]");
  const showCurves = connectFigure(plot, link, "inspectorFigure", (figure) => {
    const { curves = {}, colour } = link.data.returns ?? {};
    showMethodLines(figure, Object.fromEntries(Object.entries(curves).map(([globe, curve]) => [globe, { ...curve, colour }])));
  });
  link.on("returns", showCurves);
  link.on(["returns", "inspector"], () => {
    const { returns, inspector } = link.data;
    if (!inspector) return;
    const current = returns?.key === inspector.key;
    find(".returns").hidden = inspector.isFamily;
    plot.setAttribute("aria-busy", String(!current && !inspector.isFamily));
    const verdicts = Object.entries(inspector.verdicts);
    find(".returns .key").replaceChildren(...verdicts.map(([globe, { name }]) => element("li", {}, dashSample(link, globe, globe === "oncm" && inspector.colour), name)));
    for (const [globe] of verdicts) setText(find(`[data-patch=${globe}] .returning`), (current && returns.lines[globe]) || "");
  });
}

function verdictWords({ name, tone, headline, reason, rate }) {
  return [
    element("b", { class: "patch-name" }, name),
    element("b", { class: `reach ${tone}` }, headline),
    element("p", { class: "reason" }, withSubscripts(reason)),
    element("p", { class: "rate", title: "The factor by which a step multiplies the error" }, rate),
    element("p", { class: "returning" }),
  ];
}

export function connectInspector(root, link) {
  const find = (selector) => root.querySelector(selector);
  const grid = find(".patches");
  let [closeUps, lit] = [[], null];
  find("#nudge").addEventListener("click", () => link.request("nudge"));
  connectRadius(find, link);

  const report = debounced(() => {
    const width = closeUps[0].node.clientWidth;
    if (width) link.tell("close_up_size", { pixels: Math.round(width * Math.max(devicePixelRatio, 1.5)) });
  }, 100);
  const sizes = new ResizeObserver(() => {
    draw();
    report();
  });

  /** A column for each of `names`, which are by globe. */
  function layOut(names) {
    if (String(Object.keys(names)) === String(closeUps.map(({ globe }) => globe))) return;
    const pick = (pixel) => link.request("pick_close_up", { pixel, size: link.data.patches?.size });
    closeUps = Object.entries(names).map(([globe, name]) => new CloseUp(globe, name, pick));
    for (const column of grid.querySelectorAll("[data-patch]")) column.remove();
    grid.prepend(...closeUps.map(({ globe, node }) => element("div", { "data-patch": globe }, node, element("div", { class: "patch-words" }))));
    grid.style.setProperty("--count", closeUps.length);
    grid.classList.toggle("crowded", closeUps.length > 4);
    sizes.disconnect();
    sizes.observe(closeUps[0].node);
  }

  link.on("inspector", (pair) => {
    find("#inspected").hidden = !pair;
    find("#uninspected").hidden = Boolean(pair);
    if (!pair) return;
    const verdicts = Object.entries(pair.verdicts);
    layOut({ field: "μ", ...Object.fromEntries(verdicts.map(([globe, { name }]) => [globe, name])) });
    find("#pair-name").replaceChildren(swatch(pair.shape, pair.colour), pair.name, element("span", { class: "place" }, pair.place));
    const write = (globe, ...words) => find(`[data-patch=${globe}] .patch-words`).replaceChildren(...words);
    write("field", element("dl", { id: "pair-facts" }, factList(pair.facts)), element("p", { class: pair.note ? "patch-note" : "patch-note axes" }, pair.note || AXES_NOTE));
    for (const [globe, verdict] of verdicts) write(globe, ...verdictWords(verdict));
    for (const { globe, name, node } of closeUps) {
      node.setAttribute("aria-label", `Close-up of ${globe === "field" ? name : `${name} basins`} around ${pair.name}`);
    }
  });
  connectReturns(find, link);

  function draw() {
    const { patches, inspector, runs, legend, style } = link.data;
    if (link.choices.tab !== "inspector" || !inspector || !legend || !style) return;
    const { radius, step } = link.choices;
    for (const closeUp of closeUps) {
      const { globe, node } = closeUp;
      const current = patches?.key === inspector.key;
      // The attribute is absent at rest, which sets these pictures apart from the globes.
      if (current && patches.asked === (radius ? Number(radius) : null)) node.removeAttribute("aria-busy");
      else node.setAttribute("aria-busy", "true");
      if (!current || !node.clientWidth) continue;
      closeUp.paint(patches, litHues(patches.colours, lit), style);
      const chosen = runs?.dimension === 3 && runs.globes[globe];
      const run = chosen ? rowsOf(chosen).slice(0, shownStep(step, chosen) + 1).map((row) => row.point) : [];
      const axes = inspector.axes.map(({ direction, sign }) => ({ direction, sign: inspector.flipped ? -sign : sign }));
      closeUp.mark(patches, { axes, run, dash: (width) => dashOf(link, globe, width), legend, lit });
    }
  }
  link.on(["patches", "inspector", "runs", "choices"], draw);
  onLit(link, (label) => {
    lit = label;
    draw();
  });
}
