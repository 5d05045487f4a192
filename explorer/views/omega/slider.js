// One slider, for pointer and keys. It shows a value and offers new ones, and keeps none of its own.

import { clamp, element, numberText } from "../../kit/dom.js";

const SNAP_PIXELS = 4;
const LEAST_NOTCHES = 199;
const NOTCHES_PER_KEY = 5;
const LONGEST_END = 5;
const KEY_MOVES = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, Home: -1e6, End: 1e6 };
const PAGE_MOVES = { PageDown: -5, PageUp: 5 };

function endText(value) {
  const text = String(value).replace("-", "−");
  return text.replace("−", "").length > LONGEST_END ? numberText(value, 2).replace(".0×", "×").replace("1×", "") : text;
}

export class Slider {
  /** Its ends, its notches, and the `stops` to which it snaps, each as a number and as exact text. */
  scale = null;
  value = 0;
  /** Its box on the page, while a pointer holds it. */
  held = null;

  /** `choose` gets each new value as text. `grab` comes before a gesture, and `release` after a pointer's. */
  constructor(node, link, { choose, grab, release }) {
    this.node = node;
    const isLocked = () => !this.scale || node.ariaDisabled === "true";
    node.addEventListener("pointerdown", (event) => {
      if (isLocked() || event.button) return;
      const onThumb = Math.abs(this.#share(this.value) - this.#place(event, node.getBoundingClientRect())) * node.clientWidth <= 2 * SNAP_PIXELS;
      grab();
      this.held = node.getBoundingClientRect();
      node.setPointerCapture(event.pointerId);
      // Touching the thumb leaves the value as it is.
      if (!onThumb || this.scale.stops.length) choose(this.#under(event));
    });
    node.addEventListener("pointermove", (event) => this.held && choose(this.#under(event)));
    node.addEventListener("lostpointercapture", () => {
      this.held = null;
      release();
    });
    node.addEventListener("keydown", (event) => {
      // While presenting, the page keys turn the lesson's stops.
      const moves = KEY_MOVES[event.key] ?? (link.choices.present !== "1" && PAGE_MOVES[event.key]);
      if (!moves || isLocked()) return;
      event.preventDefault();
      const text = this.#stepped(moves, event.shiftKey);
      grab();
      choose(text, { single: !event.repeat });
    });
  }

  setScale({ window: [low, high], stops = [], isWhole }) {
    const key = String([low, high, stops, isWhole]);
    if (key === this.scale?.key) return;
    const step = isWhole ? 1 : 10 ** Math.floor(Math.log10((high - low) / LEAST_NOTCHES));
    this.scale = { low, high, stops, isWhole, key, step };
    const mark = (value, text, kind) => element("span", { class: kind, style: `left: ${100 * this.#share(value)}%` }, text);
    const ends = [low, high, ...(low < 0 && high > 0 ? [0] : [])].map((value) => mark(value, endText(value), "end"));
    this.node.querySelector(".scale").replaceChildren(...ends, ...stops.map(([value, text]) => mark(value, text, "stop")));
    this.node.setAttribute("aria-valuemin", low);
    this.node.setAttribute("aria-valuemax", high);
  }

  show({ name, value, text }) {
    if (!Number.isFinite(value)) return;
    this.value = value;
    this.node.querySelector(".thumb").style.translate = `${100 * this.#share(value)}%`;
    this.node.setAttribute("aria-valuenow", value);
    this.node.setAttribute("aria-label", name);
    this.node.setAttribute("aria-valuetext", `${name} = ${text}`);
  }

  /** The nearest notch, as text. */
  notch(value) {
    const { low, high, step } = this.scale;
    return String(Number((Math.round(clamp(value, low, high) / step) * step).toPrecision(12)));
  }

  /** The first stop on the way, if there is one. */
  stopBetween(from, to) {
    const passed = this.scale.stops.filter(([stop]) => stop !== from && (stop - from) * (stop - to) <= 0);
    return to > from ? passed[0] : passed.at(-1);
  }

  #share(value) {
    return clamp((value - this.scale.low) / (this.scale.high - this.scale.low), 0, 1);
  }

  #place({ clientX }, { left, width }) {
    return (clientX - left) / width;
  }

  #under(event) {
    const [{ low, high, stops }, at] = [this.scale, this.#place(event, this.held)];
    const stop = stops.find(([value]) => Math.abs(this.#share(value) - at) * this.held.width <= SNAP_PIXELS);
    return stop ? stop[1] : this.notch(low + at * (high - low));
  }

  #stepped(moves, isFine) {
    const step = this.scale.step * (isFine || this.scale.isWhole ? 1 : NOTCHES_PER_KEY);
    const behind = moves > 0 ? Math.floor(this.value / step + 1e-9) : Math.ceil(this.value / step - 1e-9);
    const to = this.notch((behind + moves) * step);
    return (Math.abs(moves) === 1 && this.stopBetween(this.value, Number(to))?.[1]) || to;
  }
}
