// The chapter's notebook with the reader's work in it.
(() => {
  const live = window.tsbookLive;
  const cleared = (source) => ({ cell_type: "code", metadata: {}, execution_count: null, outputs: [], source });
  const codeOf = (cell) => (cell.cell_type === "code" ? [cell.source].flat().join("").trim() : null);

  live.myNotebook = async () => {
    const reply = await fetch(live.notebook).catch(() => null);
    if (!reply?.ok) throw Error("The chapter’s notebook could not be fetched. Check the connection, or export your work instead.");
    const notebook = await reply.json();
    const places = live.places();
    const waiting = [...live.bookCells];
    const install = window.tsbookPage.installCell();
    const cells = notebook.cells.flatMap((cell) => {
      if (cell.id === install.id) return [install];
      const position = waiting.findIndex(({ source }) => source === codeOf(cell));
      if (position < 0) return [cell];
      const [book] = waiting.splice(position, 1);
      return places.filter((place) => place.book === book).map(({ record }) => (record ? cleared(record.source) : cell));
    });
    const strays = places.filter(({ book, record }) => record && (!book || waiting.includes(book)));
    if (strays.length) cells.push({ cell_type: "markdown", metadata: {}, source: "## Your other code for this page" });
    cells.push(...strays.map(({ record }) => cleared(record.source)));
    return { ...notebook, nbformat_minor: 5, cells: cells.map((cell, position) => ({ ...cell, id: cell.id ?? `mine-${position}` })) };
  };
})();
