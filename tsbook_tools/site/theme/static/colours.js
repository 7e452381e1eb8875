// Light or dark: the reader's last choice, or else the system's.
(() => {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  let chosen = null;
  try {
    chosen = localStorage.getItem("tsbook-colours");
  } catch {} // storage may be switched off; the choice then lasts for this page

  function paint() {
    root.dataset.theme = chosen ?? (system.matches ? "dark" : "light");
    document.querySelector(".switch-colours")?.setAttribute("aria-pressed", root.dataset.theme === "dark");
  }

  paint();
  system.addEventListener("change", paint);
  addEventListener("DOMContentLoaded", () => {
    paint();
    document.querySelector(".switch-colours")?.addEventListener("click", () => {
      chosen = root.dataset.theme === "dark" ? "light" : "dark";
      paint();
      try {
        localStorage.setItem("tsbook-colours", chosen);
      } catch {}
    });
  });
})();
