// Plays back what recording.py recorded: for the open tab, the recording that is nearest to the state on show.

import { runLibrary } from "../../../kit/library.js";
import { recoloured } from "./colours.js";
import { carriedBytes, carriedMessage } from "./wire.js";
import { signed } from "./words.js";

// What each recording is called, and its verb.
const NAMES = {
  step: "This step was",
  inspector: "The verdicts were",
  relief: "This relief was",
  bifurcation: "The diagram was",
  entries: "These entries were",
};

const listed = (items) => new Intl.ListFormat("en-GB").format(items);
const least = (items, cost) => items.reduce((best, each) => (cost(each) < cost(best) ? each : best), items[0]);

export class Replay {
  #contents;
  #opened = {};
  #bokeh = null;
  #made = new WeakMap();

  constructor(contents) {
    this.#contents = contents;
  }

  /** The tab's empty HoloViews figure, if it has one. BokehJS is running by then. */
  async figure(tab, theme, typeSize) {
    const sizes = (await (this.#opened.figures ??= carriedMessage("figures")))[tab];
    if (!sizes) return {};
    await (this.#bokeh ??= carriedBytes("bokeh").then(runLibrary));
    const size = least(Object.keys(sizes), (each) => Math.abs(each - typeSize));
    return { [`${tab}Figure`]: this.#recoloured(sizes[size], this.#contents.themes[theme]) };
  }

  /**
   * The open tab's recorded `topics`, and a `mismatch` unless they are of this very state. `state` has the choices'
   * texts, and the label of the chosen pair.
   */
  async play(choices, state, { legend }) {
    const { tab, theme } = state, { follows, themes } = this.#contents;
    if (!follows[tab] || (tab === "inspector" && state.chosen === null)) return { topics: {}, mismatch: null };
    const recordings = await (this.#opened[tab] ??= this.#open(tab, choices));
    const differences = (recording) => this.#differences(recording, state);
    const ofTensor = recordings.filter(({ tensor }) => tensor === choices.tensor);
    // Of a pair's recordings, the best is seen from the side that was chosen.
    const nearest = least(ofTensor, (each) => differences(each).length + (each.choices.pair === state.pair ? 0 : 0.5));
    if (!nearest) return { topics: {}, mismatch: this.#otherTensor(tab, recordings.at(-1)) };
    // Labels name the same pairs only at the same ω.
    const hues = nearest.choices.omega === state.omega ? nearest.colours.map((colour, label) => [colour, legend.colours[label]]) : [];
    const swaps = { ...themes[theme], ...Object.fromEntries(hues) };
    const topics = Object.fromEntries(Object.entries(nearest.topics).map(([topic, data]) => [topic, data && this.#recoloured(data, swaps)]));
    return { topics, mismatch: differences(nearest).length ? this.#otherState(tab, nearest, differences(nearest), choices) : null };
  }

  async #open(tab, choices) {
    return Object.values(await carriedMessage(tab)).map((recording) => ({ ...recording, choices: choices.plain(recording.choices) }));
  }

  /** The same object for the same request, so that what has not changed is not sent again. */
  #recoloured(data, swaps) {
    const key = JSON.stringify(swaps);
    if (this.#made.get(data)?.key !== key) this.#made.set(data, { key, result: recoloured(data, swaps) });
    return this.#made.get(data).result;
  }

  /** The choices that matter to a recording, and are not as they were. */
  #differences({ tab, choices, chosen, topics }, state) {
    const shownStep = (step) => Math.min(Number(step), topics.runs.globes[choices.method].steps);
    return this.#contents.follows[tab].filter((name) => {
      if (name === "pair") return choices.omega === state.omega && chosen !== state.chosen;
      return name === "step" ? shownStep(choices.step) !== shownStep(state.step) : choices[name] !== state[name];
    });
  }

  #otherTensor(tab, recording) {
    const text = "This tab needs Python, and the file has no recording of it for this tensor.";
    if (!recording) return { recording: "none", text };
    const { identity, name } = this.#contents.tensors[recording.tensor];
    return { recording: "none", text, action: `Show it for ${name}`, values: { ...identity, ...recording.choices, tab } };
  }

  #otherState(tab, recording, differences, { carried }) {
    const { rules } = this.#contents, { globes, method } = recording.choices;
    const phrase = (name) => {
      if (name === "omega") return [carried.letter, "=", signed(recording.choices.omega)].join("\u00a0");
      return name === "running" ? "other methods" : `another ${rules[name].label}`;
    };
    const values = Object.fromEntries(differences.filter((name) => name in rules).map((name) => [name, recording.choices[name]]));
    return {
      recording: "other",
      text: `${NAMES[tab]} recorded with ${listed(differences.map(phrase))}.`,
      action: "Go back to that",
      values: { ...(differences.includes("running") && { globes, method }), ...(tab === "step" && { step: recording.choices.step }), ...values },
    };
  }
}
