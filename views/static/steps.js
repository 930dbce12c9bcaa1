// Steps through a flow without loading the whole page again.
import { latestOnly, update } from "./page.js";

const fetchLatest = latestOnly();

document.getElementById("working").addEventListener("click", async (event) => {
  const link = event.target.closest(".network nav a");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const address = link.href;
  const page = await fetchLatest(address);
  if (!page) return;
  update(page, ["working"]);
  history.replaceState(null, "", address);
});
