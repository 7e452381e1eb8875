// A downloaded notebook has the reader's work in it, and installs the library from this site,
// whose address the page knows better than the build did.
(() => {
  const live = window.tsbookLive;
  const SITE = new URL("..", document.currentScript.src);
  SITE.username = SITE.password = "";
  const SETTING = /^book_site = (.*)$/m;

  // The first cell of a downloaded notebook, as nbformat has it.
  function installCell() {
    const cell = JSON.parse(document.querySelector("#install-cell").textContent);
    // An address on this computer is of no use elsewhere, as in Colab, so a published one comes before it.
    const isLocal = /^(|localhost|127\.[\d.]+|\[::1\])$/.test(SITE.hostname);
    if (isLocal && JSON.parse(cell.source.match(SETTING)[1])) return cell;
    return { ...cell, source: cell.source.replace(SETTING, () => `book_site = ${JSON.stringify(SITE.href)}`) };
  }

  /** Save the chapter with the reader's work in it. Returns a sentence that says what it holds. */
  async function downloadNotebook() {
    await live.needNotebook();
    const { notebook, news } = await live.myNotebook();
    const name = `${live.page.split("/").at(-1)}.ipynb`;
    const first = installCell();
    const cells = [first, ...notebook.cells.filter(({ id }) => id !== first.id)];
    window.tsbookPage.saveAs(name, "application/x-ipynb+json", JSON.stringify({ ...notebook, cells }, null, 1));
    return `Downloaded ${name}${news}`;
  }

  function follow(event) {
    const link = event.target.closest("a");
    if (link?.href === new URL(live.notebook, location).href && location.protocol !== "file:") {
      event.preventDefault();
      downloadNotebook().then(live.tell, (error) => live.tell(error.message));
    } else if (link?.matches("[download], [href*='urlpath=']") && window.tsbookWork.records().some(({ page }) => page === live.page)) {
      // Binder has its own copy of the book, and a page on disk may not read another file.
      live.tell("That is the book’s own copy, without your edits. “Download notebook”, in the published book, has them.");
    }
  }

  window.tsbookPage.installCell = installCell;
  live.downloadNotebook = downloadNotebook;
  document.querySelector(".tools").addEventListener("click", follow);
})();
