// The globes: what the server sends them, and what they send back.

import { Camera } from "../../kit/camera.js";
import { debounced } from "../../kit/dom.js";
import { onLit, pointAt } from "../../kit/lighting.js";
import { pickSample } from "../../kit/sampling.js";
import { connectArranging } from "./arranging.js";
import { snapped } from "./circle.js";
import { connectFormula } from "./formula.js";
import { connectReshaping } from "./reshaping.js";
import { connectSlicing } from "./slicing.js";
import { connectTracks } from "./tracks.js";
import { attachGestures } from "./gestures.js";
import { GlobeRow } from "./globe-row.js";
import { rowsOf } from "../../kit/runs.js";

const TURN_MILLISECONDS = 450;
// A pointer that only passes over a marker lights nothing.
const POINTING_MILLISECONDS = 120;
// Requests that leave the pictures as they are.
const HARMLESS = /^(tab|step|start|method|radius|map_\w+|theme|pick|nudge|pin|swarm)$/;

export function connectGlobes(root, link) {
  const row = new GlobeRow(root.querySelector(".globes"));
  let [turn, pointed, turning, dragging] = [null, null, false, false];
  const lightSoon = debounced(() => pointAt(link, pointed), POINTING_MILLISECONDS);
  connectArranging(root, row, link, connectFormula(root, link));

  attachGestures(row, {
    maxZoom: () => link.data.setup.maxZoom,
    rest: (camera) => link.set({ view: String(camera.view) }),
    handle: () => row.extras.heldStart ?? (link.data.runs?.dimension === row.dimension && rowsOf(link.data.runs.globes.oncm)[0].point),
    drag(wanted) {
      const point = row.isCircle ? snapped(wanted, row.legend) : wanted;
      [dragging, row.extras.heldStart] = [true, point];
      row.redrawMarks();
      link.request("pick", { point }, { replace: true });
    },
    drop() {
      dragging = false;
      releaseStart();
    },
    point(label) {
      if (label === pointed) return;
      pointed = label;
      if (label === null) pointAt(link, null);
      lightSoon();
    },
    reshape: connectReshaping(row, link),
    click(globe, across, up, pressed) {
      if (!row.survey) return;
      const marker = globe.name === "field" && (pressed ?? row.markerAt(across, up));
      // On a circle with no inspector in sight, a marker is a place to start from.
      const inspects = !row.isCircle || link.choices.panels.includes("tabs");
      if (marker && marker.label !== null && inspects) return link.set({ pair: String(marker.end), tab: "inspector" });
      const sample = !marker && row.sampleAt(globe, across, up);
      if (sample) pickSample(link, row.picture, globe.name, sample.place);
      else link.request("pick", { point: marker?.end ?? row.cameraOn(globe).pointAt(across, up) });
    },
  });

  /** The start stays with the hand until the runs have caught up. */
  function releaseStart() {
    if (!row.extras.heldStart || dragging || link.requests.some(({ kind }) => kind === "pick")) return;
    row.extras.heldStart = null;
    row.redrawMarks();
  }
  link.on("acknowledged", releaseStart);

  function showBusy() {
    const pending = link.requests.some(({ kind, values }) =>
      (values ? Object.keys(values) : [kind]).some((name) => !HARMLESS.test(name)),
    );
    const current = row.legend.revision >= (link.data.acknowledged?.revision ?? Infinity);
    const lined = link.choices.lines !== "1" || row.dimension !== 3 || link.data.lines?.revision >= row.legend.revision;
    const done = !pending && current && lined && row.isSharp && row.isPainted && !turn;
    for (const { ball } of row.globes) if (ball.ariaBusy !== String(!done)) ball.ariaBusy = String(!done);
    row.row.classList.toggle("waiting", !current);
    const was = link.sharpening;
    link.sharpening = !done && row.size > 0;
    if (was && !link.sharpening) setTimeout(() => link.emit(["sharpened"]));
  }
  row.onPainted = () => {
    showBusy();
    if (turning !== (row.moving && link.moving)) link.tell("turning", { turning: (turning = !turning) });
    link.emit(["painted"]);
  };

  function turnTo(target) {
    const [from, began] = [row.camera, performance.now()];
    const still = !row.survey || matchMedia("(prefers-reduced-motion: reduce)").matches;
    const mine = (turn = { target, camera: from });
    const advance = () => {
      if (turn !== mine) return;
      // The user has taken hold of a globe.
      if (row.camera !== mine.camera) return void (turn = null);
      const part = still ? 1 : Math.min((performance.now() - began) / TURN_MILLISECONDS, 1);
      mine.camera = part < 1 ? from.toward(target, part * part * (3 - 2 * part)) : target;
      row.setCamera(mine.camera, part < 1);
      if (part < 1) requestAnimationFrame(advance);
      else turn = null;
    };
    advance();
  }

  link.on("legend", (legend) => row.setLegend(legend));
  row.showsScale = () => link.wordsAreDue;
  connectTracks(row, link);
  onLit(link, (label) => row.setLit(label));
  link.on(["lines", "minima"], () => {
    Object.assign(row.extras, { lines: link.data.lines, minima: link.data.minima });
    row.redrawMarks();
  });
  connectSlicing(root, link);
  link.on("survey", (survey) => row.setSurvey(survey));
  link.on("picture", (picture) => row.setPicture(picture));
  link.on(["requested", "acknowledged"], showBusy);
  link.on(
    ["choices", "runs", "chosen", "inspector"],
    () => {
      const { view, method, step, tab } = link.choices;
      const { runs, chosen, inspector } = link.data;
      const inspecting = tab === "inspector" && inspector && inspector.label === chosen;
      Object.assign(row.extras, { runs, method, step, chosen, methods: link.data.setup?.methods, axes: inspecting ? inspector.axes : [] });
      const wanted = view.split(",").map(Number);
      if ((turn || !row.moving) && !(turn?.target ?? row.camera).shows(wanted)) turnTo(new Camera(...wanted));
      root.classList.toggle("zoomed", wanted[2] > 1 && link.choices.space !== "circle");
      row.redrawMarks();
    },
    ["choices"],
  );
  root.querySelector("#unzoom").addEventListener("click", () => link.set({ view: String([...row.camera.rounded.slice(0, 2), 1]) }));

  const resized = debounced(() => link.tell("resize", { pixels: row.pixels }), 100);
  const observer = new ResizeObserver(resized);
  // A slice takes fewer pixels.
  let dimension = 3;
  link.on("legend", () => dimension !== (dimension = row.dimension) && link.tell("resize", { pixels: row.pixels }));
  row.all.forEach(({ ball }) => observer.observe(ball));
  // Moving the window to a denser screen changes no CSS size.
  const watchDensity = () =>
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", () => (resized(), watchDensity()), { once: true });
  watchDensity();
  return row;
}
