// The point in a panel that can be dragged.
import { clamp } from "./arrays.js";
import { add } from "./dom.js";
import { snap } from "./settings.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

/** A handle that sets two sliders. A finger drags only the handle, so that the rest of the panel still scrolls. */
export function mountHandle(plot, [across, up], store) {
  const label = `Point that sets ${across.label} and ${up.label}. Move it with the arrow keys.`;
  const handle = add(plot, "button", { type: "button", className: "tsx-handle" }, { "aria-label": label });
  let frame;
  const move = (x, y) => store.set({ [across.name]: snap(across, x), [up.name]: snap(up, y) });
  const follow = ({ clientX, clientY }) => {
    const box = plot.getBoundingClientRect();
    const zoom = plot.offsetWidth / box.width;
    const x = clamp(zoom * (clientX - box.left), frame.left, frame.right);
    move(frame.x.invert(x), frame.y.invert(clamp(zoom * (clientY - box.top), frame.top, frame.bottom)));
  };
  plot.classList.add("tsx-draggable");
  plot.onpointerdown = (event) => {
    if (event.button || event.target.closest(".tsx-fit") || (event.pointerType === "touch" && event.target !== handle)) return;
    event.preventDefault();
    handle.focus({ preventScroll: true });
    plot.setPointerCapture(event.pointerId);
    if (event.target !== handle) follow(event);
  };
  plot.onpointermove = (event) => plot.hasPointerCapture(event.pointerId) && follow(event);
  plot.onclick = (event) => event.pointerType === "touch" && event.target.closest("svg") && follow(event);
  handle.onkeydown = (event) => {
    if (!(event.key in ARROWS)) return;
    event.preventDefault();
    const [x, y] = ARROWS[event.key].map((steps) => steps * (event.shiftKey ? 10 : 1));
    move(store.get(across.name) + x * across.step, store.get(up.name) + y * up.step);
  };
  return (latest) => {
    frame = latest;
    const [x, y] = [frame.x(store.get(across.name)), frame.y(store.get(up.name))];
    const [left, top] = [clamp(x, frame.left, frame.right), clamp(y, frame.top, frame.bottom)];
    Object.assign(handle.style, { left: `${left}px`, top: `${top}px` });
    handle.classList.toggle("tsx-beyond", left !== x || top !== y);
  };
}
