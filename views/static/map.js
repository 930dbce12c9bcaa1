// Moves the map, and changes the reader's place without leaving the page.
//
// The server draws every view. While the reader moves, the last drawing is
// shifted and scaled to fit; at each pause, a new one takes its place.
import { fetchPage, update } from "./page.js";
import { onGestures, placeOf } from "./gestures.js";

const pauseBeforeDrawing = 120;
const [minSpan, maxSpan] = [1, 16e9];

// The parts of the page, other than the drawing, that depend on the place.
const parts = ["answer-title", "map-tools", "slider", "map-notes", "side", "towers"];

export function startMap(section) {
  if (section) new FieldMap(section);
}

class FieldMap {
  constructor(section) {
    this.path = section.dataset.job;
    this.viewport = document.getElementById("viewport");
    this.query = new URLSearchParams(location.search); // the reader's place
    this.view = viewOf(this.drawing);
    this.moves = 0;

    onGestures(this.viewport, {
      pan: (dx, dy) => this.pan(dx, dy),
      zoom: (factor, place) => this.zoom(factor, place),
      pick: () => this.pickMiddle(),
    });
    document.getElementById("job").addEventListener("click", (event) => this.click(event));
    section.addEventListener("keydown", ({ key }) => {
      if (key === "Escape" && this.query.has("tower")) this.letGo();
    });
    section.addEventListener("input", ({ target }) => {
      if (target.name === "piece") this.slide(0);
    });
    section.addEventListener("submit", (event) => {
      const form = event.target;
      if (form.method === "post") return;
      event.preventDefault();
      if (form.id === "pick") this.choose(String(form.elements.tower.valueAsNumber));
      if (form.id === "go") this.goAlongCurve({ at: form.elements.at.value.trim() });
    });
    new ResizeObserver(() => this.drawSoon()).observe(this.viewport);
    if (["piece", "at", "tower"].some((name) => this.query.has(name))) this.arrive(section);
  }

  // arrive scrolls to what a shared address is about. After Back or a reload, the
  // browser returns the reader to where they were.
  arrive(section) {
    if (location.hash || performance.getEntriesByType("navigation")[0]?.type !== "navigate") return;
    section.scrollIntoView();
    if (!this.query.has("tower")) document.getElementById("slider")?.scrollIntoView({ block: "nearest" });
  }

  get drawing() {
    return document.getElementById("drawing");
  }

  get size() {
    return { w: this.viewport.clientWidth, h: this.viewport.clientHeight };
  }

  // scale is pixels for each unit of the field.
  get scale() {
    return Math.min(this.size.w, this.size.h) / this.view.span;
  }

  click(event) {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    const link = event.target.closest("a");
    const buttons = {
      "zoom-in": () => this.zoom(2),
      "zoom-out": () => this.zoom(0.5),
      "piece-lower": () => this.slide(-1),
      "piece-higher": () => this.slide(1),
      "let-go": () => this.letGo(),
    };
    if (link?.querySelector(".chosen")) this.letGo();
    else if (link?.dataset.tower) this.choose(link.dataset.tower);
    else if (link?.dataset.sets) this.follow(link);
    else if (buttons[link?.id]) buttons[link.id]();
    else if (event.target.closest("[data-picture=true]")) this.zoom(3, placeOf(this.viewport, event));
    else return;
    event.preventDefault();
  }

  // follow takes from a link the parts of the place that it says it sets.
  async follow(link) {
    const part = link.closest(parts.map((id) => `#${id}`).join());
    const wanted = new URL(link.getAttribute("href"), location.origin).searchParams; // it may be an SVG's link
    await this.go(Object.fromEntries(link.dataset.sets.split(" ").map((name) => [name, wanted.get(name)])));
    // A link such as "Last" is gone once it has been followed. The focus stays near it.
    if (!link.isConnected) part.querySelector("input, .pager a")?.focus({ preventScroll: true });
  }

  // go changes parts of the place, and draws it. A part that is null is taken out.
  go(changes) {
    this.change(changes);
    return this.draw();
  }

  change(changes) {
    for (const [name, value] of Object.entries(changes)) {
      if (value === null) this.query.delete(name);
      else this.query.set(name, value);
    }
  }

  // slide shows the slider's piece, after moving it some steps.
  slide(steps) {
    const slider = document.getElementById("piece");
    slider.stepUp(steps);
    this.goAlongCurve({ piece: slider.value });
  }

  // goAlongCurve moves the map to a piece or to a P/G, and keeps the range that the plot has now.
  goAlongCurve(target) {
    const { from = null, to = null } = Object.fromEntries(new FormData(document.getElementById("slider")));
    this.go({ piece: null, at: null, show: null, from, to, ...target });
  }

  pan(dx, dy) {
    this.moveTo({ ...this.view, x: this.view.x - dx / this.scale, y: this.view.y + dy / this.scale });
  }

