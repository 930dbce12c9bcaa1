// Keeps the parts of a page that are marked data-live up to date. The mark's
// value is the pause in milliseconds.
//
// It uses short requests, and only while the tab is in sight. A stream for each
// tab would soon use up the six connections that a browser allows a server.
import { fetchPage, update } from "./page.js";

const pauseAfterFailure = 3000;

function liveParts() {
  return [...document.querySelectorAll("[data-live]")];
}

export async function keepLive(afterUpdate) {
  let pause = 100; // most jobs are done by then
  while (liveParts().length > 0) {
    await new Promise((resolve) => setTimeout(resolve, pause));
    if (document.hidden) {
      await new Promise((resolve) => document.addEventListener("visibilitychange", resolve, { once: true }));
    }
    const address = location.href;
    const page = await fetchPage(address);
    if (page && address === location.href) {
      update(page, liveParts().map((part) => part.id));
      afterUpdate();
    }
    pause = page ? Math.max(...liveParts().map((part) => Number(part.dataset.live))) : pauseAfterFailure;
  }
}
