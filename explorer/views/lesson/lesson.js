// A lesson's card, in the sidebar.

import { copy } from "../../kit/clipboard.js";
import { element, setText } from "../../kit/dom.js";
import { addressOf } from "../../link/link.js";
import { connectControl } from "./control.js";
import { connectPhrases } from "./phrases.js";
import { formula, prose } from "./prose.js";

const ALL_PANELS = "omega,table,tabs";
const FIRST_LOOK = "first-look";

function showStop(find, stop, link, wrapPhrase) {
  const parts = { try: link.data.setup?.live ? stop.liveTry : stop.try, question: stop.question, answer: stop.answer };
  const block = (each) => element("p", { class: each.formula && "formula" }, (each.formula ? formula : prose)(each.text, wrapPhrase));
  find("#stop-title").replaceChildren(...prose([stop.title]));
  find("#stop-text").replaceChildren(...stop.blocks.map(block));
  for (const [part, text] of Object.entries(parts)) find(`#stop-${part}`).replaceChildren(...prose(text, wrapPhrase));
  for (const part of ["try", "question"]) find(`#stop-${part}`).closest(".aside").hidden = !parts[part].length;
  find(".stop details").open = false;
  for (const scroller of [".stop", "main"]) find(scroller).scrollTop = 0;

  const count = link.data.tour.titles.length;
  find("#stops").value = stop.number;
  find("#stop-back").disabled = stop.number === 1;
  find("#stop-next").disabled = stop.number === count;
  setText(find("#stop-count"), `${stop.number} of ${count}`);
}

function showContents(find, { title, titles, offered, course }) {
  const option = (value, text) => element("option", { value }, text);
  find("#stops").setAttribute("aria-label", `Stops of ${title}`);
  find("#stops").replaceChildren(...titles.map((text, position) => option(position + 1, `${position + 1}. ${text}`)));
  find("#courses").replaceChildren(...offered.map(([name, text]) => option(name, text[0].toUpperCase() + text.slice(1))));
  find("#invitation").hidden = !offered.some(([name]) => name === FIRST_LOOK);
  Object.assign(find("#courses"), { value: course, hidden: offered.length < 2 });
}

export function connectLesson(root, link) {
  const find = (selector) => root.querySelector(selector);
  const [stops, courses, answer] = [find("#stops"), find("#courses"), find(".stop details")];
  const wrapPhrase = connectPhrases(find(".stop"), link);
  const showControl = connectControl(root, find("#stop-control"), link);
  const number = () => link.requests.findLast(({ kind }) => kind === "visit")?.stop ?? link.data.lesson?.number;
  const visit = (stop) => stop >= 1 && stop <= stops.length && link.request("visit", { stop }, { replace: true });
  const begin = (course) => link.request("visit", { stop: 1, course });
  const showPanels = (panels) => panels === link.choices.panels || link.set({ panels });
  function open(side) {
    root.dataset.side = side;
    for (const button of root.querySelectorAll("[data-side]")) button.setAttribute("aria-pressed", String(button.dataset.side === side));
    showControl(side === "lesson" ? (link.data.lesson?.control ?? null) : null);
  }
  open("explore");

  // What a stop hides is hidden only while its card is open.
  find("[data-side=explore]").addEventListener("click", () => {
    if (root.dataset.side === "lesson") showPanels(ALL_PANELS);
    open("explore");
  });
  find("[data-side=lesson]").addEventListener("click", () => {
    if (!link.choices.lesson) return visit(1);
    showPanels(link.data.lesson.own.panels);
    return open("lesson");
  });
  find("#invitation button").addEventListener("click", () => begin(FIRST_LOOK));
  courses.addEventListener("change", () => begin(courses.value));
  stops.addEventListener("change", () => visit(Number(stops.value)));
  find("#stop-back").addEventListener("click", () => visit(number() - 1));
  find("#stop-next").addEventListener("click", () => visit(number() + 1));
  find("#stop-again").addEventListener("click", () => visit(number()));
  find("#stop-link").addEventListener("click", (event) => {
    const { tour: { course }, setup, query } = link.data, stop = `${course && `course=${course}&`}lesson=${number()}`;
    copy(event.target, addressOf({ data: setup.live ? { query, fragment: stop } : { query: stop } }));
  });
  // A page that was handed to its frame as text has no address to share.
  find("#stop-link").hidden = location.protocol === "about:";

  // Back and Forward may leave the lesson, and return to the same stop.
  let touring = false;
  link.on("choices", () => {
    if (touring === Boolean(link.choices.lesson)) return;
    touring = !touring;
    open(touring ? "lesson" : "explore");
  });
  link.on("tour", (tour) => showContents(find, tour));
  link.on(
    ["lesson", "tour"],
    (stop) => {
      if (!link.choices.lesson) return;
      showStop(find, stop, link, wrapPhrase);
      open("lesson");
    },
    ["lesson", "tour", "setup", "choices"],
  );
  return {
    isOpen: () => root.dataset.side === "lesson",
    move: (by) => visit(number() + by),
    toggleAnswer: () => (answer.open = !answer.open),
  };
}
