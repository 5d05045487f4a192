// The main slider, which moves ω or the constant in hand, and a slider for each of a formula's constants.

import { onEntered, showText } from "../../kit/boxes.js";
import { element, setText } from "../../kit/dom.js";
import { watchMotion } from "../../kit/motion.js";
import { Slider } from "./slider.js";
import { Sweep } from "./sweep.js";

const plain = (text) => text.replace("−", "-");

function valueOf(text) {
  const [top, bottom = 1] = plain(text).split("/").map(Number);
  return top / bottom;
}

/** The server's sliders, with the requests that it has yet to confirm laid over them. */
function expected(link) {
  const { constants = [], ...main } = link.data.omega;
  const all = (constants.length ? constants : [main]).map((each) => ({ ...each }));
  const named = (name) => all.find((each) => each.name === name);
  let inHand = Object.assign(named(main.name), { label: main.name, ...main, text: link.data.choices.omega });
  for (const { values } of link.requests) {
    inHand = named(values?.vary) ?? inHand;
    if (values?.omega) Object.assign(inHand, { value: valueOf(values.omega), text: values.omega });
  }
  return { inHand, constants: constants.length > 1 ? all : [] };
}

/** Every word about the slider uses the family's own letter. */
function showLetter(root, label, isConstant) {
  for (const letter of root.querySelectorAll(".letter")) setText(letter, label);
  const whose = label === "ω" ? "S is all ones unless the Bifurcation tab says otherwise." : `S is what ${label} multiplies.`;
  root.querySelector("[for=omega-box]").title = isConstant ? `${label} is the constant in hand.` : `The tensor on show is T + ${label}S. ${whose}`;
  root.querySelector("#omega-sum").hidden = isConstant;
  root.querySelector("#omega-box").ariaLabel = `${label}, as a decimal or a fraction`;
  root.querySelector("#omega-play").title = `Sweep ${label} to and fro`;
}

export function connectOmega(root, link) {
  const [box, strip] = [root.querySelector("#omega-box"), root.querySelector("#constants")];
  const sliderParts = [...root.querySelector("#omega-slider").children];
  let [rows, shownNames, shownLetter] = [[], "", ""];
  const isHeld = () => main.held || sweep.isOn || rows.some(({ slider }) => slider.held);
  const { moved, rest } = watchMotion(link, isHeld);

  /** A `single` step is no drag, so its sharp picture need not wait for a rest. */
  function choose(text, { single = false } = {}) {
    if (text === plain(expected(link).inHand.text)) return;
    if (!single) moved();
    link.set({ omega: text });
  }
  const main = new Slider(root.querySelector("#omega-slider"), link, { choose, grab: () => sweep.stop(), release: rest });
  const sweep = new Sweep(root.querySelector("#omega-play"), main, choose);

  function makeRow({ name, label }) {
    function grab() {
      sweep.stop();
      if (expected(link).inHand.name !== name) link.set({ vary: name });
    }
    const input = element("input", { "aria-label": `${label}, as a number`, autocomplete: "off", spellcheck: "false" });
    const track = element("div", { class: "slider" }, sliderParts.map((part) => part.cloneNode()));
    const node = element("div", { class: "constant" }, element("label", {}, element("span", {}, `${label} =`), input), track);
    input.addEventListener("focus", () => sweep.stop());
    onEntered(input, (omega) => link.set({ vary: name, omega }));
    return { node, input, slider: new Slider(track, link, { choose, grab, release: rest }) };
  }

  function showRow({ node, input, slider }, constant, isInHand) {
    if (!slider.held && !sweep.isOn) slider.setScale({ ...constant, stops: [] });
    slider.show(constant);
    showText(input, constant.text);
    // The main slider speaks for the constant in hand, so that each has one slider for keys and screen readers.
    const [track, isLocked] = [slider.node, Boolean(link.data.setup.live) && !isInHand];
    if (isInHand && track.getRootNode().activeElement === track) main.node.focus({ preventScroll: true });
    if (isInHand) track.removeAttribute("aria-label");
    Object.assign(track, { role: isInHand ? null : "slider", ariaHidden: isInHand || null, ariaDisabled: isLocked || null });
    if (isInHand || isLocked) track.removeAttribute("tabindex");
    else track.tabIndex = 0;
    input.disabled = isLocked;
    node.classList.toggle("in-hand", isInHand);
    node.title = isLocked ? "This file moves only the constant in hand." : isInHand ? "" : `Touch it to give ${constant.label} the main slider, Sweep and the diagram.`;
  }

  function show() {
    const { inHand, constants } = expected(link);
    const isConstant = Boolean(link.data.omega.constants?.length);
    if (!main.held && !sweep.isOn) main.setScale(inHand);
    main.show(inHand);
    if (link.wordsAreDue) showText(box, link.moving && !isConstant ? link.data.choices.omega : inHand.text);
    if (shownLetter !== (shownLetter = inHand.label + isConstant)) showLetter(root, inHand.label, isConstant);
    if (shownNames !== (shownNames = String(constants.map(({ name }) => name)))) {
      rows = constants.map(makeRow);
      strip.replaceChildren(...rows.map(({ node }) => node));
      strip.hidden = !rows.length;
    }
    constants.forEach((constant, place) => showRow(rows[place], constant, constant === inHand));
  }
  const needed = ["choices", "omega", "setup"];
  link.on(["omega", "choices", "rested"], show, needed);
  // While pictures are on their way the thumb moves with them, which spares the browser the frames between.
  link.on("omegaChoice", () => (link.moving && link.requests.length > 1 && isHeld()) || show(), needed);

  // Anything that brings another tensor, or another value, ends the sweep.
  box.addEventListener("focus", () => sweep.stop());
  link.on("requested", () => {
    const last = link.requests.at(-1);
    if (["visit", "open", "upload", "move"].includes(last?.kind) || last?.values?.tensor) sweep.stop();
  });
  link.on("alert", () => sweep.stop());
}
