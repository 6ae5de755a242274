
// The contents: Find, the keyboard, and keeping the current entry in sight.

// Text as Find compares it, so that "s2 x s1" finds "S²×S¹".
const plainText = (text) =>
  text.normalize("NFKC").toLowerCase().replaceAll("×", "x").replaceAll("−", "-").replace(/\s/g, "");

class Contents {
  // `onMove` shows the article that the address names.
  constructor(nav, onMove) {
    this.onMove = onMove;
    this.tree = nav.querySelector("ul");
    this.items = [...nav.querySelectorAll("a, summary")];
    for (const item of this.items) item.tabIndex = -1;
    this.stop = this.items[0];
    this.current = null;
    this.found = [];
    this.opened = []; // the folders that the search has opened
    const hint = "Find a label, signature or name";
    this.search = element("input", { type: "search", "aria-label": "Find", placeholder: hint });
    this.status = element("p", { role: "status", class: "note" });
    nav.prepend(this.search, this.status);
    this.search.addEventListener("input", () => this.find());
    nav.addEventListener("keydown", (event) => this.onKey(event));
    this.tree.addEventListener("click", (event) => this.onClick(event));
    this.tree.addEventListener("focusin", ({ target }) => this.moveStop(target));
  }

  // The contents are one stop for Tab, and the arrow keys move within them.
  moveStop(item) {
    if (item === this.tree) return;
    this.stop.tabIndex = -1;
    this.stop = item;
    item.tabIndex = 0;
  }

  // Mark an article's entry and bring it into sight, ending a search that hides it.
  mark(article) {
    this.current?.removeAttribute("aria-current");
    this.current = this.tree.querySelector(`[href="#${article.id}"]`);
    this.current.setAttribute("aria-current", "page");
    const hadFocus = this.tree.contains(document.activeElement);
    if (this.current.closest("[hidden]")) {
      this.search.value = "";
      this.find();
    }
    this.reveal();
    if (hadFocus) this.current.focus({ preventScroll: true });
  }

  reveal() {
    if (!this.current) return;
    this.openAbove(this.current);
    this.moveStop(this.current);
    scrollWithin(this.tree, this.current);
  }

  // Show the lines and open the folders above an item. Returns the folders that were closed.
  openAbove(item) {
    const opened = [];
    for (let above = item; above !== this.tree; above = above.parentElement) {
      above.hidden = false;
      if (above.matches("details:not([open])")) {
        above.open = true;
        opened.push(above);
      }
    }
    return opened;
  }

  // The texts by which an item is found, each with its plain form. The first is its label.
  textsOf(item) {
    const article = item.hash && document.getElementById(item.hash.slice(1));
    const parts = article ? [...article.querySelectorAll("h1, .findable")] : [item];
    return parts.map(({ textContent }) => [textContent, plainText(textContent)]);
  }

  find() {
    const wanted = plainText(this.search.value);
    this.texts ??= this.items.map((item) => this.textsOf(item));
    for (const folder of this.opened) folder.open = false;
    this.found = this.items.filter((item, i) => {
      const place = this.texts[i].findIndex(([, plain]) => plain.includes(wanted));
      item.closest("li").hidden = place < 0;
      if (place > 0) item.dataset.match = this.texts[i][place][0];
      else delete item.dataset.match;
      return wanted && place >= 0;
    });
    this.opened = this.found.flatMap((item) => this.openAbove(item));
    for (const item of this.found) {
      for (const below of item.closest("li").querySelectorAll("li")) below.hidden = false;
    }
    const count = this.found.length;
    const matches = count === 1 ? "1 match" : count ? `${grouped(count)} matches` : "No match";
    this.status.textContent = wanted ? matches : "";
    if (!wanted) return this.reveal();
    this.tree.scrollTop = 0;
    if (count) this.moveStop(this.found[0]);
  }

  // Following the link in the browser's own way would take the focus out of the contents.
  onClick(event) {
    const link = event.target.closest("a");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    this.goTo(link, "pushState");
  }

  goTo(item, method) {
    if (item.hash && item.hash !== location.hash) {
      history[method](null, "", item.hash);
      this.onMove();
    }
    item.focus();
  }

  onKey(event) {
    const { key, target } = event;
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (target.matches("summary") && (key === "ArrowLeft" || key === "ArrowRight")) {
      target.parentElement.open = key === "ArrowRight";
      return;
    }
    if (target === this.search) {
      if (key !== "Enter" && key !== "ArrowDown") return;
      event.preventDefault();
      const first = this.status.textContent ? this.found[0] : this.stop;
      if (first) this.goTo(first.closest("li").querySelector("a") ?? first, "pushState");
      return;
    }
    const step = { ArrowDown: 1, ArrowUp: -1, Home: -Infinity, End: Infinity }[key];
    if (!step) return;
    event.preventDefault();
    const visible = this.items.filter((item) => item.checkVisibility());
    const next = visible[Math.max(0, Math.min(visible.indexOf(target) + step, visible.length - 1))];
    if (next) this.goTo(next, "replaceState");
  }
}
