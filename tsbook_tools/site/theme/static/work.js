// The reader's work, kept in this browser and in an export file. docs/saved-work.md gives both formats.
// Each record has a storage key to itself, so that two tabs never write over each other's cells.
(() => {
  const ROOT = new URL("..", document.currentScript.src);
  const [FORMAT, VERSION, LARGEST_FILE] = ["tsbook-work", 2, 5_000_000];
  const PREFIX = `${FORMAT}-1 ${ROOT.pathname} `; // books on one origin differ in their paths
  const FIELDS = { page: "string", id: "string", cell: "string", original: "string", source: "string", order: "number" };
  const ATTEMPT = { id: "string", problem: "string", round: "number", event: "string", time: "number" };
  const keyOf = ({ page = "", id }) => `${PREFIX}${JSON.stringify([page, id])}`;
  const seen = new Map(); // key → the text that this tab last read or wrote
  const unsaved = new Map(); // key → a record, or null for its removal, that storage would not take
  const events = new EventTarget();
  let trouble = "";

  const has = (fields) => (record) => Object.entries(fields).every(([name, type]) => typeof record?.[name] === type);
  const only = (fields) => (record) => Object.fromEntries(Object.keys(fields).map((name) => [name, record[name]]));
  const isRecord = has(FIELDS);
  const isAttempt = (attempt) => has(ATTEMPT)(attempt) && Number.isSafeInteger(attempt.round) && attempt.round >= 0;

  function parsed(text) {
    try {
      return JSON.parse(text);
    } catch {
      return null;
    }
  }

  function fingerprint(text) {
    let [low, high] = [0x811c9dc5, 0x9e3779b9];
    for (let i = 0; i < text.length; i++) {
      low = Math.imul(low ^ text.charCodeAt(i), 0x01000193);
      high = Math.imul(high ^ low, 0x85ebca6b) ^ (high >>> 15);
    }
    return [low, high].map((half) => (half >>> 0).toString(36)).join("");
  }

  /** A version of `record` that stands beside the one that has its id. */
  const copyOf = (record) => ({ ...record, id: `copy-${fingerprint(record.id + record.source)}`, order: record.order || 1 });

  function complain(error) {
    const cause = error?.name === "QuotaExceededError" ? "storage is full" : "settings refuse storage";
    const now = error ? `This browser’s ${cause}, so your work is not being saved. Export it under “Your work”.` : "";
    if (now === trouble) return;
    trouble = now;
    events.dispatchEvent(new Event("trouble"));
  }

  function everything(page) {
    const found = new Map();
    try {
      for (const key of Object.keys(localStorage).filter((key) => key.startsWith(PREFIX))) {
        const text = localStorage.getItem(key);
        found.set(key, parsed(text));
        if (page && !unsaved.has(key)) seen.set(key, text);
      }
    } catch (error) {
      complain(error);
    }
    return [...new Map([...found, ...unsaved]).values()];
  }

  /** The cells of one page, or of all. Asking for a page says that this tab now shows what is stored. */
  function records(page) {
    const all = everything(page).filter(isRecord);
    return all.filter((record) => !page || record.page === page).sort((a, b) => a.order - b.order || a.id.localeCompare(b.id));
  }

  /** What the reader has done at each practice problem, oldest first. One is never changed, so two lists join as sets. */
  const attempts = () => everything().filter(isAttempt).sort((a, b) => a.time - b.time);

  function attempt(problem, round, event) {
    const time = Math.max(Date.now(), (attempts().at(-1)?.time ?? 0) + 1); // in order, though the clock be set back
    const made = { id: `${time.toString(36)}-${Math.random().toString(36).slice(2, 8)}`, problem, round, event, time };
    write(keyOf(made), made);
    events.dispatchEvent(new Event("attempt"));
  }

  function forgetAttempts() {
    attempts().forEach((old) => write(keyOf(old), null));
    changed();
  }

  function write(key, record) {
    unsaved.set(key, record);
    let rescued = false;
    try {
      for (const [key, record] of unsaved) {
        const stored = localStorage.getItem(key);
        const theirs = parsed(stored);
        // Another tab wrote this cell, and the news has not come here: keep both versions.
        if (stored !== seen.get(key) && isRecord(theirs) && theirs.source !== record?.source) {
          localStorage.setItem(keyOf(copyOf(theirs)), JSON.stringify(copyOf(theirs)));
          rescued = true;
        }
        if (record) localStorage.setItem(key, JSON.stringify(record));
        else localStorage.removeItem(key);
        seen.set(key, record && JSON.stringify(record));
        unsaved.delete(key);
      }
      complain(null);
    } catch (error) {
      complain(error);
    }
    if (rescued) queueMicrotask(changed);
  }

  const exported = () => JSON.stringify({ format: FORMAT, version: VERSION, records: records(), attempts: attempts() }, null, 1);

  async function readExport(file) {
    if (file.size > LARGEST_FILE) throw Error("The file is over 5 MB, so it is not an export of your work.");
    const content = parsed(await file.text());
    if (content?.format !== FORMAT) throw Error("The file is damaged, or was not made by “Export”.");
    if (content.version > VERSION) throw Error("The file comes from a newer edition of the book. Import it there.");
    const tried = { 1: [], 2: content.attempts }[content.version];
    const allAre = (list, isSound) => Array.isArray(list) && list.every(isSound);
    if (!allAre(content.records, isRecord) || !allAre(tried, isAttempt)) {
      throw Error("The file is damaged. Export it again from the browser that has the work.");
    }
    return [content.records.map(only(FIELDS)), tried.map(only(ATTEMPT))];
  }

  /** Add all of a file's work, or none. Nothing is written over. Returns how many cells and attempts were new. */
  async function importFile(file) {
    const [incoming, tried] = await readExport(file);
    const here = new Map(records().map((record) => [keyOf(record), record]));
    const fresh = new Map();
    for (let record of incoming) {
      while (here.has(keyOf(record)) && here.get(keyOf(record)).source !== record.source) record = copyOf(record);
      if (!here.has(keyOf(record))) [here, fresh].forEach((map) => map.set(keyOf(record), { ...record, imported: true }));
    }
    const cells = fresh.size;
    const known = new Set(attempts().map(keyOf));
    for (const one of tried) if (!known.has(keyOf(one))) fresh.set(keyOf(one), one);
    const written = [];
    try {
      for (const [key, record] of fresh) {
        localStorage.setItem(key, JSON.stringify(record));
        written.push(key);
      }
    } catch (error) {
      written.forEach((key) => localStorage.removeItem(key));
      fresh.forEach((record, key) => unsaved.set(key, record)); // it can still be read and run in this page
      complain(error);
    }
    changed();
    return [cells, fresh.size - cells];
  }

  const changed = () => events.dispatchEvent(new Event("change"));
  addEventListener("storage", ({ key }) => (!key || key.startsWith(PREFIX)) && changed());
  addEventListener("pageshow", ({ persisted }) => persisted && changed());
  addEventListener("beforeunload", (event) => [...unsaved.values()].some(Boolean) && event.preventDefault());

  window.tsbookWork = {
    ROOT, records, attempts, attempt, forgetAttempts, fingerprint, exported, importFile,
    save: (record) => write(keyOf(record), record),
    remove: (record) => write(keyOf(record), null),
    trouble: () => trouble,
    on: (name, listener) => events.addEventListener(name, listener),
  };
})();
