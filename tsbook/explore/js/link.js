// Links that restore an explorer: #explorer=TITLE/SECTION/MARK&phi1=0.5&...
// A later edition may add, move or retitle figures, so a link describes its explorer and the best match takes it.
import { slugOf } from "./text.js";

const PREFIX = "#explorer=";
const SETTLING = 5000; // milliseconds for which a page may still be growing above the explorer

/** A few characters that tell apart two explorers of one kind, by how they start. */
function markOf({ controls, data }) {
  const rounded = (_, value) => (typeof value === "number" ? value.toPrecision(4) : value);
  const text = JSON.stringify([controls.map(({ name, start }) => [name, start]), data?.y?.slice(0, 5)], rounded);
  return [...text].reduce((hash, letter) => (hash * 31 + letter.codePointAt(0)) % 1679609, 0).toString(36);
}

// Each widget runs its own copy of this code, so what they share is kept on the elements.
export function offerLinks(root, spec, query, restore) {
  root.tsbookLink = { title: slugOf(spec.title), mark: markOf(spec), opening: query(), query, restore };
}

const nameOf = (root) => [root.tsbookLink.title, root.closest("section[id]")?.id ?? "", root.tsbookLink.mark];

/** The page's explorers, less any stored one that a live cell has replaced. */
function explorersOnPage() {
  const present = (root) => root.getClientRects().length || root.closest("details:not([open])");
  return [...document.querySelectorAll(".tsx")].filter((root) => root.tsbookLink && present(root));
}

function hashOf(root) {
  const name = nameOf(root);
  const twin = explorersOnPage().filter((other) => String(nameOf(other)) === String(name)).indexOf(root);
  const parts = twin > 0 ? [...name, twin] : name;
  return `${PREFIX}${parts.map(encodeURIComponent).join("/")}&${root.tsbookLink.query()}`;
}

export const linkTo = (root) => location.href.split(/[?#]/)[0] + hashOf(root);

function bestMatch([title, section, mark, twin]) {
  const score = (root) => {
    const [sameTitle, sameSection, sameMark] = nameOf(root).map((part, k) => part === [title, section, mark][k]);
    return sameTitle || sameMark ? 3 * sameTitle + 4 * sameMark + 2 * sameSection : 0;
  };
  const explorers = explorersOnPage();
  const most = Math.max(1, ...explorers.map(score));
  const best = explorers.filter((root) => score(root) === most);
  return best[Number(twin)] ?? best[0];
}

/** Keep the explorer in view while fonts and formulas arrive, until the reader goes elsewhere. */
function bringIntoView(root) {
  for (let fold = root.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  const scroll = () => root.scrollIntoView({ behavior: "instant" });
  const growth = new ResizeObserver(scroll);
  const stop = () => growth.disconnect();
  for (const name of ["wheel", "pointerdown", "keydown", "hashchange"]) addEventListener(name, stop, { once: true, passive: true });
  setTimeout(stop, SETTLING);
  growth.observe(document.body);
  scroll();
  root.focus({ preventScroll: true });
}

const partsOf = (hash) => new URLSearchParams(hash.slice(1)).values().next().value.split("/");

/** Set the explorer that a link's hash describes, and return it. */
function applyLink(hash) {
  const root = bestMatch(partsOf(hash));
  root?.tsbookLink.restore(hash.replace(/^[^&]*/, ""));
  return root;
}

/** If the page's address names an explorer, set it and show it. */
export function followLink() {
  const { hash } = location;
  if (!hash.startsWith(PREFIX)) return;
  // A link that stayed in the history would be followed again on Back, over the reader's own settings.
  history.replaceState(history.state, "", location.href.split("#")[0]);
  const root = applyLink(hash);
  if (root) bringIntoView(root);
  else document.getElementById(partsOf(hash)[1] || "text")?.scrollIntoView();
}

/** Keep a link to each changed explorer when the reader leaves, and apply them when Back or Reload loads the page anew. */
export function keepSettings() {
  const key = `tsbook-explorers:${location.pathname}`;
  const changed = ({ tsbookLink }) => tsbookLink.query() !== tsbookLink.opening;
  try {
    const isReturn = performance.getEntriesByType("navigation")[0]?.type !== "navigate";
    const kept = JSON.parse(sessionStorage.getItem(key) ?? "[]");
    if (isReturn) kept.forEach(applyLink);
    addEventListener("pagehide", () => sessionStorage.setItem(key, JSON.stringify(explorersOnPage().filter(changed).map(hashOf))));
  } catch {} // where storage is refused, the explorers open as the book has them
}
