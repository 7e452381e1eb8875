// The page's own maths is typeset when the book is built. This is for maths that is made in the browser.
(() => {
  const { load } = window.tsbookPage;
  // ipywidgets typesets its labels through MathJax 2's queue.
  const Hub = { Queue: ([, , node]) => window.tsbookPage.typeset(node) };
  window.MathJax = { Hub };
  let ready;
  let queue = Promise.resolve();

  async function loadMathJax() {
    await load("mathjax/settings.js");
    const { tex, loader } = MathJax;
    Object.assign(MathJax, {
      // "safe" keeps a formula from a reader's file from holding a script.
      loader: { load: [...(loader?.load ?? []), "ui/safe"] },
      tex: { ...tex, inlineMath: [["\\(", "\\)"], ["$", "$"]] },
      options: { enableMenu: false, skipHtmlTags: { "[+]": ["mjx-container"] } },
      startup: { typeset: false },
    });
    await load("mathjax/tex-chtml.js");
    await MathJax.startup.promise;
    MathJax.Hub = Hub;
  }

  // Typesets \(..\), \[..\], $..$ and $$..$$ inside `node`. MathJax is loaded when there first is any.
  window.tsbookPage.typeset = async (node) => {
    if (!/\\[([]|\\begin\{|\$[^]*\$/.test(node.textContent)) return;
    await (ready ??= loadMathJax().catch((error) => {
      ready = undefined;
      throw error;
    }));
    // MathJax takes one job at a time. It need not remember a node, which may soon be replaced.
    const job = queue.then(() => MathJax.typesetPromise([node])).finally(() => MathJax.typesetClear());
    queue = job.catch(() => {});
    await job;
  };
})();
