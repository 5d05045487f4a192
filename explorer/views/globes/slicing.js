// For n > 3: the words that say which slice the globes show, the form that spans another, and the offer to draw
// a large tensor.

import { element } from "../../kit/dom.js";
import { closeWhenLeft } from "./menus.js";

function sliceWords({ slice, pair }, dimension) {
  const which = slice ? "through the three given vectors" : pair ? "at the chosen pair, with its most rising direction across and its most falling up" : "through the first three eigenvectors listed";
  return [element("b", {}, `A slice of the sphere in ${dimension} dimensions,`), ` ${which}.`];
}

/** Each of the form's three rows has a menu of the table's pairs, which fills in the box beside it. */
function connectForm(menu, link) {
  const [selects, boxes] = ["select", "input"].map((tag) => [...menu.querySelectorAll(tag)]);
  const spaced = (text) => text.replaceAll(",", ", ");
  menu.addEventListener("toggle", () => {
    if (!menu.open) return;
    const rows = (link.data.table?.rows ?? []).filter(({ vector }) => vector);
    const given = link.choices.slice.split(/[,|]/), count = given.length / 3;
    selects.forEach((select, place) => {
      const options = rows.map(({ vector, value, kind }, row) => element("option", { value: vector }, `${row + 1}.  λ = ${value}, ${kind}`));
      select.replaceChildren(element("option", { value: "" }, "Typed"), ...options);
      const text = link.choices.slice ? String(given.slice(place * count, (place + 1) * count)) : (rows[place]?.vector ?? "");
      select.value = rows.some(({ vector }) => vector === text) ? text : "";
      boxes[place].value = spaced(text);
    });
  });
  selects.forEach((select, place) => {
    select.addEventListener("change", () => select.value && (boxes[place].value = spaced(select.value)));
    boxes[place].addEventListener("input", () => (select.value = ""));
  });
  // It stays open until a slice is accepted, so that a fault can be mended.
  let asked = false;
  menu.querySelector("form").addEventListener("submit", (event) => {
    event.preventDefault();
    asked = true;
    link.set({ slice: boxes.map(({ value }) => value).join("|") });
  });
  link.on("alert", () => (asked = false));
  link.on("acknowledged", () => {
    if (asked && !link.requests.length) asked = menu.open = false;
  });
  closeWhenLeft(menu);
}

export function connectSlicing(root, link) {
  const [words, free] = [root.querySelector("#slice-words"), root.querySelector("#free-slice")];
  connectForm(root.querySelector("#slice-menu"), link);
  free.addEventListener("click", () => link.set({ slice: "" }));
  root.querySelector("#draw-anyway").addEventListener("click", () => link.set({ draw: "1" }));
  link.on(
    ["legend", "choices"],
    ({ span }) => {
      if (!span || link.moving) return;
      words.replaceChildren(...sliceWords(link.choices, span[0].length));
      free.hidden = !link.choices.slice;
    },
    ["legend", "choices"],
  );
}
