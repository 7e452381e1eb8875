// The controls' values as text: in words for a reader, and in a link.
import { clamp } from "./arrays.js";
import { decimalsFor, formatNumber } from "./text.js";

/** The nearest value that a slider can take. */
export function snap({ low, high, step }, value) {
  const places = clamp(9 - Math.floor(Math.log10(step)), 0, 100);
  return clamp(Number((low + Math.round((value - low) / step) * step).toFixed(places)), low, high);
}

export function sliderText({ low, step }, value) {
  const decimals = Math.max(decimalsFor(step, 0, 12), decimalsFor(low, 0, 12));
  return formatNumber(value, decimalsFor(value, decimals, decimals + 2));
}

// For each kind of control: its setting in words, and the value that a link's text stands for, if it is a sound one.
// A quiz's answers are the reader's own, so a link asks the question afresh.
const SETTINGS = {
  slider: {
    words: (control, value) => `${control.label} = ${sliderText(control, value)}`,
    read(control, text, opening) {
      const value = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/.test(text) ? Number(text) : NaN;
      const slack = 1e-4 * control.step; // for rounding in the ends, and in an estimate that lies between steps
      if (Math.abs(value - opening) < slack) return opening;
      if (value > control.low - slack && value < control.high + slack) return snap(control, value);
    },
  },
  choice: {
    words: ({ label, options }, value) => (options.length > 1 ? `${label} = ${value}` : ""),
    read: ({ options }, text) => options.find((option) => String(option) === text),
  },
  switch: {
    words: ({ label }, value) => `${label} ${value ? "on" : "off"}`,
    read: (_, text) => [false, true].find((value) => String(value) === text),
  },
  shuffle: {
    words: (_, value) => `seed ${value}`,
    read: (_, text) => (/^\d+$/.test(text) && text <= 1e9 ? Number(text) : undefined),
  },
};
const settable = (controls) => controls.filter(({ kind }) => kind in SETTINGS);

/** One phrase for each setting of a state. A control that the chosen case has fixed shows the value in use. */
export function settingsOf(controls, { values, scene }) {
  const used = { ...values, ...scene.fixed };
  return settable(controls).map((control) => SETTINGS[control.kind].words(control, used[control.name])).filter(Boolean);
}

/** A pin from another case, such as another series, may be in other units. It is drawn only on axes just like its own. */
export function fitsPanel(pin, scene, position) {
  const axesOf = ({ panels }) => String(["x_label", "y_label", "x_limits", "y_limits", "log_y"].map((key) => panels[position][key]));
  return pin.scene.case === scene.case || axesOf(pin.scene) === axesOf(scene);
}

/** For each pinned state, the settings in which it differs from the present one. */
export function pinsInWords(controls, state) {
  const now = settingsOf(controls, state);
  const described = state.pins.map((pin) => {
    const differences = settingsOf(controls, pin).filter((phrase) => !now.includes(phrase));
    const isWhole = state.scene.panels.every((_, position) => fitsPanel(pin, state.scene, position));
    return (differences.join(", ") || "the present settings") + (isWhole ? "" : " (not drawn where its axes differ)");
  });
  return described.length ? `Pinned: ${described.join("; ")}.` : "";
}

const PIN = "_pin"; // no control's name starts with an underscore

/** The settings as a query string, with a further one inside it for each pin. */
export function asQuery(controls, { values, pins = [] }) {
  const settings = settable(controls).map(({ name }) => [name, values[name]]);
  return String(new URLSearchParams([...settings, ...pins.map((pin) => [PIN, asQuery(controls, pin)])]));
}

export const pinQueries = (query) => new URLSearchParams(query).getAll(PIN);

/** The settings in a link. One that is missing or unsound stays as the explorer opened. */
export function fromQuery(controls, query, opening) {
  const given = new URLSearchParams(query);
  const read = (control) => SETTINGS[control.kind].read(control, given.get(control.name) ?? "\0", opening[control.name]);
  return Object.fromEntries(settable(controls).map((control) => [control.name, read(control) ?? opening[control.name]]));
}
