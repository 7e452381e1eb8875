// The runtime's files, kept in the browser between visits. Each is downloaded once, and stored under its hash.
const FOLDER = new URL(".", import.meta.url);
const STALLED_MS = 60_000;

/** Tell the page. JupyterLite, which starts the same worker, ignores these. */
export const report = (news) => postMessage({ news });

const finished = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error);
  });

// IndexedDB, because the Cache API needs HTTPS and a browser's own cache drops large files.
let database;
const kept = new Map(); // hash → { blob } as downloaded, or { blob, index } once unpacked

async function change(action) {
  try {
    const transaction = database.transaction("files", "readwrite");
    action(transaction.objectStore("files"));
    await finished(transaction);
  } catch {
    report({ unkept: true });
  }
}

/** Returns the site's list of files, and forgets those of earlier editions. */
export async function openCache() {
  const reply = await fetch(new URL("files.json", FOLDER), { cache: "no-cache" });
  const { files } = await reply.json();
  try {
    const opening = indexedDB.open(`tsbook-python ${FOLDER.pathname}`);
    opening.onupgradeneeded = () => opening.result.createObjectStore("files", { keyPath: "hash" });
    database = await finished(opening);
    for (const item of await finished(database.transaction("files").objectStore("files").getAll())) {
      if (files.some(({ hash }) => hash === item.hash)) kept.set(item.hash, item);
      else change((store) => store.delete(item.hash));
    }
  } catch {} // the first attempt to keep a file will say so
  return files;
}

export const cached = ({ hash }) => kept.get(hash);
export const clearCache = () => change((store) => store.clear());

export function keep({ hash }, item) {
  kept.set(hash, item);
  return change((store) => store.put({ hash, ...item }));
}

const address = ({ name, hash }) => new URL(`${name}?${hash.slice(0, 12)}`, FOLDER);

function accept(file, blob) {
  if (blob.size !== file.size) throw Error("it came incomplete");
  keep(file, { blob });
}

/** Download those of `files` that are not kept, and report the bytes as they come. */
export async function download(files) {
  const wanted = files.filter((file) => !cached(file));
  const progress = { loaded: 0, total: wanted.reduce((sum, { size }) => sum + size, 0) };
  const stop = new AbortController();
  let stalled;
  function advance(bytes) {
    clearTimeout(stalled);
    stalled = setTimeout(() => stop.abort(Error("nothing came for a minute")), STALLED_MS);
    progress.loaded += bytes;
    if (progress.total) report({ progress });
  }
  async function downloadOne(file) {
    try {
      const reply = await fetch(address(file), { signal: stop.signal });
      if (!reply.ok) throw Error(`the server answered ${reply.status}`);
      const [reader, chunks] = [reply.body.getReader(), []];
      for (let next; !(next = await reader.read()).done; advance(next.value.length)) chunks.push(next.value);
      accept(file, new Blob(chunks));
    } catch (error) {
      throw Error(`${file.package ?? file.name} could not be downloaded (${error.message}). Check the connection.`);
    }
  }
  advance(0);
  await Promise.all(wanted.map(downloadOne)).finally(() => clearTimeout(stalled));
}

/** The same for one file, in the middle of an import, which cannot wait for a promise. */
export function downloadNow(file) {
  report({ fetching: file });
  const request = new XMLHttpRequest();
  request.open("GET", address(file), false);
  request.responseType = "blob";
  try {
    request.send();
    accept(file, request.response);
  } finally {
    report({ fetching: null });
  }
}
