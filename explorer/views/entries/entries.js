// The Entries tab: a box for each unique entry.

import { onEntered, showText } from "../../kit/boxes.js";
import { element, setText } from "../../kit/dom.js";

export function connectEntries(root, link) {
  const grid = root.querySelector("#entry-grid");
  function cell([word]) {
    const box = element("input", { "aria-label": `entry ${word}`, spellcheck: "false", autocomplete: "off", readonly: link.data.setup.live });
    onEntered(box, (text) => link.request("entry", { word, text }));
    return element("label", {}, element("span", {}, element("i", {}, "T"), element("sub", {}, word)), box);
  }
  link.on(
    ["entries", "alert"],
    () => {
      const { cells, note } = link.data.entries;
      const words = String(cells.map(([word]) => word));
      if (grid.words !== words) grid.replaceChildren(...cells.map(cell));
      grid.words = words;
      grid.style.setProperty("--letters", cells[0]?.[0].length ?? 3);
      grid.querySelectorAll("input").forEach((box, position) => showText(box, cells[position][1]));
      const isEditable = cells.length > 0 && !link.data.setup.live;
      setText(root.querySelector("#entries-note"), isEditable ? `${note} Type a decimal or a fraction, and press Enter.` : note);
    },
    ["entries", "setup"],
  );
}
