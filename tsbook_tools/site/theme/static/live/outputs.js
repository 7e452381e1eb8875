// Marks an output that would mislead: one made from earlier data, or with controls whose Python has gone.
(() => {
  const { make } = window.tsbookPage;
  const live = window.tsbookLive;
  const owners = new Map(); // the id of a widget → the cell that made it

  /** The dates of the reader's files that a cell reads by name. */
  const filesRead = ({ record }) => [...(record?.source ?? "").matchAll(/\bread_\w+\(\s*["']([^"']+)/g)].map(([, name]) => live.dateOf(name)).join("");

  /** The data that a cell would now run on: what the forms above it hold, and the files that it or the book's cells above it read. */
  function dataAbove(cell) {
    const above = live.cells.slice(0, live.cells.indexOf(cell));
    return above.map((one) => (one.holds ?? "") + (one.own ? "" : filesRead(one))).join("") + filesRead(cell);
  }
  // The stored outputs are made from "", the book's own data.
  live.isStale = (cell) => (cell.madeFrom ?? "") !== dataAbove(cell);

  live.followWidgets = ({ header, content: { comm_id, data } }) => {
    if (header.msg_type === "comm_open" && live.running) owners.set(comm_id, live.running);
    const [cell, state] = [owners.get(comm_id), data?.state];
    if (!cell || !state) return;
    if (state._model_name === "FileUploadModel") cell.upload ??= comm_id;
    if (state._data_id === undefined) return;
    cell.holds = state._data_id;
    live.markOutputs();
  };

  function downloadButton(path) {
    return make("button", { type: "button", textContent: `Download ${path.split("/").at(-1)}`, onclick: () => live.files.download(path) });
  }

  function mark(cell) {
    const { box, left } = cell;
    const output = box.querySelector(".live-output");
    if (!cell.outputNote) {
      output.before((cell.outputNote = make("div", { className: "output-note" })));
      output.after((cell.links = make("div", { className: "written tools" })));
    }
    const dead = Boolean(cell.orphaned && output.querySelector(".jupyter-widgets")); // an explorer needs no Python
    const hasOutput = box.classList.contains("has-run") ? cell.view.outputs.length : box.querySelector(".cell_output");
    const stale = Boolean(hasOutput) && cell !== live.running && live.isStale(cell);
    output.inert = dead;
    for (const [name, holds] of Object.entries({ dead, stale })) box.classList.toggle(name, holds);
    cell.outputNote.textContent =
      (left && `${left} This cell cannot run here, so its stored output stays.`) ||
      (dead && "Python was stopped, so these controls no longer work. Press Run to bring them back.") ||
      (stale && "Stale: this output is from other data than you now have. Press Run to renew it.") ||
      "";
    cell.links.replaceChildren(...(cell.written ?? []).slice(0, 20).map(downloadButton));
  }

  live.markOutputs = () => live.cells?.filter(({ view }) => view).forEach(mark);

  live.finishOutput = (cell) => {
    const { box, left } = cell;
    Object.assign(cell, { madeBy: left ? null : cell.lastRun, madeFrom: dataAbove(cell) });
    if (left) cell.view.clear();
    box.classList.toggle("has-run", !left);
    box.classList.toggle("on-her-data", Boolean(cell.madeFrom));
    const description = (!cell.record && !cell.madeFrom && box.querySelector(".cell_output img")?.alt) || "The picture that this cell drew";
    box.querySelectorAll(".live-output img:not([alt])").forEach((picture) => (picture.alt = description));
    // A progress bar ends by wiping its line, which would leave an empty strip in the colour of an error.
    for (const strip of box.querySelectorAll(".live-output [data-mime-type$='stderr']")) strip.hidden = !strip.textContent.trim();
    live.markOutputs();
  };

  /** Go back to the book's stored output. */
  live.forgetOutput = (cell) => {
    cell.view.clear();
    cell.box.classList.remove("has-run");
    Object.assign(cell, { ran: false, upload: null, madeBy: null, madeFrom: "", written: [] });
    live.markOutputs();
  };
})();
