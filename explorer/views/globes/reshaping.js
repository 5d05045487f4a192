// Dragging and pinning eigenvectors. The server's half is views/drag.

import { debounced } from "../../kit/dom.js";
import { opposite } from "../../kit/marks.js";
import { watchMotion } from "../../kit/motion.js";

// One press of an arrow key moves a marker this much of the globe's radius.
const NUDGE = 0.025;
const KEYS_MILLISECONDS = 1200;

/** The part of gestures.js's `actions` that changes the tensor. */
export function connectReshaping(row, link) {
  let drag = null;
  const { moved, rest } = watchMotion(link, () => drag);

  function grab({ end }) {
    drag = { drag: performance.now(), from: end, to: end };
  }
  function move(point) {
    if (!drag) return;
    row.extras.held = drag.to = point;
    row.redrawMarks();
    moved();
    link.request("move", drag, { replace: true });
  }
  function drop() {
    drag = row.extras.held = null;
    row.redrawMarks();
    rest();
  }
  const dropSoon = debounced(() => drag?.byKeys && drop(), KEYS_MILLISECONDS);
  // A refusal ends the drag, since a further move would wipe its message away. So does any other change.
  link.on("alert", () => drag && drop());
  link.on("requested", () => drag && link.requests.at(-1).kind !== "move" && drop());

  /** The keys act on the chosen pair, or with none on the marker nearest the centre. */
  function markerForKeys() {
    const { marks } = row.legend;
    const depth = (end) => row.camera.project(end)[2];
    const ends = (marks[link.data.chosen] ? [marks[link.data.chosen]] : marks).flatMap(({ vector }) => (vector ? [vector, opposite(vector)] : []));
    return ends.length ? { end: ends.reduce((best, end) => (depth(end) > depth(best) ? end : best)) } : null;
  }
  function nudge(across, up) {
    const marker = !drag && markerForKeys();
    if (marker) grab(marker);
    if (!drag) return;
    drag.byKeys = true;
    const [x, y] = row.camera.project(drag.to);
    move(row.camera.pointAt(x + NUDGE * across, y + NUDGE * up));
    dropSoon();
  }
  function pin(marker = drag ? { end: drag.to } : markerForKeys()) {
    if (marker) link.request("pin", { vector: marker.end });
  }

  link.on("pins", (pins) => {
    row.extras.pins = pins;
    row.redrawMarks();
  });
  return { allowed: () => link.data.setup?.live !== true && row.dimension === 3, grab, move, drop, nudge, pin };
}
