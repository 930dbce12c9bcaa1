// Filters the history as the reader types.
import { latestOnly, update } from "./page.js";

export function startFilters(form) {
  if (!form) return;
  const fetchLatest = latestOnly();
  let timer;

  async function apply() {
    const query = new URLSearchParams([...new FormData(form)].filter(([, value]) => value));
    history.replaceState(null, "", `/jobs?${query}`.replace(/\?$/, ""));
    const page = await fetchLatest(location.href);
    if (page) update(page, ["jobs"]);
  }

  form.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(apply, 200);
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    apply();
  });
}
