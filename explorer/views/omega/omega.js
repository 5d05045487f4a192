// The ω slider, with exact stops, and the button that sweeps it.

import { showText } from "../../kit/boxes.js";
import { clamp, element, setText } from "../../kit/dom.js";
import { watchMotion } from "../../kit/motion.js";

const SNAP_PIXELS = 4;
const SWEEP_SECONDS = 16;
const PAUSE_AT_STOP = 1200;

function valueOf(text) {
  const [top, bottom = 1] = text.replace("−", "-").split("/").map(Number);
  return top / bottom;
}

export function connectOmega(root, link) {
  const slider = root.querySelector("#omega-slider");
  const play = root.querySelector("#omega-play");
  const [thumb, box] = [slider.querySelector(".thumb"), root.querySelector("#omega-box")];
  let scale = null;
  // The slider's box, while it is held.
  let dragging = null;
  let sweep = null;

  const current = () => (link.requests.some(({ values }) => values?.omega) ? valueOf(link.choices.omega) : link.data.omega.value);
  const share = (value) => clamp((value - scale.low) / (scale.high - scale.low), 0, 1);
  const onGrid = (value, step) => Number((Math.round(clamp(value, scale.low, scale.high) / step) * step).toPrecision(12));
  const stopBetween = (from, to) => {
    const passed = scale.stops.filter(([stop]) => stop !== from && (stop - from) * (stop - to) <= 0);
    return to > from ? passed[0] : passed.at(-1);
  };

  const { moved, rest } = watchMotion(link, () => dragging || sweep);
  function choose(text) {
    if (text === link.choices.omega.replace("−", "-")) return;
    moved();
    link.set({ omega: text });
  }

  function showScale({ window: [low, high], stops }) {
    if (String([low, high, stops]) === scale?.key) return;
    scale = { low, high, stops, key: String([low, high, stops]), step: 10 ** Math.floor(Math.log10((high - low) / 199)) };
    const mark = (value, text, kind) => element("span", { class: kind, style: `left: ${100 * share(value)}%` }, text);
    const end = (value) => mark(value, String(value).replace("-", "−"), "end");
    const marks = [end(low), end(high), low < 0 && end(0), ...stops.map(([value, text]) => mark(value, text, "stop"))];
    slider.querySelector(".scale").replaceChildren(...marks.filter(Boolean));
    slider.setAttribute("aria-valuemin", low);
    slider.setAttribute("aria-valuemax", high);
  }

  link.on(
    ["omegaChoice", "omega"],
    () => {
      if (!dragging && !sweep) showScale(link.data.omega);
      if (!Number.isFinite(current())) return;
      thumb.style.translate = `${100 * share(current())}%`;
      slider.setAttribute("aria-valuenow", current());
      const name = link.data.omega.name;
      for (const letter of root.querySelectorAll(".omega .letter")) setText(letter, name);
      slider.setAttribute("aria-label", name);
      slider.setAttribute("aria-valuetext", `${name} = ${link.choices.omega}`);
    },
    ["choices", "omega"],
  );

  link.on(["omega", "omegaChoice", "rested"], () => {
    const text = link.moving ? link.data.choices?.omega : link.choices.omega;
    if (text) showText(box, text);
  });

  function follow(event) {
    const at = (event.clientX - dragging.left) / dragging.width;
    const stop = scale.stops.find(([value]) => Math.abs(share(value) - at) * dragging.width <= SNAP_PIXELS);
    choose(stop ? stop[1] : String(onGrid(scale.low + at * (scale.high - scale.low), scale.step)));
  }
  slider.addEventListener("pointerdown", (event) => {
    if (!scale || event.button) return;
    setSweeping(false);
    dragging = slider.getBoundingClientRect();
    slider.setPointerCapture(event.pointerId);
    follow(event);
  });
  slider.addEventListener("pointermove", (event) => dragging && follow(event));
  slider.addEventListener("lostpointercapture", () => {
    dragging = null;
    rest();
  });

  slider.addEventListener("keydown", (event) => {
    const presenting = link.choices.present === "1";
    const pages = presenting ? {} : { PageDown: -5, PageUp: 5 };
    const moves = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, Home: -1e6, End: 1e6, ...pages }[event.key];
    if (!moves || !scale) return;
    event.preventDefault();
    setSweeping(false);
    const [from, step] = [current(), scale.step * (event.shiftKey ? 1 : 5)];
    const behind = moves > 0 ? Math.floor(from / step + 1e-9) : Math.ceil(from / step - 1e-9);
    const to = onGrid((behind + moves) * step, scale.step);
    choose((Math.abs(moves) === 1 && stopBetween(from, to)?.[1]) || String(to));
  });

  function setSweeping(on) {
    if (on === Boolean(sweep)) return;
    const mine = (sweep = on ? { value: current(), sign: current() < scale.high ? 1 : -1, time: performance.now() } : null);
    play.setAttribute("aria-pressed", String(on));
    setText(play.querySelector("span"), on ? "Pause" : "Sweep");
    const advance = (now) => {
      if (sweep !== mine) return;
      requestAnimationFrame(advance);
      if (now <= mine.time) return;
      const from = mine.value;
      mine.value += (mine.sign * (scale.high - scale.low) * Math.min(now - mine.time, 100)) / 1000 / SWEEP_SECONDS;
      mine.time = now;
      const stop = stopBetween(from, mine.value);
      if (stop) Object.assign(mine, { value: stop[0], time: now + PAUSE_AT_STOP });
      if (mine.value >= scale.high || mine.value <= scale.low) mine.sign = mine.value >= scale.high ? -1 : 1;
      choose(stop ? stop[1] : String(onGrid(mine.value, scale.step)));
    };
    if (on) requestAnimationFrame(advance);
  }
  play.addEventListener("click", () => scale && setSweeping(!sweep));
  // Anything that brings another tensor, or another ω, ends the sweep.
  box.addEventListener("focus", () => setSweeping(false));
  link.on("requested", () => {
    const last = link.requests.at(-1);
    if (sweep && (["visit", "open", "upload", "move"].includes(last.kind) || last.values?.tensor)) setSweeping(false);
  });
  link.on("alert", () => setSweeping(false));
}
