// Makes what each slide holds fit its room: text by shrinking where it must, and an explorer by redrawing.
(() => {
  const TEXT = { smallest: 0.3, step: 0.04 }; // multiples of the usual size
  const EXPLORER = { scale: 1.5, flattest: 0.62, tallest: 2.2 }; // its largest lettering, and its plots' stretch
  const all = (selector) => [...document.querySelectorAll(selector)];
  const overflows = (box) => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1;

  function fitText(boxes) {
    for (let size = 1; size > TEXT.smallest && boxes.length; size -= TEXT.step) {
      boxes.forEach((box) => box.style.setProperty("--shrink", size.toFixed(2)));
      boxes = boxes.filter(overflows);
    }
  }

  // Its lettering is as large as it can be with the plots at their flattest. They then take what height is left.
  function fitExplorer(room) {
    const drawn = room.querySelector(".tsx");
    let { scale } = EXPLORER;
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

  window.tsbookFitSlides = async () => {
    const rooms = all("tsbook-explorer:has(.tsx)");
    document.body.offsetHeight; // laying the slides out asks for their fonts
    await document.fonts.ready;
    fitText(all(".slide > .content"));
    rooms.forEach(fitExplorer);
    // A warning or a longer sentence can make an explorer taller.
    const growth = new ResizeObserver((changes) => changes.forEach(({ target }) => scaleExplorer(target.parentElement)));
    rooms.forEach((room) => growth.observe(room.querySelector(".tsx")));
    // A long reason needs more than the room that is kept for it.
    for (const box of all(".content:has(.question)")) box.addEventListener("click", () => fitText([box]));
    document.body.ariaBusy = false;
  };
})();
