// A package as Python leaves it, unzipped and with its bytecode, held as one blob and an index.
// Restoring one is a copy, where unzipping and compiling again would be most of the time to start.

export function pack(FS, paths) {
  const [parts, index] = [[], []];
  function add(path) {
    const { mode, mtime } = FS.stat(path);
    if (FS.isDir(mode)) return children(FS, path).forEach(add);
    parts.push(FS.readFile(path));
    index.push([path, parts.at(-1).length, +mtime]); // bytecode holds only while its source keeps its date
  }
  paths.filter((path) => FS.analyzePath(path).exists).forEach(add);
  return { blob: new Blob(parts), index };
}

export function restore(FS, { blob, index }) {
  const bytes = read(blob);
  const made = new Set();
  let start = 0;
  for (const [path, size, mtime] of index) {
    const folder = path.slice(0, path.lastIndexOf("/"));
    if (!made.has(folder)) FS.mkdirTree(folder);
    made.add(folder);
    FS.writeFile(path, bytes.subarray(start, (start += size)), { canOwn: true });
    FS.utime(path, mtime, mtime);
  }
}

export const read = (blob) => new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob));

export const children = (FS, folder) =>
  FS.readdir(folder).filter((name) => name !== "." && name !== "..").map((name) => `${folder}/${name}`);
