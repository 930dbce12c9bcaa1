// Turns the mouse, fingers and keys into moves of a map. All places are pixels
// from the middle of the element, with y pointing down.

const dragThreshold = 5;
const keyStep = 80;

// onGestures calls pan(dx, dy), zoom(factor, place) and, for Enter, pick().
export function onGestures(element, { pan, zoom, pick }) {
  const pointers = new Map();
  let dragging = false;

  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    pointers.set(event.pointerId, placeOf(element, event));
    dragging = pointers.size > 1;
  });
  element.addEventListener("pointermove", (event) => {
    const from = pointers.get(event.pointerId);
    if (!from) return;
    const to = placeOf(element, event);
    if (!dragging && distance(from, to) < dragThreshold) return;
    dragging = true;
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, to);
    const other = [...pointers.values()].find((place) => place !== to);
    if (other) zoom(distance(to, other) / Math.max(distance(from, other), 1), other);
    else pan(to.x - from.x, to.y - from.y);
  });
  for (const type of ["pointerup", "pointercancel"]) {
    window.addEventListener(type, (event) => pointers.delete(event.pointerId));
  }
  element.addEventListener("dragstart", (event) => event.preventDefault());
  element.addEventListener("click", (event) => {
    if (!dragging) return;
    event.preventDefault(); // the end of a drag chooses nothing
    event.stopPropagation();
  }, { capture: true });

  // Until the map has the focus, the wheel scrolls the page past it.
  element.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !element.matches(":focus-within")) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    zoom(2 ** (-Math.max(-100, Math.min(100, pixels * (event.ctrlKey ? 3 : 1))) / 200), placeOf(element, event));
  }, { passive: false });

  const keys = {
    ArrowLeft: () => pan(keyStep, 0),
    ArrowRight: () => pan(-keyStep, 0),
    ArrowUp: () => pan(0, keyStep),
    ArrowDown: () => pan(0, -keyStep),
    "+": () => zoom(2),
    "=": () => zoom(2),
    "-": () => zoom(0.5),
    Enter: pick,
  };
  element.addEventListener("keydown", (event) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  });
}

export function placeOf(element, { clientX, clientY }) {
  const box = element.getBoundingClientRect();
  return { x: clientX - box.left - box.width / 2, y: clientY - box.top - box.height / 2 };
}

function distance(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
