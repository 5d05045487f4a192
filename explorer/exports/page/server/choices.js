// The state, as the texts of its address. It follows state/changes.py, within what the file carries. A change is
// checked whole, then made whole or not at all.

import { slotsFor } from "./colours.js";
import { bearingsOf } from "./inspecting.js";
import { Refusal, fieldsOf, numberOf, numbersOf, readChoice } from "./reading.js";
import { quoted, signed } from "./words.js";

const USUAL_GLOBES = ["mu", "hopm", "ncm", "oncm"];

/** Of pairs of a value and its text. */
export function nearestOmega(omegas, wanted) {
  return omegas.reduce((best, each) => (!best || Math.abs(each[0] - wanted) < Math.abs(best[0] - wanted) ? each : best), null);
}

const squeezed = (text) => text.replace(/\s/g, "");
const sourceOf = (values) => values.tensor ?? ["polynomial", "entries"].find((name) => values[name]);

/** What `polynomial` has in the place of a carried tensor's varied constant, if it is otherwise the same. */
function variedValue({ around }, polynomial) {
  const [text, before, after] = [polynomial, ...around].map(squeezed);
  const value = text.slice(before.length, text.length - after.length);
  return text === before + value + after && !Number.isNaN(numberOf(value)) ? value : null;
}

export class Choices {
  /** For each of the palette's slots in the file's frames, the slot that is shown. */
  slots = [];
  #contents;

  constructor(contents) {
    this.#contents = contents;
    this.usual = Object.fromEntries(Object.entries(contents.rules).map(([name, rule]) => [name, rule.usual]));
    this.#change(contents.opening);
  }

  get carried() {
    return this.#contents.tensors[this.tensor];
  }

  /** The lesson that `course` names. */
  get lesson() {
    return this.#lessonOf(this.texts.course);
  }

  get stop() {
    return this.lesson?.stops[this.texts.lesson - 1];
  }

  /** The globes on show, in order. */
  get shown() {
    const { globes, own } = this.texts;
    return globes ? globes.split(",") : [...USUAL_GLOBES, ...(own ? ["own"] : [])];
  }

  /** What each basin globe runs. */
  get settings() {
    const { own, method, map_versus: versus, hopm, ncm, direction, shift, tolerance, max_steps: limit } = this.texts;
    const wanted = [...USUAL_GLOBES, own && "own", ...this.shown, method, versus];
    const variants = { hopm, ncm, own: `own${this.#contents.formulas.indexOf(own)}` };
    const options = { direction, shift: shift ? Number(shift) : null, tolerance: Number(tolerance), limit: limit ? Number(limit) : null };
    const running = this.#contents.rules.method.options.filter((globe) => wanted.includes(globe));
    const methods = this.#contents.methods[this.carried.shapes[this.place]];
    const entry = (globe, program = variants[globe] ?? globe) => [globe, { program, method: methods[program], ...options }];
    return Object.fromEntries(running.map((globe) => entry(globe)));
  }

  get running() {
    return String(Object.keys(this.settings));
  }

