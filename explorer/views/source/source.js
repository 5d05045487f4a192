// Typing, pasting and uploading a tensor, and the account of what was understood.

import { showText } from "../../kit/boxes.js";
import { element, setText } from "../../kit/dom.js";
import { connectQuestion } from "./question.js";
import { formulaOf } from "./typesetting.js";

const PART_BYTES = 1_500_000;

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
  const plane = root.querySelector("#other-dimension");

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
  link.onCalmly("source", (source) => {
    root.querySelector("#formula").replaceChildren(formulaOf(source));
    const notes = [`${source.shape}.`, ...source.notes];
    root.querySelector("#understood").replaceChildren(...notes.map((note) => element("span", {}, `${note} `)));
    const meaning = root.querySelector("#meaning");
    setText(meaning, source.meaning);
    meaning.hidden = !source.meaning;
    plane.hidden = !source.otherDimension || Boolean(link.data.setup?.live);
    setText(plane, source.otherDimension === 2 ? "Show it on the circle, n = 2" : "Show it on the sphere, n = 3");
  });
  plane.addEventListener("click", () => link.set({ dimension: String(link.data.source.otherDimension) }));
  connectQuestion(root.querySelector("#question"), link);
}
