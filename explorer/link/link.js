// The browser's end of the line to the server. See lines.py.

import { decode } from "./wire.js";

// Any change of text lays the page out again, which costs as much as painting the globes. So during a drag, short
// texts follow together only this often, and tables only every few such times.
const [WORDS_MILLISECONDS, TABLE_TURNS] = [110, 3];

export function addressOf(link) {
  const { query, fragment } = link.data;
  return location.href.split(/[?#]/)[0] + (query ? `?${query}` : "") + (fragment ? `#${fragment}` : "");
}

export class Link {
  /** The latest data of each topic. */
  data = {};
  /** The server's choices as text, with those that it has yet to confirm laid over them. */
  choices = {};
  /** Whether the ω slider is moving. */
  moving = false;
  /** Whether globes are in sight whose final picture is still to come. */
  sharpening = false;
  /** How far the released starts have come, while they are on show: see views/swarm. */
  swarm = null;
  /** Counts the user's clicks, keys and drags. All that one of them asks for is undone together. */
  gesture = 0;
  #listeners = [];
  #model;
  #inbox = Promise.resolve();
  // While a request is out, later ones wait, and the latest of a kind wins.
  #waiting = [];
  #out = [];
  #number = 0;
  #sent = 0;
  #fixed;
  #words = { due: true, turn: 0, time: 0 };
  // When each request left, the shortest time that an answer has taken, and when the last came if more were due.
  #trips = { left: new Map(), shortest: Infinity, answered: null };
  // The seconds that a frame of the drag takes, or 0 while the hand asks for less than it could have.
  #lag = 0;

  /** `fixed` holds the choices that this part of the page keeps, whatever the server says. */
  constructor(model, fixed = {}) {
    this.#model = model;
    this.#fixed = fixed;
    model.on("msg:custom", ({ text, bulk }) => {
      const decoding = decode(text, bulk);
      this.#inbox = this.#inbox.then(async () => this.#receive(await decoding)).catch(console.error);
    });
  }

  /** Calls `listener` once for each message that holds any of `topics`, when `needed` have all arrived. */
  on(topics, listener, needed = []) {
    this.#listeners.push({ topics: [topics].flat(), listener, needed });
  }

  get requests() {
    return [...this.#out, ...this.#waiting];
  }

  set(values) {
    const last = this.#waiting.at(-1);
    const sameNames = last?.kind === "set" && String(Object.keys(last.values)) === String(Object.keys(values));
    if (sameNames && last.gesture === this.gesture) this.#waiting.pop();
    this.request("set", { values, moving: this.moving });
  }

  request(kind, content = {}, { replace = false } = {}) {
    if (replace && this.#waiting.at(-1)?.kind === kind) this.#waiting.pop();
    this.#waiting.push({ kind, ...content, gesture: this.gesture });
    this.#sendNext();
    this.emit(["requested", ...this.#mergeChoices()]);
  }

  /** As `on`, but while ω moves the listener runs only a few times a second, or with `often` when words are due. */
  onCalmly(topics, listener, needed = [], { often = false } = {}) {
    let owed = false;
    const call = () => {
      owed = !this.wordsAreDue || (this.moving && !often && this.#words.turn % TABLE_TURNS > 0);
      if (!owed) listener(this.data[[topics].flat()[0]]);
    };
    this.on(topics, call, needed);
    this.on(["rested", "acknowledged"], () => owed && call(), needed);
  }

  /** Whether the last message is one whose texts are shown. Outside a drag, all are. */
  get wordsAreDue() {
    return !this.moving || this.#words.due;
  }

  /** A message that needs no answer. */
  tell(kind, content = {}) {
    this.#send({ kind, ...content });
  }

  emit(topics) {
    for (const { topics: wanted, listener, needed } of this.#listeners) {
      if (wanted.some((topic) => topics.includes(topic)) && needed.every((topic) => topic in this.data)) {
        // A fault in one view must not keep the message from the others.
        try {
          listener(this.data[wanted[0]]);
        } catch (error) {
          reportError(error);
        }
      }
    }
  }

  #sendNext() {
    // While ω moves, a second request keeps the server drawing as the browser paints.
    if (this.#out.length >= (this.moving ? 2 : 1) || !this.#waiting.length) return;
    this.#out.push({ ...this.#waiting.shift(), number: ++this.#number });
    this.#trips.left.set(this.#number, performance.now());
    this.#send({ ...this.#out.at(-1), lag: this.moving ? this.#lag : 0 });
  }

  /** The line's own delay is left out, since a smaller picture would come no sooner. */
  #timeAnswer(number) {
    const [trips, now] = [this.#trips, performance.now()];
    const took = now - (trips.left.get(number) ?? -Infinity);
    for (const earlier of trips.left.keys()) if (earlier <= number) trips.left.delete(earlier);
    trips.shortest = Math.min(trips.shortest, took);
    this.#lag = Math.min(now - (trips.answered ?? now), took - trips.shortest) / 1000 || 0;
    trips.answered = trips.left.size ? now : null;
  }

  // A server with several threads may be handed two messages in either order.
  #send(message) {
    this.#model.send_msg({ ...message, serial: this.#sent++ });
  }

  #receive(message) {
    Object.assign(this.data, message);
    const words = this.#words;
    words.due = performance.now() - words.time > WORDS_MILLISECONDS;
    if (words.due) Object.assign(words, { turn: words.turn + 1, time: performance.now() });
    const topics = Object.keys(message).filter((topic) => topic !== "choices");
    if (message.acknowledged) {
      this.#timeAnswer(message.acknowledged.number);
      this.#out = this.#out.filter(({ number }) => number > message.acknowledged.number);
      this.#sendNext();
    }
    this.emit([...topics, ...this.#mergeChoices()]);
  }

  /** The topics to announce. ω has its own, so that a drag wakes nothing else. */
  #mergeChoices() {
    if (!this.data.choices) return [];
    const before = this.choices;
    this.choices = Object.assign({}, this.data.choices, this.data.texts, ...this.requests.map((each) => each.values), this.#fixed);
    const changed = Object.keys(this.choices).filter((name) => this.choices[name] !== before[name]);
    return changed.map((name) => (name === "omega" ? "omegaChoice" : "choices"));
  }
}
