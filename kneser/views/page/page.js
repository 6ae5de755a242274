
// The frame of the page: one article at a time, the theme, and printing.
// Without a script, the articles simply follow one another.

const pageTitle = document.title;
const prepared = new Set();
let articles = [];
let contents = null;
let current = null;

// The article that the address names. For a folder, this is the first one after its start.
function addressedArticle() {
  const number = Number(location.hash.match(/^#e(\d+)/)?.[1] ?? 0);
  return articles.find((article) => Number(article.id.slice(1)) >= number) ?? articles[0];
}

function prepare(article) {
  const counts = new Map();
  for (const figure of article.querySelectorAll("figure")) {
    const title = figure.querySelector("svg title").textContent;
    counts.set(title, (counts.get(title) ?? 0) + 1);
    addFigureButtons(figure, counts.get(title) > 1 ? `${title} ${counts.get(title)}` : title);
  }
  const label = article.querySelector("h1").textContent.slice(0, 200);
  article.querySelectorAll(".listing").forEach((holder, i) => {
    new Listing(holder, `${article.id} ${label} ${i}`);
  });
  prepared.add(article);
}

// The entry's label, then those above it, then the page's title.
function tabTitle(article) {
  const above = [...article.querySelectorAll(".place bdi")].slice(0, -1).reverse();
  const labels = [article.querySelector("h1"), ...above].map((part) => part.textContent);
  return [...new Set([...labels, pageTitle])].join(" – ");
}

function showArticle() {
  const article = addressedArticle();
  if (!article) return;
  contents?.mark(article);
  if (article === current) return;
  current?.classList.remove("current");
  current = article;
  article.classList.add("current");
  if (contents) document.title = tabTitle(article);
  if (!prepared.has(article)) prepare(article);
  const target = document.getElementById(location.hash.slice(1));
  if (target && target !== article) target.scrollIntoView();
  else scrollTo(0, 0);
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

// On paper nothing can be opened, so every closed part is open for the time of printing.
function setUpPrinting() {
  const opened = [];
  addEventListener("beforeprint", () => {
    opened.push(...document.querySelectorAll(".current details:not([open])"));
    for (const part of opened) part.open = true;
  });
  addEventListener("afterprint", () => {
    for (const part of opened.splice(0)) part.open = false;
  });
}

document.documentElement.classList.add("scripted");
addEventListener("DOMContentLoaded", () => {
  const nav = document.querySelector("nav");
  articles = [...document.querySelectorAll("article")];
  contents = nav && new Contents(nav, showArticle);
  setUpTheme();
  setUpPrinting();
  addEventListener("hashchange", showArticle);
  showArticle();
});
