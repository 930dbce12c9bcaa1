// Lets one button tick, or untick, every upload on a page of the history.

export function startTicks(list) {
  list?.addEventListener("click", ({ target }) => {
    if (target.id !== "tick-all" && target.id !== "tick-none") return;
    for (const box of list.querySelectorAll("[name=upload]")) box.checked = target.id === "tick-all";
    if (target.id === "tick-none") list.querySelector("[name=upload]").focus({ preventScroll: true }); // the button is hidden now
  });
}
