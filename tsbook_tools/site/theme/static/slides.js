// Starts reveal.js, and shares the keyboard between it and the controls on a slide.
(() => {
  const CONTROLS = "tsbook-explorer, button, summary";
  const TURNS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };
  const TURNS_AFTER_A_CLICK = { ...TURNS, ArrowDown: 1, " ": 1, ArrowUp: -1 };
  const all = (selector) => [...document.querySelectorAll(selector)];

  // Left and right always turn the slide. Someone who reached a control by Tab works it with up, down and space.
  let clicked = false;
  addEventListener("pointerdown", () => (clicked = true), true);
  addEventListener("keydown", (event) => {
    if (event.key === "Tab") clicked = false;
    const turn = (clicked ? TURNS_AFTER_A_CLICK : TURNS)[event.key];
    if (!turn || event.altKey || event.ctrlKey || event.metaKey || !event.target.closest(CONTROLS)) return;
    event.preventDefault();
    event.stopPropagation();
    event.target.blur();
    turn > 0 ? Reveal.next() : Reveal.prev();
  }, true);

  // Tab must not reach a slide that is out of sight.
  function markCurrent() {
    for (const content of all(".slide > .content")) content.inert = content.parentElement !== Reveal.getCurrentSlide();
  }

  for (const explorer of all("tsbook-explorer")) explorer.dataset.preventSwipe = "";
  for (const choice of all(".choices > li")) {
    choice.querySelector("button").addEventListener("click", () => {
      for (const other of choice.parentElement.children) other.classList.toggle("latest", other === choice);
    });
  }

  let theme;
  addEventListener("beforeprint", () => {
    theme ??= document.documentElement.dataset.theme;
    document.documentElement.dataset.theme = "light";
  });
  addEventListener("afterprint", () => {
    document.documentElement.dataset.theme = theme;
    theme = undefined;
  });

  Reveal.initialize({
    width: 1280,
    height: 720,
    margin: 0,
    minScale: 0.1,
    maxScale: 10,
    center: false,
    transition: "none",
    navigationMode: "linear",
    hash: true,
    // The speaker's window asks for its copies of a slide by a number that starts at 0.
    hashOneBasedIndex: !new URLSearchParams(location.search).has("receiver"),
    slideNumber: "c/t",
    controlsTutorial: false,
    scrollActivationWidth: null,
    keyboardCondition: ({ key, target }) => !(/^( |Arrow\w+|Home|End)$/.test(key) && target.closest?.(CONTROLS)),
    plugins: [RevealNotes],
  }).then(() => {
    const switchColours = () => document.querySelector(".switch-colours").click();
    Reveal.addKeyBinding({ keyCode: 68, key: "D", description: "Light or dark colours" }, switchColours);
    Reveal.on("slidechanged", markCurrent);
    markCurrent();
    tsbookFitSlides();
  });
})();
