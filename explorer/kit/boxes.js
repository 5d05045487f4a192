// Text boxes that show a choice, and that the user may be typing in.

/** Shows `text` in a box, unless that would wipe out what the user is typing there. */
export function showText(box, text) {
  if (box.dataset.typing && box.getRootNode().activeElement === box) return;
  delete box.dataset.typing;
  if (box.value !== text) box.value = text;
}

/** Calls `submit` on Enter, or when the user leaves a box that they have changed. */
export function onEntered(box, submit) {
  box.addEventListener("input", () => (box.dataset.typing = "yes"));
  box.addEventListener("change", () => {
    delete box.dataset.typing;
    submit(box.value);
  });
}
