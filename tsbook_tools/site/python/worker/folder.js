// Python's folder, as a mirror of the reader's files in the page. JupyterLite sends nothing here: it mounts its own.
import { report } from "./cache.js";
import { children } from "./packs.js";

const TOP = "/drive";

/** Returns a function that tells the page of each file that Python has written or removed since the last call. */
export function shareFolder(FS) {
  let known = null; // path → the stamp of the file as the page has it

  function stamps(path = TOP) {
    const { mode, mtime, size } = FS.lstat(path);
    if (FS.isDir(mode)) return path.endsWith("/__pycache__") ? [] : children(FS, path).flatMap((child) => stamps(child));
    return FS.isFile(mode) ? [[path.slice(TOP.length + 1), `${+mtime} ${size}`]] : [];
  }

  addEventListener("message", ({ data: { folder } }) => {
    if (!folder) return;
    if (!known) {
      FS.mkdirTree(`${TOP}/${folder.working}`);
      FS.chdir(`${TOP}/${folder.working}`);
    }
    for (const { path, bytes } of folder.files) {
      const place = `${TOP}/${path}`;
      FS.mkdirTree(place.slice(0, place.lastIndexOf("/")));
      if (bytes) FS.writeFile(place, bytes);
      else if (FS.analyzePath(place).exists) FS.unlink(place);
    }
    known = new Map(stamps());
  });

  return () => {
    if (!known) return;
    const now = new Map(stamps());
    const changed = [...new Set([...known.keys(), ...now.keys()])].filter((path) => known.get(path) !== now.get(path));
    known = now;
    if (changed.length) report({ written: changed.map((path) => ({ path, bytes: now.has(path) && FS.readFile(`${TOP}/${path}`) })) });
  };
}
