// Release the starts: about 2,000 dots on each globe follow their runs with the player, and paint the basins.

import { litHues } from "../../kit/lighting.js";
import { layerOf } from "../../kit/picture.js";
import { StandingOrder } from "../../kit/sampling.js";
import { Flock } from "./flock.js";
import { Stage } from "./stage.js";

// The dots are the samples of the globes' own window, at this size.
// A ring covers less of its square than a disc does.
const [SAMPLES_ACROSS, SAMPLES_ACROSS_RING] = [50, 66];
// The step that stands for whole runs, as MAX_STEPS in state/choices.py.
const LAST_STEP = 10_000;

// On μ the ring of dots is this much smaller, so that it lies about the circle.
const FIELD_RING = 0.753;

const onGlobe = (camera) => (point) => camera.project(point);

/** On the circle only a dot's angle moves. It keeps the radius of its place in the ring. */
function onRing({ places, layer: { columns } }, scale) {
  return ([x, y], dot) => {
    const radius = Math.hypot((2 * (places[dot] % columns) + 1) / columns - 1, (2 * Math.floor(places[dot] / columns) + 1) / columns - 1);
    return [scale * radius * x, scale * radius * y, 1];
  };
}

/** `globes` is the row of globes, which comes before this view. */
export function connectSwarm(root, link, { globes: row }) {
  const order = new StandingOrder(link, "swarm");
  const [flocks, stages] = [new Map(), new Map()];
  let [shown, scheduled] = [null, false];
  const isOn = () => link.choices.swarm === "1";
  // The dots on μ are those of the method that the player follows.
  const methodOf = ({ name }) => (name === "field" ? link.choices.method : name);

  function placeOrder() {
    const window = isOn() && link.data.picture?.window;
    if (!window) return order.place();
    const dots = link.choices.step === "" ? LAST_STEP : Number(link.choices.step);
    const globes = [...new Set(row.globes.map(methodOf))];
    const size = window.kind === "ring" ? SAMPLES_ACROSS_RING : SAMPLES_ACROSS;
    order.place({ window: { ...window, size }, globes, exact: true, preview: size, dots });
  }

  /** Dots hop only from one step to another of the same runs. */
  function receive(picture) {
    const runs = JSON.stringify([picture.revision, picture.window]);
    const hops = runs === shown && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    for (const method of flocks.keys()) if (!hops || !picture.dots[method]) flocks.delete(method);
    for (const [method, dots] of Object.entries(picture.dots)) {
      if (flocks.has(method)) flocks.get(method).moveTo(layerOf(picture, method), dots, performance.now());
      else flocks.set(method, new Flock(layerOf(picture, method), dots));
    }
    shown = runs;
    const all = [...flocks.values()].map(({ progress }) => progress);
    const hopping = all.some((each) => each.hopping);
    link.swarm = { hopping, done: !hopping && all.every(({ done }) => done), last: Math.max(...all.map(({ last }) => last)) };
    link.emit(["swarmMoved"]);
  }

  function draw() {
    scheduled = false;
    const time = performance.now();
    for (const globe of row.all) {
      const flock = isOn() && row.size && row.globes.includes(globe) && flocks.get(methodOf(globe));
      if (flock && flock.width !== row.dimension) continue;
      if (flock && !stages.has(globe)) stages.set(globe, new Stage(globe));
      if (flock) {
        const locate = row.isCircle ? onRing(flock, globe.name === "field" ? FIELD_RING : 1) : onGlobe(row.cameraOn(globe));
        stages.get(globe).draw(flock, time, { size: row.size, hues: litHues(row.legend.colours, row.lit), locate });
      } else {
        stages.get(globe)?.remove();
        stages.delete(globe);
      }
    }
    if (stages.size && [...flocks.values()].some((flock) => !flock.isStill(time))) drawSoon();
  }
  function drawSoon() {
    if (!scheduled && (isOn() || stages.size)) requestAnimationFrame(draw);
    scheduled ||= isOn() || stages.size > 0;
  }

  link.on("swarmPicture", (picture) => {
    if (isOn()) receive(picture);
    drawSoon();
  });
  link.on(["choices", "picture"], () => {
    if (!isOn()) [shown, link.swarm] = [null, null];
    if (!isOn()) flocks.clear();
    placeOrder();
  });
  link.on("painted", drawSoon);
}
