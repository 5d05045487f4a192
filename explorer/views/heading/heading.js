// The tensor's name, the count of its eigenpairs with the evidence for it, and the work that is under way.

import { setText, withSubscripts } from "../../kit/dom.js";

export function connectHeading(root, link) {
  const [title, count, evidence, caveat, work] = ["#title", "#count", "#evidence", "#caveat", "#work"].map((id) => root.querySelector(id));
  const [progress, button] = work.children;

  const show = () => {
    // While a new tensor is searched, the last one's count must not stand under its name.
    const awaited = link.data.work?.title;
    const status = awaited ? { title: awaited, count: "Looking for eigenpairs", evidence: "one moment…", proving: true } : link.data.status;
    if (!status) return;
    if (title.textContent !== status.title) title.replaceChildren(...withSubscripts(status.title));
    setText(count, status.count);
    setText(evidence, status.evidence);
    evidence.className = status.proving ? "proving" : status.complete && !status.caveat ? "complete" : "unknown";
    // During a drag the line keeps its room, so that nothing shifts under the hand.
    caveat.classList.toggle("stale", !status.caveat);
    if (status.caveat) setText(caveat.lastElementChild, status.caveat);
    if (status.caveat || !link.moving) caveat.hidden = !status.caveat;
  };
  link.onCalmly(["status", "work", "rested"], show, [], { often: true });

  link.on(["work", "rested"], () => {
    const { stage, share } = link.data.work;
    work.hidden = !stage || link.moving;
    progress.hidden = stage === "stopped";
    if (share === null) progress.removeAttribute("value");
    else progress.value = share;
    button.disabled = stage === "stopping";
    setText(button, { stopped: "Resume", stopping: "Stopping…" }[stage] ?? "Cancel");
  }, ["work"]);
  // A title that is cut short shows itself whole under the pointer.
  title.addEventListener("pointerenter", () => (title.title = title.scrollWidth > title.clientWidth ? title.textContent : ""));
  button.addEventListener("click", () => link.tell(link.data.work.stage === "stopped" ? "resume_proving" : "stop_proving"));
}
