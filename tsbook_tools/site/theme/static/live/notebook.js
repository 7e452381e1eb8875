// A chapter's notebook with the reader's work in it. Her code comes from the saved records, which the page and
// JupyterLite share. All else that she has done in JupyterLite, such as notes and outputs, comes from its stored copy.
(() => {
  const live = window.tsbookLive;
  const work = window.tsbookWork;
  const NOT_ON_THE_PAGE = ["remove-cell", "remove-input", "practice", "check"];
  const WIDGET = "application/vnd.jupyter.widget-view+json";
  const textOf = ({ source }) => [source].flat().join("");
  const printOf = (cell) => work.fingerprint(textOf(cell));

  live.isOnThePage = ({ cell_type, metadata }) => cell_type === "code" && !metadata.tags?.some((tag) => NOT_ON_THE_PAGE.includes(tag));
  /** The id, in the notebook, of the cell for a place of places.js. */
  live.cellIdOf = ({ own, book, record }) => (!own ? book.cellId : /^[\w-]{1,64}$/.test(record.id) ? record.id : work.fingerprint(record.id));

  /** A widget ends with its kernel, so only the picture or text that stands in for it is worth keeping. */
  live.withoutWidgets = (outputs) =>
    outputs.map(({ transient, ...output }) => {
      const { [WIDGET]: view, ...data } = output.data ?? {};
      return view ? { ...output, data } : output;
    });

  /** The notebook of a page as the book has it, or nothing if there is no such page. */
  live.fetchChapter = async (page) => {
    const reply = await fetch(new URL(`_sources/${encodeURI(page)}.ipynb`, work.ROOT)).catch(() => null);
    if (reply?.status === 404) return null;
    if (!reply?.ok) throw Error("The chapter’s notebook could not be fetched. Check the connection, or export your work instead.");
    // A file splits a text into lines, which JupyterLab's model would join with commas.
    const notebook = JSON.parse(await reply.text(), (key, value) => (["source", "text"].includes(key) && typeof value?.[0] === "string" ? [value].flat().join("") : value));
    const cells = notebook.cells.filter(({ id }) => id !== "install-tsbook");
    const bookCells = live.identify(cells.filter(live.isOnThePage).map((cell) => ({ cellId: cell.id, source: textOf(cell).trim() })));
    // Kept in the reader's copy, to tell what she has changed from what a later edition has.
    const stamp = { path: `${page}.ipynb`, book: Object.fromEntries(cells.map((cell) => [cell.id, printOf(cell)])) };
    return { notebook: { ...notebook, cells }, bookCells, stamp };
  };

  /** Her cells in her order, with each that she has left alone as this edition has it. */
  function inThisEdition(book, { cells: hers, metadata }) {
    const known = metadata.tsbook.book;
    const cells = hers.flatMap((cell) => {
      const latest = book.find(({ id }) => id === cell.id);
      if (known[cell.id] !== printOf(cell) || (latest && textOf(latest) === textOf(cell))) return [cell];
      return latest ? [latest] : [];
    });
    let position = 0;
    for (const cell of book) {
      const found = cells.findIndex(({ id }) => id === cell.id);
      if (found >= 0) position = found + 1;
      else if (!(cell.id in known)) cells.splice(position++, 0, cell);
    }
    return cells;
  }

  /** The cells of the chapter's notebook. `copy` is JupyterLite's, if it has one. */
  live.cellsWithWork = ({ notebook }, copy, places) => {
    const ids = new Set(places.map(live.cellIdOf));
    const wasRemoved = (cell) => live.isOnThePage(cell) && !ids.has(cell.id) && textOf(cell).trim();
    const cells = (copy ? inThisEdition(notebook.cells, copy) : notebook.cells).filter((cell) => !wasRemoved(cell));
    let position = 0;
    for (const place of places) {
      const [id, source] = [live.cellIdOf(place), live.sourceOf(place)];
      const fresh = { cell_type: "code", id, metadata: {}, execution_count: null, outputs: [], source };
      const found = cells.findIndex((cell) => cell.id === id);
      const there = cells[found];
      if (there?.cell_type === "code") {
        if (textOf(there).trim() !== source.trim()) cells[found] = { ...fresh, metadata: there.metadata };
        position = found + 1;
      } else if (place.record) {
        if (there) cells[found] = { ...there, id: `text-${id}` }; // she has turned that cell into text
        position = place.book ? position : cells.length;
        cells.splice(position++, 0, fresh);
      }
    }
    return cells;
  };

  /** What a cell has printed in this page takes the place of what is stored. Nothing stale is kept. */
  function withLatestOutput(cell, shown) {
    if (!cell.outputs) return cell;
    // A form's picture is drawn once, perhaps before her file came.
    if (shown?.view && (shown.holds || live.isStale(shown))) return { ...cell, outputs: [], execution_count: null };
    return { ...cell, outputs: live.withoutWidgets(shown?.madeBy?.trim() === textOf(cell).trim() ? shown.view.outputs : cell.outputs) };
  }

  /** This page's notebook, and the end of a sentence that says what is in it. */
  live.myNotebook = async () => {
    const chapter = await live.fetchChapter(live.page);
    if (!chapter) throw Error("The site no longer has this chapter’s notebook. Export your work instead.");
    const stored = await live.files.get(`${live.page}.ipynb`);
    const copy = live.files.isChapter(stored) && stored.content;
    const places = live.places(live.page, chapter.bookCells);
    const shown = new Map(places.map((place) => [live.cellIdOf(place), live.cells?.find(({ key }) => key === place.key)]));
    const cells = live.cellsWithWork(chapter, copy, places).map((cell) => withLatestOutput(cell, shown.get(cell.id)));
    const count = places.filter(({ record }) => record).length;
    const edits = count ? `, with your code in ${count} ${count === 1 ? "cell" : "cells"}.` : ", with the book’s code unchanged.";
    const apart = stored && !copy ? " An earlier notebook of this chapter is kept apart, under “Your work”." : "";
    return { notebook: { ...chapter.notebook, cells }, news: edits + apart };
  };
})();
