// The button that names the tensor, and the gallery that it opens. Pictures are asked for only then.

import { element, withSubscripts } from "../../kit/dom.js";
import { paintBasins } from "../../kit/paint.js";
import { layerOf } from "../../kit/picture.js";

function paint(holder, picture) {
  const canvas = element("canvas");
  if (picture.layers) paintBasins(canvas, layerOf(picture, "oncm"), picture.colours);
  holder.replaceChildren(picture.instead ?? canvas);
}

export function connectGallery(root, link) {
  const [dialog, list] = [root.querySelector("#gallery"), root.querySelector("#gallery ul")];
  const isCurrent = ({ values }) => Object.entries(values).every(([name, text]) => link.choices[name] === text);
  // What the user typed or opened has a card only once there is something to go back to.
  const isOffered = ({ values: { tensor } }) =>
    ({ polynomial: Boolean(link.choices.polynomial), entries: link.choices.has_entries === "1" })[tensor] ?? true;

  function card(item, position) {
    const choose = () => {
      dialog.close();
      link.set(item.values);
    };
    const thumbnail = element("span", { class: "thumbnail", "aria-hidden": "true" }, item.instead);
    link.on(`thumbnail${position}`, (picture) => paint(thumbnail, picture));
    const words = [element("b", {}, withSubscripts(item.title)), element("small", {}, item.shows)];
    return element("li", {}, element("button", { onclick: choose }, thumbnail, words));
  }

  link.on("gallery", (items) => list.replaceChildren(...items.map(card)));
  link.on(
    ["gallery", "choices", "texts"],
    (items) => {
      root.querySelector("#source-name").replaceChildren(...withSubscripts(items.find(isCurrent).title));
      items.forEach((item, position) => {
        list.children[position].hidden = !isOffered(item);
        list.children[position].firstChild.setAttribute("aria-current", String(isCurrent(item)));
      });
    },
    ["gallery", "choices"],
  );

  root.querySelector("#source").addEventListener("click", () => {
    dialog.showModal();
    list.querySelector("[aria-current=true]")?.focus();
    link.tell("gallery");
  });
  root.querySelector("#gallery-close").addEventListener("click", () => dialog.close());
  dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
  root.querySelector("#new-tensor").addEventListener("click", () => link.set({ seed: String(BigInt(link.choices.seed) + 1n) }));
}
