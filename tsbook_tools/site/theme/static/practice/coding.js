// The Check button of a coding exercise. It runs the reader's cell, and then `ts.practice.check`.
(() => {
  const { make, typeset } = window.tsbookPage;
  const work = window.tsbookWork;
  const { button, badge, showStandings } = window.tsbookPractice;
  const live = window.tsbookLive;
  const REPORT = "application/vnd.tsbook.check+json";
  const answers = [...document.querySelectorAll(".cell.tag_answer")];

  const paragraph = (line) =>
    make("p", {}, ...line.replace(/^- /, "").split("`").map((part, position) => (position % 2 ? make("code", { textContent: part }) : part)));

  for (const box of document.querySelectorAll(".check[data-exercise]")) {
    const number = box.dataset.exercise;
    const answerBox = answers.findLast((cell) => cell.compareDocumentPosition(box) & Node.DOCUMENT_POSITION_FOLLOWING);
    const reply = make("div", { className: "reply", role: "status" });
    const cells = () => live.cells.filter(({ book }) => book?.box === answerBox);

    function say(text, verdict = "") {
      reply.className = `reply ${verdict}`;
      const sign = verdict ? [make("b", { ariaHidden: "true", textContent: verdict === "right" ? "✓" : "✗" })] : [];
      reply.replaceChildren(...sign, make("div", {}, ...text.split("\n").map(paragraph)));
      return typeset(reply);
    }

    async function write() {
      await live.goLive();
      cells()[0]?.editor?.focus();
    }

    async function check() {
      await say("Running the chapter’s code, and then yours…");
      await live.goLive();
      const code = `__import__("tsbook").practice.check(${JSON.stringify(number)})`;
      const report = live.session && (await live.runAndCheck(cells(), code))?.[REPORT];
      if (!report) return say(`Nothing was checked. ${live.said()}`);
      const verdict = report.correct ? "right" : "wrong";
      if (report.tried) work.attempt(number, 0, verdict);
      await say(report.feedback, report.tried ? verdict : "");
    }

    const reporting = (action) => () => action().catch((error) => say(error.message));
    const writing = Object.assign(button("Write your code here", reporting(write)), { className: "write" });
    const checking = Object.assign(button("Check", reporting(check)), { className: "main", ariaLabel: `Check Exercise ${number}` });
    box.append(make("div", { className: "controls" }, make("div", {}, checking, writing), badge()), reply);
  }
  showStandings();
})();
