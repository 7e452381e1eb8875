// Files on their way to Python and back: those dropped on the page, and those that a cell writes.
(() => {
  const live = window.tsbookLive;
  const { files } = live;
  const LARGEST = 50_000_000; // as for read_series
  const HERE = live.page.replace(/[^/]*$/, ""); // Python works in the page's folder, as it would beside the notebook
  let python = null; // the kernel, if it is in the page, and the date of each file as it has it
  let dropped = []; // these wait for Python to start
  let forForm = null; // and this one for an upload button to appear
  let turn = Promise.resolve();
  const inTurn = (job) => (turn = turn.then(job).catch(console.warn).then(live.warn).then(live.markOutputs));
  live.filesKept = () => turn;
  live.dateOf = (name) => python?.dates.get(HERE + name) ?? "";

  /** Bring Python's folder up to date with the reader's files. */
  async function mirror() {
    if (!python) return;
    for (const { name, content } of dropped.splice(0)) await files.write(HERE + name, content);
    const { kernel, dates } = python;
    const all = await files.list((path) => !path.endsWith(".ipynb"));
    const changed = all.filter(({ path, last_modified }) => dates.get(path) !== last_modified);
    const gone = [...dates.keys()].filter((path) => !path.endsWith(".ipynb") && !all.some((file) => file.path === path));
    gone.forEach((path) => dates.delete(path));
    changed.forEach(({ path, last_modified }) => dates.set(path, last_modified));
    kernel.give({ working: HERE, files: [...changed.map((file) => ({ path: file.path, bytes: files.bytesOf(file) })), ...gone.map((path) => ({ path }))] });
  }

  /** Python has started. `kernel` is absent if it is not in the page, and so has a folder of its own. */
  live.shareFolder = (kernel) =>
    inTurn(() => {
      python = kernel && { kernel, dates: new Map() };
      return mirror();
    });
  addEventListener("focus", () => inTurn(mirror)); // another tab may have changed them
  document.addEventListener("close", () => inTurn(mirror), true); // and so may "Your work"

  live.keepWritten = (written, cell) =>
    inTurn(async () => {
      for (const { path, bytes } of written) {
        if (bytes) python.dates.set(path, (await files.write(path, bytes)).last_modified);
        else await files.remove(path);
      }
      cell?.written.push(...written.filter(({ bytes }) => bytes).map(({ path }) => path));
    });

  /** Hand the dropped file to the upload button of the cell that took the drop, or else to the first on the page. */
  live.feedForm = async () => {
    const forms = live.cells.filter(({ upload }) => upload);
    if (!forForm || !forms.length) return;
    const { name, content, target } = forForm;
    forForm = null;
    const model = await live.session.manager.get_model((forms.find(({ box }) => box.contains(target)) ?? forms[0]).upload);
    model.set("value", [{ name, content, type: "", size: content.byteLength, last_modified: Date.now() }]);
    model.save_changes();
  };

  live.takeFiles = async (chosen, target) => {
    const large = chosen.find(({ size }) => size > LARGEST);
    if (large) return live.tell(`${large.name} is over 50 MB. Save just the series that you need.`);
    const read = async (file) => ({ name: file.name, content: await file.arrayBuffer() });
    const taken = await Promise.all(chosen.map(read)).catch(() => []);
    if (!taken.length) return live.tell("That could not be read. Drop a file, not a folder.");
    dropped.push(...taken);
    forForm = { ...taken[0], target };
    await live.enqueue(() => inTurn(mirror).then(live.feedForm));
    if (!live.session) return; // the bar says why, and the file waits for the next start
    const form = forForm && live.cells.find((cell) => /^[^#]*\.workbook\(/m.test(live.sourceOf(cell)));
    if (form && !(await live.runCells([form]))) return;
    if (python) live.resting(`The file stays in this browser, under “Your work”. A cell can read it with ts.read_series(${JSON.stringify(taken[0].name)}).`);
    else if (forForm) live.resting("This Python is not in the page. Put the file in its folder, or run a cell with an upload form.");
  };
})();
