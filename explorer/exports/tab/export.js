// The Export tab: the link, the downloads and the Python snippet.

import { copy } from "../../kit/clipboard.js";
import { element, setText } from "../../kit/dom.js";
import { addressOf } from "../../link/link.js";

const ALL = { 2: "both", 3: "all three", 4: "all four", 5: "all five", 6: "all six" };

/** The picture is of all the globes on show, or of one of them. */
function offerGlobes(menu, link) {
  let offered;
  const offer = () => {
    if (offered === link.choices.shown) return;
    offered = link.choices.shown;
    const [globes, kept] = [offered.split(","), menu.value];
    const each = globes.map((globe) => (globe === "mu" ? ["field", "μ"] : [globe, link.data.setup.methods[globe].name]));
    const options = globes.length > 1 ? [["all", ALL[globes.length]], ...each] : each;
    menu.replaceChildren(...options.map(([value, name]) => element("option", { value, selected: value === kept && "chosen" in menu.dataset }, name)));
  };
  menu.addEventListener("change", () => (menu.dataset.chosen = "yes"));
  link.on(["choices", "setup"], offer, ["choices", "setup"]);
}

export function connectExport(root, link) {
  const find = (selector) => root.querySelector(selector);
  for (const button of root.querySelectorAll("[data-download]")) {
    button.addEventListener("click", () => {
      const picture = { globe: find("#picture-globe").value, size: Number(find("#picture-size").value) };
      link.request("download", { what: button.dataset.download, lesson: find("#page-lesson").checked, ...picture });
    });
  }
  offerGlobes(find("#picture-globe"), link);
  find("#cancel-export").addEventListener("click", () => link.tell("cancel_export"));
  find("#copy-link").addEventListener("click", (event) => copy(event.target, addressOf(link)));
  find("#copy-snippet").addEventListener("click", (event) => copy(event.target, link.data.export.snippet));
  link.on("export", ({ snippet, linkable }) => {
    setText(find("#snippet"), snippet);
    find("#copy-link").hidden = !linkable || link.data.setup.embedded;
    setText(
      find("#link-note"),
      link.data.setup.embedded
        ? "Inside a notebook or another app, there is no address."
        : linkable
          ? "Restores all that you see."
          : "This tensor is too large for a link. Save it as JSON.",
    );
  });
  link.on("progress", (part) => {
    find("#exporting").hidden = part === null;
    find("#exporting progress").value = part ?? 0;
  });
  link.on("download", ({ name, data }) => {
    const href = URL.createObjectURL(new Blob([data]));
    element("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    delete link.data.download;
  });
}
