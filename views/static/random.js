// Keeps the form for random fields in step with its layout.

export function startRandom(form) {
  if (!form) return;
  const { layout, towers, density } = form.elements;
  const showUsual = () => {
    const usual = JSON.parse(layout.dataset.usual)[layout.value];
    towers.placeholder = usual.towers[0];
    density.placeholder = usual.density?.[0] ?? "4";
    density.disabled = !usual.density;
  };
  showUsual();
  layout.addEventListener("change", () => {
    showUsual();
    // Sizes that were filled in for another layout may well not suit this one.
    // What the reader has just typed stays.
    if (towers.value === towers.defaultValue) towers.value = "";
  });
}
