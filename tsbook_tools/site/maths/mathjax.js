// Runs MathJax with no browser, in the bare V8 of mathjax.py.
const run = (source) => (0, eval)(source);

// `files` holds the source of each MathJax component by its path.
async function start(files, settings) {
  globalThis.MathJax = {
    ...settings,
    loader: {
      paths: { mathjax: "." },
      load: ["adaptors/liteDOM", "input/tex", "output/chtml", "a11y/assistive-mml", ...(settings.loader?.load ?? [])],
      require: (path) => run(files[path.replace(/^\.\//, "")] ?? `throw Error("MathJax has no such extension")`),
    },
    options: {},
    startup: { typeset: false },
  };
  run(files["startup.js"]);
  await MathJax.startup.promise;
}

// The formulas of one page, in order. Its macros and its glyph styles are its own.
async function typesetPage(formulas, fonts) {
  MathJax.startup.getComponents();
  const { adaptor, output, document } = MathJax.startup;
  output.font.options.fontURL = fonts;
  output.clearCache();
  // As MathJax's own method, but it keeps what it learns of the formula.
  output.processMath = (math, parent) => {
    const laidOut = output.factory.wrap(math);
    laidOut.toCHTML(parent);
    output.last = { width: laidOut.getOuterBBox().w * output.options.scale, text: plain(math) };
  };
  const known = new Map();
  const typeset = [];
  for (const [tex, display] of formulas) {
    const key = `${display} ${tex}`;
    if (/\\((re)?new(command|environment)|def|let|DeclareMathOperator)\b/.test(tex)) known.clear();
    if (!known.has(key)) known.set(key, await typesetFormula(tex, display));
    typeset.push(known.get(key));
  }
  return JSON.stringify([typeset, adaptor.textContent(output.styleSheet(document))]);
}

async function typesetFormula(tex, display) {
  const { adaptor, output, document } = MathJax.startup;
  let node;
  try {
    node = await MathJax._.mathjax.mathjax.handleRetriesFor(() => document.convert(tex, { display }));
  } catch (error) {
    return { html: "", text: "", width: 0, error: error.message };
  }
  // With no fonts to measure, MathJax guesses the width of a letter that it lacks. The browser knows.
  for (const letter of adaptor.tags(node, "mjx-utext")) adaptor.setStyle(letter, "width", "");
  const [fault] = adaptor.tags(node, "mjx-merror");
  const html = adaptor.outerHTML(node).replace(/ (xmlns|unselectable|data-mjx-texclass)="[^"<>]*"/g, "");
  return { html, ...output.last, error: fault ? adaptor.getAttribute(fault, "data-mjx-error") : "" };
}

// A formula on one line, for where only text can go: "ϕ_1/(1−ϕ_2)".
function plain(node) {
  if (!node) return "";
  if (node.isToken) return node.getText().replace(/[\u2061-\u2064]/g, "").replace(/^[=<>≤≥≈∼→]$/, " $& ");
  const parts = node.childNodes.map(plain);
  const [first, second, third] = parts.map((part) => ([...part].length < 2 || /^[\d.]+$/.test(part) ? part : `(${part})`));
  const script = (mark, part) => (part ? mark + part : "");
  switch (node.kind) {
    case "mfrac": return `${first}/${second}`;
    case "msqrt": return `√${first}`;
    case "mroot": return `${first}^(1/${second})`;
    case "mtr": return `${parts.join(" ")}; `;
    case "msup": case "mover": case "msub": case "munder": case "msubsup": case "munderover": {
      const accent = { "^": "\u0302", "¯": "\u0304", "―": "\u0304", "~": "\u0303" }[parts[1]];
      if (node.kind === "mover" && accent) return parts[0] + accent;
      return parts[0] + script(["msup", "mover"].includes(node.kind) ? "^" : "_", second) + script("^", third);
    }
    default: return parts.join("");
  }
}
