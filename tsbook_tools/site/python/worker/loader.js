// Stands in for pyodide.mjs in JupyterLite's worker, for the pages and for JupyterLite alike.
// It starts the same Pyodide, but from the cache, and opens a package only when Python imports it.
import { shareFolder } from "./folder.js";
import { guardOutput } from "./output_limit.js";
import { children, pack, read, restore } from "./packs.js";
import { clearCache, download, downloadNow, keep, cached, openCache, report } from "./cache.js";

const LIBRARY = "/lib/python3.14";
const PACKAGES = `${LIBRARY}/site-packages`;
const LOCK = { info: { abi_version: "2026_0", arch: "wasm32", platform: "emscripten_5_0_3", python: "3.14.0" }, packages: {} };
const OURS = ["importer.py", "page.py"];
const EMPTY_ZIP = new Blob(["PK\x05\x06", new Uint8Array(18)]);

async function boot(named, options) {
  const blob = (name, type) => new Blob([cached(named(name)).blob], { type });
  const module = (name) => import(URL.createObjectURL(blob(name, "text/javascript")));
  const [stock, engine] = await Promise.all(["pyodide.mjs", "pyodide.asm.mjs"].map(module));
  const library = cached(named("python_stdlib.zip"));
  const network = self.fetch; // Pyodide has no option for where its WebAssembly is
  self.fetch = async (url, ...rest) =>
    String(url).endsWith("pyodide.asm.wasm") ? new Response(blob("pyodide.asm.wasm", "application/wasm")) : network(url, ...rest);
  // Pyodide only logs a failure to compile or to restore, and would then wait for ever.
  const { promise: failure, reject } = Promise.withResolvers();
  const warn = console.warn;
  console.warn = (text) => (/wasm instantiation failed/.test(text) ? reject(Error(text)) : warn(text));
  const loading = stock.loadPyodide({
    ...options,
    packages: [],
    lockFileContents: LOCK,
    packageBaseUrl: options.indexURL,
    createPyodideModule: engine.default,
    stdLibURL: URL.createObjectURL(library.index ? EMPTY_ZIP : library.blob),
    fsInit: async (FS) => {
      try {
        if (library.index) restore(FS, library);
      } catch (error) {
        reject(error);
      }
    },
  });
  return Promise.race([loading, failure]).finally(() => ([self.fetch, console.warn] = [network, warn]));
}

function supplyPackages(pyodide, importer, files, library) {
  const { FS } = pyodide;
  const opened = new Set([library]);

  function unzip(file, folder) {
    FS.writeFile("/tmp/package.zip", read(cached(file).blob), { canOwn: true });
    importer.unzip("/tmp/package.zip", folder);
    FS.unlink("/tmp/package.zip");
  }

  function supply(name) {
    const file = files.find(({ tops }) => tops?.includes(name) || tops?.includes(`${name}.py`));
    if (!file) return "unknown";
    if (opened.has(file)) return "there";
    report({ opening: file.package });
    try {
      if (!cached(file)) downloadNow(file);
      if (cached(file).index) restore(FS, cached(file));
      else unzip(file, PACKAGES);
    } catch (error) {
      if (error.name === "NotReadableError" || error.name === "NotFoundError") clearCache();
      return "failed";
    }
    opened.add(file);
    return "new";
  }

  // A package is packed again only when it has loaded a module whose bytecode its pack lacks.
  async function keepBytecode() {
    const compiled = importer.compile_the_rest();
    const bytecode = compiled.toJs();
    compiled.destroy();
    const keeping = [];
    for (const file of opened) {
      const paths = file.tops?.map((top) => `${PACKAGES}/${top}`) ?? children(FS, LIBRARY).filter((path) => path !== PACKAGES);
      const held = new Set(cached(file).index?.map(([path]) => path));
      const lacks = (path) => !held.has(path) && paths.some((top) => path.startsWith(`${top}/`));
      if (bytecode.some(lacks)) keeping.push(keep(file, pack(FS, paths)));
    }
    await Promise.all(keeping);
  }

  if (!cached(library).index) unzip(library, LIBRARY);
  importer.install(supply);
  guardOutput(shareFolder(FS), () => keepBytecode().catch(console.warn).then(() => report({ rested: true })));
}

// The kernel reports a crash itself.
addEventListener("unhandledrejection", (event) => (event.reason?.pyodide_fatal_error || event.reason?.name === "Exit") && event.preventDefault());

export async function loadPyodide(options) {
  if (!Promise.withResolvers) throw Error("This browser is too old to run Python. Safari needs version 17.4."); // for JupyterLite: a page has asked already
  const files = await openCache();
  const named = (name) => files.find((file) => file.name === name);
  await download(files.filter(({ later }) => !later));
  report({ opening: "the interpreter" });
  const sources = await Promise.all(OURS.map(async (name) => (await fetch(new URL(name, import.meta.url))).text()));
  try {
    const pyodide = await boot(named, options);
    OURS.forEach((name, position) => pyodide.FS.writeFile(`${PACKAGES}/tsbook_${name}`, sources[position]));
    supplyPackages(pyodide, pyodide.pyimport("tsbook_importer"), files, named("python_stdlib.zip"));
    pyodide.pyimport("tsbook_page").adapt_kernel();
    return pyodide;
  } catch (error) {
    await clearCache(); // a kept file may be damaged, so the next try starts afresh
    throw error;
  }
}
