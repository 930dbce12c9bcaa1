// Keeps the form for random fields in step with what is typed. The server reads the
// inputs, so what the form says it will make is what it does make.
import { latestOnly, update } from "./page.js";

export function startRandom(form) {
  if (!form) return;
  const { layout, towers, density } = form.elements;
  const fetchLatest = latestOnly();

  function showUsual() {
    const usual = JSON.parse(layout.dataset.usual)[layout.value];
    if (!usual) return;
    towers.placeholder = usual.towers[0];
    density.placeholder = usual.density?.[0] ?? "4";
    density.disabled = !usual.density;
  }

  async function showPlan() {
    showUsual();
    const page = await fetchLatest(`/random?${new URLSearchParams(new FormData(form))}`);
    if (!page) return;
    update(page, ["plan"]);
    form.querySelector(".problems")?.remove(); // they were those of earlier inputs
  }

  form.addEventListener("input", showPlan);
  // Back may bring typed inputs with it, and the browser fills them in after this event.
  addEventListener("pageshow", () => setTimeout(form.querySelector(".problems") ? showUsual : showPlan));
}
