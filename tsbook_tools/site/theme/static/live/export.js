// All of the reader's work as one file, and back. docs/saved-work.md gives the format.
(() => {
  const live = window.tsbookLive;
  const work = window.tsbookWork;
  const { files } = live;
  const [FORMAT, VERSION, LARGEST] = ["tsbook-work", 3, 500_000_000]; // a browser's longest string is little more
  const only = (...names) => (item) => Object.fromEntries(names.filter((name) => item[name] != null).map((name) => [name, item[name]]));
  const asRecord = only("page", "id", "cell", "original", "source", "order", "time", "of");
  const asAttempt = only("id", "problem", "round", "event", "time");
  const asFile = only("path", "last_modified", "format", "content");

  live.exported = async () => ({
    format: FORMAT, version: VERSION, records: work.records(), attempts: work.attempts(), files: (await files.list()).map(asFile),
  });

  function isFile(file) {
    try {
      const isPath = file.path.split("/").every((part) => !/^\.{0,2}$/.test(part));
      const isContent = file.format === "json" ? file.content != null : ["text", "base64"].includes(file.format) && typeof file.content === "string";
      return isPath && isContent && Date.parse(file.last_modified) >= 0 && Boolean(files.bytesOf(file));
    } catch {
      return false;
    }
  }

  async function read(file) {
    if (file.size > LARGEST) throw Error("The file is over 500 MB, so it is not an export of your work.");
    const content = await file.text().then(JSON.parse).catch(() => null);
    if (content?.format !== FORMAT) throw Error("The file is damaged, or was not made by “Export”.");
    if (content.version > VERSION) throw Error("The file comes from a newer edition of the book. Import it there.");
    const lacking = { 1: { attempts: [], files: [] }, 2: { files: [] }, 3: {} }[content.version];
    const whole = { ...content, ...lacking };
    const tests = { records: work.isRecord, attempts: work.isAttempt, files: isFile };
    if (!lacking || !Object.entries(tests).every(([name, isSound]) => Array.isArray(whole[name]) && whole[name].every(isSound))) {
      throw Error("The file is damaged. Export it again from the browser that has the work.");
    }
    return whole;
  }

  /** Nothing imported may run unasked: Python would import a module by its name, and Jupyter runs a trusted output's scripts. */
  function disarmed(file) {
    if (Array.isArray(file.content.cells)) file.content.cells.forEach((cell) => delete cell?.metadata?.trusted);
    return { ...file, path: file.path.replace(/\.(py|pyc|so)$/, "$&.txt") };
  }

  /** The newer of two files takes the name, and the older stays beside it. Returns whether `file` was new here. */
  async function takeFile(given) {
    const [file, namesake] = [disarmed(structuredClone(given)), await files.get(given.path)];
    const rival = await files.get(file.path);
    if (namesake && files.isSame(namesake, given)) return false;
    if (rival && files.isSame(rival, file)) return false;
    if (rival && Date.parse(file.last_modified) <= Date.parse(rival.last_modified)) return (await files.setAside(file))[1];
    if (rival) await files.setAside(rival);
    await files.put(file);
    return true;
  }

  /** Add all of a file's work, or none. Returns how many cells, files and attempts were new. */
  live.importFile = async (chosen) => {
    const content = await read(chosen);
    const records = content.records.map((record) => ({ ...asRecord(record), imported: true }));
    const [cells, tries] = work.merge(records, content.attempts.map(asAttempt));
    let count = 0;
    for (const file of content.files) count += await takeFile(asFile(file));
    return [cells, count, tries];
  };
})();
