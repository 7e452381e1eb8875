// The progress page: how each problem stands, and a review that mixes the chapters.
(() => {
  const list = document.querySelector(".standings");
  if (!list) return;
  const { make } = window.tsbookPage;
  const work = window.tsbookWork;
  const { badge, button, liven, showStandings } = window.tsbookPractice;
  const REVIEWED = 8;
  const folds = [...list.children];
  const rows = (kinds, within = list) => [...within.querySelectorAll(kinds.split(" ").map((kind) => `li[data-standing=${kind}]`).join())];
  const tally = make("p", { className: "tally", role: "status" });
  const review = make("div", { className: "practice" });

  function count() {
    const [problems, exercises] = ["template", "exercise"].map((kind) => list.querySelectorAll(`li[data-${kind}]`).length);
    tally.textContent =
      `You have mastered ${rows("mastered").length} of ${problems} problems, and done ${rows("done").length} of ${exercises} coding exercises. ` +
      `You have ${rows("missed").length} to review. ${work.trouble()}`;
    for (const fold of folds) {
      const items = [...fold.querySelectorAll("li")];
      const marks = items.map(({ dataset }) => make("i", { className: dataset.standing }));
      fold.querySelector(".marks").replaceChildren(...marks, ` ${rows("mastered done", fold).length} of ${items.length}`);
    }
  }

  /** A problem from each chapter in turn, so that the last one does not tell the reader which method to use. */
  function mixed(chosen) {
    const places = chosen.map((row) => [chosen.filter((other) => other.parentNode === row.parentNode).indexOf(row) + Math.random(), row]);
    return places.sort(([a], [b]) => a - b).map(([, row]) => row);
  }

  async function setReview() {
    const chosen = ["missed", "once"].flatMap((kind) => mixed(rows(kind).filter(({ dataset }) => dataset.template))).slice(0, REVIEWED);
    const cards = chosen.map((row, position) => {
      const heading = make("h3", {}, `${position + 1}. `, row.querySelector("a").cloneNode(true));
      const card = make("div", { className: "problem" }, heading, make("div", { className: "statement" }));
      card.dataset.template = row.dataset.template;
      return card;
    });
    // A coding exercise needs its chapter's cells, so the review points to it.
    const coding = rows("missed").filter(({ dataset }) => dataset.exercise);
    const parts = [...cards, ...coding.map((row) => make("p", {}, "Try again in its chapter: ", row.querySelector("a").cloneNode(true), "."))];
    const heading = make("h2", { tabIndex: -1, textContent: "Review" });
    const nothing = make("p", { textContent: "There is nothing to review. Try the problems at the end of a chapter." });
    review.replaceChildren(heading, ...(parts.length ? parts : [nothing]));
    const starts = cards.map((card) => liven(card, true));
    showStandings();
    heading.focus();
    for (const start of starts) await start();
  }

  function forget() {
    if (confirm("Forget every try at every problem? Your code is kept.")) work.forgetAttempts();
  }

  for (const fold of folds) {
    const summary = fold.querySelector("summary");
    const chapter = document.querySelector(`#contents a[href="${summary.dataset.page}"]`);
    summary.replaceChildren(make("span", { textContent: chapter?.textContent ?? summary.textContent }), make("span", { className: "marks" }));
    fold.querySelectorAll("li").forEach((row) => row.append(badge()));
  }
  const start = Object.assign(button("Start a mixed review", setReview), { className: "main" });
  const carry = button("Export or import", () => window.tsbookLive.showDialog().catch((error) => (tally.textContent = error.message)));
  const controls = make("div", { className: "controls" }, make("div", {}, start, carry, button("Start again", forget)));
  list.prepend(tally, controls);
  list.after(review);
  showStandings();
  count();
  work.on("change", count);
  work.on("attempt", count);
})();
