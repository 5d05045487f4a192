// Every script is linted but those in this list. Take one off it when you rewrite it.
const unlinted = [
  "explorer/exports/tab/export.js",
  "explorer/kit/camera.js",
  "explorer/kit/dom.js",
  "explorer/kit/marks.js",
  "explorer/kit/runs.js",
  "explorer/page/connection.js",
  "explorer/link/link.js",
  "explorer/link/wire.js",
  "explorer/page/present.js",
  "explorer/views/controls/controls.js",
  "explorer/views/entries/entries.js",
  "explorer/views/globes/gestures.js",
  "explorer/views/globes/globes.js",
  "explorer/views/step/step.js",
  "explorer/views/trace/trace.js",
];

const browserNames = `
  Blob ClipboardItem CSS CustomEvent DecompressionStream DOMMatrix Event FileReader Image ImageData MutationObserver
  IntersectionObserver Path2D ResizeObserver Response TextDecoder TextEncoder URL URLSearchParams Worker
  addEventListener atob btoa cancelAnimationFrame clearInterval clearTimeout console devicePixelRatio document
  fetch getComputedStyle history location matchMedia navigator performance postMessage queueMicrotask
  reportError requestAnimationFrame self setInterval setTimeout structuredClone window`;

const rules = `
  array-callback-return eqeqeq no-cond-assign no-const-assign no-constant-binary-expression no-dupe-args
  no-dupe-class-members no-dupe-else-if no-dupe-keys no-empty no-eval no-fallthrough no-func-assign
  no-implied-eval no-import-assign no-loss-of-precision no-new-func no-redeclare no-self-assign
  no-self-compare no-undef no-unreachable no-unsafe-finally no-unsafe-negation no-unsafe-optional-chaining
  no-unused-private-class-members no-unused-vars no-var prefer-const use-isnan valid-typeof`;

const each = (words, value) => Object.fromEntries(words.trim().split(/\s+/).map((word) => [word, value]));

export default [
  { ignores: [".venv", "dist", ...unlinted] },
  { languageOptions: { globals: each(browserNames, "readonly") }, rules: each(rules, "error") },
];
