// What a page does beyond showing its text. Without this script it can still be read in full.
(() => {
  const make = (tag, properties, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  };

  // Each choice becomes a button that shows its own verdict and reason. It is lettered, since many are numbers.
  function markQuestion(question) {
    const answers = question.querySelector("details");
    const reasons = [...answers.querySelector("ol").children];
    const choices = question.querySelector("ol");
    choices.classList.add("choices");
    [...choices.children].forEach((choice, position) => {
      const reason = reasons[position];
      const right = reason.querySelector("strong").textContent.startsWith("Yes");
      const button = make("button", { type: "button" });
      const verdict = make("div", { className: "verdict" });
      verdict.setAttribute("role", "status");
      button.append(make("b", { textContent: `${String.fromCharCode(65 + position)} ` }), ...(choice.querySelector("p") ?? choice).childNodes);
      choice.replaceChildren(button, verdict);
      button.addEventListener("click", () => {
        choice.className = right ? "right" : "wrong";
        verdict.replaceChildren(...reason.cloneNode(true).childNodes);
      });
    });
    answers.hidden = true;
  }

  function addCopyButton(input) {
    if (!navigator.clipboard) return;
    const button = make("button", { type: "button", className: "copy", textContent: "Copy" });
    button.addEventListener("click", async () => {
      await navigator.clipboard.writeText(input.querySelector("pre").textContent);
      button.textContent = "Copied";
      setTimeout(() => (button.textContent = "Copy"), 1500);
    });
    input.append(button);
  }

  const STATIC = new URL(".", document.currentScript.src);
  const loading = new Map();
  /** Load a script or a stylesheet once. */
  function load(name) {
    const url = new URL(name, STATIC);
    const fetchIt = (resolve, reject) => {
      const element = name.endsWith(".css") ? make("link", { rel: "stylesheet", href: url }) : make("script", { src: url });
      element.onload = resolve;
      element.onerror = () => {
        loading.delete(name);
        reject(Error(`${name} could not be loaded. Check the connection and try again.`));
      };
      document.head.append(element);
    };
    if (!loading.has(name)) loading.set(name, new Promise(fetchIt));
    return loading.get(name);
  }

  function saveAs(name, type, text) {
    const href = URL.createObjectURL(new Blob([text], { type }));
    make("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  window.tsbookPage = { make, load, saveAs, addCopyButton };

  /** On a narrow screen the contents are a drawer. It is no popover, since Safari 16 has none. */
  function mountContents(contents) {
    const opener = document.querySelector(".open-contents button");
    const current = contents.querySelector("a.current");
    function show(open) {
      if (!open && contents.contains(document.activeElement)) opener.focus({ preventScroll: true });
      contents.classList.toggle("open", open);
      opener.setAttribute("aria-expanded", open);
      if (current) contents.scrollTop = current.offsetTop - contents.clientHeight / 3;
    }
    const isOpen = () => contents.classList.contains("open");
    const close = () => isOpen() && show(false);
    opener.addEventListener("click", (event) => {
      event.preventDefault();
      show(!isOpen());
    });
    contents.addEventListener("click", ({ target }) => target.closest("a") && close());
    document.querySelector("main").addEventListener("click", close);
    addEventListener("keydown", ({ key }) => key === "Escape" && close());
    current?.setAttribute("aria-current", "page");
    show(false);
  }

  document.querySelectorAll("nav#contents").forEach(mountContents);
  document.querySelectorAll(".question").forEach(markQuestion);
  document.querySelectorAll(".cell_input").forEach(addCopyButton);
})();
