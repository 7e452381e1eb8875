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
  const files = (count) => `${count} ${count === 1 ? "file" : "files"}`;
  const summary = ([cellCount, fileCount, tryCount]) => `${cells(cellCount)}, ${files(fileCount)} and ${tries(tryCount)}`;

  async function exportAll() {
    const everything = await live.exported();
    saveAs("time-series-work.json", "application/json", JSON.stringify(everything, null, 1));
    return `Exported ${summary([everything.records, everything.files, everything.attempts].map(({ length }) => length))}.`;
  }

  async function importChosen() {
    try {
      const counts = await live.importFile(chooser.files[0]);
      return `Imported ${summary(counts)} that you did not have. Nothing has been run. ${work.trouble() || live.files.trouble()}`;
    } catch (error) {
      throw Error(`${error.message} Your work here is as it was.`);
    } finally {
      chooser.value = "";
    }
  }

  // The code is listed in full, so that it can be read even if this edition no longer has its page.
  function pageEntry(page, records) {
    const links = [...document.querySelectorAll("#contents .toctree-l1 > a")];
    const link = links.find(({ pathname }) => decodeURI(pathname) === `${decodeURI(work.ROOT.pathname)}${page}.html`);
    const title = make("summary", { textContent: `${link?.textContent ?? `${page}, which this edition lacks`}: ${cells(records.length)}` });
    const visit = link ? [make("a", { href: link.href, textContent: "Go to the page" })] : [];
    return make("details", {}, title, ...visit, ...records.map(({ source }) => make("pre", { textContent: source })));
  }

  function fileEntry(file) {
    const { path, name } = file;
    const remove = () => confirm(`Remove ${name} from this browser?`) && live.files.remove(path);
    // A chapter's stored notebook may lack the latest edits. "Download notebook", on its page, has them all.
    const actions = live.files.isChapter(file) ? { Remove: remove } : { Download: () => live.files.download(path), Remove: remove };
    const buttons = Object.entries(actions).map(([verb, action]) => Object.assign(button(verb, action), { ariaLabel: `${verb} ${name}` }));
    return make("li", { className: "tools" }, make("span", { textContent: name, title: path }), ...buttons);
  }

  async function fill() {
    const kept = await live.files.list();
    const records = work.records();
    const pages = [...new Set(records.map(({ page }) => page))].sort();
    const entries = pages.map((page) => pageEntry(page, records.filter((record) => record.page === page)));
    list.replaceChildren(...(entries.length ? entries : [make("p", { textContent: "You have not edited a cell yet." })]));
    if (kept.length) list.append(make("h3", { textContent: "Your files" }), make("ul", {}, ...kept.map(fileEntry)));
  }

  const about = "Your edits, your files and your progress are saved in this browser as you go. Export them for a copy that is safe from cleared browser data, or to move to another computer.";
  const dialog = make(
    "dialog",
    { className: "work-dialog", ariaLabel: "Your work" },
    make("h2", { textContent: "Your work" }),
    make("p", { textContent: about }),
    make(
      "div",
      { className: "tools" },
      ...(live.notebook ? [button("Download my notebook", reporting(live.downloadNotebook))] : []),
      button("Export", reporting(exportAll)),
      button("Import", () => chooser.click()),
      button("Close", () => dialog.close()),
    ),
    chooser, status, list,
  );
  chooser.onchange = reporting(importChosen);
  work.on("change", () => dialog.open && fill());
  live.files.onChange(() => dialog.open && fill());
  document.body.append(dialog);

  live.openDialog = async () => {
    await fill();
    status.textContent = work.trouble() || live.files.trouble();
    dialog.showModal();
  };
})();
