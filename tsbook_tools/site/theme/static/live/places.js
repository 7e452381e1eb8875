// Where each saved record goes on this page, which may be of a later edition than the record.
(() => {
  const live = window.tsbookLive;
  const work = window.tsbookWork;
  const ALIKE = 0.5;

  const counts = new Map();
  /** The book's cells. A cell is known by its code, so it keeps its id wherever it is moved. */
  live.bookCells = [...document.querySelectorAll("article .cell:has(.cell_input pre)")].map((box) => {
    const source = box.querySelector(".cell_input pre").textContent.trim();
    counts.set(source, (counts.get(source) ?? 0) + 1);
    return { box, source, id: `${work.fingerprint(source)}-${counts.get(source)}` };
  });

  /** The share of their pairs of neighbouring words that two pieces of code have in common. */
  function likeness(one, other) {
    const pairs = (code) => new Set(code.match(/\w+/g)?.map((word, i, words) => `${words[i - 1]} ${word}`));
    const [first, second] = [pairs(one), pairs(other)];
    return (2 * [...first].filter((pair) => second.has(pair)).length) / (first.size + second.size || 1);
  }

  function homeOf({ cell, original }) {
    const same = live.bookCells.find(({ id }) => id === cell);
    if (same) return same;
    const scores = live.bookCells.map(({ source }) => likeness(source, original));
    const best = Math.max(ALIKE, ...scores);
    return live.bookCells[scores.indexOf(best)];
  }

  /**
   * Every cell to show, in order, as { key, book, own, record }. `book` is the book's cell that it is or follows,
   * and is absent if that has gone. `own` marks a cell that stands apart from the book's.
   */
  live.places = () => {
    const records = work.records(live.page).map((record) => ({ record, book: homeOf(record) }));
    const apart = ({ record, book }) => ({ key: `own ${record.id}`, book, own: true, record });
    const placed = live.bookCells.flatMap((book) => {
      const here = records.filter((item) => item.book === book);
      const edits = here.filter(({ record }) => record.id === record.cell);
      const edit = edits.find(({ record }) => record.cell === book.id) ?? edits[0];
      return [{ key: book.id, book, own: false, record: edit?.record }, ...here.filter((item) => item !== edit).map(apart)];
    });
    return [...placed, ...records.filter(({ book }) => !book).map(apart)];
  };
})();
