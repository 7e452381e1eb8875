// How each problem stands, worked out from the saved attempts. A round is one set of numbers.
(() => {
  const { make } = window.tsbookPage;
  const work = window.tsbookWork;
  const WORDS = { untried: "", missed: "To review", once: "Right once", mastered: "Mastered", done: "Done" };

  /** The events of each round of a problem, in the order in which the rounds were begun. */
  function rounds(problem, attempts) {
    const found = new Map();
    for (const { round, event } of attempts.filter((attempt) => attempt.problem === problem)) {
      found.set(round, [...(found.get(round) ?? []), event]);
    }
    return found;
  }

  /** A round is clean if the first thing done was to answer it rightly. */
  function standing({ template, exercise }, attempts) {
    const all = [...rounds(template ?? exercise, attempts).values()];
    if (!all.length) return "untried";
    if (exercise) return all.flat().includes("right") ? "done" : "missed";
    const [last, before] = all.reverse().map(([first]) => first === "right");
    return !last ? "missed" : before ? "mastered" : "once";
  }

  /** The last round if its answer is still unknown, and otherwise the next. */
  function openRound(problem, afresh) {
    const all = rounds(problem, work.attempts());
    const last = Math.max(0, ...all.keys());
    return last + Number(all.get(last)?.some((event) => afresh || event === "right" || event === "working") ?? false);
  }

  /** A label that `showStandings` keeps true, for the problem that its nearest card or row names. */
  const badge = () => make("span", { className: "standing" });

  function showStandings() {
    const attempts = work.attempts();
    for (const label of document.querySelectorAll(".standing")) {
      const { dataset } = label.closest("[data-template], [data-exercise]");
      dataset.standing = standing(dataset, attempts);
      label.textContent = WORDS[dataset.standing];
    }
  }

  work.on("change", showStandings);
  work.on("attempt", showStandings);
  Object.assign(window.tsbookPractice, { openRound, badge, showStandings });
})();
