// The control under a stop's text.

import { onEntered, showText } from "../../kit/boxes.js";
import { element, setText, swatch } from "../../kit/dom.js";
import { watchMotion } from "../../kit/motion.js";
import { makeSettings } from "./phrases.js";

// These have a control of their own that does more, such as playing. It moves to the card while the stop is open.
const BORROWED = { omega: ".omega", step: ".stepping" };
const LEAST_NOTCHES = 50;

/** Each maker gives the control's inputs, and a function that shows a choice's text in them. */
const MAKERS = {
  menu({ name, label }, set, link) {
    const menu = element("select", { "aria-label": label, onchange: () => set(menu.value) });
    menu.append(...link.data.setup.options[name].map(([text, value]) => element("option", { value }, text)));
    return [[menu], (text) => (menu.value = text)];
  },
  switch({ label }, set) {
    const box = element("input", { type: "checkbox", "aria-label": label, onchange: () => set(box.checked ? "1" : "0") });
    return [[box], (text) => (box.checked = text === "1")];
  },
  box({ label }, set) {
    const box = element("input", { "aria-label": label, placeholder: "auto", autocomplete: "off", spellcheck: "false" });
    onEntered(box, set);
    return [[box], (text) => showText(box, text.replace(/,(?=\S)/g, ", ").replace(/^(-?\d+)\.0$/, "$1"))];
  },
  slider({ label, span: [min, max], isWhole, automatic }, set, link, motion) {
    const step = isWhole ? 1 : Number(`1e${Math.floor(Math.log10((max - min) / LEAST_NOTCHES))}`);
    const slider = element("input", { type: "range", min, max, step, "aria-label": label });
    slider.addEventListener("input", () => {
      motion.moved();
      set(slider.value);
    });
    slider.addEventListener("change", motion.rest);
    const [[box], showInBox] = MAKERS.box({ label: `${label}, as a number` }, set);
    const show = (text) => {
      const [top, bottom = 1] = text.replace("−", "-").split("/");
      slider.value = text ? top / bottom : (automatic ?? max);
      showInBox(text);
    };
    return [[slider, box], show];
  },
};

/** Gives the function that puts a stop's control into `slot`, or for null empties it. */
export function connectControl(root, slot, link) {
  const [holder, ending] = slot.children;
  const motion = watchMotion(link, () => Boolean(holder.querySelector("input:active")));
  let [current, refresh, giveBack] = [null, null, null];

  function borrow(node) {
    const place = document.createComment("");
    node.replaceWith(place);
    holder.replaceChildren(node);
    giveBack = () => place.replaceWith(node);
  }

  function make(control) {
    const set = (text) => makeSettings(link, { [control.name]: text });
    const [inputs, show] = MAKERS[control.kind](control, set, link, motion);
    holder.replaceChildren(element("label", { class: control.kind }, element("b", {}, control.label), inputs));
    refresh = () => show(link.choices[control.name]);
    refresh();
  }

  link.on(["choices", "omegaChoice", "acknowledged"], () => refresh?.());
  // What the control does to the run, for when the Trace is hidden.
  link.on(
    ["runs", "choices"],
    () => {
      const run = link.data.runs.globes[link.choices.method];
      if (run?.result) ending.replaceChildren(swatch(run.shape ?? "patch", run.colour), run.result);
      else setText(ending, "");
    },
    ["runs", "choices"],
  );

  return (control) => {
    if (JSON.stringify(control) === JSON.stringify(current)) return;
    giveBack?.();
    [current, refresh, giveBack, slot.hidden] = [control, null, null, !control];
    slot.dataset.name = control?.name ?? "";
    if (!control) holder.replaceChildren();
    else if (BORROWED[control.name] && !control.span) borrow(root.querySelector(BORROWED[control.name]));
    else make(control);
  };
}
