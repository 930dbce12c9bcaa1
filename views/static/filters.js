// Filters the history as the reader types, and keeps its address to the filters.
import { latestOnly, update } from "./page.js";

function showAddress(query) {
  history.replaceState(null, "", `?${query}`.replace(/^\?$/, location.pathname));
}

export function startFilters(form) {
  if (!form) return;
  const fetchLatest = latestOnly();
  let timer;

  // A report of what was just done is not to come again with a reload, or with Back.
  const report = document.getElementById("report");
  if (report) {
    const query = new URLSearchParams(location.search);
    for (const name of report.dataset.parameters.split(" ")) query.delete(name);
    showAddress(query);
  }

  async function apply() {
    showAddress(new URLSearchParams([...new FormData(form)].filter(([, value]) => value)));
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
