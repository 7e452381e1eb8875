// The reader's code and progress, kept in this browser. docs/saved-work.md gives the format.
// Each record has a storage key to itself, so that two tabs never write over each other's cells.
(() => {
  const ROOT = new URL("..", document.currentScript.src);
  const PREFIX = `tsbook-work-1 ${ROOT.pathname} `; // books on one origin differ in their paths
  const FIELDS = { page: "string", id: "string", cell: "string", original: "string", source: "string", order: "number" };
  const ATTEMPT = { id: "string", problem: "string", round: "number", event: "string", time: "number" };
  const keyOf = ({ page = "", id }) => `${PREFIX}${JSON.stringify([page, id])}`;
  const seen = new Map(); // key → the text that this tab last read or wrote
  const unsaved = new Map(); // key → a record, or null for its removal, that storage would not take
  const events = new EventTarget();
  let trouble = "";

  const has = (fields) => (record) => Object.entries(fields).every(([name, type]) => typeof record?.[name] === type);
  const isRecord = (record) => has(FIELDS)(record) && Number.isFinite(record.time ?? 0) && typeof (record.of ?? "") === "string";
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

  /** `record` as a version that is kept at hand, and does not run. */
  const setAside = (record) => ({ ...record, id: `copy-${fingerprint(record.id + record.source)}`, of: record.of ?? record.id });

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
    flush();
  }

  function flush() {
    let rescued = false;
    try {
      for (const [key, record] of unsaved) {
        const stored = localStorage.getItem(key);
        const theirs = parsed(stored);
        // Another tab wrote this cell, and the news has not come here: keep both versions.
        if (stored !== seen.get(key) && isRecord(theirs) && theirs.source !== record?.source) {
          localStorage.setItem(keyOf(setAside(theirs)), JSON.stringify(setAside(theirs)));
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

  /** Join other work to this. Of two versions of a cell, the newer takes its place. Returns how many cells and attempts were new. */
  function merge(incoming, tried) {
    const here = new Map(records().map((record) => [keyOf(record), record]));
    const fresh = new Map();
    function take(record) {
      const rival = here.get(keyOf(record));
      const isNewer = !rival || (record.time ?? 0) > (rival.time ?? 0);
      const keep = (kept) => [here, fresh].forEach((map) => map.set(keyOf(record), kept));
      if (rival?.source === record.source) {
        if (isNewer) keep({ ...rival, time: record.time }); // she has come back to this code since
        return false;
      }
      if (!isNewer) return take(setAside(record));
      keep(record);
      if (rival) take(setAside(rival));
      return true;
    }
    const cells = incoming.filter(take).length;
    const known = new Set(attempts().map(keyOf));
    const tries = tried.filter((one) => !known.has(keyOf(one)));
    // In reverse, so that a version is set aside before its place is taken, in case storage fills up in between.
    for (const item of [...fresh.values(), ...tries].reverse()) unsaved.set(keyOf(item), item);
    flush();
    changed();
    return [cells, tries.length];
  }

  const changed = () => events.dispatchEvent(new Event("change"));
  addEventListener("storage", ({ key }) => (!key || key.startsWith(PREFIX)) && changed());
  addEventListener("pageshow", ({ persisted }) => persisted && changed());
  addEventListener("beforeunload", (event) => [...unsaved.values()].some(Boolean) && event.preventDefault());

  // The first release kept work apart if the address had a doubled slash.
  try {
    const astray = Object.keys(localStorage).filter((key) => !key.startsWith(PREFIX) && key.replace(/\/+/g, "/").startsWith(PREFIX));
    const found = astray.map((key) => parsed(localStorage.getItem(key)));
    if (found.length) merge(found.filter(isRecord), found.filter(isAttempt));
    if (!trouble) astray.forEach((key) => localStorage.removeItem(key));
  } catch {} // the first attempt to save will say that storage is refused

  window.tsbookWork = {
    ROOT, records, attempts, attempt, forgetAttempts, fingerprint, isRecord, isAttempt, merge, setAside,
    save: (record) => write(keyOf(record), record),
    remove: (record) => write(keyOf(record), null),
    trouble: () => trouble,
    on: (name, listener) => events.addEventListener(name, listener),
  };
})();
