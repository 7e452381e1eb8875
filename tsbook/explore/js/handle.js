// The point in a panel that can be dragged.
import { clamp } from "./arrays.js";
import { add } from "./dom.js";
import { snap } from "./settings.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
const PARKED = 12; // pixels inside the frame at which a point that is off the plot waits: the radius of its halo
const OVERHANG = 4; // pixels by which a point on the edge may pass the frame, short of the ticks' labels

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
    const beyond = x < frame.left - OVERHANG || x > frame.right + OVERHANG || y < frame.top - OVERHANG || y > frame.bottom + OVERHANG;
    const inset = beyond ? PARKED : 0;
    const [left, top] = [clamp(x, frame.left + inset, frame.right - inset), clamp(y, frame.top + inset, frame.bottom - inset)];
    const room = [top - frame.top, frame.right - left, frame.bottom - top, left - frame.left];
    Object.assign(handle.style, { left: `${left}px`, top: `${top}px` });
    handle.style.setProperty("--frame", `inset(${room.map((gap) => `calc(50% - ${gap + OVERHANG}px)`).join(" ")})`);
    handle.classList.toggle("tsx-beyond", beyond);
  };
}
