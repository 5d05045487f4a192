// The box for a method of one's own, with its examples, the place of a fault, and the choice in a doubt.

import { element } from "../../kit/dom.js";
import { showText } from "../../kit/boxes.js";

// Characters of the formula that are shown on each side of a fault.
const CONTEXT = 40;

/** Returns a function that gives the formula to start from: the last one used, or the first example. */
export function connectFormula(root, link) {
  const [bar, box, examples, fault] = ["#own", "#own-formula", "#own-examples", "#own-fault"].map((id) => root.querySelector(id));
  const question = root.querySelector("#own-doubt");
  let [shown, last, doubt] = [null, "", null];

  function clearFault() {
    fault.hidden = true;
    fault.removeAttribute("role");
    box.removeAttribute("aria-invalid");
  }
  // A doubt may come before its formula is in the choices, or after.
  function showDoubt(latest) {
    doubt = latest;
    question.hidden = doubt?.text !== (link.choices.own ?? "");
  }
  function submit(text) {
    clearFault();
    showDoubt(null);
    delete box.dataset.typing;
    if (text.trim()) link.request("formula", { text }, { replace: true });
    else box.value = last;
  }
  box.addEventListener("input", () => {
    box.dataset.typing = "yes";
    clearFault();
    showDoubt(null);
  });
  box.addEventListener("keydown", (event) => {
    if (event.key === "Enter") submit(box.value);
    if (event.key !== "Escape") return;
    event.preventDefault();
    submit("");
  });
  box.addEventListener("blur", () => box.dataset.typing && submit(box.value));
  examples.addEventListener("change", () => {
    submit((box.value = examples.value));
  });

  link.on("examples", (all) => examples.append(...all.map(([name, value]) => element("option", { value }, name))));
  link.on("formulaFault", ({ message, parts: [before, wrong, after] }) => {
    const shortened = [before.length > CONTEXT && "…", before.slice(-CONTEXT), element("mark", {}, wrong.slice(0, CONTEXT) || " "), after.slice(0, CONTEXT)];
    fault.role = "alert";
    fault.hidden = false;
    fault.replaceChildren(element("code", {}, shortened), message);
    box.ariaInvalid = "true";
    const start = box.value.indexOf(before + wrong + after) + before.length;
    if (start >= before.length) box.setSelectionRange(start, start + wrong.length);
  });
  link.on("formulaDoubt", (latest) => {
    const [taken, other] = latest.readings.map((text) => {
      const button = element("button", { class: "button" }, element("code", {}, text));
      button.addEventListener("click", () => {
        box.focus();
        submit((box.value = text));
      });
      return button;
    });
    question.replaceChildren("This is read from left to right, as ", taken, " Or did you mean ", other);
    showDoubt(latest);
  });
  link.on(["choices", "texts", "examples"], () => {
    const { own = "" } = link.choices;
    bar.hidden = !link.choices.shown.split(",").includes("own");
    box.readOnly = link.data.setup.live === true;
    examples.value = own;
    if (examples.selectedIndex < 0) examples.selectedIndex = 0;
    // A formula that was refused stays in the box to be mended, until another takes its place.
    if (own === shown) return;
    clearFault();
    showDoubt(doubt);
    showText(box, (shown = own));
    last = own || last;
  }, ["setup", "choices"]);
  return () => last || link.data.examples[0][1];
}
