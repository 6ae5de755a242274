"use strict";
// What the other scripts share. Text from the data enters the page only through text nodes.

function element(name, attributes = {}, ...children) {
  const made = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  return made;
}

// A button that is marked aria-disabled does nothing, but keeps the focus.
function button(label, action) {
  const made = element("button", { type: "button" }, label);
  made.addEventListener("click", () => made.getAttribute("aria-disabled") !== "true" && action());
  return made;
}

const grouped = (count) => count.toLocaleString("en");

// Scroll a box, and nothing around it, until an element shows clear of the box's top `margin`.
function scrollWithin(box, inner, margin = 0) {
  const { top, bottom } = inner.getBoundingClientRect();
  const start = box.getBoundingClientRect().top + box.clientTop;
  if (top >= start + margin && bottom <= start + box.clientHeight) return;
  box.scrollTop += (top + bottom) / 2 - (start + (margin + box.clientHeight) / 2);
}

// Values that outlast a reload of the tab. Where the browser forbids storage, nothing does.
function remember(key, value) {
  try {
    sessionStorage.setItem(`${location.pathname} ${key}`, JSON.stringify(value));
  } catch {}
}

function recall(key) {
  try {
    return JSON.parse(sessionStorage.getItem(`${location.pathname} ${key}`));
  } catch {
    return null;
  }
}

// Add buttons that save a figure, under its entry's name and `name`, and that enlarge it.
function addFigureButtons(figure, name) {
  const save = button("Save SVG", () => {
    const svg = figure.querySelector("svg");
    const file = new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
    const article = figure.closest("article");
    const label = article.querySelector("h1").textContent.slice(0, 50);
    const words = `${label} ${article.id} ${name}`.match(/-?[\p{L}\p{N}]+/gu);
    const stem = words.join("_").replace(/^-/, "");
    element("a", { href: URL.createObjectURL(file), download: `${stem}.svg` }).click();
  });
  const enlarge = button("Full size", () => {
    enlarge.textContent = figure.classList.toggle("enlarged") ? "Fit" : "Full size";
  });
  enlarge.className = "enlarge";
  figure.querySelector("figcaption").append(" ", save, enlarge);
  return figure;
}

