// Presenting, the theme, and the keys that work anywhere on the page.

import { setText } from "../kit/dom.js";

const MOVES = { ArrowLeft: -1, ArrowRight: 1, PageUp: -1, PageDown: 1 };
// A clicker's third button, meant to blank the screen, sends one of the last two.
const ANSWER_KEYS = ["a", "b", "."];

export function connectPresenting(root, link, player, tour) {
  const [theme, present] = [root.querySelector("#theme"), root.querySelector("#present")];
  const presenting = () => link.choices.present === "1";
  theme.addEventListener("click", () => link.set({ theme: link.choices.theme === "dark" ? "light" : "dark" }));
  present.addEventListener("click", () => link.set({ present: presenting() ? "0" : "1" }));
  link.on(
    "choices",
    () => {
      theme.setAttribute("aria-label", link.choices.theme === "dark" ? "Light theme" : "Dark theme");
      setText(present, presenting() ? "Leave" : "Present");
    },
    ["choices"],
  );

  // In a notebook, only keys pressed within the dashboard are ours.
  document.addEventListener("keydown", (event) => {
    const path = event.composedPath();
    if (!link.data.setup || (link.data.setup.embedded && !path.includes(root))) return;
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    const clicker = event.key.startsWith("Page") && presenting();
    if (event.key === "Escape" && presenting()) return link.set({ present: "0" });
    if (!clicker && path[0].matches("input, textarea, select, dialog *")) return;
    const stepping = presenting() || ["trace", "step", "inspector"].includes(link.choices.tab);
    if (MOVES[event.key] && presenting() && tour?.isOpen()) tour.move(MOVES[event.key]);
    else if (ANSWER_KEYS.includes(event.key) && presenting() && tour?.isOpen()) tour.toggleAnswer();
    else if (MOVES[event.key] && stepping && (clicker || event.key.startsWith("Arrow"))) player.move(MOVES[event.key]);
    else if (event.key === " " && stepping && !path[0].matches("button, summary")) player.toggle();
    else return;
    event.preventDefault();
  });
}
