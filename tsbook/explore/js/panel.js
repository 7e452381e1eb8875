// One panel: its title, legend and plot, with what is pinned behind it and a notice of what runs off it.
import { axesMarkup, frameOf } from "./axes.js";
import { add, addSvg, setMarkup, setText, uniqueId } from "./dom.js";
import { mountHandle } from "./handle.js";
import { layerMarkup, legendMarkup } from "./layers.js";
import { arrowsMarkup, fittedLimits, overflowOf } from "./overflow.js";
import { mountProbe } from "./probe.js";
import { fitsPanel } from "./settings.js";

const limitsOf = ({ x_limits, y_limits }) => String([x_limits, y_limits]);

/** The point that a panel's handle sets, as a layer. */
function handleLayers({ drag }, values) {
  return drag ? [{ kind: "points", role: "ar", style: "dot", x: values[drag[0]], y: values[drag[1]] }] : [];
}

/** Give each piece of markup its own group, so that the browser leaves alone those that have not changed. */
function fillGroups(parent, pieces) {
  while (parent.children.length < pieces.length) addSvg(parent, "g");
  [...parent.children].forEach((group, k) => setMarkup(group, pieces[k] ?? ""));
}

/** Returns the function that gives a pinned state's layers as markup, which is made again only when the frame changes. */
function pinnedMarkup(position) {
  const made = new WeakMap();
  return (pin, frame, framing) => {
    if (made.get(pin)?.framing !== framing) {
      const panel = pin.scene.panels[position];
      const layers = [...panel.layers.filter(({ kind }) => kind !== "text"), ...handleLayers(panel, pin.values)];
      made.set(pin, { framing, pieces: layers.map((layer) => layerMarkup(layer, frame)) });
    }
    return made.get(pin).pieces;
  };
}

/** As much about the layers that run off a plot as fits in the corner beside the label of its x axis. */
function overflowWords(panel, { left, right }, overflow) {
  const names = [...new Set(overflow.map(({ layer }) => layer.label))];
  const letters = ((left + right) / 2 - 3 * panel.x_label.length - 60) / 6;
  const choices = [...(names.every(Boolean) ? [`Off the plot: ${names.join(", ")}.`] : []), "Off the plot."];
  return (names.length && choices.find((words) => words.length <= letters)) || "";
}

/**
 * Add the panel at `position` of a scene to `parent`. With no `store` it is still, for a picture.
 * Returns its plot, whose width the caller watches, and the function that draws it and says whether it overflows.
 */
export function mountPanel(parent, first, position, controls, store) {
  const root = add(parent, "div", { className: `tsx-panel tsx-${first.width}` });
  const head = add(root, "div", { className: "tsx-head" });
  const title = add(head, "span", { className: "tsx-title" });
  const legend = add(head, "span", { className: "tsx-legend" });
  const plot = add(root, "div", { className: "tsx-plot" }, { role: "application" });
  const svg = addSvg(plot, "svg");
  const [axes, clipped, arrows] = [addSvg(svg, "g"), addSvg(svg, "g"), addSvg(svg, "g")];
  const [layers, pinLayers] = [addSvg(clipped, "g"), addSvg(clipped, "g")];
  const note = add(plot, "div", { className: "tsx-note" });
  const dragged = first.drag?.map((name) => controls.find((control) => control.name === name));
  const placeHandle = store && dragged && mountHandle(plot, dragged, store);
  const notice = add(plot, "div", { className: "tsx-notice" });
  const offPlot = add(notice, "span");
  const refit = add(notice, "button", { type: "button", className: "tsx-fit", hidden: !store });
  const probe = store && mountProbe(plot, svg, store.say);
  const [clip, markupOfPin] = [uniqueId(), pinnedMarkup(position)];
  svg.setAttribute("role", "img");
  clipped.setAttribute("clip-path", `url(#${clip})`);
  pinLayers.setAttribute("class", "tsx-ghosts");

  function draw({ scene, values, pins: everyPin, fits, cropped, stretch }, width) {
    const pins = everyPin.filter((pin) => fitsPanel(pin, scene, position));
    const panel = { ...scene.panels[position], height: stretch * scene.panels[position].height };
    // Fitted limits hold until the panel's own change, as they do with another series.
    const fit = fits[position]?.replaces === limitsOf(panel) ? fits[position].limits : null;
    const frame = frameOf({ ...panel, ...fit }, width);
    const { left, right, top, bottom, height } = frame;
    setText(title, panel.title);
    setText(note, panel.note);
    setMarkup(legend, panel.legend.map(legendMarkup).join(""));
    const subject = [panel.title, panel.y_label].filter(Boolean).join(": ") || "y";
    svg.setAttribute("aria-label", `${subject}, against ${panel.x_label || "x"}`);
    plot.setAttribute("aria-label", `${panel.title || "Plot"}. Left and right read its values; up and down go to the other plots.`);
    svg.style.height = `${height}px`;
    const outline = `M${left - 3} ${top - 3}H${right + 3}V${bottom + 3}H${left - 3}z`;
    setMarkup(axes, `<clipPath id="${clip}"><path d="${outline}"/></clipPath>${axesMarkup(panel, frame)}`);

    const pieces = [...panel.layers, ...(store ? [] : handleLayers(panel, values))].map((layer) => layerMarkup(layer, frame));
    fillGroups(layers, pieces);
    // What has not changed since it was pinned is drawn once.
    const framing = String([width, height, left, frame.x.limits, frame.y.limits, panel.log_y]);
    fillGroups(pinLayers, [...new Set(pins.flatMap((pin) => markupOfPin(pin, frame, framing)))].filter((piece) => !pieces.includes(piece)));

    const overflow = overflowOf(panel, frame, cropped[position]);
    const needed = () => fittedLimits(panel, overflowOf(panel, frameOf(panel, width), cropped[position]));
    const restores = fit && (!overflow.length || limitsOf(needed()) === limitsOf(fit));
    setMarkup(arrows, arrowsMarkup(overflow, frame));
    setText(offPlot, overflowWords(panel, frame, overflow));
    setText(refit, restores ? "Restore axes" : "Fit axes");
    notice.hidden = !overflow.length && !(fit && store);
    refit.onclick = () => {
      store.fit(position, restores ? null : { replaces: limitsOf(panel), limits: needed() });
      if (notice.hidden) plot.focus({ preventScroll: true });
    };

    placeHandle?.(frame);
    probe?.({ panel, frame, pinned: pins.map((pin) => pin.scene.panels[position]) });
    return overflow.length > 0;
  }
  return { plot, draw };
}
