// The reader's files. They are kept where JupyterLite keeps its own, so that the pages and the notebooks have one folder.
// A file is a model of Jupyter's contents API: its `content` is "base64", "text" or "json", as its `format` says.
(() => {
  const live = window.tsbookLive;
  const DATABASE = `JupyterLite Storage - ${window.tsbookWork.ROOT.pathname}_lite/`;
  const unsaved = new Map(); // path → a file that storage would not take
  const listeners = [];

  const finished = (request) =>
    new Promise((resolve, reject) => {
      request.onsuccess = request.oncomplete = () => resolve(request.result);
      request.onerror = request.onabort = () => reject(request.error);
    });

  // JupyterLite keeps its settings in the same database, and makes each store when it first needs it.
  async function open(version) {
    const opening = indexedDB.open(DATABASE, version);
    opening.onupgradeneeded = () => opening.result.objectStoreNames.contains("files") || opening.result.createObjectStore("files");
    const database = await finished(opening);
    if (database.objectStoreNames.contains("files")) return database;
    database.close();
    return open(database.version + 1);
  }

  async function inStore(mode, action) {
    const database = await open();
    try {
      const transaction = database.transaction("files", mode);
      const request = action(transaction.objectStore("files"));
      await finished(transaction);
      return request.result;
    } finally {
      database.close(); // or JupyterLite could not add a store
    }
  }

  const get = async (path) => unsaved.get(path) ?? (await inStore("readonly", (store) => store.get(path)).catch(() => undefined));

  /** The files whose paths are `wanted`. */
  async function list(wanted = () => true) {
    const stored = await inStore("readonly", (store) => store.getAllKeys()).catch(() => []);
    const found = await Promise.all([...new Set([...stored, ...unsaved.keys()])].filter(wanted).map(get));
    return found.filter((file) => file && file.type !== "directory");
  }

  function model(path, rest) {
    const now = new Date().toISOString();
    return { name: path.split("/").at(-1), path, created: now, last_modified: now, mimetype: "", writable: true, ...rest };
  }

  async function put({ path, format, content, last_modified = new Date().toISOString() }) {
    const type = format === "json" && path.endsWith(".ipynb") ? "notebook" : "file";
    const file = model(path, { type, format, content, last_modified, size: bytesOf({ format, content }).length });
    const folders = [...path.matchAll(/\//g)].map(({ index }) => model(path.slice(0, index), { type: "directory", format: "json", content: null }));
    unsaved.set(path, file);
    const save = (store) => [...folders, file].map((item) => store.put(item, item.path)).at(-1);
    await inStore("readwrite", save).then(() => unsaved.delete(path), () => {});
    listeners.forEach((listener) => listener());
    return file;
  }

  async function remove(path) {
    unsaved.delete(path);
    await inStore("readwrite", (store) => store.delete(path)).catch(() => {});
    listeners.forEach((listener) => listener());
  }

  function bytesOf({ format, content }) {
    if (format !== "base64") return new TextEncoder().encode(format === "json" ? JSON.stringify(content, null, 1) : content);
    const text = atob(content);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return bytes;
  }

  async function write(path, bytes) {
    const reader = new FileReader();
    await new Promise((onload, onerror) => Object.assign(reader, { onload, onerror }).readAsDataURL(new Blob([bytes])));
    return put({ path, format: "base64", content: reader.result.split(",")[1] ?? "" });
  }

  function isSame(one, other) {
    const [first, second] = [one, other].map(bytesOf);
    return first.length === second.length && first.every((byte, i) => byte === second[i]);
  }

  /** Keep `file` under a name like "sales (earlier).csv". Returns it, and whether it was not there already. */
  async function setAside(file) {
    for (let count = 1; ; count++) {
      const path = file.path.replace(/(\.[^./]*)?$/, (ending) => ` (earlier${count > 1 ? ` ${count}` : ""})${ending}`);
      const there = await get(path);
      if (!there || isSame(there, file)) return [there ?? (await put({ ...file, path })), !there];
    }
  }

  async function download(path) {
    const file = await get(path);
    if (file) window.tsbookPage.saveAs(file.name, "application/octet-stream", bytesOf(file));
  }

  addEventListener("beforeunload", (event) => unsaved.size && event.preventDefault());

  live.files = {
    get, list, put, write, remove, bytesOf, isSame, setAside, download,
    /** Whether this is the notebook of a chapter, whose code is kept in step with the page's. */
    isChapter: (file) => file?.type === "notebook" && file.content.metadata?.tsbook?.path === file.path,
    trouble: () => (unsaved.size ? "This browser will not keep your files. Download or export them under “Your work” before you leave." : ""),
    onChange: (listener) => listeners.push(listener),
  };
})();
