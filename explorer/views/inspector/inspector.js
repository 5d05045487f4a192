// The Inspector tab: one eigenpair, close up.

import { dashOf, dashSample } from "../../kit/dashes.js";
import { debounced, element, factList, numberText, setText, swatch, withSubscripts } from "../../kit/dom.js";
import { connectFigure, showMethodLines } from "../../kit/figure.js";
import { onLit } from "../../kit/lighting.js";
import { rowsOf, shownStep } from "../../kit/runs.js";
import { StandingOrder, pickSample } from "../../kit/sampling.js";
import { CloseUp } from "./close-up.js";

const AXES_NOTE = "μ rises along a solid axis, and falls along a dashed one.";
// Samples across a first close-up, for n ≤ 3 and beyond, and across a sharp one at most.
const [FIRST_PIXELS, FIRST_SLICE_PIXELS, MOST_PIXELS] = [160, 80, 720];
// A few runs are drawn. They start these shares of the radius out, at angles that keep off the usual mirror planes.
const RUN_REACHES = [0.3, 0.72, 0.45, 0.8, 0.58];

function runStarts({ centre, basis, radius }) {
  // Along a circle, more runs than one from each side would hide each other.
  if (centre.length === 2) return [-0.6, 0.75].map((reach) => centre.map((value, axis) => value + radius * reach * basis[0][axis]));
  return RUN_REACHES.map((reach, run) => {
    const angle = ((20 + 72 * run) * Math.PI) / 180;
    return centre.map((value, axis) => value + radius * reach * (Math.cos(angle) * basis[0][axis] + Math.sin(angle) * basis[1][axis]));
  });
}

/** The inspector shows the pair nearest to where the user pointed. As ω moves, that may become another one. */
function connectSwapNote(note, link) {
  let first = null;
  link.on(
    ["inspector", "choices"],
    () => {
      const { inspector, legend } = link.data;
      const choice = String([link.data.choices.pair, legend.lineage]);
      if (inspector && inspector.label !== link.data.chosen) return;
      if (first?.choice !== choice) first = inspector && { choice, colour: inspector.colour, shape: inspector.shape };
      note.hidden = !inspector || first.colour === inspector.colour;
      if (note.hidden) return;
      const fate = legend.colours.includes(first.colour) ? "has moved away" : "is gone";
      note.replaceChildren(swatch(first.shape, first.colour), `The ${first.shape} that you chose ${fate}. This is the nearest pair.`);
    },
    ["legend", "choices"],
  );
}

function connectRadius(find, link) {
  const slider = find("#radius-slider");
  slider.addEventListener("input", () => link.set({ radius: (10 ** Number(slider.value)).toPrecision(2) }));
  find("#fit-radius").addEventListener("click", () => link.set({ radius: "" }));
  link.on(["choices", "closeUp"], () => {
    const radius = Number(link.choices.radius || link.data.closeUp?.radius);
    find("#fit-radius").hidden = !link.choices.radius || link.choices.sphere !== "1";
    if (!radius) return;
    slider.value = Math.log10(radius);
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
    find(".returns").hidden = inspector.isFamily || (current && !Object.keys(returns.curves).length);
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

  connectSwapNote(find("#swapped"), link);
  find("#inspector-details").addEventListener("click", ({ currentTarget: button }) => {
    button.ariaPressed = String(find("#inspected").classList.toggle("detailed"));
  });

  const standing = new StandingOrder(link, "closeUps");
  let pixels = 0;
  function order() {
    const { closeUp } = link.data;
    if (link.choices.tab !== "inspector" || !closeUp || !pixels) return standing.place();
    const { centre, basis } = closeUp;
    const window = { kind: "square", size: pixels, centre, basis, radius: Number(link.choices.radius) || closeUp.radius };
    const globes = closeUps.map(({ globe }) => (globe === "field" ? "mu" : globe));
    standing.place({ window, globes, preview: centre.length > 3 ? FIRST_SLICE_PIXELS : FIRST_PIXELS, starts: runStarts(window) });
  }
  const measure = debounced(() => {
    pixels = Math.min(Math.round(closeUps[0].node.clientWidth * Math.max(devicePixelRatio, 1.5)), MOST_PIXELS) || pixels;
    draw();
  }, 30);
  const sizes = new ResizeObserver(measure);

  /** A column for each of `names`, which are by globe. */
  function layOut(names) {
    if (String(Object.keys(names)) === String(closeUps.map(({ globe }) => globe))) return;
    closeUps = Object.entries(names).map(([globe, name]) => new CloseUp(globe, name, (picture, place) => pickSample(link, picture, globe, place)));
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
    order();
    const { inspector, runs, legend, closeUp: place } = link.data;
    if (link.choices.tab !== "inspector" || !inspector || !legend) return;
    const { picture, isCurrent } = standing;
    for (const closeUp of closeUps) {
      const { globe, node } = closeUp;
      // The attribute is absent at rest, which sets these pictures apart from the globes.
      if (link.moving || (isCurrent && place?.label === inspector.label)) node.removeAttribute("aria-busy");
      else node.setAttribute("aria-busy", "true");
      // The legend has the colours of the latest tensor's labels only.
      if (!picture?.layers[globe] || picture.revision !== legend.revision || picture.window.centre.length !== runs?.dimension || !node.clientWidth) continue;
      closeUp.paint(picture, legend.colours, lit);
      const chosen = runs?.globes[globe];
      const run = chosen ? rowsOf(chosen).slice(0, shownStep(link.choices.step, chosen) + 1).map((row) => row.point) : [];
      const axes = inspector.axes.map(({ direction, sign }) => ({ direction, sign: inspector.flipped ? -sign : sign }));
      closeUp.mark(picture, { axes, run, dash: (width) => dashOf(link, globe, width), legend, lit, chosen: inspector.label });
    }
  }
  link.on(["closeUpsPicture", "closeUp", "inspector", "runs", "choices", "rested"], draw, ["legend"]);
  onLit(link, (label) => {
    lit = label;
    draw();
  });
}
