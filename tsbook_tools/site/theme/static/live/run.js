// Starts Python, runs cells in order, and says in the bar what is happening.
(() => {
  const live = window.tsbookLive;
  const work = window.tsbookWork;
  const { say, showProgress } = live;
  const $ = (selector) => document.querySelector(selector);
  const READY = "Python is ready. Edit a cell, then press Run or Shift-Enter.";
  const LOST = "The kernel has gone. Your edits are kept.";
  const STAGES = ["the interpreter", "ipython", "numpy", "pandas", "scipy"]; // in the order of a start
  const megabytes = (bytes) => (bytes / 1e6).toFixed(1);

  let attempt = null; // the present try at getting Python; whatever belongs to an earlier one gives up
  let queue = Promise.resolve();
  let sayAgain = null; // what the bar said before a download broke in
  live.running = null; // the cell that Python is on

  function working(text) {
    delete $(".live-bar").dataset.rested;
    (sayAgain = () => say(text, "interrupt"))();
  }

  function resting(text) {
    const unkept = attempt?.unkept ? " This browser has no room to keep Python, so it will be downloaded again next time." : "";
    (sayAgain = () => say(text + unkept, "run-all", "interrupt"))();
  }
  live.resting = resting;

  /** Set or clear `imported` or `stopped`. Either keeps the reader's code from running unless she asks for it. */
  function flag(cell, flags) {
    if (!cell?.record || Object.entries(flags).every(([name, value]) => cell.record[name] === value)) return;
    work.save({ ...cell.record, ...flags });
    live.showWork();
  }

  // She may have mended the code while it ran.
  const flagStopped = (cell) => cell && cell.lastRun === live.sourceOf(cell) && flag(cell, { stopped: true });

  function drop() {
    const [old, session] = [attempt, live.session];
    flagStopped(live.running);
    if (live.running) live.finishOutput(live.running);
    [attempt, live.session, live.running, queue] = [null, null, null, Promise.resolve()];
    old?.page?.end();
    session?.manager.disconnect();
    session?.dispose();
    session?.server.dispose();
    forgetRuns();
  }

  function forgetRuns() {
    live.cells?.forEach((cell) => Object.assign(cell, { ran: false, left: false, upload: null, orphaned: true }));
    live.markOutputs();
  }

  function fail(mine, text) {
    if (mine !== attempt) return;
    drop();
    say(text, "try-again", "use-binder");
    $(".try-again").onclick = () => live.start(mine.choice);
    $(".go-live").disabled = false;
  }

  function hear(mine, { progress, opening, fetching, unkept, rested, written }) {
    if (written) live.keepWritten(written, live.running);
    mine.unkept ||= unkept;
    if (rested) $(".live-bar").dataset.rested = ""; // all that has been compiled is now kept
    if (progress) {
      say(`Downloading Python, once: ${Math.floor(progress.loaded / 1e6)} of ${Math.round(progress.total / 1e6)} MB.`, "interrupt", "use-binder");
      showProgress(progress.loaded / progress.total);
    } else if (fetching) say(`Downloading ${fetching.package}, ${megabytes(fetching.size)} MB…`, "interrupt");
    else if (fetching === null) sayAgain();
    else if (!mine.started && STAGES.includes(opening)) {
      say(`Starting Python in this page: loading ${opening}…`, "interrupt");
      showProgress((STAGES.indexOf(opening) + 1) / (STAGES.length + 1));
    }
  }

  function watch(mine, { kernel }) {
    kernel.iopubMessage.connect((_, message) => live.followWidgets(message));
    kernel.connectionStatusChanged.connect((_, state) => state === "disconnected" && fail(mine, LOST));
    kernel.statusChanged.connect((_, state) => {
      if (state === "dead") fail(mine, LOST);
      if (mine !== attempt || (state !== "autorestarting" && state !== "restarting")) return;
      flagStopped(live.running);
      forgetRuns();
      resting("Python has restarted. Press Run to go on.");
    });
  }

  async function connect(mine) {
    let settings = mine.choice === "binder" ? undefined : await live.localServer();
    if (settings === null) {
      if (location.protocol === "file:") return fail(mine, live.FROM_A_FILE);
      if (!live.python) return fail(mine, `This copy of the book was built without Python. ${live.ELSEWHERE}`);
      if (live.TOO_OLD) return fail(mine, live.TOO_OLD);
      const crashed = ({ message }) => fail(mine, `${mine.started ? "Python has crashed. Your edits are kept." : "Python could not start."} ${message}`);
      mine.page = await live.startPageKernel((news) => hear(mine, news), crashed);
      if (mine !== attempt) return mine.page.end();
      settings = mine.page.serverSettings;
    } else say(settings ? "Starting Python on this computer…" : "Asking Binder for Python. This can take a few minutes…");
    await live.loadThebe();
    live.makeEditors();
    const session = await live.connect(settings);
    if (mine !== attempt) return session.server.dispose();
    live.session = session;
    live.makeEditors();
    watch(mine, session);
    await mine.page?.ready;
    await live.shareFolder(mine.page);
    if (mine !== attempt) return;
    mine.started = true;
    resting(mine.greeting);
  }

  live.start = (choice, greeting = READY) => {
    drop();
    const mine = (attempt = { choice, greeting });
    $(".go-live").disabled = true;
    working("Starting Python…");
    return (queue = mine.starting = connect(mine).catch((error) => fail(mine, `Python could not start. ${error.message}`)));
  };

  live.started = () => attempt?.starting ?? live.start();

  // Where the site lacks a package, the book's own cells that need it, or need what they made, keep their outputs.
  function mustBeLeft(cell, { ename }) {
    return !cell.record && (ename === "NotInThisCopy" || (ename === "NameError" && live.cells.some(({ left }) => left)));
  }

  /** Returns the name of the error that stopped the cell, if one did. */
  async function execute(cell) {
    const { box, view } = cell;
    const code = live.sourceOf(cell);
    live.running = Object.assign(cell, { lastRun: code, upload: null, orphaned: false, left: false, written: [] });
    box.classList.add("running");
    live.markOutputs();
    view.area.future = live.session.kernel.requestExecute({ code });
    const { content } = await view.area.future.done.finally(() => {
      box.classList.remove("running");
      live.running = null;
    });
    const left = content.status === "error" && mustBeLeft(cell, content) && (live.cells.find(({ left }) => left)?.left ?? content.evalue);
    Object.assign(cell, { left, ran: content.status === "ok" || Boolean(left) });
    if (content.ename === "KeyboardInterrupt") flagStopped(cell);
    await live.filesKept();
    live.finishOutput(cell);
    await live.feedForm();
    return cell.ran ? null : (content.ename ?? "an interruption");
  }

  function point(cell, text) {
    cell.box.closest("details")?.setAttribute("open", "");
    resting(text);
  }

  const isAnswer = ({ book }) => book?.box.matches(".tag_answer");

  /**
   * A cell needs the names that earlier cells define, so those that have not yet run go first. A half-written
   * answer to an exercise must hold nothing else up, and a solution must not set the names that an answer should.
   */
  function needs(last) {
    const before = live.cells.slice(0, live.cells.indexOf(last)).filter((cell) => cell.book && (!cell.ran || live.isStale(cell)));
    return before.filter((cell) => (isAnswer(cell) ? cell.book === last.book : !(isAnswer(last) && cell.box.closest(".solution"))));
  }

  /** Returns why the cell did not run to its end, if it did not. */
  async function tryCell(cell, asked) {
    if (cell.record?.imported) return "holds imported code, which waits for its own Run";
    if (cell.record?.stopped && !asked) return "was stopped before";
    flag(cell, { stopped: undefined });
    working(`Running cell ${cell.number} of ${live.cells.length}…`);
    const error = await execute(cell);
    return error && `stopped with ${error}`;
  }

  /**
   * Run `before` and then `asked`. The book's cells need nothing from an added cell or an answer, so one that fails on
   * the way is passed over, as is code that was stopped. Any other failure ends the run. Returns true if none did.
   */
  async function runInOrder(before, asked, mine) {
    let passed = "";
    for (const cell of [...before, ...asked]) {
      if (mine !== attempt) return;
      if (!live.cells.includes(cell)) continue; // it was removed while it waited
      const fault = await tryCell(cell, asked.includes(cell));
      if (!fault) continue;
      if (!asked.includes(cell) && (cell.own || isAnswer(cell) || cell.record?.stopped) && fault !== "stopped with KeyboardInterrupt") {
        passed += ` Cell ${cell.number} ${fault}, and was passed over.`;
        continue;
      }
      point(cell, `Cell ${cell.number} ${fault}.${passed}`);
      if (cell !== asked.at(-1)) cell.box.scrollIntoView();
      return;
    }
    resting(READY + passed);
    return true;
  }

  function enqueue(job) {
    if (!attempt) live.start();
    const mine = attempt;
    // A request is cancelled when its kernel ends, and the bar has then said why.
    return (queue = queue.then(() => mine === attempt && job(mine)).catch(console.warn));
  }

  live.enqueue = enqueue;
  live.runCells = (cells) => enqueue((mine) => runInOrder(needs(cells[0]), cells, mine));

  live.run = (cell) => {
    flag(cell, { imported: undefined });
    return live.runCells([cell]);
  };

  /** Run code that is in no cell. Gives the forms of its value. */
  async function ask(code) {
    const request = live.session.kernel.requestExecute({ code, store_history: false });
    let forms;
    request.onIOPub = ({ content }) => (forms = content.data ?? forms);
    await request.done;
    return forms;
  }

  /** Run an exercise's `cells`, and give the forms of the value of `check`. Gives nothing if a cell stopped. */
  live.runAndCheck = (cells, check) =>
    enqueue(async (mine) => {
      await ask(cells[0].book.source); // the book's cell empties the names, so nothing is left from an earlier try
      if (await runInOrder(needs(cells[0]), cells, mine)) return ask(check);
    });

  $(".run-all").onclick = () => {
    const imported = live.cells.filter(({ record, book }) => book && record?.imported);
    if (imported.length && !confirm(`${imported.length} of these cells hold imported code. Run them too?`)) return;
    imported.forEach((cell) => flag(cell, { imported: undefined }));
    enqueue((mine) => {
      live.cells.forEach((cell) => (cell.ran = false));
      return runInOrder(live.cells.filter(({ book }) => book), [], mine);
    });
  };

  // A worker can be interrupted only with headers that a static host does not send, so it is ended.
  $(".interrupt").onclick = () => {
    if (!attempt.started) fail(attempt, "Stopped before Python had started.");
    else if (!attempt.page) live.session.kernel.interrupt();
    else if (!attempt.page.isBusy()) resting("Nothing is running.");
    else live.start(attempt.choice, "Stopped. Python is ready again: your edits are kept, and its variables are gone.");
  };
})();
