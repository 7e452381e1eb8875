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

  const live = (window.tsbookLive = { ...$(".go-live")?.dataset, say, showProgress, storedToken });
  live.showDialog = () => need("live.css", "places.js", "notebook.js", "dialog.js").then(() => live.openDialog());
  if (!$(".go-live")) return;
  live.said = () => $(".live-bar [role=status]").textContent;
  live.ELSEWHERE = "Open the published book, or run “tsbook serve” or “make serve”, which starts Python on this computer.";
  live.FROM_A_FILE = `A page opened from a file cannot start Python. ${live.ELSEWHERE}`;

  async function showWork() {
    if (live.showWork || !work.records(live.page).length) return;
    await need("live.css", "places.js", "cells.js");
    live.showWork();
  }

  const press = (selector, action) => $(selector)?.addEventListener("click", () => action().catch((error) => say(error.message)));
  const needRunning = () => need("live.css", "places.js", "cells.js", "kernels.js", "page_kernel.js", "editors.js", "drop.js", "run.js");
  /** Start Python unless that is under way, and wait until it has started or failed. */
  live.goLive = () => needRunning().then(() => live.started());
  press(".go-live", live.goLive);
  press(".use-binder", () => needRunning().then(() => live.start("binder")));
  press(".my-work", live.showDialog);
  $(".needs-server")?.addEventListener("click", (event) => {
    if (location.protocol !== "file:") return;
    event.preventDefault();
    say(live.FROM_A_FILE);
  });
  work.on("change", showWork);
  showWork();
})();
