// Steps through a flow without loading the whole page again.
import { fetchPage, update } from "./page.js";

// The steps of the latest request, while it is under way. Back and Next count from
// these and not from the page, so that on a slow connection every press counts.
let asked = null;

// stepOf returns the step of its flow that a link leads to, from the given steps.
function stepOf(link, flow, steps) {
  const last = Number(flow.dataset.lastStep);
  const from = Number(steps.get(flow.id) || last);
  if (link.id === `${flow.id}-Back`) return Math.max(from - 1, 0);
  if (link.id === `${flow.id}-Next`) return (from + 1) % (last + 1);
  return new URLSearchParams(link.search).get(flow.id);
}

document.getElementById("working").addEventListener("click", async (event) => {
  const link = event.target.closest(".network nav a");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const flow = link.closest(".network");
  const steps = new URLSearchParams(asked ?? location.search);
  steps.set(flow.id, stepOf(link, flow, steps));
  const address = `${location.pathname}?${steps}#${flow.id}`;

  asked = steps;
  const page = await fetchPage(address);
  if (asked !== steps) return;
  asked = null;
  if (!page) return;
  update(page, ["working"]);
  history.replaceState(history.state, "", address);
});
