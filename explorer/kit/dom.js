// Building elements. Text only ever goes in as text, never as markup.

export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children.flat(2).filter((child) => child !== undefined && child !== null && child !== false));
  return node;
}

/** Sets text only if it differs, so that screen readers and the layout are left in peace. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Text in which T_ω and H_p are set with subscripts. It still reads "T_ω" when copied or spoken. */
export function withSubscripts(text) {
  return text.split(/(?<=\b[TH])_([ωp])/).flatMap((part, position) =>
    position % 2 ? [element("span", { class: "unseen" }, "_"), element("sub", {}, part)] : part,
  );
}

export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/** `work`, put off until `milliseconds` have passed without another call. */
export function debounced(work, milliseconds) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(work, milliseconds);
  };
}

const SUPERSCRIPTS = { "-": "⁻", 0: "⁰", 1: "¹", 2: "²", 3: "³", 4: "⁴", 5: "⁵", 6: "⁶", 7: "⁷", 8: "⁸", 9: "⁹" };

export function numberText(value, digits = 3) {
  if (Number.isNaN(value)) return "–";
  if (!Number.isFinite(value)) return "∞";
  if (value === 0) return "0";
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e4) return value.toPrecision(Math.max(digits, size >= 999 ? 4 : 1)).replace("-", "−");
  const [mantissa, power] = value.toExponential(Math.min(digits, 3) - 1).split("e");
  const raised = [...String(Number(power))].map((character) => SUPERSCRIPTS[character]).join("");
  return `${mantissa.replace("-", "−")}×10${raised}`;
}

export function fixedText(value, decimals) {
  const text = value.toFixed(decimals);
  return Number(text) === 0 ? text.replace("-", "") : text.replace("-", "−");
}

export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** A mark in an eigenpair's colour, shaped by its kind. */
export function swatch(shape, colour) {
  const node = element("span", { class: `swatch ${shape}`, "aria-hidden": "true" });
  node.style.setProperty("--hue", colour);
  return node;
}

export function factList(facts) {
  return facts.flatMap(([name, value, meaning]) => [
    element("dt", { title: meaning }, withSubscripts(name)),
    element("dd", {}, value),
  ]);
}

/** A vector's coordinates with spaces between them. More than three come in two halves, which may take a line each. */
export function coordinateCells(coordinates) {
  const spaced = (nodes) => nodes.flatMap((node) => [" ", node]).slice(1);
  const cells = coordinates.map((text) => element("span", { class: /^\d/.test(text) ? "coordinate unsigned" : "coordinate" }, text));
  const middle = cells.length > 3 ? Math.min(Math.ceil(cells.length / 2), 3) : cells.length;
  const halves = [cells.slice(0, middle), cells.slice(middle)].filter((half) => half.length);
  return spaced(halves.map((half) => element("span", { class: "coordinates" }, spaced(half))));
}
