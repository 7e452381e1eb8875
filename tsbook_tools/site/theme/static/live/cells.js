// Keeps the page's cells in step with the saved work: as plain text at first, and in editors after the press.
(() => {
  const { make } = window.tsbookPage;
  const live = window.tsbookLive;
  const work = window.tsbookWork;
  const shown = new Map(); // key → a place of places.js, with its box, its note and later its editor
  const boxes = [...document.querySelectorAll("article .cell:has(.cell_input pre)")];
  const bookCells = live.identify(boxes.map((box) => ({ box, source: box.querySelector(".cell_input pre").textContent.trim() })));

  function noteOn({ book, own, record }) {
    if (!record) return "";
    if (record.imported) return "Imported code. It runs only when you press its Run.";
    if (record.stopped) return "This code was stopped. It is passed over until you change it or press its Run.";
    if (!book) return "Your code, from beside a cell that this edition of the page does not have.";
    if (!own) return record.cell === book.id ? "Your version." : "Your version. The book’s code here has since changed; Reset shows it.";
    return "Your cell.";
  }

  const codeBlock = () => make("div", { className: "highlight" }, make("pre"));

  function newCell({ book, own }) {
    const box = own ? make("div", { className: "cell own" }, make("div", { className: "cell_input" }, codeBlock())) : book.box;
    const note = make("div", { className: "work-note" });
    const others = make("div", { className: "versions" });
    box.prepend(note, others);
    return { box, note, others };
  }

  /** Put `version` in the cell, and set aside what was there. */
  function restore(cell, version) {
    const { book, own, record = version, versions } = cell;
    if (record !== version) work.save(work.setAside(record));
    const next = { book, own, record: { ...record, imported: version.imported }, versions: versions.filter(({ id }) => id !== version.id) };
    live.store(live.page, next, version.source);
    if (version.id !== book?.id) work.remove(version);
    live.showWork();
  }

  function discard(version) {
    if (!confirm("Remove this version?")) return;
    work.remove(version);
    live.showWork();
  }

  function showVersions(cell) {
    const listed = JSON.stringify(cell.versions);
    if (listed === cell.listed) return; // or each key that is typed would close them
    cell.listed = listed;
    const fold = (version) => {
      const when = version.time ? `, from ${new Date(version.time).toLocaleString()}` : "";
      const code = codeBlock();
      code.firstChild.textContent = version.source;
      const actions = { "Use this version": () => restore(cell, version), "Remove this version": () => discard(version) };
      const buttons = Object.entries(actions).map(([textContent, onclick]) => make("button", { type: "button", textContent, onclick }));
      return make("details", {}, make("summary", { textContent: `Another version of yours${when}` }), code, make("div", { className: "tools" }, ...buttons));
    };
    cell.others.replaceChildren(...cell.versions.map(fold));
  }

  function strays() {
    const heading = () => make("h2", { textContent: "Your other code for this page" });
    const found = document.querySelector(".strays");
    return found ?? document.querySelector("article").appendChild(make("section", { className: "strays" }, heading()));
  }

  // Until there are editors, the book's code stays above the output that it gave, and the reader's stands apart.
  function showAsText(cell) {
    const { own, record, box, note } = cell;
    if (own) box.querySelector(".cell_input pre").textContent = record.source;
    else if (record) note.appendChild(codeBlock()).firstChild.textContent = record.source;
  }

  live.warn = () => (document.querySelector(".live-warning").textContent = work.trouble() || (live.files?.trouble() ?? ""));
  work.on("trouble", live.warn);

  live.showWork = () => {
    const places = live.places(live.page, bookCells);
    for (const [key, { box }] of shown) {
      if (places.some((place) => place.key === key)) continue;
      box.remove();
      shown.delete(key);
    }
    let previous;
    live.cells = places.map((place, position) => {
      const cell = Object.assign(shown.get(place.key) ?? newCell(place), place, { number: position + 1 });
      shown.set(cell.key, cell);
      const firstStray = !cell.book && (!previous || previous.book);
      if (!cell.box.isConnected) (firstStray ? strays().firstChild : previous.box).after(cell.box);
      cell.note.textContent = noteOn(cell);
      showVersions(cell);
      if (cell.record && !cell.opened) for (const fold of live.foldsOf(cell.box)) fold.open = true;
      cell.opened = Boolean(cell.record);
      (live.showInEditor ?? showAsText)(cell);
      return (previous = cell);
    });
    if (places.every(({ book }) => book)) document.querySelector(".strays")?.remove();
    live.warn();
  };

  live.foldsOf = (box) => [box.closest("details"), box.querySelector("details.hide")].filter(Boolean);

  live.saveCell = (cell, source) => {
    live.store(live.page, cell, source);
    live.showWork();
  };

  live.addCellAfter = (cell) => {
    const next = live.cells[live.cells.indexOf(cell) + 1];
    const low = cell.own ? cell.record.order : 0;
    const order = next?.own && next.book === cell.book ? (low + next.record.order) / 2 : low + 2;
    const id = `new-${Math.random().toString(36).slice(2)}`;
    live.saveCell({ book: cell.book, own: true, record: { ...cell.record, id, order, imported: undefined } }, "");
    return shown.get(`own ${id}`);
  };

  work.on("change", () => live.showWork());
})();
