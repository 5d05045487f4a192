// The state, as the texts of its address. It follows state/changes.py and state/address.py, within what the
// file carries. A change is checked whole, then made whole or not at all.

import { quoted, signed } from "./words.js";

const USUAL_GLOBES = ["mu", "hopm", "ncm", "oncm"];
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A change that cannot be made. Its message is for the reader. */
export class Refusal extends Error {}

/** The value of a decimal or a fraction, or NaN. */
export function numberOf(text) {
  const parts = text.replaceAll("−", "-").split("/").map((part) => part.trim());
  const value = parts.length <= 2 && parts.every((part) => NUMBER.test(part)) ? parts[0] / (parts[1] ?? 1) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** Of pairs of a value and its text. */
export function nearestOmega(omegas, wanted) {
  return omegas.reduce((best, each) => (!best || Math.abs(each[0] - wanted) < Math.abs(best[0] - wanted) ? each : best), null);
}

function numbersOf(text) {
  const inside = text.replace(/^[\s([{,;]+|[\s)\]},;]+$/g, "").replace(/\s*\/\s*/g, "/");
  return (inside.includes(";") ? inside.replaceAll(",", ".").split(";") : inside.split(/\s*,\s*|\s+/)).map(numberOf);
}

const squeezed = (text) => text.replace(/\s/g, "");

export class Choices {
  #contents;

  constructor(contents) {
    this.#contents = contents;
    this.usual = Object.fromEntries(Object.entries(contents.rules).map(([name, rule]) => [name, rule.usual]));
    this.texts = this.usual;
    this.set(contents.opening);
  }

  get carried() {
    return this.#contents.tensors[this.tensor];
  }

  /** The globes on show, in order. */
  get shown() {
    const { globes, own } = this.texts;
    return globes ? globes.split(",") : [...USUAL_GLOBES, ...(own ? ["own"] : [])];
  }

  /** What each basin globe runs. */
  get settings() {
    const { own, method, hopm, ncm, direction, shift, tolerance, max_steps: limit } = this.texts;
    const wanted = [...USUAL_GLOBES, own && "own", ...this.shown, method];
    const variants = { hopm, ncm, own: `own${this.#contents.formulas.indexOf(own)}` };
    const options = { direction, shift: shift ? Number(shift) : null, tolerance: Number(tolerance), limit: limit ? Number(limit) : null };
    const running = this.#contents.rules.method.options.filter((globe) => wanted.includes(globe));
    const entry = (globe, program = variants[globe] ?? globe) => [globe, { program, method: this.carried.methods[program], ...options }];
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
    const fields = address.replace(/^\?/, "").split(/[&#]/).map((field) => field.split(/=(.*)/s));
    const known = fields.filter((field) => this.#isOurs(field));
    // A raw "+" stays a plus, as it does in the dashboard's address.
    const decoded = (text = "") => new URLSearchParams(`_=${text.replaceAll("+", "%2B")}`).get("_");
    const values = Object.fromEntries(known.map(([name, text]) => [name, decoded(text)]));
    const source = values.tensor ?? ["polynomial", "entries"].find((name) => values[name]);
    const stop = values.lesson && this.#stop(values.lesson);
    const afresh = { ...this.usual, tensor: source, omega: source === "t-omega" ? this.usual.omega : "0" };
    const base = source ? afresh : stop ? { ...stop.choices, theme: this.#contents.opening.theme } : this.#contents.opening;
    return this.#change({ ...base, ...values }, values);
  }

  visit(number) {
    const kept = Object.fromEntries(this.#contents.history.kept.map((name) => [name, this.texts[name]]));
    return this.#change({ ...this.#stop(String(number)).choices, ...kept }, {});
  }

  set(values) {
    const known = Object.fromEntries(Object.entries(values).filter(([name]) => Object.hasOwn(this.usual, name)));
    const afresh = "tensor" in known && { omega: known.tensor === "t-omega" ? this.usual.omega : "0", pair: "", step: "", field: this.usual.field };
    return this.#change({ ...this.texts, ...afresh, ...("start" in known && { step: "" }), ...known }, known);
  }

  /** Goes back to choices that were made before. */
  restore(texts) {
    return this.#change({ ...this.texts, ...texts }, {});
  }

  /** Texts in the form that this class gives them, so that equal choices have equal texts. */
  plain(texts) {
    const read = ([name, text]) => [name, name in this.usual ? this.#read(name, text.trim()) : text];
    return Object.fromEntries(Object.entries(texts).map(read));
  }

  #isOurs([name]) {
    return Object.hasOwn(this.usual, name);
  }

  #stop(text) {
    const { stops } = this.#contents, stop = /^\s*\d+\s*$/.test(text) && stops[Number(text) - 1];
    if (!stops.length) throw new Refusal("This file carries no lesson.");
    if (!stop) throw new Refusal(`There is no lesson stop ${quoted(text)}. Choose one from 1 to ${stops.length}.`);
    return stop;
  }

  #change(wanted, asked) {
    const texts = this.plain(wanted);
    const [tensor, remarks] = [this.#tensorOf(texts), []];
    const { omegas, name, fields, identity } = this.#contents.tensors[tensor];
    const nearest = nearestOmega(omegas, numberOf(texts.omega));
    if (Math.abs(nearest[0] - numberOf(texts.omega)) > 4 * Number.EPSILON * Math.abs(nearest[0])) {
      remarks.push(`This file carries no eigenpairs for ω = ${texts.omega.slice(0, 30)}, so it shows the nearest that it has, ω = ${signed(nearest[1])}.`);
    }
    Object.assign(texts, identity, { omega: nearest[1] });
    if (!fields.includes(texts.field)) {
      remarks.push(`This file does not carry the field ${quoted(texts.field)} for ${name}, so the first globe shows μ.`);
      texts.field = this.usual.field;
    }
    if (!this.#contents.setup.options.tab.some(([, tab]) => tab === texts.tab)) {
      remarks.push(`The tab ${quoted(texts.tab)} needs Python, so this file does not carry it.`);
      texts.tab = "trace";
    }
    this.#checkGlobes(texts, asked);
    if (asked.pair && !("view" in asked)) {
      const [[x, y, z], zoom] = [numbersOf(texts.pair), texts.view.split(",")[2]];
      const degrees = [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))].map((angle) => Number(((angle * 180) / Math.PI).toFixed(7)));
      texts.view = String([...degrees, zoom]);
    }
    Object.assign(this, { texts, tensor, place: omegas.indexOf(nearest) });
    return remarks.join(" ");
  }

  #tensorOf(texts) {
    const { tensors } = this.#contents;
    const sameTensor = ({ identity }) => Object.entries(identity).every(([name, text]) => name === "title" || squeezed(texts[name]) === squeezed(text));
    const titled = tensors.findIndex((each) => sameTensor(each) && (each.identity.title ?? texts.title) === texts.title);
    const place = titled < 0 ? tensors.findIndex(sameTensor) : titled;
    if (place >= 0) return place;
    const names = tensors.slice(0, 8).map(({ name }) => name).join("; ");
    throw new Refusal(`This file does not carry the tensor that the address asks for. It has ${names}${tensors.length > 8 ? "; and more" : ""}.`);
  }

  #checkGlobes(texts, asked) {
    if (texts.own) {
      const formula = this.#contents.formulas.find((each) => squeezed(each) === squeezed(texts.own));
      if (!formula) throw new Refusal(`This file does not carry the formula ${quoted(texts.own)}. A new formula needs the dashboard.`);
      texts.own = formula;
    } else if ([asked.method, ...(asked.globes ?? "").split(",")].includes("own")) {
      throw new Refusal("There is no method of your own here.");
    } else {
      texts.globes = texts.globes.split(",").filter((globe) => globe !== "own").join();
      if (texts.method === "own") texts.method = this.usual.method;
    }
  }

  /** A choice's text in its plain form. */
  #read(name, text) {
    const { rules, setup } = this.#contents, { kind, label, usual, options, bounds, namesTensor } = rules[name];
    const refuse = (need) => {
      throw new Refusal(`${label === "ω" ? "ω" : `The ${label}`} must be ${need}, not ${quoted(text)}.`);
    };
    if (text === usual || namesTensor) return text;
    if (kind === "Selector" && !options.includes(text)) refuse(`one of ${options.join(", ")}`);
    if (kind === "Boolean" && !["0", "1"].includes(text)) refuse("0 or 1");
    if (kind === "Exact" && Number.isNaN(numberOf(text))) refuse("a finite number, such as 0.05 or 1/8");
    if (kind === "Globes") {
      const [names, known] = [[...new Set(text.split(",").map((each) => each.trim()))], ["mu", ...rules.method.options]];
      return names.every((each) => known.includes(each)) ? names.join() : refuse(`from ${known.join(", ")}`);
    }
    if (kind === "Panels") {
      const [names, known] = [(text || "none").split(",").map((each) => each.trim()), usual.split(",")];
      if (!names.every((each) => each === "none" || known.includes(each))) refuse(`from ${usual.replaceAll(",", ", ")}, or none`);
      return known.filter((each) => names.includes(each)).join() || "none";
    }
    if (kind === "Number" || kind === "Integer") {
      const [value, [low, high]] = [numberOf(text), bounds ?? [-Infinity, Infinity]];
      const fits = value >= low && value <= high && (kind === "Number" || Number.isInteger(value));
      return fits ? String(value) : refuse(`a ${kind === "Number" ? "" : "whole "}number${bounds ? ` from ${low} to ${high}` : ""}`);
    }
    if (kind !== "Point" && name !== "view") return text;
    const numbers = numbersOf(text), [longitude, latitude, zoom] = numbers;
    if (numbers.length !== 3 || numbers.some(Number.isNaN) || !numbers.some(Boolean)) refuse("three numbers that are not all zero");
    if (name === "view" && !(Math.abs(longitude) <= 360 && Math.abs(latitude) <= 90 && zoom >= 1 && zoom <= setup.maxZoom)) {
      refuse(`a longitude, a latitude, and a zoom from 1 to ${setup.maxZoom}`);
    }
    return String(numbers);
  }
}
