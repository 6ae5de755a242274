// The frame of the page: one article at a time, the contents, and the theme.
// Without a script, the articles simply follow one another.

const articles = [...document.querySelectorAll("article")];
const contents = document.querySelector("nav");
const prepared = new Set();
let current = null;

function showArticle() {
  const target = document.getElementById(location.hash.slice(1));
  const article = target?.closest("article") ?? articles[0];
  if (!article || article === current) return;
  current?.classList.remove("current");
  current = article;
  article.classList.add("current");
  if (!prepared.has(article)) {
    prepared.add(article);
    article.querySelectorAll("figure").forEach(offerToSave);
    for (const holder of article.querySelectorAll(".listing")) new Listing(holder);
  }
  contents?.querySelector("[aria-current]")?.removeAttribute("aria-current");
  contents?.querySelector(`[href="#${article.id}"]`).setAttribute("aria-current", "page");
  if (target && target !== article) target.scrollIntoView();
  else scrollTo(0, 0);
}

// The contents are one stop for Tab, and the arrow keys move within them.
function setUpContents() {
  const items = [...contents.querySelectorAll("a, summary")];
  const search = element("input", { type: "search", "aria-label": "Find", placeholder: "Find" });
  let stop = items[0];
  const moveStop = (item) => {
    stop.tabIndex = -1;
    stop = item;
    stop.tabIndex = 0;
  };
  for (const item of items.slice(1)) item.tabIndex = -1;
  contents.prepend(search);
  search.addEventListener("input", () => {
    const wanted = search.value.trim().toLowerCase();
    for (const item of items) item.closest("li").hidden = true;
    const found = items.filter((item) => item.lastChild.textContent.toLowerCase().includes(wanted));
    for (const item of found) {
      const line = item.closest("li");
      for (const below of line.querySelectorAll("li")) below.hidden = false;
      for (let above = line; above; above = above.parentElement.closest("li")) above.hidden = false;
    }
    if (found.length) moveStop(found[0]);
  });
  contents.addEventListener("focusin", ({ target }) => target !== search && moveStop(target));
  contents.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (target.matches("summary") && (key === "ArrowLeft" || key === "ArrowRight")) {
      target.parentElement.open = key === "ArrowRight";
      return;
    }
    const ends = target === search ? {} : { Home: -Infinity, End: Infinity };
    const step = { ArrowDown: 1, ArrowUp: -1, ...ends }[key];
    if (!step) return;
    event.preventDefault();
    const visible = items.filter((item) => item.checkVisibility());
    const next = visible[Math.max(0, Math.min(visible.indexOf(target) + step, visible.length - 1))];
    if (next?.hash) history.replaceState(null, "", next.hash);
    showArticle();
    next?.focus();
  });
}

function setUpTheme() {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  const toggle = button("Light / dark", () => {
    const isDark = root.dataset.theme ? root.dataset.theme === "dark" : system.matches;
    root.dataset.theme = isDark ? "light" : "dark";
  });
  document.querySelector("header").append(toggle);
}

document.body.classList.add("scripted");
setUpTheme();
if (contents) setUpContents();
addEventListener("hashchange", showArticle);
showArticle();
