// Keeps the page's cells in step with the saved work: as plain text at first, and in editors after the press.
(() => {
  const { make } = window.tsbookPage;
  const live = window.tsbookLive;
  const work = window.tsbookWork;
  const shown = new Map(); // key → a place of places.js, with its box, its note and later its editor

  function noteOn({ book, own, record }) {
    if (!record) return "";
    if (record.imported) return "Imported code. It runs only when you press its Run.";
    if (!book) return "Your code, from beside a cell that this edition of the page does not have.";
    if (!own) return record.cell === book.id ? "Your version." : "Your version. The book’s code here has since changed; Reset shows it.";
    return record.id.startsWith("new-") ? "Your cell." : "Another version of yours, kept beside the one above.";
  }

  const codeBlock = () => make("div", { className: "highlight" }, make("pre"));

  function newCell({ book, own }) {
    const box = own ? make("div", { className: "cell own" }, make("div", { className: "cell_input" }, codeBlock())) : book.box;
    const note = make("div", { className: "work-note" });
    box.prepend(note);
    return { box, note };
  }

  function strays() {
    const heading = () => make("h2", { textContent: "Your other code for this page" });
    const found = document.querySelector(".strays");
    return found ?? document.querySelector("article").appendChild(make("section", { className: "strays" }, heading()));
  }

  // Until there are editors, the book's code stays above the output that it gave, and the reader's stands apart.
  function showAsText(cell) {
    const { own, record, box, note } = cell;
    if (own) box.querySelector("pre").textContent = record.source;
    else if (record) note.appendChild(codeBlock()).firstChild.textContent = record.source;
  }

  const warn = () => (document.querySelector(".live-warning").textContent = work.trouble());
  work.on("trouble", warn);

  live.sourceOf = ({ book, record }) => record?.source ?? book.source;

  live.showWork = () => {
    const places = live.places();
    for (const [key, { box }] of shown) {
      if (places.some((place) => place.key === key)) continue;
      box.remove();
      shown.delete(key);
    }
    let previous;
    live.cells = places.map((place) => {
      const cell = Object.assign(shown.get(place.key) ?? newCell(place), place);
      shown.set(cell.key, cell);
      const firstStray = !cell.book && (!previous || previous.book);
      if (!cell.box.isConnected) (firstStray ? strays().firstChild : previous.box).after(cell.box);
      cell.note.textContent = noteOn(cell);
      if (cell.record && !cell.opened) for (const fold of live.foldsOf(cell.box)) fold.open = true;
      cell.opened = Boolean(cell.record);
      (live.showInEditor ?? showAsText)(cell);
      return (previous = cell);
    });
    if (places.every(({ book }) => book)) document.querySelector(".strays")?.remove();
    warn();
  };

  live.foldsOf = (box) => [box.closest("details"), box.querySelector("details.hide")].filter(Boolean);

  /** Store what `cell` now holds. It then belongs to the book's cell as this edition has it. */
  live.saveCell = (cell, source) => {
    const { book, own, record } = cell;
    const home = book ? { cell: book.id, original: book.source } : { cell: record.cell, original: record.original };
    const next = { page: live.page, id: own ? record.id : book.id, ...home, source, order: own ? record.order : 0 };
    if (record?.imported) next.imported = true;
    const asInTheBook = !own && source === book.source;
    if (!asInTheBook) work.save(next);
    if (record && (asInTheBook || record.id !== next.id)) work.remove(record);
    live.showWork();
  };

  live.addCellAfter = (cell) => {
    const next = live.cells[live.cells.indexOf(cell) + 1];
    const low = cell.own ? cell.record.order : 0;
    const order = next?.own && next.book === cell.book ? (low + next.record.order) / 2 : low + 2;
    const home = cell.book ? { cell: cell.book.id, original: cell.book.source } : cell.record;
    const id = `new-${Math.random().toString(36).slice(2)}`;
    work.save({ page: live.page, id, cell: home.cell, original: home.original, source: "", order });
    live.showWork();
    return shown.get(`own ${id}`);
  };

  work.on("change", () => live.showWork());
})();
