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

  /** Returns what sets the card's numbers. With `afresh` they are none that the reader has tried. */
  function liven(card, afresh = false) {
    const name = card.dataset.template;
    const statement = card.querySelector(".statement");
    const entry = make("input", { name: "answer", autocomplete: "off", autocapitalize: "off", spellcheck: false, enterKeyHint: "go" });
    const typing = make("label", {}, "Answer ", entry);
    const reply = make("div", { className: "reply", role: "status" });
    const help = make("div", { className: "help", ariaLive: "polite" });
    const form = make("form");
    let round = statement.hasChildNodes() ? 0 : null; // a chapter is built with the first numbers in place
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
        reply.className = "reply";
        reply.textContent = error.message;
      }));

    function record(event) {
      if (!settled) work.attempt(name, round, event);
      settled ||= event === "right" || event === "working";
    }

    function offerChoices() {
      const options = [...statement.querySelectorAll(".options > li")];
      typing.hidden = entry.disabled = options.length > 0;
      options.forEach((option, position) => {
        const value = String.fromCharCode(65 + position);
        const words = make("span", {}, ...(option.querySelector("p:only-child") ?? option).childNodes);
        option.replaceChildren(make("label", {}, make("input", { type: "radio", name: "answer", value }), make("b", { textContent: value }), words));
      });
      statement.querySelectorAll(".highlight").forEach(addCopyButton);
    }

    async function set(number) {
      const variant = await variantFor(number);
      if (number === round) return;
      await fill(statement, variant.statement);
      [round, settled, entry.value] = [number, false, ""];
      reply.replaceChildren();
      help.replaceChildren();
      offerChoices();
    }

    async function check() {
      const { key, says } = await variantFor(round);
      const { correct, feedback, understood } = practice.mark(key, new FormData(form).get("answer") ?? "", says);
      if (understood) record(correct ? "right" : "wrong");
      const sign = understood ? `<b aria-hidden="true">${correct ? "✓" : "✗"}</b>` : "";
      const foreseen = feedback.startsWith("<") ? feedback.replace("<p>", "<p>Not right. ") : feedback;
      await fill(reply, `${sign}<div>${foreseen}</div>`);
      reply.className = `reply ${understood ? (correct ? "right" : "wrong") : ""}`;
      if (work.trouble()) reply.lastChild.append(make("p", { textContent: work.trouble() }));
    }

    const reveal = (part) => async () => {
      await fill(help, (await variantFor(round))[part]);
      record(part);
    };

    async function another() {
      await set(Math.max(round + 1, practice.openRound(name)));
      card.scrollIntoView({ block: "nearest" });
      form.querySelector("input:enabled").focus({ preventScroll: true });
    }

    form.onsubmit = (event) => (event.preventDefault(), inTurn(check)());
    const answering = make("div", { className: "answering" }, typing, make("button", { className: "main", textContent: "Check" }));
    const others = [button("Hint", inTurn(reveal("hint"))), button("Show the working", inTurn(reveal("working"))), button("Another like this", inTurn(another))];
    form.append(statement, make("div", { className: "controls" }, answering, make("div", {}, ...others)), reply, help);
    card.querySelector(".working")?.remove();
    card.querySelector("h3").append(practice.badge());
    card.append(form);
    offerChoices();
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
