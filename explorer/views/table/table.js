// The table of eigenpairs, which is also the legend.

import { coordinateCells, element, setText, swatch } from "../../kit/dom.js";
import { isLit, onLit, pointAt } from "../../kit/lighting.js";
import { FAILURE } from "../../style/painting.json";

// A table that is wider than its card gives these up, in turn, until it fits. So no number is cut, in any font.
const DISPENSABLE = ["space", "gamma", "vector", "kind"];

/** While ω moves, what was given up stays so, and the columns keep still. */
function fit(card, link) {
  const giveUp = (count) => (card.dataset.without = DISPENSABLE.slice(0, count).join(" "));
  let count = link.moving ? DISPENSABLE.filter((name) => card.dataset.without?.includes(name)).length : 0;
  giveUp(count);
  while (count < DISPENSABLE.length && card.scrollWidth > card.clientWidth) giveUp(++count);
}

const hasModulus = (rows) => rows.some((row) => row.modulus);

/** The table's rows. One for which `pointOf` gives a point is a button, which calls `pick` with it. */
function tableRows({ rows, failed, creeping, more, cycles = [], methods = failed }, pointOf, pick) {
  const shareCells = (shares) => methods.map((_, globe) => element("td", { class: "share" }, shares[globe] ?? "–"));
  const withModulus = hasModulus(rows);
  const pairRow = (row) => {
    const name = [swatch(row.shape, row.colour), row.value];
    const pickable = pointOf(row);
    return element(
      "tr",
      { "data-label": row.label, class: pickable && "pickable", onclick: () => pickable && pick(pickable) },
      element("th", { scope: "row" }, pickable ? element("button", { title: "Show this eigenpair" }, name) : name),
      withModulus && element("td", { class: "modulus" }, row.modulus),
      element("td", { class: "vector" }, row.extent ?? coordinateCells(row.coordinates)),
      element("td", { class: "kind", title: row.meaning }, row.kind),
      element("td", { class: "gamma" }, row.gamma),
      shareCells(row.shares),
    );
  };
  const otherRow = (mark, text, meaning, shares) =>
    element(
      "tr",
      { class: "other", title: meaning },
      element("th", { scope: "row" }, mark, text),
      withModulus && element("td", { class: "modulus" }),
      element("td", { class: "vector" }, meaning),
      element("td", { class: "kind" }),
      element("td", { class: "gamma" }),
      shareCells(shares),
    );
  return [
    ...rows.map(pairRow),
    otherRow(swatch("patch", FAILURE), "failed", "reached no eigenvector", failed),
    ...cycles.map(({ colour, text, shares }) => otherRow(swatch("patch", colour), "cycling", text, shares)),
    creeping.some((share) => share !== "0") && otherRow(swatch("patch pale", rows[0].colour), "creeping", "counted above too", creeping),
    more && element("tr", { class: "other" }, element("td", { colspan: (withModulus ? 5 : 4) + methods.length }, more)),
  ].filter(Boolean);
}

/** The row under a mouse, or with the keyboard's focus, lights its basin. */
function connectPointing(body, link) {
  const point = ({ target }) => {
    const label = target.closest("tr")?.dataset.label;
    pointAt(link, label === undefined ? null : Number(label));
  };
  body.addEventListener("pointermove", (event) => event.pointerType === "touch" || point(event));
  body.addEventListener("focusin", (event) => event.target.matches(":focus-visible") && point(event));
  for (const kind of ["pointerleave", "focusout"]) body.addEventListener(kind, () => pointAt(link, null));
  // In another tensor's list the label means another pair.
  link.on("requested", () => link.requests.at(-1).values?.pair || pointAt(link, null));
}

/** The buttons that come with a chosen pair. */
function connectTools(root, link) {
  const [tools, only, pin, unpin] = ["#pair-tools", "#only", "#pin", "#unpin"].map((id) => root.querySelector(id));
  const chosenRow = () => link.data.table?.rows.find(({ label }) => label === link.data.chosen);
  only.addEventListener("click", () => link.set({ only: link.choices.only === "1" ? "0" : "1" }));
  pin.addEventListener("click", () => link.request("pin", { vector: chosenRow().vector.split(",").map(Number) }));
  unpin.addEventListener("click", () => link.request("pin"));
  link.on(["choices", "chosen", "pins", "table"], () => {
    const { chosen = null, pins = [], setup } = link.data;
    only.hidden = chosen === null;
    pin.hidden = chosenRow()?.coordinates?.length !== 3 || setup?.live === true;
    unpin.hidden = !pins.some((label) => label !== chosen);
    tools.hidden = link.choices.sphere !== "1" || (only.hidden && unpin.hidden);
    only.ariaPressed = String(link.choices.only === "1");
    pin.ariaPressed = String(pins.includes(chosen));
  });
}

export function connectTable(root, link) {
  const card = root.querySelector("#pairs");
  const body = root.querySelector("#pairs tbody");
  const head = root.querySelector("#pairs thead tr");
  let lit = null;
  const highlight = () => {
    for (const { classList, dataset } of body.children) {
      classList.toggle("chosen", dataset.label === String(link.data.chosen));
      classList.toggle("lit", isLit(lit, Number(dataset.label)));
      classList.toggle("pinned", Boolean(link.data.pins?.includes(Number(dataset.label))));
    }
  };
  onLit(link, (label) => {
    lit = label;
    highlight();
  });
  connectPointing(body, link);
  connectTools(root, link);
  link.on("pins", highlight);
  link.on("status", (status) => {
    setText(root.querySelector("#explanation"), status.proving ? "" : status.explanation);
    setText(root.querySelector("#signs"), status.signs);
  });
  link.onCalmly(
    "table",
    () => {
      const focused = body.querySelector("tr:focus-within")?.dataset.label;
      const pointOf = ({ vector, sample }) => vector ?? sample;
      const pick = (pair) => link.set({ pair, tab: "inspector" });
      const { methods } = link.data.table;
      if (methods && String(methods) !== head.dataset.methods) {
        head.dataset.methods = methods;
        head.querySelectorAll(".share").forEach((cell) => cell.remove());
        head.append(...methods.map((name) => element("th", { scope: "col", class: "share" }, name)));
      }
      head.querySelector(".modulus").hidden = !hasModulus(link.data.table.rows);
      body.replaceChildren(...tableRows(link.data.table, pointOf, pick));
      body.querySelector(`tr[data-label="${focused}"] button`)?.focus();
      highlight();
      fit(card, link);
    },
    ["table"],
  );
  // Fitting may change the card's height, which an observer must not do while it reports.
  const reveal = () => body.querySelector(".chosen")?.scrollIntoView({ block: "nearest", container: "nearest" });
  let width = 0;
  const refit = () => {
    fit(card, link);
    // Long vectors take two lines in a wide card, so a change of width moves the rows.
    if (width !== (width = card.offsetWidth) && card.scrollTop) reveal();
  };
  new ResizeObserver(() => requestAnimationFrame(refit)).observe(card);
  let shown = null;
  link.on("chosen", (chosen) => {
    highlight();
    reveal();
    // The next list starts from its top.
    if (chosen === null && shown !== null) card.scrollTop = 0;
    shown = chosen;
  });
}
