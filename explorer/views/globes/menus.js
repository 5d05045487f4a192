// What the menus beside the globes share.

/** Closes a `details` element on Escape, or on a press outside it. */
export function closeWhenLeft(menu) {
  document.addEventListener("pointerdown", (event) => event.composedPath().includes(menu) || (menu.open = false));
  menu.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    event.preventDefault();
    menu.open = false;
    menu.firstElementChild.focus();
  });
}
