// The buttons above a chapter. What stands behind each is loaded only when it is wanted.
(() => {
  const { load } = window.tsbookPage;
  const work = window.tsbookWork;
  const $ = (selector) => document.querySelector(selector);
  async function need(...names) {
    for (const name of names) await load(`live/${name}`); // in turn, since each builds on those before it
  }

  /** Show `text` in the bar, with those of its buttons whose classes are in `offers`. */
  function say(text, ...offers) {
    const status = $(".live-bar [role=status]");
    if (status.textContent !== text) status.textContent = text;
    $(".live-bar progress").hidden = true;
    for (const button of document.querySelectorAll(".live-bar button")) button.hidden = !offers.includes(button.className);
  }

  /** Show `text`, and leave the buttons as they are. */
  const tell = (text) => ($(".live-bar [role=status]").textContent = text);
  const showProgress = (value) => Object.assign($(".live-bar progress"), { value, hidden: false });

  // `tsbook serve` prints an address that ends in its token. Keep that for the other pages.
  let token = null;
  function storedToken() {
    const given = location.hash.match(/^#token=(\w+)$/)?.[1];
    if (given) history.replaceState(null, "", location.pathname);
    token = given ?? token;
    try {
      if (given) localStorage.setItem("tsbook-token", given);
      return token ?? localStorage.getItem("tsbook-token");
    } catch {
      return token;
    }
  }
  storedToken();
  addEventListener("hashchange", storedToken);

  try {
    localStorage.getItem("sphinx_highlight_terms");
  } catch {
    // Where storage is refused, Sphinx's marking of search words would throw.
    if (typeof SphinxHighlight !== "undefined") SphinxHighlight.highlightSearchWords = () => {};
  }

  const live = (window.tsbookLive = { ...$(".go-live")?.dataset, say, tell, showProgress, storedToken });
  live.needNotebook = () => need("places.js", "files.js", "notebook.js");
  live.showDialog = () => need("live.css", "files.js", "export.js", "dialog.js").then(() => live.openDialog());
  if (!$(".go-live")) return;
  live.said = () => $(".live-bar [role=status]").textContent;
  live.ELSEWHERE = "Open the published book, or run “tsbook serve” or “make serve”, which starts Python on this computer.";
  live.FROM_A_FILE = `A page opened from a file cannot start Python. ${live.ELSEWHERE}`;
  // Asked before anything is downloaded. The loader needs both, and Safari has had the second only since 17.4.
  if (!window.WebAssembly || !Promise.withResolvers) {
    live.TOO_OLD = "This browser cannot run Python in the page, which needs Safari 17.4, or a recent Chrome, Edge or Firefox. Update it, or download the notebook.";
  }

  async function showWork() {
    if (live.showWork || !work.records(live.page).length) return;
    await need("live.css", "places.js", "cells.js");
    live.showWork();
  }

  const press = (selector, action) => $(selector)?.addEventListener("click", () => action().catch((error) => say(error.message)));
  const needRunning = () =>
    need("live.css", "places.js", "cells.js", "files.js", "kernels.js", "page_kernel.js", "editors.js", "outputs.js", "folder.js", "run.js");
  /** Start Python unless that is under way, and wait until it has started or failed. */
  live.goLive = () => needRunning().then(() => live.started());
  press(".go-live", live.goLive);
  press(".use-binder", () => needRunning().then(() => live.start("binder")));
  press(".my-work", live.showDialog);
  $(".needs-server")?.addEventListener("click", (event) => {
    const obstacle = location.protocol === "file:" ? live.FROM_A_FILE : live.TOO_OLD;
    if (!obstacle) return;
    event.preventDefault();
    tell(obstacle);
  });

  let fromThePage = false; // a picture that is dragged counts as a file
  for (const name of ["dragstart", "dragend"]) addEventListener(name, () => (fromThePage = name === "dragstart"), true);
  // A file is caught on the way down, or an editor would paste its text and the browser would leave the page for it.
  function catchFiles(event) {
    if (fromThePage || !event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    const files = [...event.dataTransfer.files];
    if (event.type === "drop") needRunning().then(() => live.takeFiles(files, event.target)).catch((error) => say(error.message));
  }
  for (const name of ["dragover", "drop"]) addEventListener(name, catchFiles, true);
  work.on("change", showWork);
  showWork();
})();
