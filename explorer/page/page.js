// Lays out the whole page or one part of it, and connects each of its views to the server.

import { debounced, setText } from "../kit/dom.js";
import { typeSizeIn } from "../kit/figure.js";
import { connectAddress, connectAlerts, watchConnection } from "./connection.js";
import { Link } from "../link/link.js";
import { connectPresenting } from "./present.js";
import { VIEWS } from "./views.js";

function connectEnlarging(button, link) {
  const enlarged = () => link.choices.enlarged === "1";
  button.addEventListener("click", () => link.set({ enlarged: enlarged() ? "0" : "1" }));
  link.on("choices", () => {
    button.setAttribute("aria-pressed", String(enlarged()));
    setText(button, enlarged() ? "Globes" : "Enlarge");
  });
}

/** Figures are made on the server, which must know how large their text should be. */
function reportTypeSize(tabs, link) {
  const report = () => link.tell("type_size", { size: typeSizeIn(tabs) });
  new ResizeObserver(debounced(() => tabs.clientWidth && report(), 100)).observe(tabs);
}

/** Connects the views that are laid out in `root`, by name. The live page starts here. */
export function connectPage(root, link, views, part = "") {
  connectAlerts(root, link);
  const live = {};
  for (const name of views) live[name] = VIEWS[name]?.(root, link, live);
  if (!part) {
    connectAddress(link);
    connectEnlarging(root.querySelector("#enlarge"), link);
    root.querySelector("#to-gallery")?.addEventListener("click", () => root.querySelector("#source").click());
    connectPresenting(root, link, live.trace, live.lesson);
  }
  for (const tabs of root.querySelectorAll(".tabs")) reportTypeSize(tabs, link);

  link.on("survey", () => root.classList.remove("starting"));
  link.request("hello", { address: location.search + location.hash, pixels: live.globes?.pixels ?? 0 });
}

export function renderPage({ model, el, view }) {
  const { markup, part, views, fixed } = JSON.parse(model.plan);
  el.classList.add("page");
  el.innerHTML = markup;
  const [root, link] = [el.firstElementChild, new Link(model, fixed)];
  if (!part) {
    watchConnection(root, link, view.model.document);
    link.on("setup", () => document.getElementById("eigensphere-splash")?.remove());
  }
  connectPage(root, link, views, part);
}
