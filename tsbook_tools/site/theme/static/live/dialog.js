// "Your work": everything saved for this book, and the ways to take it elsewhere.
(() => {
  const { make, saveAs } = window.tsbookPage;
  const live = window.tsbookLive;
  const work = window.tsbookWork;
  const status = make("p", { role: "status" });
  const list = make("div");
  const chooser = make("input", { type: "file", accept: ".json,application/json", hidden: true });

  const reporting = (action) => async () => {
    try {
      status.textContent = await action();
    } catch (error) {
      status.textContent = error.message;
    }
  };
  const button = (textContent, onclick) => make("button", { type: "button", textContent, onclick });
  const cells = (count) => `${count} ${count === 1 ? "cell" : "cells"}`;
  const tries = (count) => `${count} ${count === 1 ? "try" : "tries"} at the practice problems`;

  async function downloadNotebook() {
    const name = `${live.page.split("/").at(-1)}-mine.ipynb`;
    saveAs(name, "application/x-ipynb+json", JSON.stringify(await live.myNotebook(), null, 1));
    return `Downloaded ${name}.`;
  }

  function exportAll() {
    saveAs("time-series-work.json", "application/json", work.exported());
    return `Exported ${cells(work.records().length)} and ${tries(work.attempts().length)}.`;
  }

  async function importChosen() {
    const [file] = chooser.files;
    try {
      const [count, tried] = await work.importFile(file);
      return `Imported ${cells(count)} and ${tries(tried)} that you did not have. Nothing has been run. ${work.trouble()}`;
    } catch (error) {
      throw Error(`${error.message} Your work here is as it was.`);
    } finally {
      chooser.value = "";
    }
  }

  // The code is listed in full, so that it can be read even if this edition no longer has its page.
  function pageEntry([page, records]) {
    const links = [...document.querySelectorAll("#contents .toctree-l1 > a")];
    const link = links.find(({ pathname }) => decodeURI(pathname) === `${decodeURI(work.ROOT.pathname)}${page}.html`);
    const summary = make("summary", { textContent: `${link?.textContent ?? `${page}, which this edition lacks`}: ${cells(records.length)}` });
    const visit = link ? [make("a", { href: link.href, textContent: "Go to the page" })] : [];
    return make("details", {}, summary, ...visit, ...records.map(({ source }) => make("pre", { textContent: source })));
  }

  function fill() {
    const pages = [...Map.groupBy(work.records(), ({ page }) => page)].sort(([a], [b]) => a.localeCompare(b));
    list.replaceChildren(...(pages.length ? pages.map(pageEntry) : [make("p", { textContent: "You have not edited a cell yet." })]));
  }

  const about = "Your edits and your progress are saved in this browser as you go. Export them for a copy that is safe from cleared browser data, or to move to another computer.";
  const dialog = make(
    "dialog",
    { className: "work-dialog", ariaLabel: "Your work" },
    make("h2", { textContent: "Your work" }),
    make("p", { textContent: about }),
    make(
      "div",
      { className: "tools" },
      ...(live.notebook ? [button("Download my notebook", reporting(downloadNotebook))] : []),
      button("Export", reporting(exportAll)),
      button("Import", () => chooser.click()),
      button("Close", () => dialog.close()),
    ),
    chooser, status, list,
  );
  chooser.onchange = reporting(importChosen);
  work.on("change", fill);
  document.body.append(dialog);

  live.openDialog = () => {
    fill();
    status.textContent = work.trouble();
    dialog.showModal();
  };
})();
