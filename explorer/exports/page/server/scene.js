// What follows from the state, as in scene/pipeline.py and views/samples: a first picture at once, and when the
// reader rests, all the pixels in view, a fine survey, and the pictures that views have ordered.
/* global AbortController */

import { clamp } from "../../../kit/dom.js";
import { opposite } from "../../../kit/marks.js";
import { percent } from "../../../kit/shares.js";
import { Labeller, parametersOf } from "../engine/labelling.js";
import { inSpace, insideOf, pointsOf } from "../engine/windows.js";
import { recoloured } from "./colours.js";
import { runsData, shortestStart } from "./runs.js";
import { Sampler } from "./sampler.js";
import { carriedMessage } from "./wire.js";
import { caption } from "./words.js";

// Samples across a first picture: the fewest, at the start, and the most. They follow the time that the last took.
const [FEWEST, OPENING, MOST] = [48, 84, 252];
const FIRST_MILLISECONDS = 35;
// Cells along a side of the first survey, as a share of those samples, and of the fine survey.
const [FIRST_CELLS, FINE_CELLS] = [1 / 6, 128];
const MOST_RUN_STEPS = 200;
const NEVER = new AbortController().signal;

const mapped = (object, change) => Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

/** The file carries the separatrices of x. For odd m, the antipode of a rising arc falls. */
function linesData({ frame, lineage, problems, revision }) {
  const flips = frame.tensor.order % 2 === 1;
  const arcs = frame.lines.flatMap(({ moves, rising }) => {
    let point = [0, 0, 0];
    const points = moves.map((move) => (point = point.map((value, axis) => value + move[axis] / 1e4)));
    return [{ points, rising }, { points: points.map(opposite), rising: rising !== flips }];
  });
  return { arcs, lineage, revision, bordersRise: parametersOf(frame.tensor, problems.hopm.settings).sign < 0 };
}

const dimensionOf = ({ kind, centre }) => centre?.length ?? (kind === "ring" ? 2 : 3);

/** Where the run from each of the window's samples is, as views/samples sends it. */
function dotsData({ frame, problems }, { window, globes, dots: step }) {
  const inside = insideOf(window), starts = pointsOf(window, [...inside.keys()].filter((place) => inside[place]));
  const packed = (points) => Float32Array.from(points.filter((_, place) => place % 3 < frame.tensor.dimension)).buffer;
  const dots = (globe) => {
    const { points, stages } = new Labeller(problems[globe]).positionsAfter(starts, step);
    return [globe, { starts: packed(starts), points: packed(points), stages: stages.buffer }];
  };
  return Object.fromEntries(globes.filter((globe) => problems[globe]).map(dots));
}

export class Scene {
  revision = 0;
  /** What the last first picture shows: its `frame` from the file, its `field`, and a problem for each globe. */
  drawn = null;
  #opened = new Map();
  #orders = {};
  // By name: what each piece of work was last begun for, and how to abort it.
  #keys = {};
  #underway = {};
  #sharpened = Promise.resolve();
  #firstSize = OPENING;
  #contents;
  #publish;
  #sampler;

  constructor(contents, publish) {
    this.#contents = contents;
    this.#publish = publish;
    this.#sampler = new Sampler(contents.sampler);
  }

  /** Takes a `sample` request, which the next `follow` fills. */
  order(message) {
    this.#orders[message.name] = message;
  }

  /** The start for a `pick` request. Basin borders are fractal, so it is the very sample whose colour was shown. */
  startFor({ window, place, point }) {
    const { problems, frame } = this.drawn;
    return shortestStart(problems, window ? [...pointsOf(window, [place])] : inSpace(point)).slice(0, frame.tensor.dimension);
  }

