// Typing, pasting and uploading a tensor, and the account of what was understood.

import { showText } from "../../kit/boxes.js";
import { element, setText } from "../../kit/dom.js";

const PART_BYTES = 1_500_000;

function variable(name) {
  const [, letter, index] = name.match(/^(\D+)(\d*)$/);
  return [element("i", {}, letter), index && element("sub", {}, index)];
}

function termsOf({ terms, more }) {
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

export function formulaOf({ formula, along, variables, order, parameter }) {
  const sum = variables.length > 3 ? [variables[0], "…", variables.at(-1)] : variables;
  const ones = sum.flatMap((name, position) => [position ? " + " : "", ...(name === "…" ? [name] : variable(name))]);
  const moving = along
    ? element("span", {}, "+\u00a0", element("i", {}, parameter), "\u2009(", termsOf(along).slice(0, -2), along.more && " + …", ")")
    : sum.length > 0 && element("span", { class: "term" }, "+ ω\u2009(", ones, ")", element("sup", {}, String(order)));
  return element("span", {}, "μ = ", termsOf(formula), moving);
}

function base64Of(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

export function connectSource(root, link) {
  const box = root.querySelector("#typed");
  const chooser = root.querySelector("#file");
  const question = root.querySelector("#question");

  async function upload(blob, name) {
    // The server refuses an oversized file on hearing its size, so none of it need be sent.
    const end = blob.size > link.data.setup.maxUpload ? 0 : blob.size;
    const starts = Array.from({ length: Math.ceil(end / PART_BYTES) || 1 }, (_, part) => part * PART_BYTES);
    try {
      const parts = await Promise.all(starts.map((start) => base64Of(blob.slice(start, Math.min(start + PART_BYTES, end)))));
      parts.forEach((data, part) =>
        link.request("upload", { name, size: blob.size, data, first: part === 0, last: part === parts.length - 1 }),
      );
    } catch {
      link.data.alert = "That could not be read. Choose a file, not a folder.";
      link.emit(["alert"]);
    }
  }
  const submit = () => upload(new Blob([box.value]), null);

  root.querySelector("#use-typed").addEventListener("click", submit);
  box.addEventListener("keydown", (event) => {
    // In a table, Enter begins the next row.
    if (event.key !== "Enter" || event.shiftKey || (box.value.trim().includes("\n") && !event.ctrlKey)) return;
    event.preventDefault();
    submit();
  });
  root.querySelector("#open-file").addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", async () => {
    if (chooser.files.length) await upload(chooser.files[0], chooser.files[0].name);
    chooser.value = "";
  });
  root.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
  root.addEventListener("drop", (event) => {
    const [file] = event.dataTransfer.files;
    if (!file) return;
    event.preventDefault();
    upload(file, file.name);
  });

  let shownPolynomial = "";
  link.on("texts", ({ polynomial }) => {
    if (polynomial && polynomial !== shownPolynomial) showText(box, polynomial);
    shownPolynomial = polynomial;
  });
  link.on("source", (source) => {
    root.querySelector("#formula").replaceChildren(formulaOf(source));
    const notes = [`${source.shape}.`, ...source.notes];
    root.querySelector("#understood").replaceChildren(...notes.map((note) => element("span", {}, `${note} `)));
    const meaning = root.querySelector("#meaning");
    setText(meaning, source.meaning);
    meaning.hidden = !source.meaning;
  });
  link.on("question", ({ text, option, choices, dismiss }) => {
    const button = ({ name, label }) => {
      const onclick = () => link.request("answer", { option, answer: name });
      if (!label) return element("button", { class: "button primary", onclick }, name);
      const described = { class: "button described", "aria-label": name, "aria-description": label, onclick };
      return element("button", described, label, element("code", {}, name));
    };
    setText(question.querySelector("p"), text);
    question.querySelector("form").replaceChildren(...choices.map(button), element("button", { class: "button" }, dismiss));
    question.showModal();
  });
}
