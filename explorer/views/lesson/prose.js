// A lesson's text as nodes. A text is a list of plain pieces and phrases. See view.py.

import { element, withSubscripts } from "../../kit/dom.js";

// Stars stress words only from outside them, so that x*y*z and x* − x stay as they were written.
const STRESSED = /(?<=^|[\s(“"])\*([^\s*](?:[^*]*[^\s*])?)\*(?=$|[\s.,;:!?)”"])/;
// Short mathematics, such as λ = 1, reads badly when a line ends inside it.
const EQUATION = /((?<!\S)[^\s\ufffc]+(?: [=+−×] [^\s\ufffc]+)+)/;
// Stands for a phrase while the text around it is cut up, so that stars may enclose one.
const PLACEHOLDER = "\ufffc";

/** Splits `text` at the matches of `pattern`, which `wrap` gets. `inner` makes the nodes of every piece. */
function marked(text, pattern, wrap, inner) {
  return text.split(pattern).flatMap((part, position) => (position % 2 ? wrap(inner(part)) : inner(part)));
}

/** `wrapPhrase(phrase, nodes)` makes a phrase's element. */
export function prose(pieces, wrapPhrase) {
  const phrases = pieces.filter((piece) => piece.words);
  const nextPhrase = () => wrapPhrase(phrases[0], prose([phrases.shift().words]));
  const plain = (part) => part.split(PLACEHOLDER).flatMap((each, position) => [...(position ? [nextPhrase()] : []), ...withSubscripts(each)]);
  const words = (part) => marked(part, EQUATION, (nodes) => element("span", { class: "term" }, nodes), plain);
  const text = pieces.map((piece) => (piece.words ? PLACEHOLDER : piece.replaceAll(PLACEHOLDER, ""))).join("");
  return marked(text, STRESSED, (nodes) => element("em", {}, nodes), words);
}

/** In a formula, stars and spaces stay as they are. */
export function formula(pieces, wrapPhrase) {
  return pieces.flatMap((piece) => (piece.words ? wrapPhrase(piece, withSubscripts(piece.words)) : withSubscripts(piece)));
}
