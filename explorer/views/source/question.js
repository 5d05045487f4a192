// The dialog that asks which reading is meant, or what values the constants have.

import { element, setText } from "../../kit/dom.js";
import { termsOf } from "./typesetting.js";

function choiceButton({ label, code, shape, formula, note, plain, disabled }, onclick) {
  if (plain) return element("button", { class: "button primary", onclick }, code || label);
  const lines = [
    element("span", { class: "reading-name" }, element("b", {}, label), " ", code && element("code", {}, code)),
    formula && element("span", { class: "formula" }, "μ = ", termsOf(formula)),
    (shape || note) && element("span", { class: "note" }, shape && `${shape}. `, note),
  ];
  return element("button", { class: "button reading", disabled, onclick }, lines.filter(Boolean).flatMap((line) => [line, " "]));
}

function valueFields(values, submit) {
  const boxes = values.map(({ name, text }) => element("input", { value: text, "aria-label": name, required: true, autocomplete: "off" }));
  const fields = values.map(({ label }, place) => element("label", {}, element("span", { class: "formula" }, element("i", {}, label), " ="), boxes[place]));
  const onclick = ({ target }) => target.form.checkValidity() && submit(Object.fromEntries(values.map(({ name }, place) => [name, boxes[place].value])));
  return [element("div", { class: "values" }, fields), element("button", { class: "button primary", onclick }, "Use these values")];
}

export function connectQuestion(dialog, link) {
  const [words, fault, form] = dialog.children;
  link.on("question", (question) => {
    const { choices, values } = question;
    const answers = values.length
      ? valueFields(values, (given) => link.request("answer", { given }))
      : choices.map((each, choice) => choiceButton(each, () => link.request("answer", { choice })));
    setText(words, question.text);
    setText(fault, question.fault);
    fault.hidden = !question.fault;
    form.replaceChildren(...answers, element("button", { class: "button", formnovalidate: true }, question.dismiss));
    dialog.close();
    dialog.showModal();
    form.querySelector("input")?.select();
  });
}
