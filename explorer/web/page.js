// The page: lays out page.html, and connects each view to the server.

import { connectBifurcation } from "./bifurcation.js";
import { connectAddress, connectAlerts, watchConnection } from "./connection.js";
import { connectControls } from "./controls.js";
import { connectEntries } from "./entries.js";
import { connectExport } from "./export.js";
import { connectGlobes } from "./globes.js";
import { connectInspector } from "./inspector.js";
import { connectLesson } from "./lesson.js";
import { Link } from "./link.js";
import { connectMap } from "./map.js";
import { connectOmega } from "./omega.js";
import { connectPlotly } from "./plotly.js";
import { connectPresenting } from "./present.js";
import { connectResiduals } from "./residuals.js";
import { connectSource } from "./source.js";
import { connectStep } from "./step.js";
import { connectTable } from "./table.js";
import { connectTrace } from "./trace.js";

export function render({ model, el, view }) {
  el.innerHTML = model.esm_constants.html;
  const root = el.firstElementChild;

  const link = new Link(model);
  connectControls(root, link);
  connectAlerts(root, link);
  connectOmega(root, link);
  connectSource(root, link);
  connectTable(root, link);
  connectStep(root, link);
  connectResiduals(root, link);
  connectInspector(root, link);
  connectMap(root, link);
  connectPlotly(root.querySelector("#relief-figure"), link, "relief");
  connectBifurcation(root, link);
  connectEntries(root, link);
  connectExport(root, link, connectAddress(link));
  connectPresenting(root, link, connectTrace(root, link), connectLesson(root, link));
  watchConnection(root, link, view.model.document);
  const globes = connectGlobes(root, link);

  link.on("survey", () => root.classList.remove("starting"));
  link.on("setup", () => document.getElementById("eigensphere-splash")?.remove());
  link.request("hello", { address: location.search + location.hash, pixels: globes.pixels });
}
