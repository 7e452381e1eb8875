// A whole explorer: its state, and the figure, controls, words and tools that are redrawn at once when it changes.
import { mountControls } from "./controls.js";
import { add } from "./dom.js";
import { ENGINES } from "./engines.js";
import { mountFigure, mountWords } from "./figure.js";
import { offerLinks } from "./link.js";
import { croppedSides } from "./overflow.js";
import { shareTabStop } from "./probe.js";
import { asQuery, fromQuery, pinQueries } from "./settings.js";
import { mountTools } from "./tools.js";

const MOST_PINS = 4;

/**
 * Draw `spec` into `parent`. `opening` holds each control's value, and `onChange` hears of the reader's changes.
 * Returns `update`, for changes that come from elsewhere, `close`, and `stretch`, which draws the plots at once
 * at their present widths and at a multiple of their usual heights.
 */
export function mountExplorer(parent, spec, opening, onChange = () => {}) {
  const at = (values) => ({ values, scene: ENGINES[spec.engine](spec, values) });
  const state = { ...at(opening), pins: [], fits: [], stretch: 1 };
  state.cropped = state.scene.panels.map(croppedSides);
  const change = (parts) => (Object.assign(state, parts), draw());
  const update = (changes) => {
    if (Object.entries(changes).some(([name, value]) => state.values[name] !== value)) change(at({ ...state.values, ...changes }));
  };
  const store = {
    get: (name) => state.values[name],
    set: (changes) => (update(changes), onChange(changes)),
    reset: () => (change({ fits: [] }), store.set(Object.fromEntries(spec.controls.map(({ name, start }) => [name, start])))),
    pin: (pins) => change({ pins: pins.slice(-MOST_PINS) }),
    fit: (position, fit) => change({ fits: Object.assign([...state.fits], { [position]: fit }) }),
    say: (text) => (announcer.textContent = text),
  };

  const className = "tsx tex2jax_ignore mathjax_ignore";
  const root = add(parent, "div", { className, tabIndex: -1 }, { role: "group", "aria-label": spec.title });
  const figure = mountFigure(root, state.scene, spec.controls, store);
  const showControls = mountControls(add(root, "div", { className: "tsx-controls" }), spec.controls, store);
  const showWords = mountWords(root);
  const showTools = mountTools(root, spec, store);
  const announcer = add(root, "div", { className: "tsx-voice" }, { "aria-live": "polite", "aria-atomic": true });
  shareTabStop(figure.plots);
  offerLinks(root, spec, () => asQuery(spec.controls, state), restore);
  let [widths, overflowing] = [[], ""];

  function restore(query) {
    const read = (settings) => fromQuery(spec.controls, settings, opening);
    store.pin(pinQueries(query).slice(-MOST_PINS).map((settings) => at({ ...opening, ...read(settings) })));
    store.set(read(query));
  }

  function draw() {
    const titles = figure.draw(state, widths).map(({ title }) => title || "a plot").join(", ");
    if (titles !== overflowing) store.say(titles ? `Values run off the plot in: ${titles}. Press Fit axes to see them.` : "The plots hold all their values.");
    overflowing = titles;
    showControls(state.scene.fixed);
    showWords(state.scene);
    showTools(state);
  }

  // Widths are read here and not in draw, so that moving a slider forces no layout.
  function measure() {
    const measured = figure.plots.map((plot) => plot.clientWidth);
    if (String(measured) === String(widths)) return;
    widths = measured;
    draw();
  }
  // Drawing changes the height, which an observer may not do before the next frame.
  const observer = new ResizeObserver(() => requestAnimationFrame(measure));
  observer.observe(figure.grid);
  measure();
  // Without this, JupyterLab takes the arrow keys to move between cells.
  for (const control of root.querySelectorAll("input, button, select, [tabindex]")) control.dataset.lmSuppressShortcuts = true;
  // The controls follow the reader only once the first panel has had room to scroll in above them.
  const follow = (entries) => root.classList.toggle("tsx-reached", entries.at(-1).isIntersecting);
  const arrival = new IntersectionObserver(follow, { rootMargin: "0px 0px -40% 0px" });
  arrival.observe(root);
  const stretch = (factor) => ((state.stretch = factor), (widths = []), measure());
  return { update, stretch, close: () => (observer.disconnect(), arrival.disconnect()) };
}
