// μ as elements, from the terms that terms.py gives.

import { element } from "../../kit/dom.js";

const [LOWERED, RAISED] = [/[₀-₉ₐ-ₜᵢ-ᵥⱼ]+/, /[⁰¹²³⁴-⁻ᵏᵐⁿᵖ]+/];

function variable(name) {
  const [, letter, index] = name.match(/^(\D+)(\d*)$/);
  return [element("i", {}, letter), index && element("sub", {}, index)];
}

export function termsOf({ terms, more }) {
  const term = ([sign, coefficient, powers], position) => [
    element(
      "span",
      { class: "term" },
      position ? `${sign} ` : sign.replace("+", ""),
      coefficient && `${coefficient}\u2009`,
      powers.flatMap(([name, power]) => [...variable(name), power > 1 && element("sup", {}, String(power))]),
    ),
    " ",
  ];
  return terms.length ? [...terms.flatMap(term), more && "+ …"] : ["0"];
}

/** A formula in plain Unicode, set like the others. A line breaks before a sign, not after it. */
function asElements(text) {
  const pieces = text.replace(/([+−]) /g, "$1\u00a0").split(new RegExp(`([A-Za-zΑ-ω]+|${LOWERED.source}|${RAISED.source})`));
  const tagOf = (piece) => (LOWERED.test(piece) ? "sub" : RAISED.test(piece) ? "sup" : "i");
  return pieces.map((piece, position) => (position % 2 ? element(tagOf(piece), {}, piece.normalize("NFKC")) : piece));
}

export function formulaOf({ formula, written, along, variables, order, parameter }) {
  if (written) return element("span", {}, "μ = ", asElements(written));
  const sum = variables.length > 3 ? [variables[0], "…", variables.at(-1)] : variables;
  const ones = sum.flatMap((name, position) => [position ? " + " : "", ...(name === "…" ? [name] : variable(name))]);
  const moving = along
    ? element("span", {}, "+\u00a0", element("i", {}, parameter), "\u2009(", termsOf(along).slice(0, -2), along.more && " + …", ")")
    : sum.length > 0 && element("span", { class: "term" }, "+ ω\u2009(", ones, ")", element("sup", {}, String(order)));
  return element("span", {}, "μ = ", termsOf(formula), moving);
}
