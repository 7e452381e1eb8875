// The explorer on a page with no kernel: <tsbook-explorer> holds its state as JSON, and a picture to fall back on.
import { followLink, keepSettings } from "./link.js";
import { mountExplorer } from "./view.js";

class ExplorerElement extends HTMLElement {
  connectedCallback() {
    if (this.mounted) return;
    this.mounted = true;
    const state = JSON.parse(this.querySelector('script[type="application/json"]').textContent);
    this.stretch = mountExplorer(this, state, state.values).stretch;
    this.querySelector("img")?.remove();
  }
}

function defineElement() {
  if (customElements.get("tsbook-explorer")) return;
  customElements.define("tsbook-explorer", ExplorerElement);
  addEventListener("hashchange", followLink);
  keepSettings();
  followLink();
}

// Until the page is parsed, an element may not have its children.
if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", defineElement);
else defineElement();
