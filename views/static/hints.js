// Remembers which hints are open in the browser's history, so that Back and a reload
// find them open, and a new visit finds them closed.

const hints = [...document.querySelectorAll(".lesson > details")];

for (const hint of hints) {
  if (history.state?.open?.includes(hint.id)) hint.open = true;
  hint.addEventListener("toggle", () => {
    history.replaceState({ open: hints.filter(({ open }) => open).map(({ id }) => id) }, "");
  });
}
