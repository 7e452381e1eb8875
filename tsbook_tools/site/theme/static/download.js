// A downloaded notebook installs the library from this site, whose address the page knows better than the build did.
(() => {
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

  async function download(event) {
    const link = event.target.closest("a[download][href*='_sources/'][href$='.ipynb']");
    if (!link || location.protocol === "file:") return; // a page on disk may not read another file
    event.preventDefault();
    const name = decodeURIComponent(link.pathname.split("/").pop());
    try {
      const notebook = await (await fetch(link.href)).json();
      const cell = installCell();
      notebook.cells = [cell, ...notebook.cells.filter(({ id }) => id !== cell.id)];
      window.tsbookPage.saveAs(name, "application/x-ipynb+json", JSON.stringify(notebook));
    } catch {
      window.tsbookPage.make("a", { href: link.href, download: name }).click(); // the browser then says what is wrong
    }
  }

  window.tsbookPage.installCell = installCell;
  document.querySelector(".tools").addEventListener("click", download);
})();
