// Which globes show, and how they share the room.

import { closeWhenLeft } from "./menus.js";

const USUAL = ["mu", "hopm", "ncm", "oncm"];
// The height of a globe's title and caption, and the gap beside it, in em.
const [TRIM, GAP] = [5.4, 1];

/** In a box of someone else's choosing, the number of columns that makes the globes largest. */
function fitColumns(root, row) {
  const [count, em] = [row.globes.length, parseFloat(getComputedStyle(root).fontSize)];
  const size = (columns) => Math.min(root.clientWidth / columns - GAP * em, root.clientHeight / Math.ceil(count / columns) - TRIM * em);
  const best = row.globes.map((_, place) => place + 1).reduce((kept, columns) => (size(columns) > size(kept) ? columns : kept));
  row.row.style.setProperty("--columns", best);
  row.row.style.setProperty("--rows", Math.ceil(count / best));
}

/** `formula()` gives the text that a method of one's own should start from. */
export function connectArranging(root, row, link, formula) {
  const menu = root.querySelector("#globe-menu");
  const boxes = [...menu.querySelectorAll("[data-shows]")];
  const lines = menu.querySelector("#lines");
  const shown = () => link.choices.shown?.split(",") ?? USUAL;
  // What to go back to from a globe that fills the room.
  let company = "";

  function choose(names, own) {
    const isUsual = String(names) === String(own ? [...USUAL, "own"] : USUAL);
    link.set({ own, globes: isUsual ? "" : String(names) });
  }
  for (const box of boxes) {
    const name = box.dataset.shows;
    box.addEventListener("change", () => {
      const names = boxes.filter(({ checked }) => checked).map((each) => each.dataset.shows);
      const kept = shown().filter((each) => names.includes(each));
      const ordered = kept.every((each, place) => !place || names.indexOf(each) > names.indexOf(kept[place - 1]));
      const own = name === "own" ? (box.checked ? formula() : "") : (link.choices.own ?? "");
      choose(ordered ? names : [...new Set([...kept, ...names])], own);
      if (name === "own" && box.checked) menu.open = false;
    });
  }
  lines.addEventListener("change", () => link.set({ lines: String(Number(lines.checked)) }));
  closeWhenLeft(menu);

  for (const { name, figure } of row.all) {
    figure.querySelector(".fill").addEventListener("click", () => {
      if (shown().length === 1) {
        const lacksFormula = company.split(",").includes("own") && !link.choices.own;
        return link.set({ globes: lacksFormula ? "" : company });
      }
      company = link.choices.globes;
      link.set({ globes: name === "field" ? "mu" : name });
    });
  }

  function show() {
    const names = shown();
    Object.assign(root.dataset, { count: names.length, usual: Number(String(names) === String(USUAL)) });
    row.show(names.map((name) => (name === "mu" ? "field" : name)));
    if (root.dataset.part) fitColumns(root, row);
    for (const { figure } of row.all) {
      const button = figure.querySelector(".fill");
      const label = names.length === 1 ? "Back to all the globes" : `Fill the room with ${figure.querySelector("b").textContent}`;
      if (button.ariaLabel !== label) button.title = button.ariaLabel = label;
    }
    // Until the server has answered, the boxes stay as the user set them.
    for (const box of link.requests.some(({ values }) => values && "globes" in values) ? [] : boxes) {
      box.checked = names.includes(box.dataset.shows);
      box.disabled = box.checked && names.length === 1;
    }
    lines.checked = link.choices.lines === "1";
  }
  link.on(["choices", "acknowledged"], () => link.moving || show());
  link.on("rested", show);
  // A page without a server has only the formulas that it was made with.
  link.on("examples", (examples) => (boxes.at(-1).parentElement.hidden = !examples.length));
  if (root.dataset.part) new ResizeObserver(() => fitColumns(root, row)).observe(root);
  show();
}
