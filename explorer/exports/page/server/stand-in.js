// A stand-in for the server, behind the same `model` that a Link talks to. It answers the same messages, and
// publishes the same topics, from what the file carries and what the workers compute.

import { nearestLabel } from "../engine/labelling.js";
import { Choices, nearestOmega } from "./choices.js";
import { History } from "./history.js";
import { nudged, unrecorded } from "./inspecting.js";
import { Refusal } from "./reading.js";
import { Replay } from "./replay.js";
import { Scene } from "./scene.js";
import { carriedBytes, encode } from "./wire.js";
import { signed } from "./words.js";

// As the server's own bound.
const MOST_PIXELS = 1400;
// A click on the diagram this near to an event, as a share of the plot's width, means that very ω.
const SNAP = 0.015;

export class StandIn {
  #contents;
  #choices;
  #history;
  #scene;
  #replay;
  #figuresAllowed;
  #deliver;
  #turn = Promise.resolve();
  #outbox = null;
  #sent = {};
  #described = {};
  #window = { pixels: 0, moving: false };
  #typeSize = 0;
  #nudges = 0;

  constructor(contents) {
    this.#contents = contents;
    this.#figuresAllowed = new Promise((resolve) => (this.allowFigures = resolve));
    this.#choices = new Choices(contents);
    this.#history = new History(contents.history);
    this.#replay = new Replay(contents);
    this.#scene = new Scene(contents, (topics) => this.#send(topics));
  }

  on(event, listener) {
    this.#deliver = listener;
  }

  send_msg(message) {
    this.#turn = this.#turn.then(() => this.#receive(message)).catch(reportError);
  }

  async #receive(message) {
    const { kind, number, gesture, place } = message;
    if ("pixels" in message) this.#window.pixels = Math.min(message.pixels, MOST_PIXELS);
    if (kind === "set" || kind === "rest") this.#window.moving = Boolean(message.moving);
    let remark;
    try {
      remark = this.#handlers[kind]?.(message);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      remark = error.message;
    }
    if (kind === "hello" || kind === "open") this.#history.arrive(this.#choices.texts, place);
    else if (number) this.#history.change(this.#choices.texts, gesture);
    if (!this.#sent.setup) this.#showState();
    await this.#scene.follow(this.#choices, this.#window);
    this.#showState();
    await this.#showRecording();
    this.#showFigure().catch(reportError);
    if (remark) this.#send({ alert: remark });
    if (number) this.#send({ acknowledged: { number, revision: this.#scene.revision } });
  }

  /** Each may return a remark on what it could not do. */
  #handlers = {
    hello: ({ address }) => this.#choices.open(address),
    open: ({ address, place }) => {
      const step = this.#history.recall(place);
      return step ? this.#choices.restore(step) : this.#choices.open(address);
    },
    set: ({ values }) => this.#choices.set(values),
    visit: ({ stop, course }) => this.#choices.visit(stop, course),
    nudge: () => this.#sent.closeUp && this.#choices.set(nudged(this.#sent.closeUp, this.#choices.texts, ++this.#nudges)),
    formula: ({ text }) => this.#choices.set({ own: text }),
    upload: () => "Another tensor needs the dashboard. This file has only those that it was made with.",
    type_size: ({ size }) => void (this.#typeSize = size),
    plotly: () => void carriedBytes("plotly").then((plotly) => this.#send({ plotly })),
    diagram_tap: ({ omega, width }) => {
      const { stops, carried } = this.#choices.carried.slider, event = nearestOmega(stops, omega);
      return this.#choices.set({ omega: (event && Math.abs(event[0] - omega) < SNAP * width ? event : nearestOmega(carried, omega))[1] });
    },
    sample: (message) => this.#scene.order(message),
    pick: (message) => this.#choices.set({ start: String(this.#scene.startFor(message)) }),
  };

  /** The label of the chosen pair. */
  get #chosen() {
    const [{ pair }, { drawn }] = [this.#choices.texts, this.#scene];
    return pair && drawn ? nearestLabel(drawn.frame.catalogue, pair.split(",").map(Number)) : null;
  }

  #showState() {
    const { setup, examples } = this.#contents;
    const { texts, carried, tensor, place, shown, running, address, hostQuery, lesson, stop } = this.#choices;
    const { slider } = carried, [value, omega] = slider.carried[place];
    const constants = slider.constants?.map((each) => (each.name === slider.name ? { ...each, value, text: signed(omega) } : each));
    this.#describe({
      setup: { ...setup, framed: window.parent !== window },
      examples,
      query: hostQuery,
      fragment: address,
      place: this.#history.place,
      texts: {},
      choices: { ...texts, ...carried.facts, omega: signed(omega), shown: String(shown), running },
      source: carried.source,
      work: { stage: "", title: "", share: null },
      carried: { place: tensor, fields: carried.fields },
      omega: { ...slider, value, constants },
      chosen: this.#chosen,
      ...(lesson && { tour: lesson.tour }),
      ...(stop && { lesson: stop.card }),
    });
  }

  async #showRecording() {
    const [choices, { drawn }, chosen] = [this.#choices, this.#scene, this.#chosen], { frame } = drawn, { tab, pair } = choices.texts;
    const { topics, mismatch } = await this.#replay.play(choices, { ...choices.texts, running: choices.running, chosen }, frame);
    // What stands beside live pictures and numbers is never another state's.
    if (mismatch) delete topics.runs;
    if (tab === "inspector" && chosen === null) Object.assign(topics, { inspector: null, closeUp: null });
    else if (tab === "inspector" && mismatch) Object.assign(topics, unrecorded(drawn, chosen, pair, this.#contents.setup.methods));
    this.#describe({ mismatch, ...(topics.strands && { occupants: { family: topics.strands.family, pairs: frame.occupants } }) });
    this.#sendNew({ tracks: null, ...topics });
  }

  async #showFigure() {
    await this.#figuresAllowed;
    const { tab, theme } = this.#choices.texts;
    // The size of type is known only once the tabs are in sight.
    if (this.#typeSize) this.#sendNew(await this.#replay.figure(tab, theme, this.#typeSize));
  }

  /** Sends the topics that differ from their last description. */
  #describe(topics) {
    const isNew = ([topic, data]) => this.#described[topic] !== (this.#described[topic] = JSON.stringify(data));
    this.#send(Object.fromEntries(Object.entries(topics).filter(isNew)));
  }

  /** Sends the topics that are not the very objects that were last sent. */
  #sendNew(topics) {
    this.#send(Object.fromEntries(Object.entries(topics).filter(([topic, data]) => this.#sent[topic] !== data)));
  }

  /** All that is sent in one turn travels as one message, so that the page changes all at once. */
  #send(topics) {
    if (!this.#outbox) {
      setTimeout(() => {
        const message = this.#outbox;
        this.#outbox = null;
        this.#deliver(encode(message));
      });
    }
    this.#outbox = { ...this.#outbox, ...topics };
    Object.assign(this.#sent, topics);
  }
}
