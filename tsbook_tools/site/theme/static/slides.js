// Turns the slides: by key, clicker, swipe, button or address.
(() => {
  const SWIPE = 50; // pixels
  const slides = [...document.querySelectorAll(".slide")];
  const [foot, outline] = [".foot", ".jump"].map((selector) => document.querySelector(selector));
  const [back, on, fullScreen] = [".back", ".on", ".full-screen"].map((selector) => foot.querySelector(selector));
  const stepsOf = (slide) => [...slide.querySelectorAll("tsbook-explorer ~ figcaption, .step")];
  let [place, step] = [0, 0];

  function show(nextPlace, nextStep = 0) {
    [place, step] = [nextPlace, nextStep];
    const slide = slides[place];
    for (const other of slides) {
      other.inert = other !== slide;
      other.classList.toggle("current", other === slide);
    }
    stepsOf(slide).forEach((part, k) => part.classList.toggle("shown", k === step));
    if (!foot.contains(document.activeElement) && !slide.contains(document.activeElement)) slide.focus({ preventScroll: true });
    foot.querySelector("output").textContent = `${place + 1} / ${slides.length}`;
    back.ariaDisabled = place === 0;
    on.ariaDisabled = place === slides.length - 1 && step >= stepsOf(slide).length - 1;
    const section = slides.slice(0, place + 1).findLast(({ id }) => id);
    for (const link of outline.querySelectorAll("a:first-child")) link.ariaCurrent = slides[placeOf(link.hash)] === section ? "true" : null;
    // Safari refuses after a hundred changes in quick succession, as when a key is held down.
    try {
      history.replaceState(null, "", `#${place + 1}`);
    } catch {}
  }

  function turn(by) {
    if (stepsOf(slides[place])[step + by]) show(place, step + by);
    else if (slides[place + by]) show(place + by, by < 0 ? Math.max(0, stepsOf(slides[place + by]).length - 1) : 0);
  }

  /** "#12" is the twelfth slide, and a section's address in its chapter is that section's first slide. */
  function placeOf(hash) {
    if (/^#\d+$/.test(hash)) return Math.max(0, Math.min(slides.length, hash.slice(1)) - 1);
    return Math.max(0, slides.findIndex(({ id }) => id && `#${encodeURI(id)}` === hash));
  }

  const toggleFullScreen = () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen?.());
  function toggleOutline() {
    if (outline.open) return outline.close();
    outline.showModal();
    outline.querySelector("[aria-current]")?.focus();
  }
  const [forwards, backwards] = [() => turn(1), () => turn(-1)];
  const KEYS = {
    PageDown: forwards, ArrowRight: forwards, ArrowDown: forwards, " ": (event) => turn(event.shiftKey ? -1 : 1),
    PageUp: backwards, ArrowLeft: backwards, ArrowUp: backwards,
    Home: () => show(0), End: () => show(slides.length - 1),
    f: toggleFullScreen, o: toggleOutline,
  };

  /** A clicker's keys always turn the slide. The others are left to a control that has a use for them. */
  function belongsToControl({ key, target }) {
    if (key === " ") return target.matches("button, summary, input:not([type=range])");
    return /^(Arrow|Home|End)/.test(key) && (target.matches("input:not([type=checkbox]), select") || outline.open);
  }

  addEventListener("keydown", (event) => {
    const act = KEYS[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    if (!act || event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey || belongsToControl(event)) return;
    event.preventDefault();
    act(event);
  });

  let touched;
  addEventListener("pointerdown", (event) => {
    const free = event.pointerType === "touch" && event.isPrimary && visualViewport.scale < 1.05;
    touched = free && !event.target.closest(".tsx-controls, .tsx-plot, .jump") ? event : null;
  });
  addEventListener("pointerup", ({ clientX, clientY }) => {
    if (!touched) return;
    const [across, down] = [clientX - touched.clientX, clientY - touched.clientY];
    if (Math.abs(across) > Math.max(SWIPE, 2 * Math.abs(down))) turn(-Math.sign(across));
  });

  // After a click of the mouse, the space bar should turn the slide and not press the same button again.
  foot.addEventListener("click", (event) => event.detail && slides[place].focus({ preventScroll: true }));
  back.onclick = backwards;
  on.onclick = forwards;
  fullScreen.onclick = toggleFullScreen;
  fullScreen.hidden = !document.fullscreenEnabled;
  outline.addEventListener("click", (event) => (event.target.closest("a") || event.target === outline) && outline.close());
  foot.querySelector(".open-outline").onclick = toggleOutline;
  for (const choice of document.querySelectorAll(".choices > li")) {
    choice.querySelector("button").addEventListener("click", () => {
      for (const other of choice.parentElement.children) other.classList.toggle("latest", other === choice);
    });
  }

  for (const slide of slides) slide.tabIndex = -1;
  addEventListener("hashchange", () => show(placeOf(location.hash)));
  show(placeOf(location.hash));
})();
