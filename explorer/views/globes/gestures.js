// Turning, zooming and pointing at the globes, by mouse, touch and keyboard.

import { Camera } from "../../kit/camera.js";
import { clamp, debounced, element } from "../../kit/dom.js";

const CLICK_SLACK = 4;
const HANDLE_REACH = 11;
const KEY_TURNS = { ArrowLeft: [0.15, 0], ArrowRight: [-0.15, 0], ArrowUp: [0, -0.15], ArrowDown: [0, 0.15] };
const KEY_NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
// On the circle, an arrow key moves the start by this many degrees.
const KEY_DEGREES = { ArrowLeft: 3, ArrowRight: -3, ArrowUp: 3, ArrowDown: -3 };
const FINGER_SLACK = 1.6;
const KEY_ZOOMS = { "+": 1.4, "=": 1.4, "-": 1 / 1.4 };

/**
 * `actions` holds `maxZoom()`, and may hold `rest(camera)`, `click(globe, across, up)`, `handle()` for the point
 * that can be dragged, `drag(point)`, `drop()`, `point(label)` for the marker under the pointer, and `reshape`,
 * from reshaping.js. A circle does not turn, so any drag on it moves the start.
 */
export function attachGestures(row, actions) {
  const tip = element("div", { class: "tip", hidden: true });
  row.row.append(tip);
  const rest = () => {
    row.setCamera(new Camera(...row.camera.rounded), false);
    actions.rest?.(row.camera);
  };
  const restSoon = debounced(rest, 140);
  const zoom = (factor, across = 0, up = 0) =>
    row.setCamera(row.camera.zoomed(factor, across, up, actions.maxZoom()), true);

  function turnStart(event) {
    event.preventDefault();
    const [x, y] = actions.handle() || [1, 0];
    const angle = Math.atan2(y, x) + (KEY_DEGREES[event.key] * Math.PI) / 180;
    actions.drag([Math.cos(angle), Math.sin(angle)]);
    actions.drop();
  }

  for (const globe of row.all) {
    const { ball } = globe;
    const pointers = new Map();
    let [gesture, grabbed] = [null, null];
    const placeOf = (event) => {
      const box = ball.getBoundingClientRect();
      return [(2 * (event.clientX - box.left)) / box.width - 1, 1 - (2 * (event.clientY - box.top)) / box.height];
    };
    const canReshape = () => Boolean(actions.reshape?.allowed());
    /** What a press here would take hold of: the start's ring or an eigenvector, whichever is nearer. */
    const targetAt = (place, event) => {
      const found = row.markerAt(...place, globe, event.pointerType === "touch" ? FINGER_SLACK : 1);
      const marker = found?.label === null ? undefined : found;
      const handle = actions.handle?.();
      const gap = handle ? row.gapTo(handle, ...place, globe) : Infinity;
      return gap < Math.min(HANDLE_REACH, (marker?.gap ?? Infinity) - 1) ? { handle } : { marker };
    };

    const hover = (event, place) => {
      const { handle, marker } = targetAt(place, event);
      const movable = marker && canReshape();
      const text = Math.hypot(...place) <= 1 || marker ? row.describe(globe, ...place) : "";
      ball.style.cursor = handle ? "move" : movable ? "grab" : text && globe.name === "field" ? "pointer" : "";
      actions.point?.(marker?.label ?? null);
      tip.dataset.hint = movable ? "Drag to move it. Shift-click to pin it." : "";
      tip.hidden = !text;
      tip.textContent = text;
      const box = row.row.getBoundingClientRect();
      const left = clamp(event.clientX - box.left - tip.offsetWidth / 2, 0, box.width - tip.offsetWidth);
      tip.style.translate = `${left}px ${event.clientY - box.top + 20}px`;
    };

    ball.addEventListener("pointerdown", (event) => {
      if (event.button) return;
      ball.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, placeOf(event));
      if (gesture === "reshape") actions.reshape.drop();
      const { handle, marker } = targetAt(placeOf(event), event);
      grabbed = canReshape() ? marker : null;
      gesture = row.isCircle ? "hold" : pointers.size > 1 ? "turn" : handle ? "hold" : "press";
      tip.hidden = true;
    });
    // A click must not take the focus, or a presenter's arrow keys would turn the globe.
    ball.addEventListener("mousedown", (event) => {
      event.preventDefault();
      ball.getRootNode().activeElement?.blur();
    });
    ball.addEventListener("pointermove", (event) => {
      const [place, before] = [placeOf(event), pointers.get(event.pointerId)];
      if (!before) return hover(event, place);
      const [across, up] = [place[0] - before[0], place[1] - before[1]];
      if (gesture === "press" || gesture === "hold") {
        if ((Math.hypot(across, up) * row.size) / 2 < CLICK_SLACK) return;
        gesture = gesture === "hold" ? "drag" : grabbed ? "reshape" : "turn";
        if (gesture === "reshape") actions.reshape.grab(grabbed);
        actions.point?.(null);
      }
      pointers.set(event.pointerId, place);
      if (gesture === "drag") return actions.drag(row.cameraOn(globe).pointAt(...place));
      if (gesture === "reshape") return actions.reshape.move(row.camera.pointAt(...place));
      const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
      const spread = (from) => Math.max(Math.hypot(from[0] - other[0], from[1] - other[1]), 0.01);
      if (other) zoom(spread(place) / spread(before));
      row.setCamera(row.camera.dragged(across / pointers.size, up / pointers.size), true);
    });
    const release = (event) => {
      if (!pointers.delete(event.pointerId) || pointers.size) return;
      const place = placeOf(event);
      const clicked = ["press", "hold"].includes(gesture) && event.type === "pointerup";
      if (gesture === "turn") rest();
      else if (gesture === "drag") actions.drop();
      else if (gesture === "reshape") actions.reshape.drop();
      else if (clicked && grabbed && event.shiftKey) actions.reshape.pin(grabbed);
      else if (clicked && (grabbed || Math.hypot(...place) <= 1)) actions.click?.(globe, ...place, grabbed);
      gesture = null;
      // A click may turn the globe from under a pointer that then lies still.
      actions.point?.(null);
    };
    ball.addEventListener("pointerup", release);
    ball.addEventListener("pointercancel", release);
    ball.addEventListener("pointerleave", () => {
      tip.hidden = true;
      actions.point?.(null);
    });

    const wheel = (event) => {
      if (row.isCircle) return;
      event.preventDefault();
      tip.hidden = true;
      zoom(Math.exp(-clamp(event.deltaY * (event.deltaMode ? 30 : 1), -200, 200) / 400), ...placeOf(event));
      restSoon();
    };
    ball.addEventListener("wheel", wheel, { passive: false });

    ball.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (row.isCircle) return KEY_DEGREES[event.key] && turnStart(event);
      if (event.key === "Enter") return actions.click?.(globe, 0, 0);
      if (canReshape() && event.key.toLowerCase() === "p") return actions.reshape.pin();
      if (canReshape() && event.shiftKey && KEY_NUDGES[event.key]) {
        event.preventDefault();
        return actions.reshape.nudge(...KEY_NUDGES[event.key]);
      }
      if (KEY_TURNS[event.key]) row.setCamera(row.camera.dragged(...KEY_TURNS[event.key]), true);
      else if (KEY_ZOOMS[event.key]) zoom(KEY_ZOOMS[event.key]);
      else return;
      event.preventDefault();
      restSoon();
    });
  }
}
