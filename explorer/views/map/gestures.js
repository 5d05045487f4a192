// Moving the map and pointing at it, by mouse, touch and keyboard.

import { clamp } from "../../kit/dom.js";

const CLICK_SLACK = 4;
// A key's move across and up, in widths of the map, and the factor for its width.
const KEY_MOVES = {
  ArrowLeft: [-0.2, 0],
  ArrowRight: [0.2, 0],
  ArrowUp: [0, 0.1],
  ArrowDown: [0, -0.1],
  "+": [0, 0, 0.5],
  "=": [0, 0, 0.5],
  "-": [0, 0, 2],
};

/** `move(change)` takes a function from camera to camera. Places are in widths of the map, from its middle. */
export function attachGestures(frame, { move, click, point }) {
  const pointers = new Map();
  let dragged = false;
  const placeOf = ({ clientX, clientY }) => {
    const { left, top, width, height } = frame.getBoundingClientRect();
    return [(clientX - left) / width - 0.5, (top + height / 2 - clientY) / width];
  };
  const gap = (first, second) => Math.hypot(first[0] - second[0], first[1] - second[1]);

  frame.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    frame.setPointerCapture(event.pointerId);
    dragged = pointers.set(event.pointerId, placeOf(event)).size > 1;
  });
  frame.addEventListener("pointermove", (event) => {
    const [place, before] = [placeOf(event), pointers.get(event.pointerId)];
    if (!before) return point(place);
    dragged ||= gap(place, before) * frame.clientWidth > CLICK_SLACK;
    if (!dragged) return;
    pointers.set(event.pointerId, place);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) move((camera) => camera.zoomed(gap(before, other) / (gap(place, other) || 1), ...other));
    else move((camera) => camera.moved(before[0] - place[0], before[1] - place[1]));
  });
  frame.addEventListener("pointerup", (event) => pointers.delete(event.pointerId) && !dragged && click(placeOf(event)));
  frame.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  frame.addEventListener("pointerleave", () => point(null));
  const wheel = (event) => {
    event.preventDefault();
    move((camera) => camera.zoomed(Math.exp(clamp(event.deltaY * (event.deltaMode ? 30 : 1), -200, 200) / 250), ...placeOf(event)));
  };
  frame.addEventListener("wheel", wheel, { passive: false });
  frame.addEventListener("keydown", (event) => {
    if (!KEY_MOVES[event.key] || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    move((camera) => camera.moved(...KEY_MOVES[event.key]));
  });
}
