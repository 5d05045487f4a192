// Pointing at an eigenpair lights its basin in every view, and the choice `only` holds that.

import { UNLIT } from "../style/painting.json";

// The parts of one app each have a link of their own, so they tell each other through the document.
const EVENT = "eigensphere-pointing";

/** Says that the user points at the pair or family with this label, at several for an array, or at none for null. */
export function pointAt(link, label) {
  document.dispatchEvent(new CustomEvent(EVENT, { detail: { app: link.data.setup?.app, label } }));
}

/** `lit` is what `onLit` gives: a label, an array of them, or null. */
export function isLit(lit, label) {
  return Array.isArray(lit) ? lit.includes(label) : lit !== null && lit === label;
}

/** Whether something is lit, and this label is not. */
export function isFaint(lit, label) {
  return (lit ?? null) !== null && !isLit(lit, label);
}

/** The labels' colours, with all but the `lit` ones grey. */
export function litHues(colours, lit) {
  return colours.map((colour, label) => (isFaint(lit, label) ? UNLIT : colour));
}

/** Calls `listener` with the label or labels whose basins alone should have their colours, or with null, whenever that changes. */
export function onLit(link, listener) {
  let [pointed, lit] = [null, null];
  function update() {
    const wanted = pointed ?? (link.choices.only === "1" ? (link.data.chosen ?? null) : null);
    if (wanted !== lit) listener((lit = wanted));
  }
  document.addEventListener(EVENT, ({ detail }) => {
    if (detail.app !== link.data.setup?.app) return;
    pointed = detail.label;
    update();
  });
  link.on(["choices", "chosen"], update);
}
