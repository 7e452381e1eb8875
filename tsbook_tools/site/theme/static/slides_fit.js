// Fits each slide to the window. The build has shared the text out by estimate, and here it is measured.
(() => {
  const TEXT = { largest: 1.15, smallest: 0.4, step: 0.03 }; // multiples of the usual size
  const EXPLORER = { rem: 20, flattest: 0.62, tallest: 2.2 }; // its own pixels to a rem, and its plots' stretch
  const SHAPES = { square: 0.9, tall: 0.58 }; // a picture's height over its width, from which slides.css makes more room for it
  const root = document.documentElement;
  const all = (selector) => [...document.querySelectorAll(selector)];
  const overflows = (box) => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1;

  function fitText(boxes) {
    const largest = (box) => (box.matches(".figure-slide > *, .title-slide > *") ? 1 : TEXT.largest);
    for (let fit = TEXT.largest; fit > TEXT.smallest && boxes.length; fit -= TEXT.step) {
      boxes.forEach((box) => box.style.setProperty("--fit", Math.min(fit, largest(box)).toFixed(2)));
      boxes = boxes.filter(overflows);
    }
  }

  // Its lettering is as large as it can be with the plots at their flattest. They then take what height is left.
  function fitExplorer(room) {
    const drawn = room.querySelector(".tsx");
    let scale = parseFloat(getComputedStyle(root).fontSize) / EXPLORER.rem;
    const fits = (stretch) => {
      room.style.setProperty("--drawn-width", `${Math.floor(room.clientWidth / scale)}px`);
      room.stretch(stretch);
      return drawn.offsetHeight * scale <= room.clientHeight;
    };
    for (let tries = 0; tries < 12 && !fits(EXPLORER.flattest); tries++) scale *= 0.94;
    let [low, high] = [EXPLORER.flattest, EXPLORER.tallest];
    while (high - low > 0.06) {
      const middle = (low + high) / 2;
      [low, high] = fits(middle) ? [middle, high] : [low, middle];
    }
    fits(low);
    scaleExplorer(room);
  }

  function scaleExplorer(room) {
    const drawn = room.querySelector(".tsx");
    room.style.setProperty("--scale", Math.min(room.clientWidth / drawn.offsetWidth, room.clientHeight / drawn.offsetHeight));
  }

  const rooms = all("tsbook-explorer:has(.tsx)");
  function fitSlides() {
    fitText(all(".slide:not(.explorer-slide) > .content"));
    rooms.forEach(fitExplorer);
  }

  let pending;
  function fitSoon() {
    document.body.ariaBusy = true;
    cancelAnimationFrame(pending);
    pending = requestAnimationFrame(() => (fitSlides(), (document.body.ariaBusy = document.fonts.status !== "loaded")));
  }

  for (const picture of all(".figure-slide img")) {
    const ratio = picture.getAttribute("height") / picture.getAttribute("width");
    for (const [shape, least] of Object.entries(SHAPES)) picture.closest(".slide").classList.toggle(shape, ratio > least);
  }
  // A warning or a longer sentence can make an explorer taller.
  const growth = new ResizeObserver((changes) => changes.forEach(({ target }) => scaleExplorer(target.parentElement)));
  rooms.forEach((room) => growth.observe(room.querySelector(".tsx")));
  // A long reason needs more than the room that is kept for it.
  for (const box of all(".question-slide > .content")) box.addEventListener("click", () => fitText([box]));
  fitSoon();
  addEventListener("resize", fitSoon);
  document.fonts.addEventListener("loadingdone", fitSoon);

  let theme;
  addEventListener("beforeprint", () => {
    theme ??= root.dataset.theme;
    root.dataset.theme = "light";
    root.classList.add("on-paper");
    fitSlides();
  });
  addEventListener("afterprint", () => {
    root.dataset.theme = theme;
    theme = undefined;
    root.classList.remove("on-paper");
    fitSlides();
  });
})();
