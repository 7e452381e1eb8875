// Makes a problem's card mark itself. Its keys and other numbers are loaded as the reader comes near it.
(() => {
  const { make, load, typeset, addCopyButton } = window.tsbookPage;
  const work = window.tsbookWork;
  const practice = window.tsbookPractice;
  const button = (textContent, onclick) => make("button", { type: "button", textContent, onclick });

  /** Show HTML that the build wrote, once its maths is drawn. */
  async function fill(box, html) {
    const drawn = make("div", { innerHTML: html });
    drawn.querySelectorAll("a").forEach((link) => (link.href = new URL(link.getAttribute("href"), work.ROOT)));
    await typeset(drawn);
    box.replaceChildren(...drawn.childNodes);
    dispatchEvent(new Event("tsbook-content"));
  }

  async function tell(reply, { correct, feedback, understood, marks }, key) {
    const sign = understood ? `<b aria-hidden="true">${correct ? "✓" : "✗"}</b>` : "";
    const opening = marks ? `Partly right, for ${marks} of ${key.marks}.` : "Not right.";
    const words = feedback.startsWith("<") ? feedback.replace("<p>", `<p>${opening} `) : feedback;
    await fill(reply, `${sign}<div>${words}</div>`);
    reply.className = `reply ${understood ? (correct ? "right" : "wrong") : ""}`;
  }

  /** Returns what sets the card's numbers. With `afresh` they are none that the reader has tried. */
  function liven(card, afresh = false) {
    const name = card.dataset.template;
    const statement = card.querySelector(".statement");
    const status = make("div", { className: "reply", role: "status" });
    const help = make("div", { className: "help", ariaLive: "polite" });
    const form = make("form");
    const answering = make("div", { className: "answering" }, make("button", { className: "main", textContent: "Check" }));
    let round = statement.hasChildNodes() ? 0 : null; // a chapter is built with the first numbers in place
    let replies = []; // one for each part
    let settled = false; // once the answer is known, nothing more in this round is recorded
    let queue = Promise.resolve();

    async function variantFor(number) {
      await load(`practice/bank/${name}.js`);
      const { says, variants } = practice.bank.get(name);
      return { says, ...variants[number % variants.length] };
    }

    // One thing at a time, so that a slow load cannot mark an answer against other numbers.
    const inTurn = (action) => () =>
      (queue = queue.then(action).catch((error) => {
        status.className = "reply";
        status.textContent = error.message;
      }));

    function record(event) {
      if (!settled) work.attempt(name, round, event);
      settled ||= event === "right" || event === "working";
    }

    /** A box or buttons for each part. A problem with one answer has its box beside Check, and one reply. */
    function offerAnswers() {
      const parts = [...statement.querySelectorAll(".part")];
      answering.querySelector("label")?.remove();
      replies = (parts.length ? parts : [statement]).map((part, place) => {
        const name = `answer-${place}`;
        const options = [...part.querySelectorAll(".options > li")];
        options.forEach((option, position) => {
          const value = String.fromCharCode(65 + position);
          const words = make("span", {}, ...(option.querySelector("p:only-child") ?? option).childNodes);
          option.replaceChildren(make("label", {}, make("input", { type: "radio", name, value }), make("b", { textContent: value }), words));
        });
        const entry = make("input", { name, autocomplete: "off", autocapitalize: "off", spellcheck: false, enterKeyHint: "go" });
        const typing = options.length ? [] : [make("label", {}, parts.length ? `Answer (${part.dataset.letter}) ` : "Answer ", entry)];
        if (!parts.length) return answering.prepend(...typing), status;
        const reply = make("div", { className: "reply", ariaLive: "polite" });
        part.append(make("div", { className: "controls" }, ...typing), reply);
        return reply;
      });
      statement.querySelectorAll(".highlight").forEach(addCopyButton);
    }

    async function set(number) {
      const variant = await variantFor(number);
      if (number === round) return;
      await fill(statement, variant.statement);
      [round, settled] = [number, false];
      status.replaceChildren();
      help.replaceChildren();
      offerAnswers();
    }

    /** The round is right once every part is, and wrong at the first wrong part. A blank is not yet a try. */
    async function check() {
      const { keys, says } = await variantFor(round);
      const typed = keys.map((_, place) => new FormData(form).get(`answer-${place}`)?.trim() ?? "");
      const verdicts = practice.markParts(keys, typed, says);
      const allRight = verdicts.every(({ correct }) => correct);
      if (allRight) record("right");
      else if (verdicts.some(({ correct, understood }) => understood && !correct)) record("wrong");
      for (const [place, reply] of replies.entries()) {
        if (typed[place] || reply === status) await tell(reply, verdicts[place], keys[place]);
        else reply.replaceChildren();
      }
      if (!replies.includes(status)) {
        const [earned, outOf] = [verdicts, keys].map((all) => all.reduce((sum, { marks }) => sum + marks, 0));
        const words = `${allRight ? `${says.right} ` : ""}You have ${earned} of ${outOf} marks${typed.every(Boolean) ? "" : " so far"}.`;
        status.replaceChildren(make("div", { textContent: words }));
        status.className = `reply ${allRight ? "right" : ""}`;
      }
      if (work.trouble()) status.lastChild.append(make("p", { textContent: work.trouble() }));
    }

    const reveal = (part) => async () => {
      await fill(help, (await variantFor(round))[part]);
      record(part);
    };

    async function another() {
      await set(Math.max(round + 1, practice.openRound(name)));
      card.scrollIntoView({ block: "nearest" });
      form.querySelector("input").focus({ preventScroll: true });
    }

    form.onsubmit = (event) => (event.preventDefault(), inTurn(check)());
    const others = [button("Hint", inTurn(reveal("hint"))), button("Show the working", inTurn(reveal("working"))), button("Another like this", inTurn(another))];
    form.append(statement, make("div", { className: "controls" }, answering, make("div", {}, ...others)), status, help);
    card.querySelector(".working")?.remove();
    card.querySelector("h3").append(practice.badge());
    card.append(form);
    offerAnswers();
    return inTurn(() => set(practice.openRound(name, afresh)));
  }

  const starts = new Map([...document.querySelectorAll(".problem")].map((card) => [card, liven(card)]));
  const nearing = new IntersectionObserver((entries) => {
    for (const { target } of entries.filter(({ isIntersecting }) => isIntersecting)) {
      nearing.unobserve(target);
      starts.get(target)();
    }
  }, { rootMargin: "200% 0px" });
  starts.forEach((_, card) => nearing.observe(card));
  practice.showStandings();
  Object.assign(practice, { liven, button });
})();
