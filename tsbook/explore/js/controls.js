// The controls, all native inputs. Each kind mounts itself and returns the function that shows a value.
import { add, setText, uniqueId } from "./dom.js";
import { sliderText } from "./settings.js";

function slider(root, control, store) {
  const { name, label, low, high, step } = control;
  const id = uniqueId();
  add(root, "label", { htmlFor: id, textContent: label, className: "tsx-tinted" });
  const readout = add(root, "span", { className: "tsx-value" }, { "aria-hidden": true });
  const input = add(root, "input", { id, name, type: "range", min: low, max: high, step });
  const share = (value) => (value - low) / (high - low);
  input.oninput = () => store.set({ [name]: input.valueAsNumber });
  return (value, disabled) => {
    const text = sliderText(control, value);
    Object.assign(input, { value, disabled });
    input.setAttribute("aria-valuetext", text);
    setText(readout, text);
    // The track is coloured from zero, where it has one, to the value.
    const ends = [low < 0 && high > 0 ? share(0) : -1, share(value)].sort((a, b) => a - b);
    ["--from", "--to"].forEach((property, k) => input.style.setProperty(property, ends[k]));
  };
}

function toggle(root, { name, label }, store) {
  const wrapper = add(root, "label");
  const input = add(wrapper, "input", { name, type: "checkbox" }, { role: "switch" });
  add(wrapper, "span", { textContent: label });
  input.onchange = () => store.set({ [name]: input.checked });
  return (value, disabled) => Object.assign(input, { checked: Boolean(value), disabled });
}

function optionGroup(root, label) {
  const id = uniqueId();
  add(root, "span", { id, textContent: label, className: "tsx-prompt" });
  return add(root, "div", { className: "tsx-options" }, { role: "group", "aria-labelledby": id });
}

function choice(root, { name, label, options }, store) {
  root.hidden = options.length === 1;
  const group = optionGroup(root, label);
  const shared = uniqueId();
  const inputs = options.map((option) => {
    const wrapper = add(group, "label");
    const input = add(wrapper, "input", { type: "radio", name: shared, onchange: () => store.set({ [name]: option }) });
    add(wrapper, "span", { textContent: option });
    return input;
  });
  return (value, disabled) => inputs.forEach((input, k) => Object.assign(input, { checked: options[k] === value, disabled }));
}

function shuffle(root, { name, label, shows }, store) {
  const onclick = () => store.set({ [name]: Math.floor(Math.random() * 1e9), ...(shows && { [shows]: true }) });
  const button = add(root, "button", { type: "button", textContent: label, onclick });
  return (_, disabled) => (button.disabled = disabled);
}

/** One answer for each seed. Buttons, because an arrow key would commit a radio button's answer. */
function quiz(root, { name, label, options }, store) {
  const group = optionGroup(root, label);
  const given = () => store.get(name)[store.get("seed")];
  const buttons = options.map((option) => {
    const onclick = () => given() || store.set({ [name]: { ...store.get(name), [store.get("seed")]: option } });
    return add(group, "button", { type: "button", textContent: option, onclick });
  });
  return () =>
    buttons.forEach((button, k) => {
      button.setAttribute("aria-pressed", options[k] === given());
      button.setAttribute("aria-disabled", Boolean(given()));
    });
}

const CONTROLS = { slider, switch: toggle, choice, shuffle, quiz };

/** Add the controls and a reset button to `parent`, and return the function that brings them up to date. */
export function mountControls(parent, controls, store) {
  const sliders = add(parent, "div", { className: "tsx-sliders" });
  sliders.dataset.count = controls.filter(({ kind }) => kind === "slider").length;
  const others = add(parent, "div", { className: "tsx-others" });
  others.classList.toggle("tsx-own-row", controls.some(({ kind }) => kind === "switch" || kind === "choice"));
  const roots = controls.map(({ kind, role }) =>
    add(kind === "slider" ? sliders : others, "div", { className: `tsx-control tsx-${kind} tsx-${role}` }),
  );
  const shows = controls.map((control, k) => CONTROLS[control.kind](roots[k], control, store));
  add(others, "button", { type: "button", className: "tsx-reset", textContent: "Reset", onclick: store.reset });
  // After Back, a browser would put its own record into each input, and tell no script.
  for (const input of parent.querySelectorAll("input")) input.autocomplete = "off";
  return (fixed) =>
    controls.forEach(({ name }, k) => {
      const disabled = Object.hasOwn(fixed, name);
      roots[k].classList.toggle("tsx-fixed", disabled);
      shows[k](disabled ? fixed[name] : store.get(name), disabled);
    });
}
