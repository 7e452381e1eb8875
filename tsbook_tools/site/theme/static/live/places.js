// Where each saved record goes on this page, which may be of a later edition than the record.
(() => {
  const live = window.tsbookLive;
  const work = window.tsbookWork;
  const ALIKE = 0.5;

  /** Give each of the book's cells its id. A cell is known by its code, so it keeps its id wherever it is moved. */
  live.identify = (cells) => {
    const counts = new Map();
    return cells.map((cell) => {
      counts.set(cell.source, (counts.get(cell.source) ?? 0) + 1);
      return { ...cell, id: `${work.fingerprint(cell.source)}-${counts.get(cell.source)}` };
    });
  };

  /** The share of their pairs of neighbouring words that two pieces of code have in common. */
  function likeness(one, other) {
    const pairs = (code) => new Set(code.match(/\w+/g)?.map((word, i, words) => `${words[i - 1]} ${word}`));
    const [first, second] = [pairs(one), pairs(other)];
    return (2 * [...first].filter((pair) => second.has(pair)).length) / (first.size + second.size || 1);
  }

  function homeOf({ cell, original }, bookCells) {
    const same = bookCells.find(({ id }) => id === cell);
    if (same) return same;
    const scores = bookCells.map(({ source }) => likeness(source, original));
    const best = Math.max(ALIKE, ...scores);
    return bookCells[scores.indexOf(best)];
  }

  const isAside = ({ id }) => id.startsWith("copy-");
  const newestFirst = (a, b) => (b.time ?? 0) - (a.time ?? 0);

  /** The places of the records that belong with one of the book's cells, or with none. */
  function placesAt(book, records) {
    const exactFirst = (a, b) => (b.cell === book.id) - (a.cell === book.id);
    const edits = records.filter(({ id, cell }) => book && id === cell).sort((a, b) => newestFirst(a, b) || exactFirst(a, b));
    const apart = (record) => ({ key: `own ${record.id}`, book, own: true, record, versions: [] });
    const first = book && { key: book.id, book, own: false, record: edits[0], versions: edits.slice(1) };
    const added = records.filter((record) => !edits.includes(record) && !isAside(record)).map(apart);
    for (const version of records.filter(isAside).sort(newestFirst)) {
      const owner = added.find(({ record }) => (version.of ? record.id === version.of : record.order === version.order)) ?? first;
      if (owner) owner.versions.push(version);
      else added.push(apart(version));
    }
    return first ? [first, ...added] : added;
  }

  /**
   * Every cell to show, in order, as { key, book, own, record, versions }. `book` is the book's cell that it is or
   * follows, and is absent if that has gone. `own` marks a cell that stands apart from the book's. `versions` are
   * the records that `record` has displaced.
   */
  live.places = (page, bookCells) => {
    const homes = work.records(page).map((record) => [record, homeOf(record, bookCells)]);
    return [...bookCells, undefined].flatMap((book) => placesAt(book, homes.filter(([, home]) => home === book).map(([record]) => record)));
  };

  live.sourceOf = ({ book, record }) => record?.source ?? book.source;

  /** Store what a place now holds. It then belongs to the book's cell as this edition has it. */
  live.store = (page, { book, own, record, versions = [] }, source) => {
    // An edit from another edition may hold the id that is about to be written, or would come forward after a reset.
    for (const edit of versions.filter((version) => !isAside(version))) {
      work.save(work.setAside(edit));
      work.remove(edit);
    }
    const home = book ? { cell: book.id, original: book.source } : { cell: record.cell, original: record.original };
    const time = Math.max(Date.now(), (record?.time ?? 0) + 1); // later than what it replaces, though this clock be slow
    const next = { page, id: own ? record.id : book.id, ...home, source, order: own ? record.order : 0, time };
    if (record?.imported) next.imported = true;
    const asInTheBook = !own && source === book.source;
    if (!asInTheBook) work.save(next);
    if (record && (asInTheBook || record.id !== next.id)) work.remove(record);
  };
})();
