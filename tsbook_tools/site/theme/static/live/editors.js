// Turns each cell into one of Thebe's editors, with Run, Reset or Remove, and Add a cell.
(() => {
  const { make } = window.tsbookPage;
  const live = window.tsbookLive;
  const work = window.tsbookWork;
  const OPTIONS = { theme: "book", lineNumbers: false, indentUnit: 4, screenReaderLabel: "Python code" };
  let count = 0;

  function button(textContent, onclick, className = "") {
    return make("button", { type: "button", textContent, onclick, className });
  }

  function remove(cell) {
    if ((cell.record.source.trim() || cell.versions.length) && !confirm("Remove this cell and its code?")) return;
    const before = live.cells[live.cells.indexOf(cell) - 1];
    [cell.record, ...cell.versions].forEach(work.remove);
    live.showWork();
    before?.editor.focus();
  }

  function reset(cell) {
    cell.editor.setValue(cell.book.source); // Ctrl-Z brings the edit back
    live.saveCell(cell, cell.book.source);
    live.forgetOutput(cell);
    cell.editor.focus();
  }

  function makeEditor(cell) {
    const { box, own } = cell;
    const id = `cell-${count++}`;
    const output = box.insertBefore(make("div", { className: "live-output" }), box.querySelector(".cell_output"));
    box.querySelector(".copy")?.remove();
    const { config, renderers } = live.thebe;
    const notebook = window.thebeCore.api.setupNotebookFromBlocks([{ id, source: live.sourceOf(cell) }], config, renderers);
    const placeholders = { source: box.querySelector(".cell_input pre"), output };
    window.thebe.renderAllCells({ codeMirrorConfig: OPTIONS }, notebook, [{ id, placeholders }]);
    [cell.view] = notebook.cells;
    cell.view.execute = () => live.run(cell);
    cell.editor = box.querySelector(".CodeMirror").CodeMirror;
    // Tab must still move the keyboard's focus on.
    cell.editor.addKeyMap({ Tab: false, "Shift-Tab": false, "Ctrl-Enter": cell.view.execute, "Cmd-Enter": cell.view.execute });
    cell.editor.on("changes", (editor) => {
      if (editor.getValue() === live.sourceOf(cell)) return;
      live.saveCell(cell, editor.getValue());
      live.asked ??= navigator.storage?.persist?.().catch(() => {}) ?? true; // or a full disk may cost the reader her work
    });
    cell.undo = own ? button("Remove", () => remove(cell)) : button("Reset", () => reset(cell));
    const add = button("Add a cell", () => live.addCellAfter(cell).editor.focus());
    cell.label = make("span", { className: "cell-number" });
    box.querySelector(".thebe-controls").replaceChildren(button("Run", cell.view.execute, "run"), cell.undo, cell.label, add);
  }

  function showInEditor(cell) {
    if (!cell.editor) makeEditor(cell);
    if (cell.editor.getValue() !== live.sourceOf(cell)) cell.editor.setValue(live.sourceOf(cell));
    cell.label.textContent = `Cell ${cell.number}`;
    cell.undo.disabled = !cell.record;
    cell.view.session = live.session; // for Ctrl-Space, which completes a name
  }

  live.makeEditors = () => {
    live.showInEditor = showInEditor;
    live.showWork();
  };
})();
