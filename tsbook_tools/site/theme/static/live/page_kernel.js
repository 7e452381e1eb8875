// Starts JupyterLite's kernel in a web worker, and dresses it as the Jupyter server that Thebe expects.
(() => {
  const { ROOT } = window.tsbookWork;
  const PYTHON = new URL("_static/python/", ROOT);
  const KERNEL = { id: "page", name: "python3", execution_state: "idle" };
  const SESSION = { id: "page", name: "page", path: "page", type: "notebook", kernel: KERNEL };
  const CALLS = { execute_request: "execute", complete_request: "complete", comm_open: "commOpen", comm_msg: "commMsg", comm_close: "commClose" };
  const REPLIES = { kernel_info_request: { status: "ok", protocol_version: "5.3", language_info: { name: "python" } }, comm_info_request: { status: "ok", comms: {} } };

  // Jupyter's framing of a message with binary buffers: a count, the offset of each part, the JSON, the buffers.
  function unframe(data) {
    if (typeof data === "string") return JSON.parse(data);
    const view = new DataView(data);
    const offsets = Array.from({ length: view.getUint32(0) }, (_, i) => view.getUint32(4 * i + 4));
    const [text, ...buffers] = offsets.map((offset, i) => new Uint8Array(data.slice(offset, offsets[i + 1])));
    return { ...JSON.parse(new TextDecoder().decode(text)), buffers };
  }

  function frame({ buffers, ...message }) {
    const text = JSON.stringify(message, (_, value) => value ?? null); // Python's None comes as undefined
    if (!buffers?.length) return text;
    const parts = [new TextEncoder().encode(text), ...buffers];
    let offset = 4 * (parts.length + 1);
    const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, offset));
    const view = new DataView(bytes.buffer);
    view.setUint32(0, parts.length);
    parts.forEach((part, i) => {
      view.setUint32(4 * i + 4, offset);
      bytes.set(part, offset);
      offset += part.length;
    });
    return bytes.buffer;
  }

  /** Pyodide makes None of undefined, but not of null. */
  function withoutNulls(value) {
    if (value === null || typeof value !== "object") return value ?? undefined;
    if (Array.isArray(value)) return value.map(withoutNulls);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withoutNulls(item)]));
  }

  /** `hear` gets the loader's news, and `crashed` is called once if Python dies. */
  window.tsbookLive.startPageKernel = async (hear, crashed) => {
    const listing = await fetch(new URL("files.json", PYTHON), { cache: "no-cache" }).then((reply) => reply.json()).catch(() => {
      throw Error("Its list of files could not be downloaded. Check the connection.");
    });
    const worker = new Worker(new URL(`_lite/${listing.worker}`, ROOT), { type: "module" });
    const waiting = new Map();
    let [socket, queue, serial, ended, held] = [null, Promise.resolve(), 0, false, []];

    function end(error = Error("Python was stopped.")) {
      ended = true;
      worker.terminate();
      waiting.forEach(({ reject }) => reject(error));
      waiting.clear();
    }

    function die(error) {
      if (ended) return;
      end(error);
      crashed(error);
    }

    // The worker speaks Comlink, of which this is the part that calls a method.
    const call = (method, ...values) =>
      new Promise((resolve, reject) => {
        const id = String(++serial);
        waiting.set(id, { resolve, reject });
        worker.postMessage({ id, type: "APPLY", path: [method], argumentList: values.map((value) => ({ type: "RAW", value })) });
      });

    function emit(channel, msg_type, content, parent_header, { metadata, buffers } = {}) {
      const header = { msg_id: `page-${++serial}`, msg_type, session: "page", username: "", version: "5.3", date: "" };
      if (!ended) socket?.onmessage?.({ data: frame({ channel, header, parent_header: parent_header ?? {}, metadata: metadata ?? {}, content, buffers }) });
    }

    const flush = () => held.splice(0).forEach(send);

    // Thebe draws an output afresh for each message, and `print` sends each word by itself. So output is held
    // for a moment, in which text is joined, and what has already been cleared away is dropped.
    function publish(message) {
      const { type, bundle } = message;
      const last = held.at(-1);
      if (!["stream", "display_data", "clear_output"].includes(type)) return flush(), send(message);
      if (type === "stream" && last?.type === type && last.bundle.name === bundle.name) return (last.bundle.text += bundle.text);
      if (type !== "clear_output" && last?.type === "clear_output") held = [last];
      if (held.push(message) === 1) setTimeout(flush, 100);
    }

    function send(message) {
      const { type, bundle, content, parentHeader } = message;
      if (type === "execute_error") return emit("iopub", "error", { ...bundle, ename: bundle.ename.match(/(\w+)\W*$/)[1] }, parentHeader);
      const filled = bundle?.data ? { ...bundle, metadata: bundle.metadata ?? {}, transient: bundle.transient ?? {} } : bundle;
      emit("iopub", type, filled ?? content, parentHeader, message);
    }

    worker.onerror = (event) => {
      event.preventDefault();
      die(Error(event.message ?? "Its worker could not be downloaded. Check the connection."));
    };
    worker.onmessage = ({ data }) => {
      if (ended) return;
      if (data.news) hear(data.news);
      else if (data._kernelMessage) publish(data._kernelMessage);
      else if (/^Pyodide has (exited|suffered)/.test(data._logMessage?.data)) die(Error("It may have run out of memory."));
      else if (data.name === "throw") die(Error(data.value.value?.message?.trim().split("\n").at(-1) ?? "It may have run out of memory."));
      else if (waiting.has(data.id)) {
        waiting.get(data.id).resolve(data.value);
        waiting.delete(data.id);
      }
    };

    async function answer(message) {
      const { header, buffers } = message;
      const content = withoutNulls(message.content);
      emit("iopub", "status", { execution_state: "busy" }, header);
      let reply = REPLIES[header.msg_type];
      // The widget manager asks for the state of widgets that are there already, and a new kernel has none.
      if (content.target_name === "jupyter.widget.control") {
        control = content.comm_id;
        emit("iopub", "comm_close", { comm_id: control, data: {} }, header);
      } else if (!reply && (!content.comm_id || content.comm_id !== control)) {
        const request = header.msg_type.startsWith("comm_") ? { header, content, buffers: buffers ?? [] } : content;
        reply = await call(CALLS[header.msg_type], request, { header });
      }
      flush();
      if (reply?.ename) reply.ename = reply.ename.match(/(\w+)\W*$/)[1];
      if (header.msg_type.endsWith("_request")) emit("shell", header.msg_type.replace(/request$/, "reply"), { execution_count: null, ...reply }, header);
      emit("iopub", "status", { execution_state: "idle" }, header);
    }
    let control;

    class Socket {
      protocol = "";
      constructor() {
        socket = this;
        setTimeout(() => this.onopen?.());
      }
      send(data) {
        const message = unframe(data);
        queue = queue.then(() => ended || answer(message)).catch(die);
      }
      close() {}
    }

    let sessions = [];
    async function serve({ url, method }) {
      if (method === "DELETE") return new Response(null, { status: 204 });
      if (method === "POST") return Response.json((sessions = [SESSION])[0], { status: 201 });
      return Response.json(url.includes("api/sessions") ? sessions : sessions.map(({ kernel }) => kernel));
    }

    const ready = call("initialize", {
      pyodideUrl: `${PYTHON}loader.js`, indexUrl: `${PYTHON}`, baseUrl: `${ROOT}`, location: "", mountDrive: false,
      pipliteUrls: [], disablePyPIFallback: true, loadPyodideOptions: { packages: listing.supplied },
    }).then(() => call("execute", { code: '__import__("tsbook_page").prepare()' }, { header: {} }));
    ready.catch(() => {}); // `crashed` has the reason
    const serverSettings = { baseUrl: `${ROOT}page-kernel/`, token: "", fetch: serve, WebSocket: Socket };
    return { ready, serverSettings, end, give: (folder) => worker.postMessage({ folder }), isBusy: () => waiting.size > 0 };
  };
})();
