// The foot of an explorer: the model as Python, and the buttons that pin, copy and save.
import { add, setText } from "./dom.js";
import { linkTo } from "./link.js";
import { savePicture } from "./save.js";
import { pinsInWords } from "./settings.js";

const MESSAGE_TIME = 4000; // milliseconds

/** Add the tools to an explorer's root, and return the function that brings them up to date. */
export function mountTools(root, spec, store) {
  const foot = add(root, "div", { className: "tsx-foot" });
  const call = add(foot, "div", { className: "tsx-call" }, { translate: "no" });
  const row = add(foot, "div", { className: "tsx-tools" });
  const pinned = add(foot, "div", { className: "tsx-pins" });
  const message = add(foot, "div", { className: "tsx-message" });
  const button = (textContent, title, onclick) => add(row, "button", { type: "button", textContent, title, onclick });
  let state, timer;

  function tell(text) {
    clearTimeout(timer);
    message.textContent = text;
    store.say(text);
    timer = setTimeout(() => message.replaceChildren(), MESSAGE_TIME);
  }

  async function copy(what, value) {
    try {
      await navigator.clipboard.writeText(value);
      tell(`The ${what} is copied.`);
    } catch {
      // A page served by plain http has no clipboard, and a browser may refuse it.
      tell(`Copy the ${what} from here:`);
      clearTimeout(timer);
      const field = add(message, "input", { value, readOnly: true }, { "aria-label": `The ${what}`, "data-lm-suppress-shortcuts": true });
      field.focus();
      field.select();
    }
  }

  // The button that comes and goes is first, so that the others stay where they are.
  const clear = button("Clear pins", "Remove the faint curves", () => {
    pin.focus();
    store.pin([]);
    store.say("The pins are cleared.");
  });
  const pin = button("Pin", "Keep these curves faintly, to compare with other settings", () => {
    store.pin([...state.pins.filter(({ values }) => values !== state.values), { scene: state.scene, values: state.values }]);
    store.say("Pinned. Move a control to compare.");
  });
  const code = button("Copy code", "Copy the Python that makes this model", () => copy("code", state.scene.call));
  const link = button("Copy link", "Copy a link to this explorer with these settings and pins", () => copy("link", linkTo(root)));
  button("Save picture", "Download the plots and their settings as a PNG", () =>
    savePicture(spec, state).then((name) => tell(`Sent ${name} to your downloads.`), () => tell("This browser could not make the picture.")),
  );
  // Only a page of the book follows links. A notebook has no address to give.
  link.hidden = !customElements.get("tsbook-explorer");

  return (latest) => {
    state = latest;
    setText(call, state.scene.call);
    setText(pinned, pinsInWords(spec.controls, state));
    code.hidden = !state.scene.call;
    clear.hidden = !state.pins.length;
  };
}
