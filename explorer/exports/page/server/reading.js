// Reading the text of an address and of each choice, as state/address.py does.

import { quoted } from "./words.js";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
// The narrowest and the widest that the map may be.
const MAP_WIDTHS = [1e-10, 40];

/** A change that cannot be made. Its message is for the reader. */
export class Refusal extends Error {}

/** The value of a decimal or a fraction, or NaN. */
export function numberOf(text) {
  const parts = text.replaceAll("−", "-").split("/").map((part) => part.trim());
  const value = parts.length <= 2 && parts.every((part) => NUMBER.test(part)) ? parts[0] / (parts[1] ?? 1) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

export function numbersOf(text) {
  const inside = text.replace(/^[\s([{,;]+|[\s)\]},;]+$/g, "").replace(/\s*\/\s*/g, "/");
  return (inside.includes(";") ? inside.replaceAll(",", ".").split(";") : inside.split(/\s*,\s*|\s+/)).map(numberOf);
}

/** Each name in "?a=1&b=2#c=3" with its text. A raw "+" stays a plus. */
export function fieldsOf(address) {
  const decoded = (text = "") => new URLSearchParams(`_=${text.replaceAll("+", "%2B")}`).get("_");
  return address.replace(/^\?/, "").split(/[&#]/).map((field) => field.split(/=(.*)/s)).map(([name, text]) => [name, decoded(text)]);
}

/** A choice's text in its plain form, so that equal choices have equal texts. */
export function readChoice(name, text, { rules, setup }) {
  const { kind, label, usual, options, bounds, namesTensor } = rules[name];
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
  if (!["Point", "Numbers", "Slots"].includes(kind)) return text;
  const numbers = numbersOf(text);
  if (kind === "Slots") {
    const areSlots = numbers.every((each) => Number.isInteger(each) && each >= 0) && new Set(numbers).size === numbers.length;
    return areSlots ? String(numbers) : refuse("different whole numbers, as in 2,0,1");
  }
  if (numbers.some(Number.isNaN) || !numbers.some(Boolean)) refuse("numbers that are not all zero");
  if (kind === "Numbers" && numbers.length !== 3) refuse("three numbers");
  const [across, up, size] = numbers;
  if (name === "view" && !(Math.abs(across) <= 360 && Math.abs(up) <= 90 && size >= 1 && size <= setup.maxZoom)) {
    refuse(`a longitude, a latitude, and a zoom from 1 to ${setup.maxZoom}`);
  }
  if (name === "map_view" && (size < MAP_WIDTHS[0] || numbers.some((each) => Math.abs(each) > MAP_WIDTHS[1]))) {
    refuse(`a centre x, y and a width from ${MAP_WIDTHS.join(" to ")}`);
  }
  return String(numbers);
}
