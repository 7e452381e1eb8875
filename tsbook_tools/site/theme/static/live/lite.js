// Runs in JupyterLite. A chapter that is open there is one more tab on the reader's saved work.
(() => {
  const live = window.tsbookLive;
  const work = window.tsbookWork;
  const seen = new WeakSet();
  let app;
  const notify = (message, autoClose = false) => app.commands.execute("apputils:notify", { message, type: "warning", options: { autoClose } });
  const outline = (shared) => shared.cells.map((cell) => ({ id: cell.getId(), cell_type: cell.cell_type, metadata: cell.getMetadata(), source: cell.getSource() }));

  /** Save what has changed in the code of `cells` since they were `before`, a map from ids to code. */
  function saveCode(page, { bookCells }, cells, before, places) {
    const byId = new Map(places.map((place) => [live.cellIdOf(place), place]));
    let [book, order] = [bookCells[0], 0];
    for (const { id, source } of cells) {
      const place = byId.get(id);
      const edited = source !== before.get(id);
      if (place && !(place.own && place.book)) {
        if (place.book) [book, order] = [place.book, 0];
        if (edited) live.store(page, place, source);
      } else if (place || (edited && book && source.trim())) {
        // A cell of her own follows the book's cell that is now above it.
        const stays = place?.book === book && place.record.order > order;
        order = stays ? place.record.order : order + 2;
        if (edited || !stays) live.store(page, { book, own: true, record: { id, ...place?.record, order } }, source);
      }
    }
    const deleted = [...before.keys()].filter((id) => !cells.some((cell) => cell.id === id));
    deleted.flatMap((id) => byId.get(id)?.record ?? []).forEach(work.remove);
  }

  /** Make the notebook's cells those `wanted`, and touch no others. Returns whether any changed. */
  function show(shared, wanted) {
    const before = JSON.stringify(outline(shared));
    const kept = (cell) => wanted.some(({ id, cell_type, source }) => id === cell.id && cell_type === cell.cell_type && [source].flat().join("") === cell.source);
    [...outline(shared).entries()].reverse().forEach(([position, cell]) => kept(cell) || shared.deleteCell(position));
    const present = new Set(outline(shared).map(({ id }) => id));
    wanted.forEach((cell, position) => present.has(cell.id) || shared.insertCell(position, cell));
    return JSON.stringify(outline(shared)) !== before;
  }

  async function followChapter(context, save) {
    const { path, model } = context;
    const [page, shared] = [path.replace(/\.ipynb$/, ""), model.sharedModel];
    const chapter = await live.fetchChapter(page);
    if (!chapter) return;
    const stored = await live.files.get(path);
    let inStep = live.files.isChapter(stored);
    if (stored && !inStep) notify(`Your earlier notebook is kept as “${(await live.files.setAside(stored))[0].name}”. This one has the code from the book’s page.`);
    let [places, code, showing] = [[], new Map(), false];
    const codeCells = () => outline(shared).filter(live.isOnThePage);
    const isHere = () => !context.isDisposed && context.path === path; // once renamed, it is a file like any other

    function remember() {
      places = live.places(page, chapter.bookCells);
      code = new Map(codeCells().map(({ id, source }) => [id, source]));
      // Without its stamp the notebook is kept whole at the next visit, which is right if the records could not be saved.
      if (work.trouble()) model.deleteMetadata("tsbook");
      else model.setMetadata("tsbook", chapter.stamp);
    }

    function take() {
      if (!isHere()) return;
      const copy = inStep && { cells: outline(shared), metadata: { tsbook: model.getMetadata("tsbook") ?? chapter.stamp } };
      showing = true;
      const changed = show(shared, live.cellsWithWork(chapter, copy, live.places(page, chapter.bookCells)));
      [showing, inStep] = [false, true];
      remember();
      if (changed) save();
    }

    function give() {
      if (showing || !isHere()) return;
      const cells = codeCells();
      if (JSON.stringify([...code]) === JSON.stringify(cells.map(({ id, source }) => [id, source]))) return;
      saveCode(page, chapter, cells, code, places);
      remember();
    }

    take();
    // After the whole of a step, since a change of a cell's kind or place is a deletion and then an insertion.
    shared.changed.connect(() => queueMicrotask(give));
    work.on("change", take);
  }

  // A worker can be interrupted only with headers that a static host does not send.
  function stopByRestarting({ session }) {
    const kernel = session?.kernel;
    if (!kernel) return;
    kernel.interrupt = async () => {
      if (kernel.status !== "busy") return;
      notify("Python cannot be interrupted in a browser, so it has been restarted. Your cells are kept, and its variables are gone.", 15_000);
      await kernel.restart();
    };
  }

  async function adopt({ context, sessionContext }) {
    if (!context || seen.has(context)) return;
    seen.add(context);
    await context.ready;
    let saving = Promise.resolve(); // one at a time, or JupyterLab takes the first for somebody else's
    const save = () => (saving = saving.then(() => !context.isDisposed && context.model.dirty && context.save()).catch(console.warn));
    // She may turn to the page to download or export, long before the next automatic save.
    addEventListener("blur", save);
    document.addEventListener("visibilitychange", save);
    if (!context.path.endsWith(".ipynb") || !sessionContext) return;
    stopByRestarting(sessionContext);
    sessionContext.kernelChanged.connect(stopByRestarting);
    for (const { outputs } of context.model.cells) {
      const stored = outputs?.toJSON() ?? [];
      if (JSON.stringify(stored) !== JSON.stringify(live.withoutWidgets(stored))) outputs.fromJSON(live.withoutWidgets(stored));
    }
    await followChapter(context, save);
  }

  function start() {
    const adoptAll = () => [...app.shell.widgets("main")].forEach((panel) => adopt(panel).catch((error) => notify(error.message)));
    app.shell.layoutModified.connect(adoptAll);
    app.shell.currentChanged.connect(adoptAll);
    work.on("trouble", () => work.trouble() && notify("Your code is not reaching the book’s pages, since this browser will not store it. Download this notebook."));
  }

  Object.defineProperty(window, "jupyterapp", { get: () => app, set: (made) => ((app = made), start()) });
})();
