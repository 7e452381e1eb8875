// A file dropped on the page goes to the upload form, and into the folder of the Python that runs in the page.
(() => {
  const live = window.tsbookLive;
  const LARGEST = 50_000_000; // as for read_series
  const dropped = new Map(); // by name, to give again to a Python that has been restarted

  async function give(file) {
    const reader = new FileReader();
    await new Promise((resolve, reject) => Object.assign(reader, { onload: resolve, onerror: reject }).readAsDataURL(file));
    const code = `__import__("tsbook_page").receive(${JSON.stringify(file.name)}, "${reader.result.split(",").at(-1)}")`;
    await live.session.kernel.requestExecute({ code, store_history: false }).done;
  }

  live.offerFiles = () => Promise.allSettled([...dropped.values()].map(give));

  /** The upload button in the cell that took the drop, or else the first on the page. */
  async function uploadButton(target) {
    const models = await Promise.all(Object.values(live.session.manager._models));
    const uploads = models.filter(({ name }) => name === "FileUploadModel");
    const views = await Promise.all(uploads.flatMap((model) => Object.values(model.views)));
    const shown = views.filter(({ el }) => el.isConnected);
    return shown.find(({ el }) => target.closest(".cell")?.contains(el)) ?? shown[0];
  }

  async function take(files, target) {
    const say = (text) => live.say(text, "run-all", "interrupt");
    const [file] = files;
    if (file.size > LARGEST) return say(`${file.name} is over 50 MB. Save just the series that you need.`);
    const chosen = new DataTransfer();
    chosen.items.add(file);
    const button = await uploadButton(target);
    if (button) Object.assign(button.fileInput, { files: chosen.files }).dispatchEvent(new Event("change"));
    if (!live.isInThePage()) return button || say("Run a cell with an upload form first, and then drop the file.");
    try {
      await give(file);
      dropped.set(file.name, file);
      say(`The file stays on this computer. Until the page is closed, a cell can read it with ts.read_series(${JSON.stringify(file.name)}).`);
    } catch {
      say(`${file.name} could not be read. Drop a file, not a folder.`);
    }
  }

  // Caught on the way down, or an editor would paste the file's text.
  for (const name of ["dragover", "drop"]) {
    const listener = (event) => {
      if (!live.session || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      if (name === "drop") take(event.dataTransfer.files, event.target);
    };
    addEventListener(name, listener, true);
  }
})();
