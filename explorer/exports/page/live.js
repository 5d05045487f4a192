// The live page: the dashboard's views, linked to a stand-in for its server.

import { element, setText } from "../../kit/dom.js";
import { connectPage } from "../../page/page.js";
import { StandIn } from "./server/stand-in.js";
import { workersFor } from "./server/workers.js";
import { SnappingLink } from "./snapping.js";

// More events than this, or longer numbers, are marked on the slider but not named.
const [NAMED_EVENTS, NAME_LENGTH] = [2, 5];

function connectTensors(root, link, { tensors }) {
  const menu = root.querySelector("#carried-tensor");
  menu.hidden = tensors.length < 2;
  menu.append(...tensors.map(({ name }, place) => element("option", { value: place }, name)));
  menu.addEventListener("change", () => link.set(tensors[menu.value].identity));
  link.on("carried", ({ place, fields }) => {
    menu.value = place;
    for (const option of root.querySelectorAll("[data-bind=field] option")) option.hidden = option.disabled = !fields.includes(option.value);
  });
  link.on("omega", ({ stops }) => {
    const crowded = stops.length > NAMED_EVENTS || stops.some(([, text]) => text.length > NAME_LENGTH);
    root.querySelector(".scale").classList.toggle("crowded", crowded);
  });
}

/** Says when the open tab's recording is not of the state on show, and offers the way to one that is. */
function connectMismatch(root, link) {
  const [words, button] = [element("span"), element("button", { class: "button", onclick: () => link.set(link.data.mismatch.values) })];
  const note = element("p", { id: "not-recorded", role: "note", hidden: true }, words, button);
  root.querySelector("[role=tablist]").after(note);
  link.on("mismatch", (mismatch) => {
    note.hidden = !mismatch;
    note.parentElement.dataset.recording = mismatch?.recording ?? "current";
    button.hidden = !mismatch?.values;
    setText(words, mismatch?.text ?? "");
    setText(button, mismatch?.action ?? "");
  });
}

export async function openPage() {
  const root = document.querySelector(".app");
  const contents = JSON.parse(document.getElementById("contents").textContent);
  // The workers start while the page is laid out.
  await workersFor(contents.openingShape);
  const standIn = new StandIn(contents);
  const link = new SnappingLink(standIn, root.querySelector("#omega-slider"));
  if (!contents.views.includes("lesson")) root.querySelector("aside nav").remove();
  connectPage(root, link, contents.views);
  connectTensors(root, link, contents);
  connectMismatch(root, link);
  // Starting BokehJS holds up the page, so it waits for the first sharp globes.
  link.on(["sharpened", "acknowledged"], () => link.sharpening || standIn.allowFigures());
}