  /** Resolves when the first picture and the runs are up to date. Sharper ones follow unless ω is `moving`. */
  async follow(choices, { pixels, moving }) {
    const { tensor, place, slots, settings, shown, texts: { field, start, lines } } = choices;
    const { dimension } = choices.carried, view = choices.texts.view.split(",").map(Number);
    const globe = (size) => (dimension === 2 ? { kind: "ring", size } : { kind: "disc", size, view });
    if (this.#changed("first", tensor, place, slots, settings, field)) {
      Object.values(this.#underway).forEach((work) => work.abort());
      await this.#drawFirst(choices, globe, pixels ? shown : []);
    }
    const { drawn, revision } = this;
    if (this.#changed("runs", revision, start)) {
      this.#publish({ runs: runsData(drawn.problems, start ? start.split(",").map(Number) : this.#contents.openingStart.slice(0, dimension), drawn.frame, this.#contents.endings) });
    }
    if (this.#changed("lines", revision, lines)) this.#publish({ lines: lines === "1" ? linesData(drawn) : null });
    this.#begin("sharp", [globe(pixels), shown, moving], async (signal) => {
      if (moving) return;
      const sharp = pixels && this.#sampler.sample(drawn, { window: globe(pixels), globes: shown }, signal);
      this.#sharpened = Promise.allSettled([sharp]);
      if (sharp) this.#publish({ picture: await sharp });
      if (!drawn.fine) this.#publish(await this.#survey(drawn, { window: this.#sampler.whole(drawn.frame.tensor, FINE_CELLS) }, signal));
      drawn.fine = true;
    });
    for (const order of Object.values(this.#orders)) this.#begin(`${order.name}Picture`, [order.order, moving], (signal) => this.#fill(order, moving, signal));
  }

  #changed(name, ...parts) {
    return this.#keys[name] !== (this.#keys[name] = JSON.stringify(parts));
  }

  /** Begins `work` in place of the last of that name, if the frame or any of `parts` has changed. */
  #begin(name, parts, work) {
    if (!this.#changed(name, this.revision, ...parts)) return;
    this.#underway[name]?.abort();
    const { signal } = (this.#underway[name] = new AbortController());
    work(signal).catch((error) => signal.aborted || reportError(error));
  }

  /** Frames of one `lineage` are those of one tensor, and their colours mean the same pairs. */
  async #drawFirst({ tensor: lineage, place, slots, settings, texts: { field } }, globe, globes) {
    if (!this.#opened.has(lineage)) this.#opened.set(lineage, carriedMessage(`tensor${lineage}`));
    const carried = (await this.#opened.get(lineage))[place], { tensor, catalogue, legend, table, occupants } = carried;
    const { hues } = this.#contents, swaps = Object.fromEntries(slots.map((slot, own) => [hues[own], hues[slot % hues.length]]));
    const frame = { ...carried, ...recoloured({ legend, table, occupants }, swaps) };
    const problems = mapped(settings, (each) => ({ tensor, catalogue, settings: each }));
    const [drawn, began] = [{ frame, lineage, field, problems, revision: this.revision + 1, fine: false }, performance.now()];
    // Runs are several times as long where a pair is degenerate, as at a fold.
    const size = Math.round(catalogue.kinds.includes("degenerate") ? Math.max(this.#firstSize / 2, FEWEST) : this.#firstSize);
    const [picture, topics] = await Promise.all([
      this.#sampler.sample(drawn, { window: globe(size), globes, urgent: true }, NEVER),
      this.#survey(drawn, { window: this.#sampler.whole(tensor, Math.round(size * FIRST_CELLS)), exact: true, urgent: true }, NEVER),
    ]);
    this.#firstSize = clamp(this.#firstSize * clamp(Math.sqrt(FIRST_MILLISECONDS / (performance.now() - began)), 0.5, 1.2), FEWEST, MOST);
    Object.assign(this, { drawn, revision: drawn.revision });
    const variants = mapped(settings, ({ method }) => method.variant);
    const minima = field === "residual" ? frame.minima : [];
    this.#publish({ status: frame.status, legend: { ...frame.legend, lineage, revision: drawn.revision, field, variants }, minima, picture, ...topics });
  }

  async #fill(order, moving, signal) {
    const { drawn } = this, { name, window, preview, starts = [] } = order;
    // An order may be for an earlier tensor, and then its script replaces it.
    if (!window || dimensionOf(window) !== drawn.frame.tensor.dimension) return;
    const paths = mapped(drawn.problems, (problem) => {
      const { runner, parameters } = new Labeller(problem);
      return starts.map((start) => runner.path(inSpace(start), Math.min(parameters.limit, MOST_RUN_STEPS)).points.map((point) => point.slice(0, start.length)));
    });
    const more = { order: order.order, paths, dots: "dots" in order ? dotsData(drawn, order) : {} };
    const send = async (wanted) => this.#publish({ [`${name}Picture`]: { ...(await this.#sampler.sample(drawn, wanted, signal)), ...more } });
    const size = Math.min(preview, window.size, moving ? FEWEST : Infinity);
    if (preview) await send({ ...order, window: { ...window, size }, urgent: true });
    if (moving || size === window.size) return;
    await this.#sharpened;
    await send(order);
  }

  /** The whole sphere, and the table with its shares. */
  async #survey(drawn, order, signal) {
    const [{ frame }, running] = [drawn, Object.keys(drawn.problems)];
    const survey = await this.#sampler.sample(drawn, { ...order, globes: ["mu", ...running], statistics: true }, signal);
    const { layers } = survey, column = (pick) => running.map((globe) => percent(pick(layers[globe].summary)));
    const cycleRow = (globe) => ({ colour, name }, place) => {
      return { colour, text: name, shares: running.map((other) => (other === globe ? percent(layers[globe].summary.cycling[place] ?? 0) : "")) };
    };
    return {
      survey: { ...survey, captions: mapped(drawn.problems, (_, globe) => caption(layers[globe].summary, layers[globe].cycles)) },
      table: {
        ...frame.table,
        methods: running.map((globe) => this.#contents.setup.methods[globe].name),
        rows: frame.table.rows.map((row) => ({ ...row, shares: column(({ shares }) => shares[row.label]) })),
        cycles: running.flatMap((globe) => layers[globe].cycles.map(cycleRow(globe))),
        failed: column(({ failed }) => failed),
        creeping: column(({ creeping }) => creeping),
      },
    };
  }
}
