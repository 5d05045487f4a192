// Starting a library that arrives as bytes.

export function runLibrary(source) {
  // A notebook's module loader would otherwise take the library for itself.
  const { define } = window;
  window.define = undefined;
  const script = Object.assign(document.createElement("script"), { textContent: new TextDecoder().decode(source) });
  document.head.appendChild(script).remove();
  window.define = define;
}
