// Controls made from the state's parameters.
//   data-bind="name"       a select, an input or a group of buttons that shows and sets that choice
//   data-when="name=a|b"   shown only while that choice is a or b; conditions joined by spaces must all hold

import { onEntered, showText } from "../../kit/boxes.js";
import { element } from "../../kit/dom.js";

function fillOptions(control, options, link) {
  const name = control.dataset.bind;
  if (control.matches("select")) {
    control.replaceChildren(...options.map(([label, value]) => element("option", { value }, label)));
    return;
  }
  const role = control.role === "tablist" ? "tab" : "radio";
  const button = ([label, value]) => element("button", { role, value, onclick: () => link.set({ [name]: value }) }, label);
  control.replaceChildren(...options.map(button));
  control.onkeydown = (event) => {
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!move) return;
    event.preventDefault();
    const buttons = [...control.children].filter((each) => !each.hidden);
    const next = buttons.at((buttons.indexOf(event.target) + move) % buttons.length);
    next.focus();
    next.click();
  };
}

function show(control, text) {
  if (control.matches("div")) {
    for (const button of control.children) {
      button.setAttribute(button.role === "tab" ? "aria-selected" : "aria-checked", String(button.value === text));
      button.tabIndex = button.value === text ? 0 : -1;
    }
  } else if (control.matches("select")) {
    control.value = text;
  } else {
    showText(control, text);
  }
}

export function connectControls(root, link) {
  const controls = [...root.querySelectorAll("[data-bind]")];
  const conditional = [...root.querySelectorAll("[data-when]")];
  for (const control of controls.filter((each) => each.matches("select, input"))) {
    onEntered(control, (text) => link.set({ [control.dataset.bind]: text }));
  }
  link.on("setup", ({ options }) => {
    for (const control of controls) {
      if (options[control.dataset.bind]) fillOptions(control, options[control.dataset.bind], link);
    }
  });
  link.on(
    ["choices", "texts", "setup"],
    () => {
      const { choices } = link;
      for (const control of controls) show(control, choices[control.dataset.bind]);
      for (const option of root.querySelectorAll("[data-bind=method] > *, [data-bind=map_versus] > *")) {
        option.hidden = !choices.running.split(",").includes(option.value);
      }
      for (const node of conditional) {
        const conditions = node.dataset.when.split(" ").map((condition) => condition.split("="));
        node.hidden = !conditions.every(([name, values]) => values.split("|").includes(choices[name]));
      }
      for (const name of ["theme", "tab", "present", "sphere", "space", "enlarged", "panels"]) root.dataset[name] = choices[name];
      // A click on a pair asks for the Inspector. With the tabs hidden, the page must make no room for it.
      if (!root.dataset.part && !choices.panels.includes("tabs")) root.dataset.tab = "trace";
      root.dataset.shown = choices.shown.replaceAll(",", " ");
    },
    ["choices", "texts", "setup"],
  );
}
