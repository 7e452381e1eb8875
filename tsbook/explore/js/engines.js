// The two engines. Each turns the controls' values into a scene: panels of plain layers, and words.
import { modelCall } from "./call.js";
import { MODEL_QUANTITIES } from "./model_quantities.js";
import { SERIES_QUANTITIES } from "./series_quantities.js";
import { fill } from "./text.js";

const FORMULAS = { ...MODEL_QUANTITIES, ...SERIES_QUANTITIES };

/** The inputs, and every quantity that follows from them, each computed when first read. */
export function quantitiesOf(inputs) {
  const known = { ...inputs };
  const q = new Proxy(known, { get: (_, name) => (name in known ? known[name] : (known[name] = FORMULAS[name](q))) });
  return q;
}

/** Whether a condition such as "causal !invertible" holds. */
const holds = (condition, q) => condition.split(" ").every((word) => !word || (word[0] === "!" ? !q[word.slice(1)] : q[word]));

const mapValues = (object, change) => Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

/** A description with its references looked up in q, its phrases chosen and its unwanted layers left out. */
function resolve(node, q) {
  if (node === null || typeof node !== "object") return node;
  if (typeof node[0] === "number") return node;
  if (Array.isArray(node)) return node.filter((item) => !item?.when || holds(item.when, q)).map((item) => resolve(item, q));
  if ("ref" in node) return resolve(q[node.ref], q);
  if ("phrases" in node) return resolve(node.phrases, q).map((phrase) => fill(phrase.text, q)).join(" ");
  return mapValues(node, (value) => resolve(value, q));
}

/** The position of a control's value among those that it can take. */
function position(control, value) {
  if (control.kind === "slider") return Math.round((value - control.low) / control.step);
  return control.options ? control.options.indexOf(value) : Number(value);
}

/** The inputs of a model explorer. The chosen case comes last, so it can fix a control that it has no use for. */
export function inputsOf(spec, values) {
  const chooser = spec.controls.find((control) => control.name === spec.case_control);
  const chosen = chooser ? position(chooser, values[chooser.name]) % spec.cases.length : null;
  const fixed = spec.cases[chosen] ?? {};
  return { chosen, fixed, inputs: { ...spec.data, ...values, ...fixed } };
}

// Beside its panels and words, a scene has its `case`, the controls that are `fixed` in that case, and its `call`.
export const ENGINES = {
  model(spec, values) {
    const { chosen, fixed, inputs } = inputsOf(spec, values);
    const q = quantitiesOf(inputs);
    const secret = spec.controls.some(({ kind }) => kind === "quiz") && !q.guess;
    return { ...resolve(spec.scene, q), case: chosen, fixed, call: secret ? "" : modelCall(q) };
  },
  sweep(spec, values) {
    const places = spec.controls.map((control) => position(control, values[control.name]));
    const frame = places.reduce((index, place, k) => index * spec.shape[k] + place, 0);
    const chosen = String(places.filter((_, k) => spec.controls[k].kind !== "slider"));
    return { ...resolve(spec.frames[frame], spec.pool), case: chosen, fixed: {}, call: "" };
  },
};
