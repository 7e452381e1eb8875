// The search page. searchindex.js calls tsbookSearch with an entry for each section, equation, figure and exercise.
(() => {
  const { make } = window.tsbookPage;
  const COMMON = new Set("a an and are chapter do does eq for how i in is of section the to ts what why".split(" "));
  const EXCERPT = { before: 70, length: 240 }; // characters

  /** The query's numbers, and its words without their endings, so that "differencing" finds "differences". */
  function termsOf(query) {
    const all = query.toLowerCase().match(/\d+(\.\d+)+|[\p{L}\p{N}]+/gu) ?? [];
    const telling = all.filter((word) => !COMMON.has(word));
    return (telling.length ? telling : all).map((word) => word.replace(/^(.{4,}?)(ing|ies|ed|es|s|e|y)$/, "$1"));
  }

  /** A term matches the start of a word. A number must be whole, and so must a short word such as "MA". */
  function patternOf(term) {
    const end = /^\d/.test(term) ? "(?!\\.?\\d)" : term.length < 3 ? "(?!\\p{L})" : "";
    return `(?<![\\p{L}\\p{N}]|\\d\\.)${term.replaceAll(".", "\\.")}${end}`;
  }

  /** Zero unless the entry has every term. A heading counts for more than any text, and a short one for most. */
  function scoreOf({ page, title, text }, query, patterns, phrase) {
    const count = (pattern, words) => words.match(pattern)?.length ?? 0;
    if (!patterns.every((pattern) => count(pattern, title) + count(pattern, text))) return 0;
    const shareInTitle = patterns.filter((pattern) => count(pattern, title)).length / patterns.length;
    const heading = shareInTitle === 1 ? 20 + 100 / (title.length + 10) : 3 * shareInTitle;
    const named = title === query || title.startsWith(`${query} `);
    const inChapter = /^\d/.test(page); // which teaches a thing, where an appendix only mentions it
    return 1 + 20 * named + 3 * inChapter + heading + Math.log1p(count(phrase, text));
  }

  function excerptOf(text, patterns) {
    const first = patterns.map((pattern) => text.search(pattern)).find((place) => place >= 0) ?? 0;
    const start = text.lastIndexOf(" ", first - EXCERPT.before) + 1;
    const end = text.indexOf(" ", start + EXCERPT.length);
    return (start ? "… " : "") + (end < 0 ? text.slice(start) : `${text.slice(start, end)} …`);
  }

  window.tsbookSearch = (index) => {
    const query = new URLSearchParams(location.search).get("q")?.trim();
    if (!query) return;
    document.querySelector("article [name=q]").value = query;
    const terms = termsOf(query);
    const patterns = terms.map((term) => RegExp(patternOf(term), "giu"));
    const phrase = RegExp(terms.map(patternOf).join("\\p{L}*\\P{L}{1,3}"), "giu");
    const scored = terms.length ? index.map((entry) => ({ ...entry, score: scoreOf(entry, query, patterns, phrase) })) : [];
    const found = scored.filter(({ score }) => score).sort((a, b) => b.score - a.score);

    // Sphinx's script marks these words on the page that a result opens.
    function markOnArrival() {
      try {
        localStorage.setItem("sphinx_highlight_terms", terms.filter((term) => term.length > 2).join(" "));
      } catch {} // storage may be switched off
    }
    for (const { address, page, title, text } of found) {
      const link = make("a", { href: address, onclick: markOnArrival }, title === page ? page : `${page} > ${title}`);
      document.querySelector("ul.search").append(make("li", {}, link, make("p", { className: "context" }, excerptOf(text, [phrase, ...patterns]))));
    }
    const summary = found.length ? `${found.length} found.` : "Nothing was found. Check the spelling, or try fewer words.";
    document.querySelector(".search-summary").textContent = summary;
  };
})();
