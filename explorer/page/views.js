// The function that brings each view to life, under the view's name in registry.py.

import { connectBifurcation } from "../views/bifurcation/bifurcation.js";
import { connectControls } from "../views/controls/controls.js";
import { connectEntries } from "../views/entries/entries.js";
import { connectExport } from "../exports/tab/export.js";
import { connectGallery } from "../views/gallery/gallery.js";
import { connectGlobes } from "../views/globes/globes.js";
import { connectHeading } from "../views/heading/heading.js";
import { connectHistory } from "../views/history/history.js";
import { connectInspector } from "../views/inspector/inspector.js";
import { connectLesson } from "../views/lesson/lesson.js";
import { connectMap } from "../views/map/map.js";
import { connectOmega } from "../views/omega/omega.js";
import { connectRelief } from "../views/relief/relief.js";
import { connectSource } from "../views/source/source.js";
import { connectStep } from "../views/step/step.js";
import { connectSwarm } from "../views/swarm/swarm.js";
import { connectTable } from "../views/table/table.js";
import { connectTrace } from "../views/trace/trace.js";

export const VIEWS = {
  controls: connectControls,
  history: connectHistory,
  heading: connectHeading,
  omega: connectOmega,
  gallery: connectGallery,
  source: connectSource,
  table: connectTable,
  trace: connectTrace,
  step: connectStep,
  inspector: connectInspector,
  map: connectMap,
  relief: connectRelief,
  bifurcation: connectBifurcation,
  entries: connectEntries,
  export: connectExport,
  lesson: connectLesson,
  globes: connectGlobes,
  swarm: connectSwarm,
};
