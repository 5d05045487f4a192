// Words that point at eigenpairs, and words that make a setting.

import { element, swatch } from "../../kit/dom.js";
import { pointAt } from "../../kit/lighting.js";

// Once the tensor is no longer the stop's own, words follow their pair this far: the cosine of about 15°.
const STILL_THE_SAME = 0.966;
// A phrase of up to this many characters stays on one line.
const SHORT_PHRASE = 14;
const TENSOR_NAMES = ["tensor", "order", "dimension", "seed", "kind", "rank", "polynomial", "entries"];

export function makeSettings(link, settings) {
  // A shift would do nothing to the other variants of the power method.
  const variant = settings.shift && { hopm: "shifted-hopm" };
  // Another tensor would take back the stop's settings, unless the stop is named with it.
  const stop = TENSOR_NAMES.some((name) => name in settings) && { lesson: link.choices.lesson };
  link.set({ ...variant, ...stop, ...settings });
}

/** The cosine of the angle between two lines. */
function likeness(first, second) {
  if (first.length !== second.length) return 0;
  return Math.abs(first.reduce((sum, each, axis) => sum + each * second[axis], 0)) / Math.hypot(...first) / Math.hypot(...second);
}

function showsOwnTensor({ choices, data: { lesson: { own } } }) {
  const samePolynomial = own.tensor !== "polynomial" || own.polynomial === choices.polynomial;
  // A polynomial with no ω of the stop's has its own value.
  return own.tensor === choices.tensor && samePolynomial && (!own.omega || own.omega === choices.omega.replace("−", "-"));
}

/** The rows of the table that a phrase names. */
function rowsNamed({ pair, kind }, link) {
  const rows = link.data.table?.rows ?? [];
  if (kind) return rows.filter(({ shape }) => shape.replace("family", "degenerate").startsWith(kind));
  let [nearest, best] = [[], showsOwnTensor(link) ? 0 : STILL_THE_SAME];
  for (const row of rows) {
    const curves = link.data.legend?.marks[row.label]?.arcs ?? [];
    for (const point of [(row.vector ?? row.sample).split(",").map(Number), ...curves.flat()]) {
      if (likeness(point, pair) > best) [nearest, best] = [[row], likeness(point, pair)];
    }
  }
  return nearest;
}

/** Gives the function that makes a phrase's element, and keeps those in `card` in their pairs' colours. */
export function connectPhrases(card, link) {
  const pairs = new WeakMap();

  function colour(node) {
    const [row] = rowsNamed(pairs.get(node), link);
    node.querySelector(".swatch").className = `swatch ${row?.shape ?? "absent"}`;
    node.classList.toggle("coloured", Boolean(row));
    node.style.setProperty("--hue", row?.colour ?? "");
  }
  link.onCalmly("table", () => card.querySelectorAll(".phrase.pair").forEach(colour));

  function makePoint(node, phrase) {
    const light = () => {
      const labels = rowsNamed(phrase, link).map(({ label }) => label);
      pointAt(link, labels.length > 1 ? labels : (labels[0] ?? null));
    };
    // A finger leaves as soon as it has tapped, and the focus that the tap gave keeps the light on.
    const dim = (event) => event.pointerType === "touch" || pointAt(link, null);
    for (const kind of ["pointerenter", "focus"]) node.addEventListener(kind, light);
    for (const kind of ["pointerleave", "blur"]) node.addEventListener(kind, dim);
    node.prepend(element("span", { class: "lead" }, swatch(phrase.kind ?? "absent", "")));
    if (!phrase.pair) return;
    node.classList.add("pair");
    pairs.set(node, phrase);
    colour(node);
  }

  // A button element would not wrap with its sentence.
  function makeButton(node, settings) {
    node.setAttribute("role", "button");
    node.addEventListener("click", () => makeSettings(link, settings));
    node.addEventListener("keydown", (event) => {
      if (!["Enter", " "].includes(event.key)) return;
      event.preventDefault();
      node.click();
    });
  }

  return (phrase, words) => {
    const node = element("span", { class: phrase.words.length > SHORT_PHRASE ? "phrase" : "phrase short", tabindex: 0 }, words);
    if (phrase.pair || phrase.kind) makePoint(node, phrase);
    if (Object.keys(phrase.settings).length) makeButton(node, phrase.settings);
    return node;
  };
}