  // zoom keeps the point under place where it is. With no place, zooming in from
  // rest heads where the server's link does, which keeps a tower in view.
  zoom(factor, place) {
    let { x, y } = this.view;
    const span = Math.min(Math.max(this.view.span / factor, minSpan), maxSpan);
    if (place) {
      const shift = (1 - span / this.view.span) / this.scale;
      [x, y] = [x + place.x * shift, y - place.y * shift];
    } else if (factor > 1 && !this.viewport.matches(".moving")) {
      const closer = new URL(document.getElementById("zoom-in").href).searchParams;
      [x, y] = [Number(closer.get("x")), Number(closer.get("y"))];
    }
    this.moveTo({ x, y, span });
  }

  moveTo(view) {
    this.view = view;
    this.change({ ...view, fit: null });
    const drawn = viewOf(this.drawing);
    const { width, height } = this.drawing.viewBox.baseVal;
    const scale = Math.min(width, height) / view.span;
    const [dx, dy] = [(drawn.x - view.x) * scale, (view.y - drawn.y) * scale];
    document.getElementById("world").setAttribute("transform",
      `translate(${width / 2 + dx} ${height / 2 + dy}) scale(${drawn.span / view.span}) translate(${-width / 2} ${-height / 2})`);
    this.viewport.classList.add("moving");
    this.drawSoon();
  }

  drawSoon() {
    this.moves++;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.draw(), pauseBeforeDrawing);
  }

  // draw brings the page in line with the place. It has one request under way at
  // a time, and then asks for the latest place, however many came between.
  draw() {
    this.behind = true;
    this.catchingUp ??= this.catchUp();
    return this.catchingUp;
  }

  async catchUp() {
    try {
      while (this.behind) {
        this.behind = false;
        await this.drawOnce();
      }
    } finally {
      this.catchingUp = null;
    }
  }

  async drawOnce() {
    const [moves, query] = [this.moves, String(this.query)];
    const page = await fetchPage(`${this.path}?${query}&${new URLSearchParams(this.size)}`);
    const drawing = page?.getElementById("drawing");
    if (!drawing) return;
    await Promise.allSettled([...drawing.querySelectorAll("image")].map(preload));
    if (moves !== this.moves) return;

    // Where the towers keep their places, their discs are kept too, and so are seen to turn.
    if (frameOf(drawing) === frameOf(this.drawing)) {
      update(page, ["drawing"]);
    } else {
      if (this.drawing.contains(document.activeElement)) this.viewport.focus({ preventScroll: true });
      this.drawing.replaceWith(drawing);
    }
    if (!this.behind) {
      for (const input of page.querySelectorAll("#piece, #at")) {
        const shown = document.getElementById(input.id);
        if (input.id === "piece" || shown !== document.activeElement) shown.value = input.value; // not while one types
      }
    }
    update(page, parts);
    this.viewport.classList.remove("moving");
    this.view = viewOf(this.drawing);
    if (!this.behind) history.replaceState(null, "", `${this.path}?${query}`.replace(/\?$/, ""));
  }

  async choose(tower) {
    const inView = this.drawing.querySelector(`#world [data-tower="${tower}"]`);
    const view = inView ? this.view : { x: null, y: null, span: null }; // the server then finds it
    const fromTable = document.activeElement.closest("#towers");
    await this.go({ tower, page: null, fit: null, ...view }); // the table turns to the chosen tower
    if (fromTable || document.activeElement === document.body) document.getElementById("why").focus({ preventScroll: true });
    if (fromTable) document.getElementById("map").scrollIntoView();
  }

  async letGo() {
    await this.go({ tower: null, fit: null, ...this.view });
    if (document.activeElement === document.body) this.viewport.focus({ preventScroll: true });
  }

  pickMiddle() {
    const offMiddle = (disc) => {
      const { e, f } = disc.getScreenCTM();
      const { x, y } = placeOf(this.viewport, { clientX: e, clientY: f });
      return Math.hypot(x, y);
    };
    const [nearest] = [...this.drawing.querySelectorAll("#world [data-tower]")].sort((a, b) => offMiddle(a) - offMiddle(b));
    if (nearest) this.choose(nearest.dataset.tower);
    else this.zoom(3);
  }
}

function viewOf(drawing) {
  const { x, y, span } = drawing.dataset;
  return { x: Number(x), y: Number(y), span: Number(span) };
}

// frameOf is the same for two drawings that put every tower in the same place.
function frameOf(drawing) {
  return JSON.stringify([viewOf(drawing), drawing.getAttribute("viewBox")]);
}

// preload fetches a picture, so that the new drawing does not appear without it.
function preload(image) {
  return Object.assign(new Image(), { src: image.getAttribute("href") }).decode();
}
