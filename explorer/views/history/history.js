// Undo, Ctrl+Z and Ctrl+Shift+Z, and telling the server where one gesture ends and the next begins. See view.py.

function countGestures(root, link) {
  const next = () => (link.gesture += 1);
  for (const kind of ["pointerdown", "change", "drop"]) root.addEventListener(kind, next, true);
  // A click with no pointer behind it comes from a screen reader.
  root.addEventListener("click", (event) => event.detail || next(), true);
  document.addEventListener("keydown", (event) => event.repeat || next(), true);
}

/** On a page of our own the steps are the browser's history. */
const browserSteps = {
  canGoBack: () => Boolean(history.state?.depth),
  move: (by) => (by > 0 || browserSteps.canGoBack()) && history.go(by),
};

/** Inside someone else's page or frame, they are a list that is kept here. */
function listOfSteps(link) {
  let [places, position] = [[], -1];
  link.on("place", ({ name }) => {
    if (places.includes(name) && link.requests.some(({ kind, place }) => kind === "open" && place !== name)) return;
    if (!places.includes(name)) places = [...places.slice(0, position + 1), name];
    position = places.indexOf(name);
  });
  return {
    canGoBack: () => position > 0,
    move: (by) => places[position + by] && link.request("open", { place: places[(position += by)] }),
  };
}

function connectUndoButton(button, link, steps) {
  button.addEventListener("click", () => steps().move(-1));
  // The browser's history is written by a later listener to the same message.
  link.on(["place", "acknowledged"], () => queueMicrotask(() => (button.disabled = !steps().canGoBack())), ["setup"]);
}

export function connectHistory(root, link) {
  const [listed, button] = [listOfSteps(link), root.querySelector("#undo")];
  const steps = () => (link.data.setup.embedded || link.data.setup.framed ? listed : browserSteps);
  if (button) connectUndoButton(button, link, steps);
  countGestures(root, link);
  document.addEventListener("keydown", (event) => {
    const [path, { setup }] = [event.composedPath(), link.data];
    const by = { z: event.shiftKey ? 1 : -1, y: 1 }[event.key?.toLowerCase()];
    if (!by || !(event.ctrlKey || event.metaKey) || event.altKey || !setup) return;
    // A box in which the user is typing has an undo of its own.
    if (path[0].matches("textarea, input[data-typing]") || (setup.embedded && !path.includes(root))) return;
    event.preventDefault();
    event.stopPropagation();
    steps().move(by);
  }, true);
}
