// A table or a printout that is too wide is made smaller if it can then still be read. If not, it scrolls.
// The style sheet does the same for formulas, whose widths are known when the book is built.
(() => {
  const SMALLEST = 0.7;
  // To measure what is folded away, the browser would have to lay it out.
  const all = (selector) => [...document.querySelectorAll(`article :is(${selector})`)].filter((box) => !box.closest("details:not([open])"));
  const overflows = (box) => box.scrollWidth > box.clientWidth + 1;

  // Each step measures every box before it changes any, so that the page is laid out only a few times.
  function mark(boxes, measure, change) {
    boxes.map(measure).forEach((value, position) => change(boxes[position], value));
  }

  function fitWideThings() {
    const boxes = all("table.docutils, .text_html, .cell_output pre");
    boxes.forEach((box) => box.style.removeProperty("--fit"));
    const scale = (box) => (overflows(box) ? (0.97 * box.clientWidth) / box.scrollWidth : 0);
    mark(boxes, scale, (box, fit) => fit >= SMALLEST && box.style.setProperty("--fit", fit));
    mark([...boxes, ...all("div.math, span.math[style], .highlight > pre")], overflows, (box, scrolls) => {
      box.classList.toggle("scrolls", scrolls);
      if (scrolls) box.tabIndex = 0; // the arrow keys scroll only what can take the focus
      else box.removeAttribute("tabindex");
    });
  }

  let pending;
  const fitSoon = () => (cancelAnimationFrame(pending), (pending = requestAnimationFrame(fitWideThings)));
  fitSoon();
  addEventListener("tsbook-content", fitSoon);
  document.fonts.addEventListener("loadingdone", fitSoon);
  document.querySelector("article").addEventListener("toggle", fitSoon, true);
  // A phone also resizes the page each time that its address bar slides away.
  let width = innerWidth;
  addEventListener("resize", () => {
    if (width !== innerWidth) fitSoon();
    width = innerWidth;
  });
})();
