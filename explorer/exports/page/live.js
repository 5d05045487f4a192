// The live page: the dashboard's views, linked to a stand-in for its server.

import { copy } from "../../kit/clipboard.js";
import { element } from "../../kit/dom.js";
import { connectAlerts } from "../../page/connection.js";
import { connectControls } from "../../views/controls/controls.js";
import { connectGlobes } from "../../views/globes/globes.js";
import { connectHeading } from "../../views/heading/heading.js";
import { connectLesson } from "../../views/lesson/lesson.js";
import { connectOmega } from "../../views/omega/omega.js";
import { formulaOf } from "../../views/source/source.js";
import { connectTable } from "../../views/table/table.js";
import { connectTrace } from "../../views/trace/trace.js";
import { addressWith, keepAddress } from "./address.js";
import { connectResidualPlot } from "./residual-plot.js";
import { StandIn } from "./server/stand-in.js";
import { SnappingLink } from "./snapping.js";
import { connectStill } from "./stills/still.js";

const NO_LESSON = { isOpen: () => false };
// More events than this, or longer numbers, are marked on the slider but not named.
const [NAMED_EVENTS, NAME_LENGTH] = [2, 5];
// The dashboard's hints tell of things that only it can do.
const HINTS = { "#globe-menu summary": "Add or drop globes, or draw the separatrices", ".omega label": "The tensor on show is T + ωS." };

function connectTensors(root, link, { tensors }) {
  const menu = root.querySelector("#carried-tensor");
  menu.hidden = tensors.length < 2;
  menu.append(...tensors.map(({ name }, place) => element("option", { value: place }, name)));
  menu.addEventListener("change", () => link.set(tensors[menu.value].identity));
  link.on("carried", ({ place, fields }) => {
    menu.value = place;
    root.querySelector("#formula").replaceChildren(formulaOf(tensors[place].source));
    for (const option of root.querySelectorAll("[data-bind=field] option")) option.hidden = option.disabled = !fields.includes(option.value);
  });
  link.on("omega", ({ stops }) => {
    const crowded = stops.length > NAMED_EVENTS || stops.some(([, text]) => text.length > NAME_LENGTH);
    root.querySelector(".scale").classList.toggle("crowded", crowded);
  });
}

/** The card's own button would copy a server's kind of address. */
function connectStopLink(root, link) {
  const button = root.querySelector("#stop-link").cloneNode(true);
  root.querySelector("#stop-link").replaceWith(button);
  button.addEventListener("click", () => copy(button, addressWith(link, `lesson=${link.choices.lesson}`)));
  // A page that was handed to its frame as text has no address to share.
  button.hidden = !/^(https?|file):$/.test(location.protocol);
}

export function openPage({ connectPresenting }) {
  const root = document.querySelector(".app");
  const contents = JSON.parse(document.getElementById("contents").textContent);
  const link = new SnappingLink(new StandIn(contents), root.querySelector("#omega-slider"));

  for (const connect of [connectAlerts, connectControls, connectHeading, connectOmega, connectTable]) connect(root, link);
  const player = connectTrace(root, link);
  const tour = contents.stops.length ? connectLesson(root, link) : NO_LESSON;
  const globes = connectGlobes(root, link);
  connectPresenting(root, link, player, tour);
  connectResidualPlot(root, link);
  connectTensors(root, link, contents);
  connectStill(root, link, contents);
  if (contents.stops.length) connectStopLink(root, link);
  link.on("choices", () => (root.querySelector("#own-formula").size = link.choices.own.length + 1), ["choices"]);
  keepAddress(link);
  for (const [selector, hint] of Object.entries(HINTS)) root.querySelector(selector).title = hint;
  link.request("hello", { address: location.search + location.hash, pixels: globes.pixels });
}
