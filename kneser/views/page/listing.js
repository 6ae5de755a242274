// Tables of surfaces and of angle structures: sorting, filtering, and the selected one's picture.

const PAGE_LENGTH = 100;
const MAX_DRAWN = 200; // tetrahedra in one picture
const MAX_PREVIEW = 40; // tetrahedra in one row of a table
const MAX_UNBROKEN = 20; // characters in a cell that stays on one line
const NUMBER_FILTERS = "0, <0, >=-2, !=0 or -4..0";

// A test for "3", "<0", ">=-2", "!=0" or "-2..0"; or null if the text is none of these.
function numberTest(text) {
  const typed = { "−": "-", "≤": "<=", "≥": ">=", "≠": "!=" };
  const plain = text.replace(/[−≤≥≠]/g, (sign) => typed[sign]).replace(/\s*([^\d\s])\s*/g, "$1");
  const range = plain.match(/^(-?\d+)(?:\.\.|:)(-?\d+)$/);
  if (range) return (x) => x >= BigInt(range[1]) && x <= BigInt(range[2]);
  const match = plain.match(/^(<=|>=|!=|<|>|==?|)(-?\d+)$/);
  if (!match) return null;
  const [, relation, bound] = match;
  const accepted = relation === "!=" ? "<>" : relation || "=";
  return (x) => accepted.includes(x < BigInt(bound) ? "<" : x > BigInt(bound) ? ">" : "=");
}