  /** The fields of the query that are not this page's, and are left for its host. */
  get hostQuery() {
    return location.search.slice(1).split("&").filter((field) => field && !this.#isOurs(field.split("="))).join("&");
  }

  /** The fields of an address that restores this state, here or in the dashboard. */
  get address() {
    const { texts, usual, carried: { identity } } = this, { rules } = this.#contents;
    const needed = (name) => {
      if (name === "tensor") return !["polynomial", "entries"].includes(texts.tensor);
      if (name === "omega") return texts.tensor === "t-omega" || texts.omega !== "0";
      return rules[name].namesTensor && !(name in identity) ? false : ["order", "seed"].includes(name) || texts[name] !== usual[name];
    };
    const encoded = (text) => encodeURIComponent(text.toWellFormed?.() ?? text).replace(/%2F|%2C/g, decodeURIComponent);
    return Object.keys(rules).filter(needed).map((name) => `${name}=${encoded(texts[name])}`).join("&");
  }

  /** Goes to an address. Each of these methods returns a remark on what it could not do, which may be empty. */
  open(address) {
    const values = Object.fromEntries(fieldsOf(address).filter((field) => this.#isOurs(field)));
    const [source, { opening }] = [sourceOf(values), this.#contents];
    if (values.course && !source) values.lesson ??= "1";
    const stop = values.lesson && this.#stopOf(values.lesson, values.course ?? "");
    const base = source ? { ...this.usual, tensor: source, omega: null } : stop ? { ...stop.choices, theme: opening.theme } : opening;
    const colours = "omega" in values && { colours: "" };
    return this.#change({ ...base, ...colours, ...values }, values);
  }

  visit(number, course = this.texts.course) {
    const kept = Object.fromEntries(this.#contents.history.kept.map((name) => [name, this.texts[name]]));
    return this.#change({ ...this.#stopOf(String(number), course).choices, ...kept });
  }

  set(values) {
    const known = Object.fromEntries(Object.entries(values).filter(([name]) => Object.hasOwn(this.usual, name)));
    const isNew = Object.keys(known).some((name) => this.#contents.rules[name].namesTensor && !["along", "vary"].includes(name));
    const afresh = isNew && { ...this.#freshLook(known), tensor: sourceOf(known) ?? this.texts.tensor };
    const wanted = { ...this.texts, ...afresh, ...("start" in known && { step: "" }), ...known };
    return this.#change(wanted, known, !isNew && !("colours" in known));
  }

  /** Goes back to choices that were made before. */
  restore(texts) {
    return this.#change({ ...this.texts, ...texts });
  }

  plain(texts) {
    const read = ([name, text]) => [name, name in this.usual ? readChoice(name, text.trim(), this.#contents) : text];
    return Object.fromEntries(Object.entries(texts).map(read));
  }

  /** A `course` that names no built-in lesson is the host's. */
  #isOurs([name, text]) {
    return Object.hasOwn(this.usual, name) && (name !== "course" || Object.hasOwn(this.#contents.courses, text));
  }

  #lessonOf(course) {
    return this.#contents.lessons[this.#contents.courses[course] ?? course];
  }

  #stopOf(text, course) {
    const stops = this.#lessonOf(course)?.stops, stop = /^\s*\d+\s*$/.test(text) && stops?.[Number(text) - 1];
    if (!stops) throw new Refusal(course ? `This file does not carry the lesson ${quoted(course)}.` : "This file carries no lesson.");
    if (!stop) throw new Refusal(`There is no lesson stop ${quoted(text)}. Choose one from 1 to ${stops.length}.`);
    return stop;
  }

  /** Another tensor opens on the whole sphere. Unless a lesson asks for it, it leaves that lesson's settings. */
  #freshLook(asked) {
    const leaves = !("lesson" in asked) && this.stop?.tensor === this.tensor;
    const names = ["along", "vary", "dimension", "pair", "step", "field", "colours", "map_view", ...(leaves ? this.stop.sets : [])];
    return { view: String([...numbersOf(this.texts.view).slice(0, 2), 1]), ...Object.fromEntries(names.map((name) => [name, this.usual[name]])), omega: null };
  }

  /** An `omega` of null is the tensor's own. Where the change `continues` the pairs on show, they keep their colours. */
  #change(wanted, asked = {}, continues = false) {
    const [tensor, remarks] = [this.#tensorOf(wanted), []], carried = this.#contents.tensors[tensor];
    const { name, dimension, fields, identity, around, letter, slider: { name: varied, carried: omegas } } = carried;
    const isOtherVaried = Boolean(around && asked.vary) && asked.vary !== varied;
    if (isOtherVaried) remarks.push(`In this file only ${letter} can be varied.`);
    // The dashboard's ω is that of the constant which its address varies.
    const isInText = around && (wanted.omega === null || (asked.polynomial && wanted.vary !== identity.vary));
    const omega = isInText ? variedValue(carried, wanted.polynomial) : (wanted.omega ?? (wanted.tensor === "t-omega" ? this.usual.omega : "0"));
    const texts = this.plain({ ...wanted, omega }), nearest = nearestOmega(omegas, numberOf(omega));
    if (Math.abs(nearest[0] - numberOf(omega)) > 4 * Number.EPSILON * Math.abs(nearest[0])) {
      remarks.push(`This file carries no eigenpairs for ${letter} = ${omega.slice(0, 30)}, so it shows the nearest that it has, ${letter} = ${signed(nearest[1])}.`);
    }
    Object.assign(texts, identity, { omega: nearest[1] }, around && { polynomial: around.join(nearest[1]) });
    if (!fields.includes(texts.field)) {
      remarks.push(`This file does not carry the field ${quoted(texts.field)} for ${name}, so the first globe shows μ.`);
      texts.field = this.usual.field;
    }
    if (!this.#contents.setup.options.tab.some(([, tab]) => tab === texts.tab)) {
      remarks.push(`The tab ${quoted(texts.tab)} needs Python, so this file does not carry it.`);
      texts.tab = "trace";
    }
    if (texts.course && !this.#lessonOf(texts.course)) {
      remarks.push(`This file does not carry the lesson ${quoted(texts.course)}.`);
      texts.course = "";
    }
    this.#checkGlobes(texts, asked);
    for (const point of ["start", "pair"].filter((each) => texts[each] && numbersOf(texts[each]).length !== dimension)) {
      if (point in asked) throw new Refusal(`The ${this.#contents.rules[point].label} needs ${dimension} numbers, not ${quoted(asked[point])}.`);
      texts[point] = "";
    }
    if (asked.pair && dimension === 3 && !("view" in asked)) texts.view = String([...bearingsOf(numbersOf(texts.pair)), numbersOf(texts.view)[2]]);
    const place = omegas.indexOf(nearest);
    const slots = continues && tensor === this.tensor ? this.slots : slotsFor(carried.slots, place, texts.colours ? numbersOf(texts.colours) : []);
    const shown = carried.slots[place].map((slot) => slots[slot]);
    texts.colours = shown.every((slot, label) => slot === label) ? "" : String(shown);
    Object.assign(this, { texts, tensor, place, slots });
    return remarks.join(" ");
  }

  #tensorOf(texts) {
    const { tensors } = this.#contents;
    const agrees = (carried, [name, text]) =>
      carried.around && name === "polynomial" ? variedValue(carried, texts.polynomial) !== null : squeezed(texts[name]) === squeezed(text);
    const find = (...ignored) => tensors.findIndex((carried) => Object.entries(carried.identity).every((each) => ignored.includes(each[0]) || agrees(carried, each)));
    const place = find() < 0 ? find("title", "vary") : find();
    if (place >= 0) return place;
    const names = tensors.slice(0, 8).map(({ name }) => name).join("; ");
    throw new Refusal(`This file does not carry the tensor that the address asks for. It has ${names}${tensors.length > 8 ? "; and more" : ""}.`);
  }

  #checkGlobes(texts, asked) {
    if (texts.own) {
      const formula = this.#contents.formulas.find((each) => squeezed(each) === squeezed(texts.own));
      if (!formula) throw new Refusal(`This file does not carry the formula ${quoted(texts.own)}. A new formula needs the dashboard.`);
      texts.own = formula;
    } else if ([asked.method, asked.map_versus, ...(asked.globes ?? "").split(",")].includes("own")) {
      throw new Refusal("There is no method of your own here.");
    } else {
      texts.globes = texts.globes.split(",").filter((globe) => globe !== "own").join();
      for (const name of ["method", "map_versus"]) if (texts[name] === "own") texts[name] = this.usual[name];
    }
  }
}
