// Loads Thebe, and gets it a session: in this page, from `tsbook serve`, or from Binder.
(() => {
  const { load } = window.tsbookPage;
  const live = window.tsbookLive;

  /** `tsbook serve` keeps its kernels under /jupyter/ on the same origin as the pages. */
  live.localServer = async () => {
    if (location.protocol !== "http:" || !["127.0.0.1", "localhost"].includes(location.hostname)) return null;
    const [baseUrl, token] = [`${location.origin}/jupyter/`, live.storedToken()];
    const reply = await fetch(`${baseUrl}api/status`, { headers: { Authorization: `token ${token}` } }).catch(() => {
      throw Error("The server has stopped. Start it again with “make serve” or “tsbook serve”.");
    });
    if (!reply.headers.get("Content-Type")?.includes("json")) return null; // some other server of files
    if (reply.status === 403) throw Error("Open the address that the server printed, with its token, and try again.");
    return reply.ok ? { baseUrl, token } : null;
  };

  // Thebe has no Markdown parser, but every kernel that the book uses has one.
  async function markdownAsHtml(text) {
    const html = `__import__("markdown_it").MarkdownIt().enable("table").render(${JSON.stringify(text)})`;
    const code = `__import__("IPython").display.display_html(${html}, raw=True)`;
    const request = live.session.kernel.requestExecute({ code, store_history: false });
    let found = window.tsbookPage.make("pre", { textContent: text }).outerHTML;
    request.onIOPub = ({ content }) => (found = content.data?.["text/html"] ?? found);
    await request.done.catch(() => {});
    // The output was attached, and so typeset, while it was still empty.
    setTimeout(() => document.querySelectorAll(".jp-RenderedMarkdown").forEach(window.tsbookPage.typeset));
    return found;
  }

  // Thebe and anywidget hand their modules to `define`; catching them here spares a loader from a CDN.
  let base, makeWidgets;
  live.loadThebe = async () => {
    if (live.thebe) return;
    window.define = (name, module) => {
      if (name === "@jupyter-widgets/base") base = module;
      if (Array.isArray(name)) makeWidgets = module;
    };
    try {
      await Promise.all(["thebe/index.js", "thebe/thebe.css"].map(load));
      await load("anywidget/index.js");
    } finally {
      delete window.define;
    }
    const { api } = window.thebeCore;
    const renderers = api.makeRenderMimeRegistry();
    renderers.latexTypesetter = { typeset: window.tsbookPage.typeset };
    renderers.markdownParser = { render: markdownAsHtml };
    live.thebe = { renderers, config: api.makeConfiguration({}, api.makeEvents()), widgets: makeWidgets(base) };
  };

  function useLocalWidgets(manager) {
    const bundled = Object.getPrototypeOf(manager.constructor).prototype.loadClass;
    const fromCdn = manager.loadClass;
    manager.loadClass = async (name, module, version) => {
      if (module === "anywidget") return live.thebe.widgets[name];
      return (module.startsWith("@jupyter-widgets/") ? bundled : fromCdn).call(manager, name, module, version);
    };
  }

  /** A session on the server that `serverSettings` describes, or with none, on Binder. */
  live.connect = async (serverSettings) => {
    const { api } = window.thebeCore;
    const events = api.makeEvents();
    const binderOptions = { binderUrl: live.hub, repo: live.repository, ref: live.branch };
    const config = api.makeConfiguration(serverSettings ? { serverSettings } : { binderOptions }, events);
    events.on("status", (_, { message }) => {
      const phase = message.match(/^Binder is: (\w+)/)?.[1];
      if (phase) live.say(`Binder: ${phase}. This can take a few minutes…`);
    });
    const server = serverSettings ? api.connectToJupyter(config) : api.connectToBinder(config);
    await server.ready.catch((reason) => {
      const where = serverSettings ? "The server" : "Binder";
      throw Error(`${where} did not give a kernel. Try again, or download the notebook. (${reason})`);
    });
    const path = `${live.page.replace(/[^/]*$/, "")}live-${Math.random().toString(36).slice(2)}.ipynb`;
    const session = await server.startNewSession(live.thebe.renderers, { path, kernelName: "python3" });
    useLocalWidgets(session.manager);
    await session.kernel.info;
    const { baseUrl, token, fetch: ask } = server.settings;
    const stop = { method: "DELETE", keepalive: true, headers: { Authorization: `token ${token}` } };
    addEventListener("pagehide", (event) => event.persisted || ask(new Request(`${baseUrl}api/sessions/${session.id}`, stop)));
    return session;
  };
})();