// The same picture as draw_surface gives, from the same layers.
function drawSurface(counts, room) {
  const { cell, maxDigits, back, caption, poses } = JSON.parse(
    document.getElementById("stencils").textContent,
  );
  const columns = Math.max(1, Math.min(counts.length, Math.floor((room - 16) / cell[0])));
  const short = (n) => (n.length > maxDigits ? `${n[0]}.${n[1]}e${n.length - 1}` : n);
  const cells = counts.map((block, tet) => {
    const present = [...block.entries()].filter(([, n]) => n !== "0");
    const pose = poses[((present.find(([kind]) => kind >= 4)?.[0] ?? 4) - 4) % 3];
    const layers = [
      back,
      ...present.map(([kind, n]) => pose.discs[kind][Number(n) - 1] ?? pose.discs[kind].at(-1)),
      pose.front,
      ...present.map(([kind, n]) => (n === "1" ? "" : pose.counts[kind].replace("@", short(n)))),
      caption.replace("@", tet),
    ];
    const corner = [(tet % columns) * cell[0], Math.floor(tet / columns) * cell[1]];
    return `<g transform="translate(${corner})">${layers.join("")}</g>`;
  });
  const width = columns * cell[0] + 16;
  const height = Math.ceil(counts.length / columns) * cell[1] + 16;
  const holder = element("div");
  holder.innerHTML = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"
    viewBox="-8 -8 ${width} ${height}" role="img" color="#1b1f24" stroke-linejoin="round"
    stroke-linecap="round" font-family="Helvetica, Arial, sans-serif"
    ><title>the discs of the surface</title>${cells.join("")}</svg>`;
  return holder;
}

class Listing {
  // `key` tells this list from the others, so that its filters, order and choice are remembered.
  constructor(holder, key) {
    Object.assign(this, JSON.parse(holder.querySelector("script").textContent));
    this.columns.forEach(([, kind], j) => {
      if (kind !== "number") return;
      for (const row of this.rows) if (typeof row[j] === "string") row[j] = BigInt(row[j]);
    });
    this.isSurfaces = this.kind === "surfaces";
    this.hasOctagons = this.columns.some(([title]) => title === "octagons");
    this.key = `${key} ${this.rows.length} ${this.columns}`;
    const saved = recall(this.key) ?? {};
    this.order = saved.order ?? { column: 0, sign: 1 };
    this.chosen = saved.chosen ?? null; // the number of the row that the reader last chose
    this.filters = this.columns.map((_, j) => this.filter(j, saved.filters?.[j] ?? ""));
    this.triangles = element("input", { type: "checkbox" });
    this.triangles.checked = saved.triangles ?? false;
    this.triangles.addEventListener("change", () => this.update());
    this.conditions = element("span", { class: "printed" });
    this.status = element("span", { role: "status" });
    this.previous = button("Previous", () => this.choose(this.pageStart - PAGE_LENGTH));
    this.next = button("Next", () => this.choose(this.pageStart + PAGE_LENGTH));
    this.body = element("tbody");
    this.body.addEventListener("click", (event) => {
      const line = event.target.closest("tr");
      if (line) this.choose(this.pageStart + line.sectionRowIndex, true);
    });
    this.body.addEventListener("keydown", (event) => this.onKey(event));
    this.detail = element("div", { class: "detail" });
    const role = { role: "grid", "aria-label": this.kind };
    const table = element("table", role, this.head(), this.body);
    const choice = element("label", {}, this.triangles, " show triangle coordinates");
    const bar = [this.previous, this.next, this.status, this.conditions];
    if (this.isSurfaces) bar.push(choice);
    this.box = element("div", { class: "scroll" }, table);
    holder.replaceChildren(this.box, element("div", { class: "bar" }, ...bar), this.detail);
    this.update();
  }

  // The words of a row's vector for each tetrahedron, with room for octagons if the list has any.
  blocks(row) {
    const words = row.at(-1).split(" ");
    const width = words.length / this.size;
    const padding = this.hasOctagons ? Array(10 - width).fill("0") : [];
    const block = (_, tet) => [...words.slice(tet * width, (tet + 1) * width), ...padding];
    return Array.from({ length: this.size }, block);
  }

  head() {
    this.headers = this.columns.map(([title, kind], j) =>
      element("th", { scope: "col", class: kind }, button(title, () => this.sortBy(j))),
    );
    this.vectorHeader = element("th", { scope: "col" });
    const filters = this.filters.map((control) => element("td", {}, control));
    return element(
      "thead",
      {},
      element("tr", {}, ...this.headers, this.vectorHeader),
      element("tr", { class: "filters" }, ...filters, element("td")),
    );
  }

  filter(j, value) {
    const [title, kind] = this.columns[j];
    const attributes = { "aria-label": `filter by ${title}`, class: kind };
    const control = element(kind === "choice" ? "select" : "input", attributes);
    if (kind === "choice") {
      const values = [...new Set(this.rows.map((row) => row[j]))].filter(Boolean).sort();
      control.append(new Option("any", ""), ...values.map((value) => new Option(value)));
    } else {
      control.placeholder = kind === "number" ? "any" : "contains";
      if (kind === "number") control.title = `such as ${NUMBER_FILTERS}`;
    }
    control.value = value;
    control.addEventListener(kind === "choice" ? "change" : "input", () => this.update());
    return control;
  }

  // The filters in use. One that is not understood has no test, and is marked.
  readFilters() {
    return this.filters.flatMap((control, j) => {
      const [title, kind] = this.columns[j];
      const text = control.value.trim();
      const test = {
        number: numberTest(text),
        choice: (cell) => cell === text,
        text: (cell) => cell.toLowerCase().includes(text.toLowerCase()),
      }[kind];
      control.setAttribute("aria-invalid", Boolean(text) && !test);
      return text ? [{ j, title, text, test }] : [];
    });
  }

  sortBy(column) {
    this.order = { column, sign: column === this.order.column ? -this.order.sign : 1 };
    this.update();
  }

  // Filter and sort again, and select the chosen row, or the first if that one is filtered out.
  // Undefined cells pass no filter and come last.
  update() {
    const { column, sign } = this.order;
    this.tests = this.readFilters();
    const words = new Intl.Collator("en", { numeric: true }).compare;
    const compare = this.columns[column][1] === "number" ? (a, b) => (a > b) - (a < b) : words;
    const missing = (row) => row[column] === null || row[column] === "";
    this.shown = this.rows
      .filter((row) => this.tests.every(({ j, test }) => row[j] !== null && test?.(row[j])))
      .sort((a, b) => missing(a) - missing(b) || sign * compare(a[column], b[column]));
    this.headers.forEach((header, j) => {
      const direction = sign > 0 ? "ascending" : "descending";
      header.setAttribute("aria-sort", j === column ? direction : "none");
    });
    this.pageStart = null;
    this.select(Math.max(0, this.shown.findIndex((row) => row[0] === this.chosen)));
    this.save();
  }

  save() {
    const { order, chosen } = this;
    const filters = this.filters.map((control) => control.value);
    remember(this.key, { order, chosen, filters, triangles: this.triangles.checked });
  }

  onKey(event) {
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 };
    const step = { ...steps, Home: -Infinity, End: Infinity }[event.key];
    if (!step) return;
    event.preventDefault();
    this.choose(this.place + step, true);
  }

  choose(place, focus = false) {
    this.select(Math.max(0, Math.min(place, this.shown.length - 1)));
    this.chosen = this.shown[this.place][0];
    this.save();
    if (focus) this.body.rows[this.place - this.pageStart].focus();
  }

  select(place) {
    this.place = place;
    const pageStart = this.place - (this.place % PAGE_LENGTH);
    if (pageStart !== this.pageStart) {
      this.pageStart = pageStart;
      this.showPage();
      this.box.scrollTop = 0;
      const line = this.body.rows[place - pageStart];
      if (line) scrollWithin(this.box, line, this.box.querySelector("thead").offsetHeight);
    }
    this.markSelected();
    this.showDetail(this.shown[this.place]);
  }

  markSelected() {
    for (const line of this.body.rows) {
      const selected = line.sectionRowIndex === this.place - this.pageStart;
      line.setAttribute("aria-selected", selected);
      line.tabIndex = selected ? 0 : -1;
    }
  }

  showPage() {
    const rows = this.shown.slice(this.pageStart, this.pageStart + PAGE_LENGTH);
    const skipped = this.isSurfaces && !this.triangles.checked ? 4 : 0;
    const lines = rows.map((row) => {
      const cells = this.columns.map(([, kind], j) => {
        const text = String(row[j] ?? "–");
        return element("td", { class: text.length > MAX_UNBROKEN ? `${kind} long` : kind }, text);
      });
      const shown = this.blocks(row).slice(0, MAX_PREVIEW);
      const vector = shown.map((block) => block.slice(skipped).join(" ")).join(" | ");
      const rest = this.size > MAX_PREVIEW ? " | …" : "";
      return element("tr", {}, ...cells, element("td", { class: "vector" }, vector + rest));
    });
    this.body.replaceChildren(...lines);
    const systems = this.hasOctagons ? ["quad-oct", "almost-normal"] : ["quad", "standard"];
    const system = systems[skipped ? 0 : 1];
    this.vectorHeader.textContent = this.isSurfaces ? `${system} coordinates` : "angles";
    this.showStatus(this.pageStart + rows.length);
  }

  showStatus(end) {
    const total = this.tests.length ? `, filtered from ${grouped(this.rows.length)}` : "";
    const range = `${grouped(this.pageStart + 1)}–${grouped(end)} of ${grouped(this.shown.length)}`;
    const bad = this.tests.find(({ test }) => !test);
    this.status.textContent = bad
      ? `“${bad.text}” is not understood as a filter for ${bad.title}: try ${NUMBER_FILTERS}.`
      : (end ? range : "none") + total;
    this.status.classList.toggle("warning", Boolean(bad));
    this.conditions.textContent = this.tests.map(({ title, text }) => `${title}: ${text}`).join("; ");
    this.previous.setAttribute("aria-disabled", this.pageStart === 0);
    this.next.setAttribute("aria-disabled", end === this.shown.length);
    this.previous.hidden = this.next.hidden = this.rows.length <= PAGE_LENGTH;
  }

  showDetail(row) {
    if (!row) return this.detail.replaceChildren();
    const counts = this.blocks(row);
    const title = `${this.isSurfaces ? "Surface" : "Angle structure"} ${row[0]}`;
    const key = this.isSurfaces
      ? "For each tetrahedron: triangles 0 to 3, quads 01|23, 02|13 and 03|12, then any octagons."
      : "For each tetrahedron: the angles at edges 01 and 23, at 02 and 13, and at 03 and 12.";
    const vector = counts.map((block) => block.join("\u00a0")).join(" | ");
    this.detail.replaceChildren(
      element("h3", {}, title),
      element("code", {}, vector),
      element("p", { class: "note" }, key),
    );
    if (!this.isSurfaces) return;
    const cut = this.size > MAX_DRAWN ? ` Only the first ${MAX_DRAWN} tetrahedra are drawn.` : "";
    const caption = `Triangles are blue, quads orange and octagons green.${cut}`;
    const picture = drawSurface(counts.slice(0, MAX_DRAWN), this.detail.clientWidth);
    const figure = element("figure", {}, picture, element("figcaption", {}, caption));
    this.detail.append(addFigureButtons(figure, `surface ${row[0]}`));
  }
}
