// Showing a Plotly figure. The library is large, so it is fetched from our server when first needed.

import { element } from "./dom.js";
import { runLibrary } from "./library.js";

const NO_WEBGL = "This picture needs WebGL, which this browser has turned off or lacks. The globes and the other tabs work without it.";
const LOST_WEBGL = "The browser keeps taking WebGL away from this picture, perhaps for lack of graphics memory.";
// A context that is lost again this soon after it was replaced will not last.
const STEADY_MILLISECONDS = 3000;

let library = null;
let webGL = null;

function hasWebGL() {
  if (webGL === null) {
    const context = document.createElement("canvas").getContext("webgl");
    context?.getExtension("WEBGL_lose_context")?.loseContext();
    webGL = Boolean(context);
  }
  return webGL;
}

function loadLibrary(link) {
  return (library ??= new Promise((resolve) => {
    link.on("plotly", (source) => {
      runLibrary(source);
      resolve(window.Plotly);
    });
    link.tell("plotly");
  }));
}

/** Draws each figure that arrives on `topic` in `node`. The camera stays where the user left it. */
export function connectPlotly(node, link, topic) {
  let drawing = Promise.resolve();
  let [drawn, camera, lostAt, givenUp] = [null, null, -Infinity, false];
  let stage = null;
  const queue = (work = draw) => link.data[topic] && (drawing = drawing.then(work).catch(console.error));

  function explain(...content) {
    givenUp = true;
    node.replaceChildren(element("div", { class: "empty" }, ...content));
    node.setAttribute("aria-busy", "false");
  }

  function again() {
    givenUp = false;
    node.setAttribute("aria-busy", "true");
    return draw();
  }

  function recover() {
    // Plotly cannot purge a plot that is waiting for its context, so the next one gets a stage of its own.
    drawn = null;
    const steady = performance.now() - lostAt > STEADY_MILLISECONDS;
    lostAt = performance.now();
    if (steady) return again();
    const retry = element("button", { class: "quiet", onclick: () => queue(again) }, "Try again");
    return explain(element("p", {}, LOST_WEBGL), retry);
  }

  async function draw() {
    if (givenUp) return;
    if (!hasWebGL()) return explain(NO_WEBGL);
    const Plotly = await loadLibrary(link);
    const latest = link.data[topic];
    if (latest === drawn || !node.clientWidth) return;
    const { data, layout } = JSON.parse(new TextDecoder().decode(latest));
    if (!drawn) node.replaceChildren((stage = element("div", { class: "stage" })));
    // Plotly fits a scene to the height alone, so in a narrow frame the camera must stand further back.
    const back = Math.max((layout.meta.aspect * node.clientHeight) / node.clientWidth, 1);
    const { eye, center } = layout.scene.camera;
    for (const axis of "xyz") eye[axis] = center[axis] + back * (eye[axis] - center[axis]);
    // On a slow machine the camera is still catching up with the hand when Plotly reports it.
    if (camera) layout.scene.camera = stage._fullLayout?.scene._scene?.getCamera() ?? camera;
    await Plotly.react(stage, data, layout, { displayModeBar: false });
    if (!drawn) {
      stage.on("plotly_relayout", (change) => (camera = change["scene.camera"] ?? camera));
      stage.once("plotly_webglcontextlost", () => queue(recover));
    }
    drawn = latest;
    node.setAttribute("aria-busy", "false");
  }

  link.on(topic, () => queue());
  new ResizeObserver(() => {
    if (drawn && node.clientWidth) window.Plotly.Plots.resize(stage);
    queue();
  }).observe(node);
}
