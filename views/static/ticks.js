// Lets one button tick, or untick, every upload on a page of the history.

export function startTicks(list) {
  list?.addEventListener("click", (event) => {
    const { target } = event;
    if (target.hash === "#delete") { // a browser does not always move the focus to a link's target
      event.preventDefault();
      document.getElementById("delete").focus();
    }
    if (target.id !== "tick-all" && target.id !== "tick-none") return;
    for (const box of list.querySelectorAll("[name=upload]")) box.checked = target.id === "tick-all";
    if (target.id === "tick-none") list.querySelector("[name=upload]").focus({ preventScroll: true }); // the button is hidden now
  });
}
