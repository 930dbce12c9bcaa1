// Moves the map, and chooses towers without leaving the page.
//
// The server draws every view. While the reader moves, the last drawing is
// shifted and scaled to fit; at each pause, a new one takes its place.
import { latestOnly, update } from "./page.js";
import { onGestures, placeOf } from "./gestures.js";

const pauseBeforeDrawing = 120;
const [minSpan, maxSpan] = [1, 16e9];

export function startMap(section) {
  if (section) new FieldMap(section);
}

class FieldMap {
  constructor(section) {
    this.path = section.dataset.job;
    this.viewport = document.getElementById("viewport");
    this.query = new URLSearchParams(location.search); // the reader's place
    this.view = this.drawnView();
    this.moves = 0;
    this.fetchPage = latestOnly();
    this.fetchDrawing = latestOnly();

    onGestures(this.viewport, {
      pan: (dx, dy) => this.pan(dx, dy),
      zoom: (factor, place) => this.zoom(factor, place),
      pick: () => this.pickMiddle(),
    });
    document.getElementById("job").addEventListener("click", (event) => this.click(event));
    section.addEventListener("change", ({ target }) => {
      if (target.name !== "show") return;
      this.query.set("show", target.value);
      this.updateAddresses();
    });
    section.addEventListener("submit", (event) => {
      event.preventDefault();
      this.choose(String(event.target.elements.tower.valueAsNumber));
    });
    new ResizeObserver(() => this.drawSoon()).observe(this.viewport);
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

  drawnView() {
    const { x, y, span } = this.drawing.dataset;
    return { x: Number(x), y: Number(y), span: Number(span) };
  }

  click(event) {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    const link = event.target.closest("a");
    const buttons = {
      "zoom-in": () => this.zoom(2),
      "zoom-out": () => this.zoom(0.5),
      "zoom-all": () => this.fitAll(),
    };
    if (link?.dataset.tower) this.choose(link.dataset.tower);
    else if (link?.hasAttribute("data-stay")) this.list(new URL(link.href).searchParams);
    else if (buttons[link?.id]) buttons[link.id]();
    else if (event.target.closest("[data-picture=true]")) this.zoom(3, placeOf(this.viewport, event));
    else return;
    event.preventDefault();
  }

  pan(dx, dy) {
    this.moveTo({ ...this.view, x: this.view.x - dx / this.scale, y: this.view.y + dy / this.scale });
  }

  // zoom keeps the point under place where it is.
  zoom(factor, place = { x: 0, y: 0 }) {
    const { x, y, span } = this.view;
    const next = Math.min(Math.max(span / factor, minSpan), maxSpan);
    const shift = (1 - next / span) / this.scale;
    this.moveTo({ x: x + place.x * shift, y: y - place.y * shift, span: next });
  }

  moveTo(view) {
    this.view = view;
    this.keepView();
    const drawn = this.drawnView();
    const { width, height } = this.drawing.viewBox.baseVal;
    const scale = Math.min(width, height) / view.span;
    const [dx, dy] = [(drawn.x - view.x) * scale, (view.y - drawn.y) * scale];
    document.getElementById("world").setAttribute("transform",
      `translate(${width / 2 + dx} ${height / 2 + dy}) scale(${drawn.span / view.span}) translate(${-width / 2} ${-height / 2})`);
    this.viewport.classList.add("moving");
    this.drawSoon();
  }

  keepView() {
    this.query.delete("fit");
    for (const [name, value] of Object.entries(this.view)) this.query.set(name, value);
  }

  // forgetView leaves the next view to the server.
  forgetView() {
    for (const name of ["x", "y", "span", "fit"]) this.query.delete(name);
  }

  fitAll() {
    this.forgetView();
    this.query.set("fit", "all");
    this.draw();
  }

  drawSoon() {
    this.moves++;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.draw(), pauseBeforeDrawing);
  }

  async draw() {
    const move = ++this.moves;
    const page = await this.fetchDrawing(`${this.path}/map.svg?${this.query}&${new URLSearchParams(this.size)}`);
    if (!page) return;
    const drawing = page.getElementById("drawing");
    await Promise.allSettled([...drawing.querySelectorAll("image")].map(preload));
    if (move !== this.moves) return;
    if (this.drawing.contains(document.activeElement)) this.viewport.focus({ preventScroll: true });
    this.drawing.replaceWith(drawing);
    this.viewport.classList.remove("moving");
    this.view = this.drawnView();
    document.getElementById("map-caption").textContent = drawing.getAttribute("aria-label");
    this.updateAddresses();
  }

  updateAddresses() {
    history.replaceState(null, "", `${this.path}?${this.query}`.replace(/\?$/, ""));
    const query = new URLSearchParams({ ...Object.fromEntries(this.query), ...this.view, ...this.size });
    for (const kind of ["svg", "png"]) document.getElementById(`map-${kind}`).href = `${this.path}/map.${kind}?${query}`;
  }

  async choose(tower) {
    if (this.drawing.querySelector(`#world [data-tower="${tower}"]`)) this.keepView();
    else this.forgetView();
    this.query.set("tower", tower);
    this.query.delete("page"); // the table turns to the chosen tower
    const fromTable = document.activeElement.closest("#towers");
    await Promise.all([this.draw(), this.reload(["why", "towers"])]);
    const why = document.getElementById("why");
    why.scrollTop = 0;
    if (fromTable || document.activeElement === document.body) why.focus({ preventScroll: true });
    if (fromTable) document.getElementById("map").scrollIntoView();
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

  // list shows another page of the table.
  async list(wanted) {
    for (const name of ["page", "turned"]) {
      if (wanted.has(name)) this.query.set(name, wanted.get(name));
      else this.query.delete(name);
    }
    await this.reload(["towers"]);
    this.updateAddresses();
  }

  async reload(ids) {
    const page = await this.fetchPage(`${this.path}?${this.query}`);
    if (page) update(page, ids);
  }
}

// preload fetches a picture, so that the new drawing does not appear without it.
function preload(image) {
  return Object.assign(new Image(), { src: image.getAttribute("href") }).decode();
}
